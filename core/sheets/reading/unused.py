"""Accounting for figures. One that is neither read nor checked as a total is listed here, with its address."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from core.errors import Problem
from core.sheets.reading.cells import Percent, Sheet, address, quoted
from core.sheets.reading.numbers import is_figure

MOST_LISTED = 100  # for a sheet; any more are listed as one range


class Why(NamedTuple):
    """`is_settled` where the figures are known not to be wanted, so that nobody need look at them."""

    reason: str
    is_settled: bool = False


ELSEWHERE = Why("outside the table")


@dataclass
class Unused:
    sheet: str
    why: Why
    top: int
    left: int
    bottom: int
    right: int
    count: int = 0
    all_percent: bool = True

    @property
    def cells(self) -> str:
        first, last = address(self.top, self.left), address(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"

    @property
    def could_matter(self) -> bool:
        return not (self.why.is_settled or self.all_percent)

    def problem(self, with_sheet: bool) -> Problem:
        figures = {0: "Any figures from here on are", 1: "1 figure is"}.get(self.count, f"{self.count:,} figures are")
        place = on_sheet(self.sheet, self.cells) if with_sheet else self.cells
        return Problem(place, f"{figures} not used: {self.why.reason}.")


def on_sheet(sheet: str, place: str) -> str:
    """As a formula writes it."""
    if not (sheet and place):
        return place
    return f"{sheet}!{place}" if re.fullmatch(r"\w+", sheet) else "'{}'!{}".format(sheet.replace("'", "''"), place)


def unused_in(
    sheet: Sheet,
    taken: Iterable[tuple[Collection[int], Collection[int]]] = (),
    row_reasons: Mapping[int, Why] | None = None,
    column_reasons: Mapping[int, Why] | None = None,
    otherwise: Why = ELSEWHERE,
    except_for: Mapping[tuple[int, int], Why] | None = None,
    serial: int = 0,
) -> list[Unused]:
    """Every figure outside the blocks of rows and columns that were `taken`, and the cells in `except_for`.

    Beside a row that was taken, figures are grouped by column. Elsewhere, rows with one reason are grouped.
    """
    blocks = [(rows, set(columns)) for rows, columns in taken]
    found: dict[object, Unused] = {}
    run, excepted = 0, except_for or {}
    lacking = {number for number, _ in excepted}
    for number, cells in sheet.rows:
        columns = next((columns for rows, columns in blocks if number in rows), None)
        if columns is not None:
            run = number
            if number in lacking:
                columns = {place for place in columns if (number, place) not in excepted}
        for position in cells.keys() - (columns or ()):
            if not is_figure(cell := cells[position]) or (position == serial and number in (row_reasons or ())):
                continue
            if columns is None:
                key: object = (run, why := (row_reasons or {}).get(number, otherwise))
            elif (number, position) in excepted:
                key = ("cell", number, why := excepted[number, position])
            else:
                key = (-position, why := (column_reasons or {}).get(position, otherwise))
            if key not in found and len(found) >= MOST_LISTED:
                key = why = Why("in too many places to list", why.is_settled)
            if (each := found.get(key)) is None:
                each = found[key] = Unused(sheet.name, why, number, position, number, position)
            each.left, each.right, each.bottom = min(each.left, position), max(each.right, position), number
            each.count += 1
            each.all_percent &= isinstance(cell, Percent)
    return sorted(found.values(), key=lambda each: (each.top, each.left))


def unused_sheet(sheet: Sheet, why: Why | None = None) -> list[Unused]:
    what = f"the {'hidden ' * sheet.is_hidden}sheet {quoted(sheet.name)} was not read"
    found = unused_in(sheet, otherwise=why or Why(what))
    if sheet.is_cut:
        rest = sheet.rows[-1][0] + 1 if sheet.rows else 1
        found.append(Unused(sheet.name, why or Why(f"{what}, and is too long to search"), rest, 1, rest, 1, 0, False))
    return found
