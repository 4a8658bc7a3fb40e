"""A table of years by scenarios that is never filled in until it must be.

Most costs are a figure for each year times a figure for each scenario, or a sum of such terms. Adding and scaling the
terms is far less work than going over every cell.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_MOST_TERMS = 16
# OpenBLAS shares a larger product among threads, and on a busy server waiting for them takes five times as long.
_ON_ONE_THREAD = 2**18 - 1


class Factored(NamedTuple):
    by_year: Array  # a column for each term
    by_scenario: Array  # a row for each term

    def filled(self) -> Array:
        if len(self.by_scenario) == 1:
            return self.by_year * self.by_scenario
        table, step = np.empty((len(self.by_year), self.by_scenario.shape[1])), _ON_ONE_THREAD // self.by_year.size
        for start in range(0, table.shape[1], step):
            np.matmul(self.by_year, self.by_scenario[:, start : start + step], out=table[:, start : start + step])
        return table


def _is_full(value: Array | Factored) -> bool:
    return not isinstance(value, Factored) and 1 not in value.shape


def factored_product(signs: str, values: Sequence[Array | Factored]) -> Array | Factored | None:
    """None if the cells must be gone over."""
    held: Factored | None = None
    column, row = np.ones((1, 1)), np.ones((1, 1))
    for sign, value in zip(signs, values, strict=True):
        if isinstance(value, Factored):
            if held or sign == "/":
                return None
            held = value
        elif _is_full(value):
            return None
        elif value.shape[1] == 1:
            column = column * value if sign == "*" else column / value
        else:
            row = row * value if sign == "*" else row / value
    if held:
        return Factored(held.by_year * column, held.by_scenario * row if row.size > 1 else held.by_scenario)
    return Factored(column, row) if column.size > 1 < row.size else column * row


def factored_sum(signs: str, values: Sequence[Array | Factored]) -> Factored | None:
    first = next((value for value in values if isinstance(value, Factored)), None)
    if first is None or any(map(_is_full, values)):
        return None
    years, scenarios = len(first.by_year), first.by_scenario.shape[1]
    terms: dict[int, Factored] = {}
    for sign, value in zip(signs, values, strict=True):
        if isinstance(value, Factored):
            by_year, by_scenario = value
        elif value.shape[1] == 1:
            by_year, by_scenario = value * np.ones((years, 1)), np.ones((1, scenarios))
        else:
            by_year, by_scenario = np.ones((years, 1)), value
        by_year = -by_year if sign == "-" else by_year
        if alike := terms.get(id(by_scenario)):
            by_year = alike.by_year + by_year
        terms[id(by_scenario)] = Factored(by_year, by_scenario)
    if len(terms) == 1:
        return terms.popitem()[1]
    columns, rows = zip(*terms.values(), strict=True)
    return Factored(np.concatenate(columns, 1), np.concatenate(rows)) if sum(map(len, rows)) <= _MOST_TERMS else None


def shifted(value: Factored, start: Array) -> Factored | None:
    """Each year has the figure of the year before, and year 1 has `start`."""
    later, only_first = np.zeros_like(value.by_year), np.zeros((len(value.by_year), 1))
    later[1:], only_first[0] = value.by_year[:-1], 1
    first = Factored(only_first, start) if start.size > 1 else only_first * start
    return factored_sum("++", [value._replace(by_year=later), first])
