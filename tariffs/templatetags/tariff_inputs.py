"""Template filters that name and show an input by its key."""

from typing import Any

from django import template

from tariffs.engine.inputs import input_for, label_of
from tariffs.norms.technologies import TECHNOLOGIES

register = template.Library()
register.filter("input_label", label_of)


@register.filter
def technology_names(keys: list[str]) -> str:
    return ", ".join(TECHNOLOGIES[key] for key in keys)


@register.filter
def as_input(value: Any, key: str) -> str:
    return input_for(key).show(value)


@register.filter
def as_rounded_input(value: Any, key: str) -> str:
    """For a value that was worked out and not given."""
    return input_for(key).show(value, places=3)
