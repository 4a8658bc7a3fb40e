from datetime import date
from typing import Any

from django import forms

from core import datafiles
from core.errors import InputError
from core.sheets.reading.cells import CellError
from core.sheets.reading.dates import read_date
from core.web.forms import FigureField, Form, RecordChoiceField, YearField, paragraph
from core.years import FinancialYear, written
from tariffs.models import NotifiedTariff, Regulation, TariffClass
from tariffs.norms.technologies import TECHNOLOGIES


def short_name(like: str, **kwargs: Any) -> forms.CharField:
    hint = f"Used in links and file names. Small letters, digits and hyphens, like {like}."
    return forms.CharField(label="Short name", help_text=hint, **kwargs)


class YearStartsField(forms.CharField):
    """Dates alone, since each names its financial year."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "; ".join(written(date.fromisoformat(day)) for day in sorted(value.values()))
        return value

    def clean(self, value: Any) -> dict[str, str]:
        try:
            days = [read_date(part.strip()) for part in super().clean(value).split(";") if part.strip()]
        except CellError as error:
            raise forms.ValidationError(str(error)) from None
        starts = {str(FinancialYear.of(day)): day.isoformat() for day in days}
        if len(starts) < len(days):
            raise forms.ValidationError("Two of these dates are in one financial year. Give one for each year.")
        return starts


class CopyForm(Form):
    title = forms.CharField()
    slug = short_name("example-2026")
    commission = forms.CharField(label="Commission that made it")
    first_year = YearField(label="First year of the control period")


class RegulationForm(CopyForm):
    control_period_years = forms.IntegerField(label="Years in the control period")
    control_period_clause = forms.CharField(label="Clause that sets the control period")
    runs_on = forms.BooleanField(
        label="The norms run on after the control period until they are revised",
        required=False,
        help_text="Tariffs for those years are marked provisional.",
    )
    year_starts = YearStartsField(
        label="First day of any year whose tariffs start after 1 April",
        required=False,
        help_text="Like 1 August 2026, with a semicolon between dates. The year before runs until then.",
    )
    check_against_order = forms.BooleanField(
        label="Check against the order: the figures were not taken from the official text",
        required=False,
        help_text="Its pages and workbooks say so, and an order under it needs a reason.",
    )
    source = paragraph(label="Source and remarks", required=False)

    def field_for(self, key: str) -> str | None:
        return super().field_for(key.partition(".")[0])


class ChangeRegulationForm(RegulationForm):
    slug = forms.CharField(widget=forms.HiddenInput, disabled=True)
    status = forms.ChoiceField(
        widget=forms.RadioSelect,
        choices=[
            (Regulation.Status.DRAFT, "Draft: only staff and members see it"),
            (Regulation.Status.PUBLISHED, "Published: anyone may read it and its tariffs"),
            (Regulation.Status.RETIRED, "Retired: kept for the record, with no reminders"),
        ],
    )


class ImportForm(Form):
    file = forms.FileField(help_text="A YAML or JSON file, as exported from any regulation's page.")
    slug = short_name("example-2026", required=False)

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        try:
            return datafiles.read(data.pop("file").read(datafiles.MAX_BYTES + 1)) | data
        except InputError as error:
            raise InputError.at("file", str(error)) from None


class CompareForm(Form):
    before = RecordChoiceField(Regulation.objects.none(), to_field_name="slug", label="This regulation")
    before_year = YearField(label="In the year", required=False, help_text="Empty for its first.")
    after = RecordChoiceField(Regulation.objects.none(), to_field_name="slug", label="With this one")
    after_year = YearField(label="In the year", required=False, help_text="Empty for its first.")


class ClassForm(Form):
    name = forms.CharField(help_text="As it should appear in the tariff table.")
    slug = short_name("small-hydro-below-5mw")
    technology = forms.ChoiceField(choices=TECHNOLOGIES)
    route = forms.ChoiceField(
        label="It gets a", choices=TariffClass.Route.choices, widget=forms.RadioSelect, initial="generic"
    )
    from_mw = FigureField(label="Capacity from and including", required=False, unit="MW")
    below_mw = FigureField(label="Capacity below", required=False, unit="MW")
    up_to_mw = FigureField(label="Or capacity up to and including", required=False, unit="MW")


class NotifiedForm(Form):
    year = YearField()
    tariff = FigureField(label="Tariff, as printed", unit="₹/kWh")
    measure = forms.ChoiceField(
        label="That figure is",
        choices=NotifiedTariff.Measure.choices,
        widget=forms.RadioSelect,
        initial=NotifiedTariff.Measure.LEVELLISED,
        help_text="For a plant with fuel, some orders print the levellised fixed cost plus the first year's fuel.",
    )
    source = forms.CharField(label="Where it is printed", help_text="The order and its paragraph or annexure.")
