"""Deposits, the fund and the agency's charges."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any

from django import forms

from core.accounts.models import Organisation
from core.web.forms import DateField, FigureField, Form, RecordChoiceField, paragraph
from core.web.structured import StructuredForm
from core.years import FinancialYear, today
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import RENEWABLES
from rpo.forms import fields
from rpo.fund.accounts import EntryKind


def _spans(years: Iterable[FinancialYear]) -> str:
    runs = groupby(enumerate(sorted(years)), lambda each: each[1].start_year - each[0])
    spans = ([str(year) for _, year in run] for _, run in runs)
    return ", ".join(f"{span[0]} to {span[-1]}" if len(span) > 1 else span[0] for span in spans)


def _types(years: Mapping[FinancialYear, Regime]) -> list[tuple[str, str]]:
    """Those of the latest year first, each with the years in which it counts."""
    names, counts_in = dict[str, str](), defaultdict[str, list[FinancialYear]](list)
    for year in sorted(years, reverse=True):
        for each in years[year].certificates:
            names.setdefault(each.key, each.name)
            counts_in[each.key].append(year)
    return [(key, f"{name}, for {_spans(counts_in[key])}") for key, name in names.items()]


def _lot_fields(years: Mapping[FinancialYear, Regime]) -> dict[str, forms.Field]:
    return {
        "certificate_type": fields.choice(_types(years), label="Type of certificate"),
        "count": FigureField(label="Number of certificates"),
        "number": forms.CharField(label="Purchase certificate number"),
        "seller": forms.CharField(label="Exchange or trader"),
        "paid_on": DateField(label="Date of purchase"),
        "rupees_each": fields.rupees(label="Price of each"),
        "first_serial": forms.CharField(required=False, help_text="If the lot has a range of serials."),
        "last_serial": forms.CharField(required=False),
    }


class LotForm(Form):
    def __init__(self, *args: Any, years: dict[FinancialYear, Regime], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        year = fields.year_choice((each for each in years if years[each].certificates), label="Year that it is for")
        own = forms.BooleanField(
            label="They are self-retained: issued for our own generation, and not sold",
            help_text="Unless an order certified their energy, give it as sold as certificates in its return.",
            required=False,
        )
        self.fields = {"year": year, "is_self_retained": own, **_lot_fields(years)}
        self.fields["file"] = fields.evidence("Purchase certificate")
        for name in ("seller", "rupees_each"):
            self.fields[name].required, self.fields[name].help_text = False, "Needed unless they are self-retained."


class BuyoutForm(Form):
    year = forms.ChoiceField()
    mwh = fields.mwh(label="Energy bought out")
    rupees = fields.rupees(label="Amount paid")
    number = forms.CharField(label="Bank reference")
    paid_on = DateField()
    file = fields.evidence("Proof of payment")

    def __init__(self, *args: Any, years: dict[FinancialYear, Regime], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["year"] = fields.year_choice(
            (year for year in years if years[year].buyout_meets), label="Year that it is for"
        )


class MoneyForm(StructuredForm):
    on = DateField(label="Date", initial=today)
    rupees = fields.rupees(label="Amount")
    reference = forms.CharField(label="Bank reference")
    narration = paragraph(2, required=False)


class ReceiptForm(MoneyForm):
    kind = forms.ChoiceField(
        choices=[(each.value, each.label) for each in (EntryKind.INTEREST, EntryKind.BROUGHT_IN)],
        widget=forms.RadioSelect,
    )

    field_order = ["kind"]


class PurchaseForm(MoneyForm):
    def __init__(
        self, *args: Any, demands: Iterable[Any], years: Mapping[FinancialYear, Regime], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.group("The certificates")
        against = ((each.pk, f"{each.entity}, {each.year}") for each in demands)
        self.add("lot.demand", fields.choice(against, label="Shortfall that they stand against"))
        for name, field in _lot_fields(years).items():
            self.add(f"lot.{name}", field)


class ReversalForm(Form):
    reason = paragraph()
    on = DateField(
        label="Date",
        required=False,
        help_text="Leave blank for the entry's own date, or today's if its year is closed.",
    )


class FineReversalForm(Form):
    reason = paragraph(help_text="The entity sees this.")


class CertificateForm(Form):
    seen = forms.CharField(widget=forms.HiddenInput)
    opinion = paragraph(5, label="Your certificate", help_text="It is printed with the statement.")


class AuditReportForm(Form):
    summary = paragraph(5)
    file = fields.evidence("Report")


class ProjectForm(Form):
    company = forms.CharField(label="Generating company")
    name = forms.CharField(label="Name of the project")
    site = forms.CharField()
    technology = fields.choice(RENEWABLES)
    capacity_mw = FigureField(label="Capacity", unit="MW")
    commissioning_date = DateField(label="Date of commissioning")

    def __init__(self, *args: Any, for_itself: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if for_itself:
            del self.fields["company"]


class ChargeForm(Form):
    organisation = RecordChoiceField(Organisation.objects.all(), label="Payable by")
    description = forms.CharField(label="What it is for", help_text="Like “Accreditation fee”.")
    rupees = fields.rupees(label="Amount")
    due_on = DateField(label="Due by")


class ChargeStepForm(Form):
    action = forms.ChoiceField(
        label="What has happened", choices={"pay": "It is paid", "cancel": "It is cancelled"}, widget=forms.RadioSelect
    )
    paid_on = DateField(required=False)
    reference = forms.CharField(label="Bank reference", required=False)
    remarks = paragraph(required=False, help_text="Needed to cancel it. The payer sees these.")
