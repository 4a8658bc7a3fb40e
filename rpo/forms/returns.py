from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms

from core.schemas import exact
from core.web.forms import DateField, FigureField, Form, YesNoField, paragraph
from core.web.structured import StructuredForm
from rpo.engine.vocabulary import Technology, to_kwh, to_mwh
from rpo.forms import fields
from rpo.intake.lines import WHOLE_PERIOD, item_choices, item_name, month_name
from rpo.intake.return_columns import DEEMED
from rpo.selectors.returns import Filing
from rpo.services.returns import DECLARATION

MOST_TYPED_LINES = 150

Columns = dict[str, tuple[str, Callable[[], forms.Field]]]


class EnergyField(FigureField):
    """Typed in MWh, and given in kWh."""

    def prepare_value(self, value: Any) -> Any:
        return f"{to_mwh(value).normalize():f}" if isinstance(value, int) else value

    def clean(self, value: Any) -> int | None:
        try:
            return None if (typed := super().clean(value)) is None else to_kwh(exact(3)(typed))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class LinesForm(StructuredForm):
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, filing: Filing, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        months = [(month, month_name(month)) for month in filing.expected.months]
        months += [(_whole(month), WHOLE_PERIOD) for month in filing.expected.months[:1]]
        regime, lines = filing.rules.regime, filing.draft.lines
        has_plants = regime.needs_plant_details or any(line.describes_a_plant for line in lines)
        may_deem = regime.deemed_kwh_per_kw_day or any(line.deemed for line in lines)
        items = [(_item_value(*each), item_name(*each, regime)) for each in item_choices(regime)]
        self.initial["lines"] = list(map(_as_typed, self.initial.get("lines", [])))

        # What decides the figures comes first, since a small screen shows only so many columns.
        plant: Columns = {
            "commissioning_date": ("Commissioned", DateField),
            "capacity_mw": ("Capacity, MW", _capacity),
            "many_plants": ("Many small plants", forms.BooleanField),
        }
        columns: Columns = {
            "month": ("Month", partial(fields.choice, months, "")),
            "item": ("Item", partial(_short_choice, items)),
            "technology": ("Technology", partial(_short_choice, Technology.choices())),
            "energy_kwh": ("Energy, MWh", EnergyField),
            **(plant if has_plants else {}),
            **({"deemed": (DEEMED, forms.BooleanField)} if may_deem else {}),
            "counterparty": ("Counterparty", forms.CharField),
            "reference": ("Reference", partial(forms.CharField, widget=forms.TextInput({"class": "short"}))),
        }
        self.group("", columns=["", *(label for label, _ in columns.values())])
        self.add_list("lines", "Line", lambda: {name: make() for name, (_, make) in columns.items()}, spare=8)

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        for line in data["lines"]:
            item, _, part = line.get("item", "").partition(":")
            line.update({"item": item, "part": part} if part else {})
            month, _, whole = line.get("month", "").partition(":")
            line.update({"month": month, "whole_period": True} if whole else {})
        return data


def _capacity() -> FigureField:
    field = FigureField()
    field.widget.attrs["class"] = "tiny"
    return field


def _short_choice(options: list[tuple[str, str]]) -> forms.ChoiceField:
    return fields.choice(options, "", widget=forms.Select({"class": "short"}))


def _item_value(item: str, part: str | None) -> str:
    """One drop-down holds both the items and the parts of consumption."""
    return f"{item}:{part}" if part else str(item)


def _whole(month: str) -> str:
    return f"{month}:whole"


def _as_typed(line: dict[str, Any]) -> dict[str, Any]:
    """Deemed energy is left blank, so that it follows a change of capacity."""
    return (
        line
        | {"item": _item_value(line["item"], line.get("part"))}
        | ({"month": _whole(line["month"])} if line.get("whole_period") else {})
        | ({"energy_kwh": None} if line.get("deemed") else {})
    )


class SubmissionForm(StructuredForm):
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, filing: Filing, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if filing.latest:
            self.add("reason", paragraph(label="Reason for the revision"))
        if filing.asks_about_surplus:
            label = "Is it true that any surplus energy could not be sold as certificates?"
            hint = "A surplus in one category meets another only if you declare this. With no surplus, answer yes."
            self.add("surplus_could_not_be_sold", YesNoField(label=label, help_text=hint))
        self.add("declaration", forms.BooleanField(label=DECLARATION, required=False))


class EvidenceForm(Form):
    description = forms.CharField(label="What the document is", help_text="Like “Energy account for April”.")
    line = forms.IntegerField(
        label="Number of the line that it supports",
        required=False,
        help_text="Leave blank if it is for the whole return.",
    )
    file = fields.evidence("File")


class DecisionForm(Form):
    action = forms.ChoiceField(label="Decision", widget=forms.RadioSelect)
    remarks = paragraph(required=False, help_text="The filer sees these.")
    internal_remarks = paragraph(required=False, help_text="Only the agency, the commission and the auditor see these.")

    def __init__(self, *args: Any, actions: dict[str, str], internal: bool = True, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["action"].choices = actions  # type: ignore[attr-defined]
        if not internal:
            del self.fields["internal_remarks"]
            self.fields["remarks"].help_text = ""
