from collections.abc import Mapping
from typing import Any

from django import forms

from core.web.forms import DateField, FigureField, Form, YearField, paragraph
from core.web.structured import StructuredForm
from rpo.engine.vocabulary import EntityKind
from rpo.forms import fields
from rpo.selectors.law import groups


class EntityForm(Form):
    name = forms.CharField(help_text="As it should appear in an order.")
    kind = forms.ChoiceField(choices=EntityKind.choices(), widget=forms.RadioSelect)
    capacity_mw = FigureField(
        label="Captive capacity",
        unit="MW",
        required=False,
        help_text="Of its conventional plant. Needed for a captive user.",
    )
    commissioning_date = DateField(
        label="Captive plant commissioned on", required=False, help_text="Some regimes give older plants other targets."
    )
    obligated_from = DateField()
    obligated_until = DateField(required=False, help_text="Only if it has ceased.")
    group = forms.ChoiceField()
    holding_company = forms.CharField(required=False, help_text="Its members may pass a surplus to one another.")
    address = paragraph(required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        named = filter(None, dict.fromkeys([*groups(), self.initial.get("group")]))
        hint = "A regime may give a group targets of its own."
        self.fields["group"] = fields.choice(
            ((each, each) for each in named), "None", label="Target group", required=False, help_text=hint
        )

    def to_data(self) -> dict[str, Any]:
        """A blank clears these, where leaving them out would keep them."""
        return {"commissioning_date": None, "group": "", "holding_company": ""} | super().to_data()


class SpreadsheetForm(Form):
    file = fields.spreadsheet()


class OpeningForm(StructuredForm):
    def __init__(self, *args: Any, names: Mapping[str, str], banks: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for key, name in names.items():
            self.add(f"mwh.{key}", fields.mwh(label=name, required=False))
        if banks:
            self.group("Banked surplus", "That which arose in the year before.")
            for key, name in names.items():
                self.add(f"banked_mwh.{key}", fields.mwh(label=f"{name}, banked", required=False))

    def to_data(self) -> dict[str, Any]:
        return {"banked_mwh": {}} | super().to_data()


class ExtensionForm(Form):
    period = forms.CharField(
        help_text="Like 2018-19:Q1 for a quarter, or 2018-19 for a yearly return.",
        widget=forms.TextInput({"class": "short"}),
    )
    due_on = DateField(label="New due date")
    reason = paragraph()


class WindowForm(Form):
    year = YearField()
    closes_on = DateField(label="New last day")
    reason = paragraph()


class EstimateForm(Form):
    year = forms.ChoiceField()
    consumption_mwh = fields.mwh(label="Consumption expected")
    renewable_mwh = fields.mwh(label="Renewable energy that you plan to generate and buy")
    exceeds_consumption = forms.BooleanField(
        label="If this is more than the consumption, I confirm both figures", required=False
    )
    file = fields.evidence("Proof, such as purchase agreements")

    def __init__(self, *args: Any, years: list[Any], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["year"] = fields.year_choice(years)
