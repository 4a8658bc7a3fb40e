from typing import Any

from django import forms

from core.web.forms import DateField, FigureField, Form, paragraph
from core.years import EARLIEST_YEAR, LATEST_YEAR, add_months
from tariffs.forms.regulations import short_name
from tariffs.models import Series

_MONTH_FORMATS = ["%Y-%m", "%B %Y", "%b %Y", "%m/%Y", "%m-%Y", "%b-%y", "%b-%Y"]


class SeriesForm(Form):
    name = forms.CharField()
    slug = short_name("sbi-base-rate")
    kind = forms.ChoiceField(choices=Series.Kind.choices, widget=forms.RadioSelect)
    source = paragraph(required=False, help_text="Where the values come from.")


class ChangeSeriesForm(SeriesForm):
    slug = forms.CharField(widget=forms.HiddenInput, disabled=True)
    kind = forms.ChoiceField(choices=Series.Kind.choices, widget=forms.HiddenInput, disabled=True)


def _month(label: str, **kwargs: Any) -> forms.DateField:
    errors = {"invalid": "Write a month like April 2018."}
    widget = forms.TextInput({"class": "short"})
    return forms.DateField(label=label, input_formats=_MONTH_FORMATS, error_messages=errors, widget=widget, **kwargs)


class ValuesForm(Form):
    first = _month("Month", help_text="Like April 2018.")
    last = _month("Through to", required=False, help_text="For a value that held for several months, or a year's mean.")
    value = FigureField(required=False, help_text="A bank rate is in percent, like 8.15.")
    remove = forms.BooleanField(label="Remove the values of these months", required=False)

    def clean(self) -> None:
        said = self.cleaned_data
        if any(not EARLIEST_YEAR <= said[name].year <= LATEST_YEAR for name in ("first", "last") if said.get(name)):
            self.add_error("first", f"Give months between {EARLIEST_YEAR} and {LATEST_YEAR}.")
        if said.get("first") and said.get("last") and said["last"] < said["first"]:
            self.add_error("last", "This cannot come before the first month.")
        if "value" in said and (said["value"] is None) != said["remove"]:
            self.add_error("value", "Give a value, or leave it empty and tick the box to remove the months.")

    def field_for(self, key: str) -> str | None:
        return "value" if key.startswith("values.") else None

    def to_data(self) -> dict[str, Any]:
        first, last = self.cleaned_data["first"], self.cleaned_data["last"] or self.cleaned_data["first"]
        count = (last.year - first.year) * 12 + last.month - first.month + 1
        return {"values": {add_months(first, step): self.cleaned_data["value"] for step in range(count)}}


class DailyValueForm(Form):
    day = DateField(label="Date from which it holds")
    value = FigureField(required=False, unit="%", help_text="Like 8.15. It holds until the next date that is entered.")
    remove = forms.BooleanField(label="Remove the value of this date", required=False)

    def clean(self) -> None:
        said = self.cleaned_data
        if said.get("day") and not EARLIEST_YEAR <= said["day"].year <= LATEST_YEAR:
            self.add_error("day", f"Give a date between {EARLIEST_YEAR} and {LATEST_YEAR}.")
        if "value" in said and (said["value"] is None) != said["remove"]:
            self.add_error("value", "Give a value, or leave it empty and tick the box to remove the date.")

    def field_for(self, key: str) -> str | None:
        return "value" if key.startswith("values.") else None

    def to_data(self) -> dict[str, Any]:
        return {"values": {self.cleaned_data["day"].isoformat(): self.cleaned_data["value"]}}


class UploadForm(Form):
    file = forms.FileField(help_text="Excel, OpenDocument or CSV, with a Month column and a Value column.")


class DailyUploadForm(Form):
    file = forms.FileField(
        help_text="Excel, OpenDocument or CSV, with a Date column and a Value column. Write the day before the month."
    )
