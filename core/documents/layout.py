"""What the ways of drawing an order share: its date, its page, and how a table fits the page. Lengths are in points."""

import math
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from core.documents.model import Column, Document, Paragraph, Row, Table

BLANK = "_" * 20
A4 = (595.3, 841.9)
TABLE_TYPE, WIDE_TYPE, SMALLEST_TYPE = 10, 9, 7.5
CELL_PADDING = 4
MOST_YEARS = 12
LONGEST_WORD = 24  # a longer one may be broken anywhere

# Not strftime, which follows the machine's language.
_MONTHS = "January February March April May June July August September October November December"
_EMS = dict.fromkeys(" ,.:;ijl", 0.28) | dict.fromkeys("frtI()-/", 0.37) | dict.fromkeys("mwMW%@—→", 0.95)
_BOLD = 1.08
_SHORT_PARAGRAPH = 800
_LONG_CELL_LETTERS, _LONG_CELL_LINES = 300, 10


class Page(NamedTuple):
    width: float
    height: float
    side_margin: float

    @property
    def room(self) -> float:
        return self.width - 2 * self.side_margin


PORTRAIT, LANDSCAPE = Page(*A4, side_margin=68), Page(*A4[::-1], side_margin=48)


@dataclass(frozen=True)
class Fitted:
    """A table, or one part of it, that fits across the page."""

    caption: str
    columns: list[Column]
    rows: list[Row]
    widths: list[float]
    type_size: float
    rows_may_split: bool


class _Span(NamedTuple):
    """A column's width in ems: with every line wrapped, and with none."""

    least: float
    most: float


def written_date(day: date | None) -> str:
    """19 July 2018, or a blank to be filled in."""
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}" if day else BLANK


def keeps_last_paragraph(document: Document) -> bool:
    """The coram's names take a short last paragraph to their page. A long one would leave the page before it bare."""
    return any(isinstance(block, Paragraph) and len(block.text) <= _SHORT_PARAGRAPH for block in document.blocks[-1:])


def padded(row: Row, table: Table) -> list[str]:
    """A cell for every column, though the row may stop short."""
    return row.cells + [""] * (len(table.columns) - len(row.cells))


def fitted(table: Table, page: Page) -> list[Fitted]:
    """The table in the fewest even parts that fit. One that is not `wide` is cut only if small type is not enough."""
    if not table.columns:
        return []
    spans = [_span(table, index) for index in range(len(table.columns))]
    others = len(spans) - 1
    fewest = max(math.ceil(others / MOST_YEARS), 1) if table.wide else 1
    for count in range(fewest, max(others, 1) + 1):
        edges = [1 + math.ceil(others * number / count) for number in range(count + 1)]
        parts = [[0, *range(start, stop)] for start, stop in pairwise(edges)]
        size = min(_largest_type([spans[index] for index in part], page) for part in parts)
        if size >= SMALLEST_TYPE:
            break
    size = min(size, WIDE_TYPE if table.wide else TABLE_TYPE)
    # A row that is kept whole but is taller than the page would lose its end.
    cells = (cell for row in table.rows for cell in row.cells)
    may_split = any(len(cell) > _LONG_CELL_LETTERS or cell.count("\n") > _LONG_CELL_LINES for cell in cells)
    return [
        Fitted(
            caption=table.caption if count == 1 else f"{table.caption} (part {number} of {count})".strip(),
            columns=[table.columns[index] for index in part],
            rows=[_cut(row, table, part) for row in table.rows],
            widths=_widths([spans[index] for index in part], size, page),
            type_size=size,
            rows_may_split=may_split,
        )
        for number, part in enumerate(parts, start=1)
    ]


def _cut(row: Row, table: Table, part: list[int]) -> Row:
    cells = padded(row, table)
    return Row(cells=cells[:1] if row.style == "section" else [cells[index] for index in part], style=row.style)


def _ems(text: str) -> float:
    """About how wide a line is in a serif type, erring on the wide side."""
    return sum(_EMS.get(letter) or (0.72 if letter.isupper() else 0.52) for letter in text)


def _span(table: Table, index: int) -> _Span:
    column = table.columns[index]
    texts = {(column.label, _BOLD), (column.unit, 1.0)} | {
        (padded(row, table)[index], _BOLD if row.style == "total" else 1.0)
        for row in table.rows
        if row.style != "section"
    }
    least = max((_ems(word[:LONGEST_WORD]) * weight for text, weight in texts for word in text.split()), default=1)
    most = max(least, *(_ems(line) * weight for text, weight in texts for line in text.split("\n")))
    # Words are hard to read one to a line, and one very long cell should not starve the other columns.
    return _Span(least if column.is_figure else max(least, min(most, 14 if index == 0 else 7)), min(most, 45))


def _largest_type(spans: list[_Span], page: Page) -> float:
    """In half points, as Word counts them."""
    return math.floor(2 * (page.room - 2 * CELL_PADDING * len(spans)) / sum(span.least for span in spans)) / 2


def _widths(spans: list[_Span], size: float, page: Page) -> list[float]:
    """Spare room goes first to the columns that would wrap, and then to all."""
    room = (page.room - 2 * CELL_PADDING * len(spans)) / size
    least, most = sum(span.least for span in spans), sum(span.most for span in spans)
    if most <= room or most == least:
        ems = [span.most * room / most for span in spans]
    else:
        ems = [span.least + (span.most - span.least) * (room - least) / (most - least) for span in spans]
    return [round(each * size + 2 * CELL_PADDING, 2) for each in ems]
