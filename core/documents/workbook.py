"""An order as a workbook of values: its text on the first sheet, and each table on a sheet of its own."""

import re
import textwrap
from datetime import datetime
from decimal import Decimal
from itertools import groupby

from core.documents.layout import BLANK, padded, written_date
from core.documents.model import Block, Column, Document, Heading, Table
from core.sheets.writing import Area, Book, Content, Look, Sheet, Style
from core.units import grouped, signed, ungrouped

# A spreadsheet keeps 15 digits, so a longer figure stays as text.
_FIGURE = re.compile(r"[+−]?(?:[0-9][,.]?){1,15}")
_ROW_LETTERS = 1500  # a row can be only so tall, so a longer paragraph runs on in the next
_ROW_LOOKS = {"plain": Look.BODY, "total": Look.TOTAL, "section": Look.SECTION}
_TEXT, _LABEL = Style(bare=True), Style(Look.SUBTITLE)


def to_workbook(document: Document, created: datetime) -> bytes:
    book = Book(f"{document.title}: {document.number}", created)
    text = _TextSheet(book, document)
    text.opening()
    text.blocks(document.blocks, "")
    text.closing()
    for annexure in document.annexures:
        text.across(annexure.title, Look.SECTION, gap=True)
        text.blocks(annexure.blocks, annexure.title)
    text.sheet.print_to_width(_page_header(document), Area(0, 0, text.row - 1, 1), header_row=0)
    return book.to_bytes()


def _page_header(document: Document) -> str:
    return " · ".join(filter(None, (document.caution, document.number)))


class _TextSheet:
    """Written from the top down. A link to each table stands where the table would."""

    def __init__(self, book: Book, document: Document) -> None:
        self.book, self.document = book, document
        self.sheet = book.sheet(document.title, [18, 90])
        self.row = self.tables = 0

    def across(self, text: str, look: Look, *, gap: bool = False) -> None:
        if text:
            self.sheet.paragraph(self.row + gap, text, look, 2)
            self.row += 1 + gap

    def beside(self, label: str, text: str, label_style: Style = _LABEL, style: Style = _TEXT) -> None:
        self.sheet.put(self.row, 0, label, label_style)
        for line in text.split("\n"):
            for piece in textwrap.wrap(line, _ROW_LETTERS) or [""]:
                self.sheet.put(self.row, 1, piece, style)
                self.row += 1

    def opening(self) -> None:
        document = self.document
        self.across(document.local_name, Look.TITLE)
        self.across(document.commission, Look.TITLE)
        self.across(document.address, Look.NOTE)
        self.across(document.caution, Look.ALERT)
        self.across(document.number, Look.SUBTITLE, gap=True)
        self.beside("Coram:", "\n".join(document.coram) or BLANK)
        self.beside("Date of order:", written_date(document.dated))
        self.beside("In the matter of:", document.matter)
        for party in document.parties:
            self.beside(party.role, party.name, _TEXT)
        self.across(document.title, Look.TITLE, gap=True)

    def blocks(self, blocks: list[Block], annexure: str) -> None:
        for block in blocks:
            if isinstance(block, Heading):
                self.across(block.text, Look.SUBTITLE, gap=True)
            elif isinstance(block, Table):
                self.table(block, annexure)
            elif block.number is None:
                self.beside("", block.text, style=Style(Look.NOTE))
            else:
                self.beside(f"{block.number}.", block.text, Style(bare=True, right=True))

    def table(self, table: Table, annexure: str) -> None:
        if table.columns:
            self.tables += 1
            name = f"Table {self.tables}"
            sheet = self.book.sheet(f"{self.tables} {table.caption or annexure or 'Table'}", _widths(table))
            _write_table(sheet, table, ": ".join(filter(None, (annexure, table.caption))) or name, self.document)
            self.sheet.link(self.row, 1, f"{name}: {table.caption}" if table.caption else name, sheet)
            self.row += 1

    def closing(self) -> None:
        self.row += 1
        self.beside("Place:", self.document.place or BLANK)
        self.beside("Date:", written_date(self.document.dated))


def _widths(table: Table) -> list[float]:
    rows = [padded(row, table) for row in table.rows if row.style != "section"]
    widths: list[float] = []
    for index, column in enumerate(table.columns):
        texts = [column.label[:18], *column.label.split(), *column.unit.split(), *(row[index] for row in rows)]
        widths.append(min(max([9, *map(len, texts)]) + 3, 60))
    first, *others = widths
    if table.wide and others:  # printing shares out columns of one width
        return [max(first, 42)] + [max(others)] * len(others)
    return [max(first, 24, 70 - sum(others)), *others]  # with room for the headings above the table


def _write_table(sheet: Sheet, table: Table, title: str, document: Document) -> None:
    across = len(table.columns)
    is_wide = table.wide and across > 1
    notes = [(title, Look.SUBTITLE), (document.number, Look.NOTE), (document.caution, Look.ALERT)]
    for row, (text, look) in enumerate(notes):
        # Only the first column of a wide table is on every printed page.
        sheet.paragraph(row, text, look, 1 if is_wide else across)
    header = len(notes)
    for index, column in enumerate(table.columns):
        sheet.put(header, index, f"{column.label}\n{column.unit}".strip(), Style(Look.HEADER, right=column.is_figure))
    for row, each in enumerate(table.rows, start=header + 1):
        _write_row(sheet, row, padded(each, table), table, _ROW_LOOKS[each.style])
    sheet.freeze(header + 1, int(is_wide))
    area = Area(0, 0, header + len(table.rows), across - 1)
    if is_wide:
        sheet.print_wide(_page_header(document), area, header_row=header, label_columns=1)
    else:
        sheet.print_to_width(_page_header(document), area, header_row=header, landscape=sum(_widths(table)) > 110)


def _write_row(sheet: Sheet, row: int, texts: list[str], table: Table, look: Look) -> None:
    """Neighbours of one style are written together, which keeps the sheet's formatting rules short."""
    cells = [_cell(text, column, look) for text, column in zip(texts, table.columns, strict=False)]
    left = 0
    for style, run in groupby(cells, key=lambda cell: cell[1]):
        contents = [content for content, _ in run]
        sheet.put_across(row, left, contents, style)
        left += len(contents)


def _cell(text: str, column: Column, look: Look) -> tuple[Content, Style]:
    """A number only if writing it gives the same text again, so 2018, 007 and 82,4 stay as they are."""
    if column.is_figure and _FIGURE.fullmatch(text) and "," not in (bare := ungrouped(text)) and bare.count(".") < 2:
        value, places = Decimal(bare), len(text.partition(".")[2])
        if text in (grouped(value, places), signed(value, places)):
            return float(value), Style(look, places)
    return text, Style(look, right=column.is_figure)
