from collections.abc import Mapping
from typing import Any

from django import forms

from core.web.forms import DateField, FigureField, Form, paragraph
from core.web.structured import StructuredForm
from rpo.engine.vocabulary import EntityKind
from rpo.forms import fields


class EntityForm(Form):
    name = forms.CharField(help_text="As it should appear in an order.")
    kind = forms.ChoiceField(choices=EntityKind.choices(), widget=forms.RadioSelect)
    capacity_mw = FigureField(
        label="Captive capacity",
        unit="MW",
        required=False,
        help_text="Of its conventional plant. Needed for a captive user.",
    )
    obligated_from = DateField()
    obligated_until = DateField(required=False, help_text="Only if it has ceased.")
    address = paragraph(required=False)


class SpreadsheetForm(Form):
    file = fields.spreadsheet()


class OpeningForm(StructuredForm):
    def __init__(self, *args: Any, names: Mapping[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for key, name in names.items():
            self.add(f"mwh.{key}", fields.mwh(label=name, required=False))


class ExtensionForm(Form):
    period = forms.CharField(
        help_text="Like 2018-19:Q1 for a quarter, or 2018-19 for a yearly return.",
        widget=forms.TextInput({"class": "short"}),
    )
    due_on = DateField(label="New due date")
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
