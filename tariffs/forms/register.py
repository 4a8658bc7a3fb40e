"""Looking up a tariff, filing under one, and the rules for petitions."""

from calendar import month_name
from typing import Any

from django import forms

from core.proceedings.subjects import SectionForm
from core.web.forms import DateField, FigureField, Form, RecordChoiceField, YearField, paragraph
from core.web.structured import StructuredForm
from tariffs.models import ExchangeStatement
from tariffs.norms.project_rules import CONDITIONS
from tariffs.norms.technologies import TECHNOLOGIES
from tariffs.selectors.register import beneficiaries


class LookUpForm(Form):
    technology = forms.ChoiceField(choices=TECHNOLOGIES)
    capacity_mw = FigureField(label="Capacity", unit="MW")
    commissioning_date = DateField(label="Date of commissioning")


class ExchangeClaimForm(StructuredForm):
    year = YearField()
    beneficiary = RecordChoiceField(
        beneficiaries(), help_text="Who buys the electricity. They are told, and may object."
    )
    currency = forms.CharField(help_text="Like USD.", widget=forms.TextInput({"class": "short"}))
    base_rupees_per_unit = FigureField(label="Rate at which the debt was taken", unit="₹ for one unit")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.group("Principal and interest paid in the year", columns=["", "Date", "Amount", "Rupees for one unit"])
        self.add_list(
            "payments",
            "Payment",
            lambda: {"paid_on": DateField(), "amount": FigureField(), "rupees_per_unit": FigureField()},
            spare=12,
        )
        self.group("Hedging, and what is not allowed")
        self.add("hedged_percent", FigureField(label="Share of the debt that is hedged", unit="%", required=False))
        self.add("hedging_cost_rupees", FigureField(label="Cost of hedging in the year", unit="₹", required=False))
        self.add("hedged_on", DateField(label="Date of the hedge", required=False))
        self.add("beneficiary_told_on", DateField(label="Date that the beneficiary was told", required=False))
        label = "Loss on the unhedged part that the company, its suppliers or contractors caused"
        self.add("self_caused_loss_rupees", FigureField(label=label, unit="₹", required=False))


class ObjectionForm(SectionForm):
    def build(self) -> None:
        against = ExchangeStatement.objects.filter(beneficiary=self.subject.objector, replaced_by=None)
        self.add("statement", RecordChoiceField(against))
        self.add("grounds", paragraph(6))


class RulingForm(SectionForm):
    allowed_rupees = FigureField(
        label="Amount allowed", unit="₹", help_text="Negative for a refund to the beneficiary."
    )
    reasons = paragraph(6)


class ProjectRulesForm(StructuredForm):
    marks_optional = False

    notified_on = DateField(label="Date that the regulation was notified", required=False)
    days_after_notification = forms.IntegerField(label="Days after that to file", required=False)
    by_end_of_month = forms.TypedChoiceField(
        label="Or, in the year of commissioning, by the end of",
        choices=[("", "No such date"), *list(enumerate(month_name))[1:]],
        coerce=int,
        required=False,
    )
    days_after_commissioning = forms.IntegerField(label="Or days after commissioning", required=False)
    fee_rupees = FigureField(label="Fee", unit="₹", required=False)
    filing_clause = forms.CharField(label="Clause on filing and the fee", required=False)
    relaxation_clause = forms.CharField(label="Clause that allows a relaxation", required=False)
    days_to_tell_of_a_hedge = forms.IntegerField(label="Days to tell beneficiaries of a hedge", required=False)
    exchange_clause = forms.CharField(label="Clause on exchange variation", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.group("Tests of eligibility", "A test applies to the technologies that are ticked under it.")
        for name, condition in CONDITIONS.items():
            self.group(condition.words.format(limit="…"), folded=True)
            ticks = forms.MultipleChoiceField(
                label="Technologies", choices=TECHNOLOGIES, widget=forms.CheckboxSelectMultiple, required=False
            )
            self.add(f"eligibility.{name}.technologies", ticks)
            self.add(f"eligibility.{name}.clause", forms.CharField(label="Clause", required=False))
            if condition.passes != "yes":
                self.add(f"eligibility.{name}.limit", FigureField(label="Limit", required=False))

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        return data | {
            "eligibility": {name: test for name, test in data["eligibility"].items() if test["technologies"]}
        }
