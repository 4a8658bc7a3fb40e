"""The labels and units that a schema gives its inputs, for forms, tables, workbooks and warnings."""

from collections.abc import Iterator

from core.errors import Problem
from core.schemas import Schema
from core.units import trimmed
from tariffs.engine.case import About


def described(schema: type[Schema]) -> dict[str, About]:
    fields = schema.model_fields.items()
    return {key: each for key, field in fields for each in field.metadata if isinstance(each, About)}


def doubts(inputs: Schema, prefix: str = "") -> Iterator[Problem]:
    """Rates that look typed as fractions."""
    for key, about in described(type(inputs)).items():
        if isinstance(value := getattr(inputs, key), float) and 0 < value < about.doubtful_below:
            meant = trimmed(value * 100)
            advice = f"{about.label} is read as {trimmed(value)}%. If you meant {meant}%, type {meant}."
            yield Problem(prefix + key, advice)
