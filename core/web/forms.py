"""Forms only ask and show. What is valid is decided by schemas and services, which the API uses too."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.forms.renderers import TemplatesSetting

from core.errors import Problem
from core.schemas import number
from core.years import FinancialYear


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class Form(forms.Form):
    # The browser's own checks would hide the error summary, which names every problem at once.
    use_required_attribute = False
    marks_optional = True

    def to_data(self) -> dict[str, Any]:
        """What the service is given. A blank is left out, so that the schema's default applies."""
        return {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}

    def field_for(self, key: str) -> str | None:
        """The field to blame for a problem at this key."""
        return key if key in self.fields else None

    def add_problems(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            name = self.field_for(problem.field)
            message = problem.message if name else str(problem)
            if message not in self.errors.get(name or NON_FIELD_ERRORS, ()):
                self.add_error(name, message)


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class DateField(forms.DateField):
    widget = DateInput


class FigureField(forms.CharField):
    """A number that may be typed with Indian or Western grouping, which a browser's number box refuses."""

    def __init__(self, *, unit: str = "", **kwargs: Any) -> None:
        self.unit = unit
        super().__init__(**kwargs)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"inputmode": "decimal", "class": "short"}

    def prepare_value(self, value: Any) -> Any:
        return f"{value:.12g}" if isinstance(value, float) else value

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            return number(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class YearField(forms.CharField):
    def __init__(self, *, help_text: str = "", **kwargs: Any) -> None:
        super().__init__(help_text=f"Like 2018-19. {help_text}".strip(), **kwargs)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"class": "short"}

    def clean(self, value: Any) -> FinancialYear | None:
        text = super().clean(value)
        try:
            return FinancialYear.parse(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class YesNoField(forms.TypedChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        choices = [(True, "Yes"), (False, "No")]
        super().__init__(choices=choices, coerce=lambda said: said == "True", widget=forms.RadioSelect, **kwargs)


class RecordChoiceField(forms.ModelChoiceField):
    """Gives the chosen record's key, as an API client would send it."""

    def __init__(self, queryset: Any, empty_label: str = "Choose", **kwargs: Any) -> None:
        super().__init__(queryset, empty_label=empty_label, **kwargs)

    def clean(self, value: Any) -> Any:
        chosen = super().clean(value)
        return chosen and getattr(chosen, self.to_field_name or "pk")


def paragraph(rows: int = 3, **kwargs: Any) -> forms.CharField:
    return forms.CharField(widget=forms.Textarea({"rows": rows}), **kwargs)
