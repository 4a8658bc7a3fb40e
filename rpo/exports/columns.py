"""Columns that several tables share."""

from collections.abc import Callable
from typing import Any

from core.reports.model import Column, reader
from rpo.engine.vocabulary import to_mwh

NO_RATE = "No rate"


def energy(key: str, label: str, kwh: str | Callable[[Any], Any] = "") -> Column:
    read = reader(kwh or f"{key}_kwh")
    return Column(
        f"{key}_mwh", label, lambda each: None if (found := read(each)) is None else to_mwh(found), "MWh", 3, width=18
    )


def entity(source: str = "entity") -> Column:
    read = reader(source)
    return Column(
        "entity",
        "Entity",
        lambda each: found.name if (found := read(each)) else "",
        link=lambda each: found.get_absolute_url() if (found := read(each)) else "",
        width=42,
    )


YEAR = Column("year", "Year", width=10)
