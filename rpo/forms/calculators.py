from collections.abc import Iterable
from typing import Any

from django import forms

from core.units import in_rupees
from core.web.forms import DateField, FigureField, Form
from core.web.structured import StructuredForm
from rpo.engine.law import Rules
from rpo.engine.vocabulary import RENEWABLES
from rpo.forms import fields
from rpo.intake.lines import month_name


class SourcesForm(Form):
    file = fields.spreadsheet("Last year's purchases and own generation")


class MetersForm(Form):
    generation = fields.spreadsheet("The generator's meter")
    consumption = fields.spreadsheet("The consumer's meter")


class SetOffLinesForm(StructuredForm):
    counterparty = forms.CharField(label="Generator")
    technology = fields.choice(RENEWABLES)
    commissioning_date = DateField(label="Its date of commissioning", required=False)
    capacity_mw = FigureField(label="Its capacity", unit="MW", required=False)

    def __init__(self, *args: Any, months: Iterable[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.group("Energy set off")
        for month in months:
            self.add(f"kwh.{month}", FigureField(label=month_name(month), unit="kWh", required=False))


class OutlookForm(StructuredForm):
    template_name = "forms/form.html"
    marks_optional = False

    consumption_mwh = fields.mwh(label="Year's consumption", required=False, help_text="Blank for the projection.")

    def __init__(self, *args: Any, rules: Rules, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)

        def price(name: str, label: str, usual: int | None = None) -> None:
            hint = f"Blank for {in_rupees(usual)}." if usual else "Your own figure."
            self.add(name, FigureField(label=label, unit="₹/MWh", required=False, help_text=hint))

        for each in rules.regime.certificates:
            price(f"certificate_rupees.{each.key}", f"Certificates: {each.name.lower()}")
        if rules.buyout_meets:
            price("buyout_rupees_per_mwh", "Buyout", rules.buyout_paise_per_mwh)
        for key in rules.percents:
            price(
                f"penalty_rupees_per_mwh.{key}",
                f"Penalty: {rules.regime.names[key].lower()}",
                rules.penalty_paise_per_mwh.get(key),
            )
