"""A report as a workbook, a sheet for each table. Rows are streamed, so a State's whole register fits in memory."""

import io
import re
from bisect import bisect
from collections.abc import Callable, Sequence
from datetime import date
from functools import cache, lru_cache
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter import Workbook

from core.reports.model import Cell, Column, Computed, Figure, Report, Table
from core.sheets.writing import column_letters
from core.sheets.writing.formulas import StreamedWorksheet, serial, style_number
from core.sheets.writing.styles import FONT, MOST_COMMAS, Look, Style, figure_format
from core.sheets.writing.text import header_text, line_count, plain, sheet_name

Progress = Callable[[float], None]

_STEP = 5000
_LONGEST_TEXT = 32_767
_MORE_COMMAS_FROM = [10 ** (2 * commas + 1) for commas in range(2, MOST_COMMAS + 1)]
_MOST_ROWS = 1_000_000  # a sheet holds a few more


def to_workbook(report: Report, heading: Sequence[str] = (), progress: Progress | None = None) -> bytes:
    """`heading` stands above the title of every sheet. `progress` is told the share that is done."""
    file = io.BytesIO()
    with Workbook(file, {"constant_memory": True, "default_format_properties": FONT}) as book:
        book.set_properties({"title": plain(report.title)[:255]})
        writer = _Writer(book, report, heading, progress)
        for table in report.tables:
            writer.table(table)
    return file.getvalue()


class _Writer:
    def __init__(self, book: Any, report: Report, heading: Sequence[str], progress: Progress | None) -> None:
        self.progress, self.rows, self.done = progress, report.rows if progress else 0, 0
        self.book, self.report, self.heading = book, report, heading
        self.format = cache(self._format)
        self.style = cache(self._style)

    def _format(self, look: Look, places: int | None = None, commas: int = 1, kind: str = "text") -> Any:
        style = Style(look, places, is_date=kind == "date", right=kind == "right").properties()
        if places is not None:
            return self.book.add_format(style | {"num_format": figure_format(commas, places)})
        # The quote prefix keeps text from becoming a formula when someone edits the cell.
        return self.book.add_format(style | {"text_wrap": kind != "date", "quote_prefix": kind == "text"})

    def sheet(self, table: Table) -> tuple[Any, int]:
        """A new sheet with its titles and headings, and the first row below them."""
        report, widths = self.report, [column.width for column in table.columns]
        sheet = self.book.add_worksheet(
            sheet_name(table.caption, (each.name for each in self.book.worksheets())), StreamedWorksheet
        )
        sheet.hide_gridlines(2)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        lines = [(text, Look.NOTE) for text in self.heading]
        notes = report.notes if len(self.book.worksheets()) == 1 else ()
        lines += [
            (report.title, Look.TITLE),
            (report.subtitle, Look.NOTE),
            *((note, Look.NOTE) for note in notes),
        ]
        lines = [line for line in (*lines, (table.caption, Look.SUBTITLE)) if line[0]]
        across = min(len(widths), 8)
        for row, (text, look) in enumerate(lines):
            size = 1.4 if look is Look.TITLE else 1
            sheet.set_row(row, min(line_count(text, sum(widths[:across]) / size) * 14 * size, 400))
            if across > 1:
                sheet.merge_range(row, 0, row, across - 1, "", self.format(look))
            sheet.write_string(row, 0, plain(text), self.format(look))
        row = len(lines)
        labels = [f"{column.label}\n{column.unit}".strip() for column in table.columns]
        sheet.set_row(row, 14 * max(map(line_count, labels, widths)))
        for index, (column, label) in enumerate(zip(table.columns, labels, strict=True)):
            kind = "text" if column.places is None else "right"
            sheet.write_string(row, index, plain(label), self.format(Look.HEADER, kind=kind))
        sheet.freeze_panes(row + 1 if row < 8 else 0, 1)
        sheet.set_paper(9)  # A4
        if sum(widths) > 100:
            sheet.set_landscape()
        sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.6)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(row)
        sheet.set_footer(f"&L&9 {header_text(report.title)}&R&9 Page &P of &N")
        return sheet, row + 1

    def table(self, table: Table) -> None:
        sheet, row = self.sheet(table)
        top, columns = row, [(column_letters(index), column) for index, column in enumerate(table.columns)]
        for record in table.each():
            if row > _MOST_ROWS:
                sheet, row = self.sheet(table)
            is_total, number = table.is_total(record), row + 1
            cells = (
                f'<c r="{letters}{number}" {self.xml(column.cell(record), column, is_total, top)}'
                for letters, column in columns
            )
            sheet.put_row(row, "".join(cells))
            row, self.done = row + 1, self.done + 1
            if self.progress and self.done % _STEP == 0:
                self.progress(self.done / self.rows)
        if row == top:
            sheet.write_string(row, 0, table.empty, self.format(Look.NOTE))
        elif table.paged:
            sheet.autofilter(top - 1, 0, row - 1, len(table.columns) - 1)

    def _style(self, is_total: bool, places: int | None, commas: int, kind: str) -> int:
        return style_number(self.format(Look.TOTAL if is_total else Look.BODY, places, commas, kind))

    def xml(self, cell: Cell, column: Column, is_total: bool, top: int = 0) -> str:
        """The rest of a cell, after its address. `top` is the table's first row."""
        if isinstance(cell, Figure):
            value, places = float(cell[0]), cell[1]
            style = self.style(is_total, places, 1 + bisect(_MORE_COMMAS_FROM, abs(value)), "")
            formula = f"<f>{escape(_placed(cell.formula, top))}</f>" if isinstance(cell, Computed) else ""
            return f's="{style}">{formula}<v>{value}</v></c>'
        if isinstance(cell, date):
            return f's="{self.style(is_total, None, 1, "date")}"><v>{serial(cell)}</v></c>'
        style = self.style(is_total, None, 1, "text" if column.places is None else "right")
        return (
            f's="{style}" t="inlineStr"><is><t xml:space="preserve">{_escaped(cell)}</t></is></c>'
            if cell
            else f's="{style}"/>'
        )


def _placed(formula: str, top: int) -> str:
    return re.sub(r"\[(\d+),(\d+)\]", lambda at: f"{column_letters(int(at[2]))}{top + int(at[1]) + 1}", formula)


@lru_cache(maxsize=1000)
def _escaped(text: str) -> str:
    # Excel would read _x0041_ as the letter A, unless its first underscore is itself written so.
    return escape(re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", plain(text)[:_LONGEST_TEXT]))
