"""Headings that take more than one row, where an upper one stands over several below it."""

from collections.abc import Sequence
from itertools import pairwise

from core.sheets.reading.cells import Cell, Cells, Sheet
from core.sheets.reading.numbers import is_figure

MOST_TIERS = 3

Stacks = dict[int, list[Cell]]  # each column's headings, from the top


def stacked(sheet: Sheet, rows: Sequence[tuple[int, Cells]]) -> Stacks | None:
    """None if these rows cannot be one heading."""
    if len(rows) > 1 and not _can_be_tiers(rows):
        return None
    stacks: Stacks = {}
    for (number, cells), (_, below) in pairwise([*rows, (0, {})]):
        for position, cell in _spread(sheet, number, cells, below).items():
            if cell not in stacks.setdefault(position, []):
                stacks[position].append(cell)
    return dict(sorted(stacks.items()))


def _can_be_tiers(rows: Sequence[tuple[int, Cells]]) -> bool:
    (first, top), (last, _) = rows[0], rows[-1]
    is_title = len(top) == 1 and min(top) <= min(rows[1][1])
    return last - first < MOST_TIERS and not is_title and not has_figures(rows)


def has_figures(rows: Sequence[tuple[int, Cells]]) -> bool:
    """Apart from any that stand clear to the right of three or more headings, as a factor or a check may."""
    words = {place for _, cells in rows for place, cell in cells.items() if not is_figure(cell)}
    figures = [place for _, cells in rows for place, cell in cells.items() if is_figure(cell)]
    return bool(figures) and (len(words) < 3 or min(figures) <= max(words) + 1)


def _spread(sheet: Sheet, number: int, cells: Cells, below: Cells) -> Cells:
    """A CSV file has lost its merges, so there a heading stands over the columns up to the next one."""
    if not below:
        return cells
    ends = {each.left: each.right for each in sheet.merges if each.top == number and each.left < each.right}
    spread = dict(cells)
    for position, cell in cells.items():
        place = position + 1
        while place not in cells and place in below and place <= ends.get(position, position if ends else place):
            if not ends and position not in below:
                break
            spread[place] = cell
            place += 1
    return spread
