"""Forms for one norm, with the fields of each rule that could derive it."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from django import forms
from django.utils.text import slugify

from core.schemas import flattened
from core.web.forms import FigureField, Form, RecordChoiceField, YearField, paragraph
from tariffs.engine.inputs import Input, fixed_inputs, input_for
from tariffs.engine.own_method import line_name
from tariffs.engine.standard import STANDARD
from tariffs.forms.inputs import ADDS_TO_CHOICES, InputField
from tariffs.models import Regulation, Series
from tariffs.norms.rules import RULES, rules_for

STATED = "stated"


class ChooseInputForm(Form):
    marks_optional = False
    key = forms.ChoiceField(label="Which input?", required=False)
    cost_name = forms.CharField(
        label="Or name another annual cost",
        required=False,
        help_text="In English letters, like Lease rent or Insurance.",
    )

    def __init__(self, *args: Any, regulation: Regulation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        costs = {
            key.rpartition(".")[0]
            for key in regulation.norms.filter(key__startswith="other_costs.").values_list("key", flat=True)
        }
        others = [
            input_for(f"{cost}.{part}") for cost in sorted(costs) for part in ("lakh_per_mw", "escalation_percent")
        ]
        groups = [(heading, list(inputs)) for heading, inputs in groupby(fixed_inputs(), lambda each: each.heading)]
        self.fields["key"].choices = [  # type: ignore[attr-defined]
            ("", "Choose"),
            *(
                (heading, [(each.key, each.label) for each in inputs])
                for heading, inputs in [*groups, ("Other annual costs", others)]
                if inputs
            ),
        ]

    def clean(self) -> dict[str, Any]:
        name = re.sub(r"[-_]+", "_", slugify(self.cleaned_data.get("cost_name", "")))
        if not self.cleaned_data.get("key") and not re.fullmatch(r"[a-z]\w{0,39}", name):
            raise forms.ValidationError({"key": "Choose an input, or name a cost in up to 40 English letters."})
        return {"key": self.cleaned_data.get("key") or f"other_costs.{name}.lakh_per_mw"}


class RatesField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return "; ".join(f"{rate:g}" for rate in value) if isinstance(value, list) else value

    def clean(self, value: Any) -> Any:
        return [rate for rate in re.split(r"[;,%\s]+", super().clean(value)) if rate]


class LaterRatesField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return "; ".join(f"{year}: {rate:g}" for year, rate in value.items()) if isinstance(value, dict) else value

    def clean(self, value: Any) -> dict[str, str]:
        pairs = [part.split(":") for part in super().clean(value).replace("%", "").split(";") if part.strip()]
        steps = {pair[0].strip(): pair[1].strip() for pair in pairs if len(pair) == 2}
        if len(steps) < len(pairs):
            raise forms.ValidationError("Write each step once as year: rate, like 21: 34.94.")
        return steps


def _series(label: str, kind: Series.Kind) -> forms.Field:
    return RecordChoiceField(Series.objects.filter(kind=kind), to_field_name="slug", label=label)


def _bank_rate_fields(kind: Series.Kind, **day: forms.Field) -> dict[str, forms.Field]:
    return {
        "series": _series("Bank rate", kind),
        "starts_months_before_year": FigureField(
            label="The mean starts",
            unit="months before 1 April",
            help_text="12 is April of the year before. 5 is November, and 4 is December.",
        ),
        **day,
        "months": FigureField(label="And covers", unit="months"),
        "margin_basis_points": FigureField(label="Margin", unit="basis points"),
    }


def _rule_fields(kind: str, described: Input) -> dict[str, forms.Field]:
    escalations = ["om_escalation_percent", "fuel.escalation_percent"]
    if described.key.startswith(("other_costs.", "fuel.")):
        escalations = [described.key.rpartition(".")[0] + ".escalation_percent"]
    fields: dict[str, dict[str, forms.Field]] = {
        "escalated": {
            "by": forms.ChoiceField(
                label="At the rate of", choices=[(key, input_for(key).label) for key in escalations]
            )
        },
        "indexed": {
            "steel_series": _series("Index of steel", Series.Kind.PRICE_INDEX),
            "steel_weight": FigureField(label="Weight of steel (a)", help_text="Like 0.6."),
            "machinery_series": _series("Index of electrical machinery", Series.Kind.PRICE_INDEX),
            "machinery_weight": FigureField(label="Weight of electrical machinery (b)"),
            "land_and_civil_factor": FigureField(label="Factor for land and civil works (F1)", help_text="Like 0.08."),
            "erection_factor": FigureField(label="Factor for erection (F2)"),
            "financing_factor": FigureField(label="Factor for financing (F3)"),
        },
        "bank_rate": _bank_rate_fields(Series.Kind.BANK_RATE),
        "daily_bank_rate": _bank_rate_fields(
            Series.Kind.DAILY_BANK_RATE,
            starts_on_day=FigureField(
                label="On this day of that month", help_text="15, in November and for 6 months, runs to 14 May."
            ),
        ),
        "grossed_up": {
            "tax_rates_percent": RatesField(
                label="Tax rates, in percent", help_text="One, or several like 19.055; 20.389."
            ),
            "later_tax_percent": LaterRatesField(
                label="Tax rates in later years, in percent",
                required=False,
                help_text="Empty if the rate never changes. For 34.94% from the plant's 21st year, write 21: 34.94.",
            ),
        },
        "tax_with_surcharge": {
            "tax_percent": FigureField(label="Tax rate", unit="%"),
            "surcharge_percent": FigureField(label="Surcharge", unit="%"),
            "cess_percent": FigureField(label="Cess", unit="%"),
        },
    }
    return fields[kind]


class NormForm(Form):
    marks_optional = False
    from_year = YearField(label="First year")
    to_year = YearField(label="Last year", required=False, help_text="Empty if it holds until it is changed.")
    clause = forms.CharField(help_text="Like Regulation 15, or Paragraph 12.")
    note = paragraph(2, required=False, help_text="Shown beside the value: how an unclear clause was read, say.")
    recalled = forms.BooleanField(
        label="Recalled: entered from memory, and not checked against the text",
        required=False,
        help_text="It is marked wherever it is used, and an order that rests on it needs a reason.",
    )
    override_reason = paragraph(
        2,
        label="Reason for overriding the regulation",
        required=False,
        help_text="Only to set the regulation's own norm aside for these years. It is shown with the value.",
    )

    def __init__(self, *args: Any, regulation: Regulation, described: Input, is_override: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.described, self.kinds = described, rules_for(described)
        rule = self.initial.get("rule") or {"kind": STATED}
        self.initial = dict(self.initial) | flattened({"rule": {rule["kind"]: rule}}) | {"rule": rule["kind"]}
        self.fields["override_reason"].required = is_override
        self.fields["tariff_class"] = RecordChoiceField(
            regulation.classes.all(),
            to_field_name="slug",
            label="Applies to",
            required=False,
            empty_label="Every class",
        )
        self.fields["value"] = InputField(described, label="Value")
        self.fields["value"].required = not self.kinds
        if line_name(described.key) and described.own_name not in STANDARD:
            self.fields["adds_to"] = forms.ChoiceField(choices=ADDS_TO_CHOICES, required=False)
            self.initial["adds_to"] = (self.initial.get("value") or {}).get("adds_to")
        if self.kinds:
            choices = [(STATED, "Stated"), *((kind, RULES[kind].label) for kind in self.kinds)]
            self.fields["rule"] = forms.ChoiceField(label="How it is set", choices=choices, widget=forms.RadioSelect)
        for kind in self.kinds:
            for name, field in _rule_fields(kind, described).items():
                field.required = field.required and self.data.get("rule") == kind
                self.fields[f"rule.{kind}.{name}"] = field

    def field_for(self, key: str) -> str | None:
        """A fault in one entry of a rule's list or steps belongs to the box that holds them all."""
        return super().field_for(".".join(key.split(".")[:3]))

    def rule_sections(self) -> Iterator[tuple[str, str, list[forms.BoundField]]]:
        for kind in self.kinds:
            yield kind, RULES[kind].label, [field for field in self if field.name.startswith(f"rule.{kind}.")]

    def to_data(self) -> dict[str, Any]:
        said = super().to_data()
        kind = said.pop("rule", STATED)
        data: dict[str, Any] = {name: value for name, value in said.items() if not name.startswith("rule.")} | {
            "key": self.described.key
        }
        if self.described.own_name:
            data |= {"name": self.described.label, "unit": self.described.unit}
        if adds_to := data.pop("adds_to", None):
            data["value"] |= {"adds_to": adds_to}
        if kind != STATED:
            prefix = f"rule.{kind}."
            data["rule"] = {"kind": kind} | {
                name.removeprefix(prefix): said[name] for name in said if name.startswith(prefix)
            }
            if not RULES[kind].starts_from_a_value:
                data.pop("value", None)
        return data


class DepartureForm(Form):
    what = paragraph(2, label="What the annexure does differently", help_text="Say it neutrally, and name the clause.")
    key = forms.ChoiceField(label="Input that differs")
    value = forms.CharField(
        label="Its value in the annexure",
        help_text="In the input's own unit. Steps by year are written like 1: 20; 11: 24.",
    )

    def __init__(self, *args: Any, own: Iterable[Input] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._inputs = {each.key: each for each in (*fixed_inputs(), *own)}
        self.fields["key"].choices = [(key, each.label) for key, each in self._inputs.items()]  # type: ignore[attr-defined]

    def field_for(self, key: str) -> str | None:
        return "value" if key == self.cleaned_data.get("key") else super().field_for(key)

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        return {"what": data["what"], "change": {data["key"]: self._inputs[data["key"]].read_typed(data["value"])}}
