"""In a CSV file, 1,250 without quotation marks is two cells, and reading only the first would give 1."""

import re

from core.sheets.reading.cells import Cells, quoted
from core.sheets.reading.columns import Column
from core.sheets.reading.headings import Header
from core.sheets.reading.table import Row, Table

_HEAD = re.compile(r"-?[1-9]\d{0,2}")
_TAIL = re.compile(r"\d{3}(?:\.\d+)?(?: ?[a-z]+)?", re.IGNORECASE)
_ADVICE = "remove the comma or put the value in quotation marks."


def check_commas(table: Table, header: Header) -> None:
    widths = header.sheet.widths
    if not widths or not header.rows:
        return
    last, width = max(max(cells) for _, cells in header.rows), max(widths[number] for number, _ in header.rows)
    figures = {each.position: column for column, each in table.headings.items() if column.kind.is_figure}
    rows = {row.number: row for row in table.rows}
    split: list[tuple[Row, Column, str]] = []
    sound_widths, beside_sound = set[int](), set[Column]()
    for number, cells in header.below():
        if (row := rows.get(number)) is None or (max(cells) > last and _overflows(table, row, cells, last, header)):
            continue
        for position, column in figures.items() if header.sheet.delimiter == "," else ():
            if whole := _rejoined(cells, position):
                split.append((row, column, whole))
                break
            if _TAIL.fullmatch(str(cells.get(position + 1))):  # so such a neighbour is usual
                beside_sound.add(column)
        else:
            sound_widths.add(widths[number])
    for row, column, whole in split:
        is_beside_words = table.headings[column].position + 1 not in figures
        usual = max(sound_widths, default=width)
        is_too_wide = widths[row.number] > (usual if is_beside_words else max(usual, width))
        if is_too_wide or whole.endswith(",000"):
            table.report(row, column, f"A comma has split {quoted(whole)} in two, so {_ADVICE}")
        elif is_beside_words and column not in beside_sound:
            table.warn(row, column, f"A comma may have split {quoted(whole)} in two. If so, {_ADVICE}")


def _overflows(table: Table, row: Row, cells: Cells, last: int, header: Header) -> bool:
    position = min(position for position in cells if position > last)
    cell, widths = cells[position], header.sheet.widths
    split_figure = position == last + 1 and isinstance(cell, str) and cell[0].isdecimal()
    if overflows := split_figure or widths[row.number] > max(widths[number] for number, _ in header.rows):
        message = f"{quoted(cell)} has no heading above it. If a comma has split a value in this row, {_ADVICE}"
        table.report_at(row.number, position, message, row.sheet)
    return overflows


def _rejoined(cells: Cells, position: int) -> str:
    """Such as 82,400 or 8,24,00,000, if that is what the cells from here on could be."""
    head = cells.get(position)
    if not (isinstance(head, str) and len(head) < 5 and _HEAD.fullmatch(head)):
        return ""
    groups = [head]
    while isinstance(cell := cells.get(position + len(groups)), str) and len(groups) < 6:
        groups.append(cell)
        if _TAIL.fullmatch(cell):
            return ",".join(groups)
        if not (len(cell) == 2 and cell.isdecimal()):
            break
    return ""
