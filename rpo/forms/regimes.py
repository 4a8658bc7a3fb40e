"""Editing a regime, part by part, and adopting it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, ClassVar

from django import forms

from core.web.forms import DateField, FigureField, Form, YearField, paragraph
from core.web.structured import StructuredForm
from core.years import FinancialYear
from rpo.engine.regime import TOTAL, Clauses, Regime
from rpo.engine.vocabulary import EntityKind, Technology
from rpo.forms import fields
from rpo.models import Adoption


def _tick(label: str) -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False)


def _kinds(label: str) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label, choices=EntityKind.choices(), widget=forms.CheckboxSelectMultiple, required=False
    )


def _short() -> forms.CharField:
    return forms.CharField(widget=forms.TextInput({"class": "short"}))


def _rank() -> forms.IntegerField:
    return forms.IntegerField(
        required=False, min_value=1, widget=forms.TextInput({"class": "tiny", "inputmode": "numeric"})
    )


def _ranks(keys: Sequence[str]) -> dict[str, int]:
    return {key: rank for rank, key in enumerate(keys, 1)}


def _ranked(ranks: Mapping[str, int] | None) -> list[str]:
    return sorted(ranks or {}, key=(ranks or {}).__getitem__)


class CopyForm(Form):
    title = forms.CharField()
    slug = forms.CharField(label="Short name", help_text="For its address, like example-2026.")


class ImportForm(Form):
    file = forms.FileField(help_text="YAML or JSON, as exported here or at another commission.")


class PartForm(StructuredForm):
    """It gives the whole regime, with the keys that it `owns` replaced."""

    title: ClassVar[str]
    owns: ClassVar[Sequence[str]]

    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, regime: Regime, initial: dict[str, Any], **kwargs: Any) -> None:
        self.regime = regime
        super().__init__(
            *args, initial=initial | self.shown(regime.model_dump(mode="json") | _trimmed(regime)), **kwargs
        )
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        return document

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        return document

    def to_data(self) -> dict[str, Any]:
        typed = super().to_data()
        kept = {key: value for key, value in self.regime.to_data().items() if key not in self.owns}
        return {"version": typed.pop("version"), "regime": self.saved(kept | typed)}


def _trimmed(regime: Regime) -> dict[str, Any]:
    """Exact figures as floats, which a form shows without their trailing zeros."""

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: plain(each) for key, each in value.items()}
        if isinstance(value, list):
            return list(map(plain, value))
        return float(value) if hasattr(value, "quantize") else value

    return dict(plain(regime.model_dump()))


class CategoriesForm(PartForm):
    title = "Categories"
    owns = ("categories", "precedence")

    def build(self) -> None:
        hint = (
            "Tick no technology to take them all. A plant that fits several counts in the one with the lowest "
            "precedence, and then in the first listed."
        )
        self.group(
            "", hint, ["", "Name", "Short name", "Technologies", "Commissioned after", "Up to, MW", "Precedence"]
        )
        self.add_list(
            "categories",
            "Category",
            lambda: {
                "name": forms.CharField(),
                "key": _short(),
                "technologies": forms.MultipleChoiceField(
                    choices=Technology.choices(), widget=forms.CheckboxSelectMultiple({"class": "ticks"})
                ),
                "commissioned_after": DateField(),
                "up_to_mw": FigureField(),
                "rank": _rank(),
            },
            spare=2,
        )

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        ranks = _ranks(document["precedence"])
        return {"categories": [each | {"rank": ranks.get(each["key"])} for each in document["categories"]]}

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        """A category that has gone leaves every other part. A new one starts with targets of 0."""
        keys = [each.get("key", "") for each in document["categories"]]
        ranks = {each.get("key", ""): each.pop("rank") for each in document["categories"] if "rank" in each}

        def known(listed: Sequence[str]) -> list[str]:
            return [key for key in listed if key in keys]

        surplus = document.get("surplus", {})
        types = (each | {"meets": known(each["meets"])} for each in document.get("certificates", []))
        rates = (
            each
            | {"rupees_per_mwh": {key: rate for key, rate in each["rupees_per_mwh"].items() if key in (*keys, TOTAL)}}
            for each in document.get("penalty_rates", [])
        )
        return document | {
            "precedence": _ranked(ranks),
            "targets": [
                each
                | {
                    "percent": {
                        key: each["percent"].get(key, 0) for key in keys if key.isidentifier() and key.islower()
                    }
                }
                for each in document.get("targets", [])
            ],
            "surplus": surplus | {side: known(surplus.get(side, [])) for side in ("of", "meets")},
            "certificates": [each for each in types if each["meets"]],
            "buyout_meets": known(document.get("buyout_meets", [])),
            "penalty_rates": [each for each in rates if each["rupees_per_mwh"]],
        }


class TargetsForm(PartForm):
    title = "Targets"
    owns = ("targets", "last_target_runs_on", "total_only_for")

    def build(self) -> None:
        regime = self.regime
        self.group(
            "",
            "Each is a percentage of consumption.",
            ["", "Year", *(f"{each.name}, %" for each in regime.categories), "Buyout, ₹/MWh"],
        )
        self.add_list(
            "targets",
            "Row",
            lambda: {
                "year": _short(),
                **{f"percent.{key}": FigureField() for key in regime.keys},
                "buyout_rupees_per_mwh": FigureField(),
            },
            spare=4,
        )
        self.group("")
        self.add("last_target_runs_on", _tick("A year with no target takes the last one"))
        self.add("total_only_for", _kinds("Who has the total alone as its target"))


class MeetingForm(PartForm):
    title = "Surplus, certificates and buyout"
    owns = ("surplus", "certificates", "buyout_meets")

    def build(self) -> None:
        regime, hint = (
            self.regime,
            "Number the categories in the order of use. Leave a box blank where it does not apply.",
        )
        self.group("Surplus energy and buyout", hint, ["", "Gives its surplus", "Takes a surplus", "Is met by buyout"])
        for each in regime.categories:
            self.add_row(
                each.name,
                *((f"{name}.{each.key}", _rank()) for name in ("surplus.of", "surplus.meets", "buyout_meets")),
            )
        self.group("")
        self.add(
            "surplus.once_met_percent",
            FigureField(label="A category takes a surplus only once it has met", unit="%", required=False),
        )
        self.add("surplus.after_certificates", _tick("Certificates are used before a surplus"))
        self.add(
            "surplus.needs_declaration",
            _tick("The filer must declare that the surplus could not be sold as certificates"),
        )
        self.add("surplus.licensees_only", _tick("Only a licensee may use a surplus"))
        self.group(
            "Types of certificate",
            hint,
            ["", "Name", "Short name", *(f"Meets {each.name.lower()}" for each in regime.categories)],
        )
        self.add_list(
            "certificates",
            "Type",
            lambda: {"name": forms.CharField(), "key": _short(), **{f"meets.{key}": _rank() for key in regime.keys}},
            spare=2,
        )

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        return _with_orders(document, _ranks)

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        return _with_orders(document, _ranked)


def _with_orders(document: dict[str, Any], turn: Any) -> dict[str, Any]:
    """An ordered list of categories is shown as a number beside each."""
    surplus = document["surplus"]
    return document | {
        "surplus": surplus | {side: turn(surplus.get(side)) for side in ("of", "meets")},
        "buyout_meets": turn(document.get("buyout_meets")),
        "certificates": [each | {"meets": turn(each.get("meets"))} for each in document["certificates"]],
    }


class ShortfallForm(PartForm):
    title = "Carry-forward and penalty"
    owns = ("carried_without_consent_for", "penalised_is_also_carried", "penalty_rates")

    def build(self) -> None:
        keys, names = self.regime.assessed_keys, self.regime.names
        self.add("carried_without_consent_for", _kinds("Whose shortfall is carried without consent"))
        self.add("penalised_is_also_carried", _tick("For them, a penalised unit is also carried"))
        self.group(
            "Penalty rates",
            "A year takes the rate of its last day.",
            ["", "From", "To", *(f"{names[key]}, ₹/MWh" for key in keys), "Source"],
        )
        self.add_list(
            "penalty_rates",
            "Rate",
            lambda: {
                "first_day": DateField(),
                "last_day": DateField(),
                **{f"rupees_per_mwh.{key}": FigureField() for key in keys},
                "source": forms.CharField(),
            },
            spare=2,
        )


class AboutForm(PartForm):
    title = "Title, returns and clauses"
    owns = (
        "title",
        "note",
        "check_against_gazette",
        "least_captive_mw",
        "quarterly_for",
        "days_after_quarter",
        "days_after_year",
        "clauses",
    )

    def build(self) -> None:
        self.add("title", forms.CharField())
        self.add("note", paragraph(required=False))
        self.add("check_against_gazette", _tick("It is still to be checked against the gazette"))
        self.group("Returns")
        self.add(
            "least_captive_mw", FigureField(label="Least captive capacity that is obligated", unit="MW", required=False)
        )
        self.add("quarterly_for", _kinds("Who files each quarter"))
        self.add("days_after_quarter", forms.IntegerField(label="Days to file after a quarter"))
        self.add("days_after_year", forms.IntegerField(label="Days to file after a year"))
        self.group("Clauses", "They are cited beside each step of the working.")
        for name in Clauses.model_fields:
            label = "Who is obligated" if name == "obligated" else name.replace("_", " ").capitalize()
            self.add(f"clauses.{name}", forms.CharField(label=label, required=False))


PARTS: dict[str, type[PartForm]] = {
    "categories": CategoriesForm,
    "targets": TargetsForm,
    "meeting": MeetingForm,
    "shortfall": ShortfallForm,
    "about": AboutForm,
}


class AdoptionForm(StructuredForm):
    """Once it has a year, it also asks where carried shortfall goes."""

    marks_optional = False

    first_year = YearField(label="Adopt it from")

    def __init__(self, *args: Any, regime: Regime, adoptions: Sequence[Adoption], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        with suppress(ValueError):
            year = FinancialYear.parse(self.data.get("first_year", ""))
            if before := [each.regime.rules for each in adoptions if each.first_year < year]:
                self._ask("carry_into", before[-1], regime, f"Shortfall carried into {year}")
            if after := [each for each in adoptions if each.first_year > year]:
                self._ask(
                    "next_carry_into", regime, after[0].regime.rules, f"Shortfall carried into {after[0].first_year}"
                )

    def _ask(self, name: str, old: Regime, new: Regime, heading: str) -> None:
        if gone := [key for key in old.assessed_keys if key not in new.keys]:
            self.group(heading)
            for key in gone:
                options = ((each.key, each.name) for each in new.categories)
                self.add(f"{name}.{key}", fields.choice(options, label=f"{old.names[key]} goes to", required=False))
