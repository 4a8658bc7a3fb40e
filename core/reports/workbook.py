"""A report as a workbook, a sheet for each table. Rows are streamed, so a State's whole register fits in memory."""

import io
from bisect import bisect
from collections.abc import Callable, Sequence
from datetime import date
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from core.reports.model import Figure, Report, Table
from core.sheets.writing.formulas import serial
from core.sheets.writing.styles import FONT, MOST_COMMAS, Look, Style, figure_format
from core.sheets.writing.text import header_text, line_count, plain, sheet_name

Progress = Callable[[float], None]

_STEP = 5000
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

    def _format(self, look: Look, places: int | None = None, commas: int = 1, kind: str = "text") -> Any:
        style = Style(look, places, is_date=kind == "date", right=kind == "right").properties()
        if places is not None:
            return self.book.add_format(style | {"num_format": figure_format(commas, places)})
        # The quote prefix keeps text from becoming a formula when someone edits the cell.
        return self.book.add_format(style | {"text_wrap": kind != "date", "quote_prefix": kind == "text"})

    def sheet(self, table: Table) -> tuple[Any, int]:
        """A new sheet with its titles and headings, and the first row below them."""
        report, widths = self.report, [column.width for column in table.columns]
        sheet = self.book.add_worksheet(sheet_name(table.caption, (each.name for each in self.book.worksheets())))
        sheet.hide_gridlines(2)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        lines = [(text, Look.NOTE) for text in self.heading]
        lines += [
            (report.title, Look.TITLE),
            (report.subtitle, Look.NOTE),
            *((note, Look.NOTE) for note in report.notes),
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
        top = row
        for record in table.each():
            if row > _MOST_ROWS:
                sheet, row = self.sheet(table)
            look = Look.TOTAL if table.is_total(record) else Look.BODY
            for index, cell in enumerate(table.cells(record)):
                if isinstance(cell, Figure):
                    number = float(cell.value)
                    shown = self.format(look, cell.places, 1 + bisect(_MORE_COMMAS_FROM, abs(number)))
                    sheet.write_number(row, index, number, shown)
                elif isinstance(cell, date):
                    sheet.write_number(row, index, serial(cell), self.format(look, kind="date"))
                elif cell:
                    kind = "text" if table.columns[index].places is None else "right"
                    sheet.write_string(row, index, plain(cell), self.format(look, kind=kind))
                else:
                    sheet.write_blank(row, index, None, self.format(look))
            row, self.done = row + 1, self.done + 1
            if self.progress and self.done % _STEP == 0:
                self.progress(self.done / self.rows)
        if row == top:
            sheet.write_string(row, 0, table.empty, self.format(Look.NOTE))
        elif table.paged:
            sheet.autofilter(top - 1, 0, row - 1, len(table.columns) - 1)
