"""The questions that can be asked of a tariff. They are sent by GET, so each answer has an address to share."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from django import forms

from core.web.forms import FigureField, Form
from tariffs.engine.case import Case
from tariffs.engine.inputs import fixed_inputs, input_for, position
from tariffs.engine.sensitivity import usual_column, variable_inputs
from tariffs.engine.simulation import DEFAULT_SPREADS_PERCENT
from tariffs.forms.inputs import USUAL_OTHER_COSTS, InputField
from tariffs.norms.resolve import SET_ASIDE
from tariffs.selectors.tariffs import WHAT_IF_PREFIX


class WhatIfForm(Form):
    marks_optional = False

    def __init__(self, case: Case, typed: dict[str, str]) -> None:
        keys = sorted({*(each.key for each in fixed_inputs()), *case.values, *USUAL_OTHER_COSTS}, key=position)
        shown = {key: input_for(key, case).typed(case.values.get(key)) for key in keys}
        super().__init__({WHAT_IF_PREFIX + key: text for key, text in (shown | typed).items()})
        self.case = case
        for key in keys:
            described = input_for(key, case)
            changed = typed.get(key, shown[key]).strip() != shown[key]
            was = f"Changed from: {described.show(case.values.get(key))}." if changed else ""
            note = f"In formulas: {described.own_name}." if described.own_name else ""
            note = f"{SET_ASIDE.capitalize()}." if key in case.plan.set_aside else note
            self.fields[WHAT_IF_PREFIX + key] = InputField(described, help_text=f"{was} {note}".strip())

    def field_for(self, key: str) -> str | None:
        return super().field_for(WHAT_IF_PREFIX + key.removesuffix(".formula"))

    def sections(self) -> Iterator[tuple[str, list[forms.BoundField], bool]]:
        """Each heading with its fields, and whether anything under it is in use."""
        for heading, group in groupby(self, lambda field: field.field.described.heading):  # type: ignore[attr-defined]
            fields = list(group)
            yield heading, fields, any(field.value() or field.errors for field in fields)


class StudyForm(Form):
    """Any field that the address leaves out takes its usual value, so the page opens with an answer."""

    marks_optional = False

    def __init__(self, case: Case, query: dict[str, Any]) -> None:
        super().__init__()
        self.add_fields(case)
        self.data = {name: query.get(name, field.initial) for name, field in self.fields.items()}
        self.is_bound = True

    def add_fields(self, case: Case) -> None:
        for field in self.fields.values():
            if isinstance(field, forms.ChoiceField):
                field.choices = [(each.key, each.label) for each in variable_inputs(case)]


class SensitivityForm(StudyForm):
    spread_percent = FigureField(label="Change each input by", initial="10", unit="% either way")
    rows = forms.ChoiceField(label="Input down the side", initial="capital_cost_lakh_per_mw")
    columns = forms.ChoiceField(label="Input across the top", initial="cuf_percent")

    def add_fields(self, case: Case) -> None:
        super().add_fields(case)
        self.fields["columns"].initial = usual_column(case)


class RangeForm(StudyForm):
    def add_fields(self, case: Case) -> None:
        for each in variable_inputs(case):
            usual = DEFAULT_SPREADS_PERCENT.get(each.key)
            field = FigureField(label=each.label, required=False, initial=usual and f"{usual:g}", unit="% either way")
            self.fields[f"range.{each.key}"] = field

    def field_for(self, key: str) -> str | None:
        return super().field_for(f"range.{key}")

    def to_data(self) -> dict[str, Any]:
        return {name.removeprefix("range."): spread for name, spread in super().to_data().items()}


class SolveForm(StudyForm):
    target = FigureField(label="Levellised tariff wanted", required=False, unit="₹/kWh")
    input = forms.ChoiceField(label="Input to change", initial="capital_cost_lakh_per_mw")
