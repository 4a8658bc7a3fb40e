"""Template filters that name and show an input by its key."""

from typing import Any

from django import template

from tariffs.engine.case import Case
from tariffs.engine.inputs import Input, input_for, label_of
from tariffs.norms.schema import RegulationFile
from tariffs.norms.technologies import TECHNOLOGIES

register = template.Library()


@register.filter
def input_label(key: str, case: Case | RegulationFile | str | None = None) -> str:
    """A method's own inputs and lines are named by their case, or by their regulation where there is no case."""
    if isinstance(case, RegulationFile):
        return case.label_of(key)
    return label_of(key, case if isinstance(case, Case) else None)


@register.filter
def of_case(key: str, case: Case) -> Input:
    """The input with the unit that the case's own method gives it."""
    return input_for(key, case)


@register.filter
def technology_names(keys: list[str]) -> str:
    return ", ".join(TECHNOLOGIES[key] for key in keys)


@register.filter
def as_input(value: Any, key: str | Input) -> str:
    return (input_for(key) if isinstance(key, str) else key).show(value)


@register.filter
def as_rounded_input(value: Any, key: str | Input) -> str:
    """For a value that was worked out and not given."""
    return (input_for(key) if isinstance(key, str) else key).show(value, places=3)
