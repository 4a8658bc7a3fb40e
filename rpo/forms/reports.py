from typing import Any

from django import forms

from core.web.forms import DateField, Form, paragraph
from core.years import FinancialYear


class YearChoiceForm(Form):
    marks_optional = False

    def __init__(self, *args: Any, years: list[FinancialYear], blank: str = "", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [(str(year), str(year)) for year in sorted(years, reverse=True)]
        year = forms.ChoiceField(choices=[("", blank), *choices] if blank else choices, required=False)
        self.fields = {"year": year, **self.fields}


class QuestionForm(YearChoiceForm):
    as_on = DateField(label="As it stood on", required=False)
    entity = forms.IntegerField(widget=forms.HiddenInput, required=False)
    filing = forms.IntegerField(widget=forms.HiddenInput, required=False)


class StatusForm(Form):
    period = forms.CharField(label="Quarter", help_text="Like 2018-19:Q1.", widget=forms.TextInput({"class": "short"}))
    remarks = paragraph(8, label="Remarks, and the action that you suggest")
