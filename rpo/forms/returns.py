from typing import Any

from django import forms

from core.schemas import exact
from core.web.forms import DateField, FigureField, Form, YesNoField, paragraph
from core.web.structured import StructuredForm
from rpo.engine.vocabulary import Item, Technology, to_kwh, to_mwh
from rpo.forms import fields
from rpo.intake.lines import month_name
from rpo.selectors.returns import Filing
from rpo.services.returns import DECLARATION

MOST_TYPED_LINES = 150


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
        has_plants = filing.rules.regime.needs_plant_details or any(any(line[6:]) for line in filing.draft.lines)

        def row() -> dict[str, forms.Field]:
            cells = {
                "month": fields.choice(months, ""),
                "item": fields.choice(Item.choices(), ""),
                "technology": fields.choice(Technology.choices(), ""),
                "energy_kwh": EnergyField(),
                "counterparty": forms.CharField(),
                "reference": forms.CharField(widget=forms.TextInput({"class": "short"})),
            }
            return cells | ({"commissioning_date": DateField(), "capacity_mw": FigureField()} if has_plants else {})

        columns = ["", "Month", "Item", "Technology", "Energy, MWh", "Counterparty", "Reference"]
        self.group("", columns=columns + (["Commissioned", "Capacity, MW"] if has_plants else []))
        self.add_list("lines", "Line", row, spare=6)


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
