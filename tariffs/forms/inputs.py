"""One box for any input of a case."""

from typing import Any

from django import forms

from core.errors import InputError
from tariffs.engine.inputs import CHOICE_LABELS, Input, Kind

_HINTS = {
    Kind.BY_YEAR: "One figure, or steps by year like 1: 20; 11: 24.",
    Kind.LIST: "One for each year, like 1; 0.95; 0.86.",
}
ADDS_TO_CHOICES = [("", "Nothing"), ("fixed", "Fixed cost"), ("variable", "Variable cost")]
USUAL_OTHER_COSTS = [
    f"other_costs.{name}.{part}"
    for name in ("insurance", "lease_rent")
    for part in ("lakh_per_mw", "escalation_percent")
]


def formula_box() -> forms.Textarea:
    return forms.Textarea({"rows": 3, "class": "code", "spellcheck": "false"})


class InputField(forms.CharField):
    def __init__(self, described: Input, *, label: str = "", required: bool = False, **kwargs: Any) -> None:
        self.described, self.unit = described, described.unit
        widget: forms.Widget = forms.TextInput({} if described.kind is Kind.LIST else {"class": "short"})
        if described.kind is Kind.CHOICE:
            widget = forms.Select(
                choices=[("", "Not given"), *((key, CHOICE_LABELS[key]) for key in described.choices)]
            )
        elif described.kind is Kind.FORMULA:
            widget = formula_box()
        elif described.kind is Kind.DATE:
            widget = forms.TextInput({"type": "date"})
        hint = " ".join(filter(None, (kwargs.pop("help_text", ""), _HINTS.get(described.kind))))
        super().__init__(label=label or described.label, widget=widget, required=required, help_text=hint, **kwargs)

    def prepare_value(self, value: Any) -> str:
        return self.described.typed(value)

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            return self.described.read_typed(text) if text else None
        except InputError as error:
            raise forms.ValidationError([problem.message for problem in error.problems]) from None
