"""The forms of the appraisal and of the investor's view."""

import json
from typing import Any

from django import forms

from core import datafiles
from core.errors import InputError
from core.labelled import Labelled
from core.schemas import Schema
from core.web.structured import StructuredForm
from tariffs.economics.appraisal.case import AppraisalCase, Depreciation, Plant
from tariffs.economics.described import described
from tariffs.economics.income_tax import MinimumAlternateTax, TaxHoliday
from tariffs.economics.investor import InvestorCase, TaxDepreciation
from tariffs.exports.studies import appraisal, investor
from tariffs.forms.economics.schema_form import SchemaForm


class _TaxedForm(SchemaForm):
    def ask_for_depreciation(self, schema: type[Schema]) -> None:
        self.group("Tax depreciation")
        for key, about in described(schema).items():
            kind, default = schema.model_fields[key].annotation, schema.model_fields[key].default
            if isinstance(kind, type) and issubclass(kind, Labelled):
                initial = default if isinstance(default, kind) else None
                field: forms.Field = forms.ChoiceField(
                    label=about.label, choices=kind.choices(), initial=initial, widget=forms.RadioSelect
                )
            else:
                field = self.field_of(schema, key)
            self.add(f"depreciation.{key}", field)


class AppraisalForm(_TaxedForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        hint = "Give rupees, not lakh, at today's prices. To drop a plant, empty its row."
        self.ask_for_list("plants", "Plant", Plant, "Plants", hint, spare=2)
        for name, field in self.fields.items():
            if name.endswith(".annual_fuel"):
                field.initial = None  # a nought would make a spare row count as a plant
        self.group("Life, loan and tax")
        self.ask_for(AppraisalCase, "life_years", "debt_percent", "loan_interest_percent", "loan_years")
        self.ask_for(AppraisalCase, "income_tax_percent")
        self.group("Prices", "Each rises every year, starting with year 1.")
        self.ask_for(AppraisalCase, "tariff_escalation_percent", "fuel_escalation_percent", "om_escalation_percent")
        self.group("Returns required")
        self.ask_for(AppraisalCase, "equity_hurdle_percent", "hurdle_percent")
        self.ask_for_depreciation(Depreciation)


class CaseField(forms.CharField):
    """A tariff's inputs, carried unseen from one answer to the next."""

    widget = forms.HiddenInput

    def prepare_value(self, value: Any) -> Any:
        return json.dumps(value) if isinstance(value, dict) else value

    def clean(self, value: Any) -> dict[str, Any]:
        try:
            return datafiles.read((value or "").encode())
        except InputError:
            raise forms.ValidationError("The tariff's own inputs were lost. Open this page afresh.") from None


class PartsField(CaseField):
    """A hybrid's parts, carried in the same way."""

    def prepare_value(self, value: Any) -> Any:
        return super().prepare_value({"parts": value} if isinstance(value, list) else value)

    def clean(self, value: Any) -> Any:
        return super().clean(value).get("parts")


class InvestorForm(_TaxedForm):
    case = CaseField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.initial.get("parts"):
            del self.fields["case"]
            self.fields["parts"] = PartsField()
        self.group("", "For another plant, open “Investor's view” on its tariff. To change a norm, use its what-if.")
        self.ask_for(InvestorCase)
        self.ask_for_depreciation(TaxDepreciation)
        self._ask_for_option("minimum_alternate_tax", MinimumAlternateTax, "Minimum alternate tax")
        self._ask_for_option("tax_holiday", TaxHoliday, "Tax holiday")

    def _ask_for_option(self, name: str, schema: type[Schema], heading: str) -> None:
        self.group(heading, "Take both figures from the tax law in force, or leave both empty for none.", folded=True)
        for key in described(schema):
            field = self.field_of(schema, key)
            field.required = False
            self.add(f"{name}.{key}", field)


FORMS: dict[str, type[StructuredForm]] = {appraisal.STUDY.key: AppraisalForm, investor.STUDY.key: InvestorForm}
