"""A filer's own sheet as the preview draws it, with how each row and column was taken."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from core.sheets.reading.cells import Cell, Fault, as_text
from core.sheets.reading.numbers import is_figure
from core.units import trimmed
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import Technology
from rpo.intake.lines import Line, item_name
from rpo.intake.return_headings import Across
from rpo.intake.return_sheet import ReturnSheet
from rpo.intake.spans import span_name
from rpo.intake.wording import Said

MOST_CELLS = 6000  # of all the sheets together
MOST_ROWS = 300
MOST_COLUMNS = 40


class GridCell(NamedTuple):
    text: str
    style: str
    width: int = 1


@dataclass
class Strip:
    """A row or a column. `inputs` are the fields of any questions about it."""

    name: str
    taken: str
    style: str = ""
    cells: list[GridCell] = field(default_factory=list)
    inputs: list[object] = field(default_factory=list)


@dataclass
class Grid:
    name: str
    columns: dict[int, Strip]
    rows: dict[int, Strip]
    left_out: int


def grid_of(
    sheet: ReturnSheet,
    regime: Regime | None,
    asked_rows: Collection[int],
    asked_columns: Collection[int],
    share: int = 1,
) -> Grid:
    """The head of the sheet, and any row further down that is asked about. `share` is how many sheets are drawn."""
    head = sheet.sheet.rows[:MOST_ROWS]
    filled = sorted({position for _, cells in head for position in cells})
    positions = sorted({*filled[:MOST_COLUMNS], *asked_columns})
    shown = dict(head[: max(MOST_CELLS // share // max(len(positions), 1), 10)])
    if beyond := set(asked_rows).difference(shown):
        shown |= {number: cells for number, cells in sheet.sheet.rows if number in beyond}
    taken = dict(_rows(sheet, regime, shown))
    places = {column: heading.position for column, heading in sheet.table.headings.items()}
    read = {(entry.row.number, places[entry.column]) for entry in sheet.entries if entry.row.number in shown}
    rows = {}
    for number, cells in shown.items():
        words, style = taken.get(number, ("", "aside"))
        own = [_cell(cells.get(position), (number, position) in read) for position in positions]
        if len(filled := [index for index, each in enumerate(own) if each.text]) == 1 and not own[filled[0]].style:
            own[filled[0] :] = [own[filled[0]]._replace(width=len(own) - filled[0])]  # a title runs on
        rows[number] = Strip(str(number), words, style, own)
    columns = {position: Strip(get_column_letter(position), _column(sheet, position, regime)) for position in positions}
    return Grid(sheet.sheet.name, columns, rows, len(sheet.sheet.rows) - len(rows))


def _cell(cell: Cell | None, is_read: bool) -> GridCell:
    if cell is None:
        return GridCell("", "")
    if isinstance(cell, Fault):
        return GridCell("Cannot be read", "fault")
    text = f"{cell:%d %b %Y}" if isinstance(cell, datetime) else as_text(cell)
    if isinstance(cell, float) and abs(cell) < 10**18:
        text = trimmed(cell)
    style = "figure read" if is_read else "figure" * is_figure(cell)
    return GridCell(text if len(text) <= 60 else f"{text[:60]}…", style)


def _rows(sheet: ReturnSheet, regime: Regime | None, shown: Collection[int]) -> Iterator[tuple[int, tuple[str, str]]]:
    """A later entry for a row replaces an earlier one."""
    yield from ((number, ("Headings", "heads")) for number, _ in sheet.header.rows)
    yield from ((row.number, ("No figure to read", "aside")) for row in sheet.table.rows if row.number in shown)
    yield from ((row.number, ("Total, checked", "heads")) for row in sheet.table.totals)
    for number, section in sheet.rows.sections.items():
        what = _said(section.own.sure, regime) or (section.own_span and span_name(section.own_span))
        checked = ", with a total, checked" if number in sheet.rows.outlines else ""
        yield number, (f"Heading{checked}: {what}" if what else f"Heading{checked}", "heads")
    for number, why in sheet.left_out.items():
        yield number, (f"Not used: {why.reason}", "aside")
    last, kinds = 0, dict[str, None]()
    for line, row, _, _ in (entry for entry in sheet.entries if entry.row.number in shown):
        if row.number != last:
            last, kinds = row.number, {}
        kinds[_kind(line, regime)] = None
        yield last, (next(iter(kinds)) if len(kinds) == 1 else "As each column says", "")


def _kind(line: Line, regime: Regime | None) -> str:
    return _said(Said(line.item, line.technology, line.part), regime) + ", for the whole period" * line.whole_period


def _said(said: Said, regime: Regime | None) -> str:
    item = said.item and item_name(said.item, said.part, regime)
    return ", ".join(filter(None, (item, said.technology and Technology(said.technology).label)))


def _column(sheet: ReturnSheet, position: int, regime: Regime | None) -> str:
    column = next((each for each, heading in sheet.table.headings.items() if heading.position == position), None)
    if position in sheet.columns.reasons or column is None:
        return "Numbering" if position == sheet.header.serial else "Not used"
    if column in sheet.total_columns:
        return "Total, checked"
    what = [column.name]
    if isinstance(column, Across):
        what = [span_name(column.span) if column.span else "", _said(column.said, regime)]
    return ", ".join(filter(None, (*what, sheet.unit_name(column)))) or "Energy"
