"""A tariff's rows laid out for reading, the same on a page, in a terminal and in an order."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from core.units import grouped
from tariffs.engine.figures import Figure, figures_of
from tariffs.engine.tariff import Levellised, Tariff


@dataclass(frozen=True)
class Line:
    figure: Figure
    cells: list[str]


@dataclass(frozen=True)
class YearlyTable:
    """Years across and figures down, as in an order's annexure."""

    years: list[str]
    lines: list[Line]


def yearly_table(tariff: Tariff, rows: Sequence[Any]) -> YearlyTable:
    """`rows` is the tariff's `years`, `benefit_years` or `financial_years`."""
    figures = figures_of(type(rows[0]), tariff.case) if rows else []
    return YearlyTable(
        [str(getattr(row, "financial_year", None) or row.year) for row in rows],
        [Line(figure, [grouped(getattr(row, figure.key), figure.places) for row in rows]) for figure in figures],
    )


def components(tariff: Tariff) -> list[tuple[Figure, float]]:
    return [(figure, getattr(tariff.levellised, figure.key)) for figure in figures_of(Levellised, tariff.case)]
