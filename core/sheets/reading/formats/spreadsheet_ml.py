"""Reading the XML Spreadsheet 2003 files that accounting systems save as .xls."""

import math
import re
from contextlib import suppress

from core.sheets.reading.cells import (
    LAST_COLUMN,
    MAX_SHEETS,
    UNCALCULATED,
    Cell,
    Cells,
    Sheet,
    damaged,
    error_cell,
)
from core.sheets.reading.formats.census import Census, census
from core.sheets.reading.formats.filling import LEAST_POINTS, Budget, Filling
from core.sheets.reading.formats.format_codes import MAX_CODE
from core.sheets.reading.formats.number_formats import format_of, iso_cell
from core.sheets.reading.formats.streaming import CHUNK, Listener, parse

_SHEET_END = re.compile(rb"</(?:ss:)?Worksheet>")


def read_spreadsheet_ml(data: bytes, with_hidden: bool = False) -> list[Sheet]:
    """`data` is UTF-8, whatever it declares."""
    data = data.lstrip()
    book = _Book([_size(sheet) for sheet in _SHEET_END.split(data, MAX_SHEETS)])
    parse((data[start : start + CHUNK] for start in range(0, len(data), CHUNK)), book, "utf-8")
    return [sheet for sheet in book.sheets if with_hidden or not sheet.is_hidden]


def _size(sheet: bytes) -> Census:
    prefix = b"ss:" if b"</ss:Row>" in sheet else b""
    return census([sheet], b"</%bRow>" % prefix, b"</%bData>" % prefix)


class _Book(Listener):
    def __init__(self, sizes: list[Census]) -> None:
        super().__init__()
        self.sizes = sizes
        self.skipped_below = math.inf  # a depth, once a sheet has been cut
        self.budget = Budget()
        self.sheets: list[Sheet] = []
        self.filling: Filling | None = None
        self.codes: dict[str, str] = {}
        self.column_styles: list[str] = []
        self.style = self.table_style = self.row_style = self.kind = ""
        self.row = self.column = self.row_span = 0
        self.from_1904 = self.in_comment = False
        self.cells: Cells = {}
        self.cell: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > self.skipped_below:
            return
        tag = tag.rpartition(":")[2]
        own = {key.rpartition(":")[2]: value for key, value in attributes.items()} if attributes else attributes
        if (filling := self.filling) is None:
            self._start_outside(tag, own)
        elif tag == "Cell":
            self.column = _index(own, self.column)
            self.cell, self.kind, self.pieces = own, "", []
        elif tag == "Data" and not self.in_comment:
            self.kind, self.listening = own.get("Type", "String"), True
        elif tag == "Row":
            self.row, self.row_span = _index(own, self.row), int(own.get("Span", 0))
            self.column, self.cells, self.row_style = 0, {}, own.get("StyleID", "")
            if _is_hidden(own, "Height"):
                filling.hide_rows(self.row, self.row + self.row_span)
        elif tag == "Column" and len(self.column_styles) < LAST_COLUMN:
            first = min(_index(own, len(self.column_styles)), LAST_COLUMN)
            last = min(first + int(own.get("Span", 0)), LAST_COLUMN)
            self.column_styles += [""] * (first - 1 - len(self.column_styles))
            self.column_styles += [own.get("StyleID", "")] * (last + 1 - first)
            filling.hide_columns(first, last, _is_hidden(own, "Width"))
        elif tag == "Comment":
            self.in_comment = True
        elif tag == "Table":
            self.table_style = own.get("StyleID", "")
        elif tag == "Visible":
            self.listening, self.pieces = True, []

    def _start_outside(self, tag: str, own: dict[str, str]) -> None:
        if tag == "Worksheet":
            self.filling, self.row, self.column_styles = Filling(self.budget, own.get("Name", "")), 0, []
            for size in self.sizes[len(self.sheets) : len(self.sheets) + 1]:
                self.filling.expect(size.filled_rows, size.cells)
        elif tag == "Style":
            self.budget.styles.spend()
            self.style = own.get("ID", "")
            self.codes[self.style] = self.codes.get(own.get("Parent", "Default"), "General")
        elif tag == "NumberFormat":
            self.codes[self.style] = own.get("Format", "General")[:MAX_CODE]
        elif tag == "Date1904":
            self.from_1904 = True

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self.depth >= self.skipped_below:
            return
        self.skipped_below = math.inf
        tag = tag.rpartition(":")[2]
        if (filling := self.filling) is None:
            return
        if tag == "Data":
            self.listening = False
        elif tag == "Cell":
            if (cell := self._cell("".join(self.pieces))) is not None:
                self.cells[min(self.column, LAST_COLUMN)] = cell
            if "MergeAcross" in self.cell or "MergeDown" in self.cell:
                across, down = (max(int(self.cell.get(key, 0)), 0) for key in ("MergeAcross", "MergeDown"))
                filling.merge(self.row, self.column, self.row + down, self.column + across)
                self.column += across
        elif tag == "Row":
            filling.add(self.row, self.cells)
            self.row, self.cells = self.row + max(self.row_span, 0), {}
            if filling.sheet.is_cut:
                self.skipped_below = self.depth
        elif tag == "Comment":
            self.in_comment = False
        elif tag == "Visible":
            self.listening, filling.sheet.is_hidden = False, "Hidden" in "".join(self.pieces)
        elif tag == "Worksheet":
            self.sheets.append(filling.finished())
            self.filling = None

    def _cell(self, text: str) -> Cell | None:
        if not text.strip():
            return UNCALCULATED if "Formula" in self.cell and self.kind != "String" else None
        if self.kind == "Error":
            return error_cell(text)
        if self.kind == "Boolean":
            return "TRUE" if text.strip().lower() in ("1", "true") else "FALSE"
        of_column = "".join(self.column_styles[self.column - 1 : self.column])
        style = self.cell.get("StyleID") or self.row_style or of_column or self.table_style or "Default"
        shown_as = format_of(self.codes.get(style, "General"))
        if self.kind == "Number":
            with suppress(ValueError):  # exports call “1,250” a number too
                return shown_as.cell(float(text), self.from_1904)
        if self.kind == "DateTime" and (moment := iso_cell(text.strip(), shown_as)):
            return moment
        cell = self.budget.text_cell(text, self.row, self.column)
        return cell and shown_as.typed(cell)


def _index(own: dict[str, str], previous: int) -> int:
    if (index := int(own.get("Index", previous + 1))) <= previous:
        raise damaged()
    return index


def _is_hidden(own: dict[str, str], size: str) -> bool:
    return own.get("Hidden") in ("1", "true") or float(own.get(size) or LEAST_POINTS) < LEAST_POINTS
