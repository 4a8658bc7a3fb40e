"""Tables of labelled figures, and of inputs that describe themselves."""

import math
from collections.abc import Iterable, Mapping, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from core.reports.model import Column, Figure, Table
from core.schemas import Schema
from core.units import trimmed
from tariffs.economics.described import described


class Fact(NamedTuple):
    label: str
    value: Figure | str | None
    unit: str = ""


def facts_table(key: str, caption: str, facts: Iterable[Fact]) -> Table:
    columns = [Column("label", "Item", width=44), Column("value", "Value", places=2, width=26), Column("unit", "Unit")]
    return Table(key, caption, columns, list(facts))


def rate_figure(value: float) -> Figure:
    """Five significant digits, since a kWh may cost several rupees or a fraction of a paisa."""
    return Figure(value, min(max(4 - math.floor(math.log10(value)), 2), 7) if value > 0 else 2)


def as_given(value: Any, words: Mapping[Any, str] | None = None) -> Figure | str | None:
    """A figure with the places that it was typed with, or a choice in its `words`."""
    if value is None or isinstance(value, str):
        return (words or {}).get(value, value)
    return Figure(value, len(trimmed(value, 8).partition(".")[2]))


def facts_of(inputs: Schema, words: Mapping[Any, str] | None = None) -> list[Fact]:
    given = ((each, getattr(inputs, key)) for key, each in described(type(inputs)).items())
    return [Fact(each.label, as_given(value, words), each.unit) for each, value in given if value not in (None, "")]


def list_table(key: str, caption: str, entries: Sequence[Schema]) -> Table:
    """A row for each entry, and a column for each key that any of them gives."""

    def column(name: str, label: str, unit: str) -> Column:
        if name == "name":
            return Column(name, label, width=28)
        return Column(name, label, lambda entry: as_given(getattr(entry, name)), unit, 2)

    given = (pair for pair in described(type(entries[0])).items() if set(map(attrgetter(pair[0]), entries)) != {None})
    return Table(key, caption, [column(name, each.label, each.unit) for name, each in given], entries)
