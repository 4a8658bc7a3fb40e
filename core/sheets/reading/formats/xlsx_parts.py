"""A listener for each part of an .xlsx file."""

import re
import secrets
import sys
from functools import lru_cache

from openpyxl.utils import column_index_from_string, range_boundaries

from core.sheets.reading.cells import (
    LAST_COLUMN,
    LAST_ROW,
    UNCALCULATED,
    Cell,
    Cells,
    damaged,
    error_cell,
    not_a_table,
)
from core.sheets.reading.formats.filling import LEAST_CHARACTERS, LEAST_POINTS, Budget, Filling
from core.sheets.reading.formats.format_codes import MAX_CODE
from core.sheets.reading.formats.number_formats import NumberFormat, code_of, format_of, iso_cell
from core.sheets.reading.formats.streaming import Enough, Listener

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")
# A number, a shared string or a blank, as nearly every program writes one.
_PLAIN_CELL = re.compile(r'<c r="([A-Z]{1,3})\d+"(?: s="(\d+)")?(?: t="([sn])")? ?(?:/>|><v>([-+.\dEe]+)</v></c>)')
_PLAIN_CELLS = re.compile("({0}(?:{0})*+)".format(re.sub(r"\((?!\?)", "(?:", _PLAIN_CELL.pattern)).encode())
_PLAIN = f"plain{secrets.token_hex(8)}"  # a name that no file can use to slip in cells that Excel would not show


class _Columns(dict[str, int]):
    def __missing__(self, letters: str) -> int:
        if (number := column_index_from_string(letters)) > LAST_COLUMN:
            raise damaged()
        self[letters] = number
        return number


class Book(Listener):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget
        self.entries: list[tuple[str, str, bool]] = []  # each sheet's name, its link and whether it is hidden
        self.from_1904 = self.stale = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        tag = tag.rpartition(":")[2]
        if self.depth == 1 and tag != "workbook":
            raise not_a_table("a document, not a spreadsheet")
        if tag == "sheet" and self.depth == 3:
            self.budget.sheets.check(len(self.entries) + 1)
            link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            self.entries.append((attributes.get("name", ""), link, attributes.get("state", "visible") != "visible"))
        elif tag == "workbookPr" and self.depth == 2:
            self.from_1904 = attributes.get("date1904") in _TRUE
        elif tag == "calcPr":
            self.stale = attributes.get("fullCalcOnLoad") in _TRUE

    def end(self, tag: str) -> None:
        self.depth -= 1


class Styles(Listener):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget
        self.within = ""
        self.custom: dict[int, str] = {}
        self.format_ids: dict[str, int] = {}
        self.format = lru_cache(maxsize=1_000)(self._format)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        tag = tag.rpartition(":")[2]
        if self.depth == 2:
            self.within = tag
        elif (self.within, tag) == ("numFmts", "numFmt"):
            self.budget.styles.spend()
            self.custom[int(attributes["numFmtId"])] = attributes.get("formatCode", "")[:MAX_CODE]
        elif (self.within, tag) == ("cellXfs", "xf"):
            self.budget.styles.spend()
            self.format_ids[str(len(self.format_ids))] = int(attributes.get("numFmtId", 0))

    def end(self, tag: str) -> None:
        self.depth -= 1

    def _format(self, style: str) -> NumberFormat:
        return format_of(code_of(self.format_ids.get(style, 0), self.custom))


class Strings(Listener):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget
        self.found: list[Cell | None] = []
        self.is_phonetic = False  # a guide to pronunciation, which is no part of the text

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "t":
            self.listening = not self.is_phonetic
        elif tag == "rPh":
            self.is_phonetic = True

    def end(self, tag: str) -> None:
        self.depth -= 1
        self.listening = False
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if tag == "si":
            self.found.append(cell := self.budget.text_cell(_unescaped("".join(self.pieces))))
            self.pieces.clear()
            self.budget.strings.spend()
            self.budget.memory.spend(sys.getsizeof(cell))
        elif tag == "rPh":
            self.is_phonetic = False


class SheetCells(Listener):
    def __init__(self, filling: Filling, book: Book, strings: Strings, styles: Styles) -> None:
        super().__init__()
        self.filling, self.book, self.strings, self.styles = filling, book, strings.found, styles
        self.row = self.column = 0
        self.columns = _Columns()
        self.cells: Cells = {}
        self.attributes: dict[str, str] = {}
        self.stored = ""  # the <v> of a cell that also has its text inline
        self.formula = self.is_phonetic = self.hides_other_columns = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if tag == "c":
            self.column = self.columns[attributes["r"].rstrip("0123456789")] if attributes.get("r") else self.column + 1
            self.attributes = attributes
            self.formula, self.pieces, self.stored = False, [], ""
        elif tag == "v":
            self.listening = not self.pieces
        elif tag == "row":
            self.row, self.column, self.cells = int(attributes.get("r", self.row + 1)), 0, {}
            if self.row < 1:
                raise damaged()
            if attributes.get("hidden") in _TRUE or ("ht" in attributes and _is_below(attributes["ht"], LEAST_POINTS)):
                self.filling.hide_rows(self.row, self.row)
        elif tag == "t":
            self.listening = not self.is_phonetic
        elif tag == "is":
            self.stored, self.pieces = "".join(self.pieces), []
        elif tag == "f":
            self.formula = True
        elif ":" in tag:
            self.depth -= 1
            self.start(tag.rpartition(":")[2], attributes)
        else:
            self._start_rare(tag, attributes)

    def prepared(self, chunk: bytes) -> bytes:
        """The parser calls back five times for each cell, but only once for a run of them that is wrapped."""
        if b"<![CDATA[" in chunk:
            return chunk
        pieces, opening = _PLAIN_CELLS.split(chunk), f"<?{_PLAIN} ".encode()
        pieces[1::2] = [opening + run + b"?>" for run in pieces[1::2]]
        return b"".join(pieces)

    def instruction(self, target: str, text: str) -> None:
        if target != _PLAIN:
            return
        cells, columns, strings = self.cells, self.columns, self.strings
        for letters, style, kind, value in _PLAIN_CELL.findall(text):
            if kind != "s" and value:
                cells[columns[letters]] = self.styles.format(style or "0").cell(float(value), self.book.from_1904)
            elif value and (cell := strings[int(value)]) is not None:
                cells[columns[letters]] = self.styles.format(style).typed(cell) if style else cell
        self.column = columns[letters]

    def _start_rare(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "rPh":
            self.is_phonetic = True
        elif tag == "mergeCell" and (reference := attributes.get("ref")):
            left, top, right, bottom = range_boundaries(reference)
            self.filling.merge(top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)
        elif tag == "sheetFormatPr":
            self.hides_other_columns = _is_below(attributes.get("defaultColWidth"), LEAST_CHARACTERS)
        elif tag == "cols" and self.hides_other_columns:
            self.filling.hide_columns(1, LAST_COLUMN)
        elif tag == "col" and "min" in attributes:
            is_hidden = attributes.get("hidden") in _TRUE or _is_below(attributes.get("width"), LEAST_CHARACTERS)
            self.filling.hide_columns(int(attributes["min"]), int(attributes.get("max", attributes["min"])), is_hidden)

    def end(self, tag: str) -> None:
        self.depth -= 1
        self.listening = False
        if tag == "v":
            return
        if tag == "c":
            if self.column > LAST_COLUMN:
                raise damaged()
            text, kind = "".join(self.pieces) or self.stored, self.attributes.get("t", "n")
            if (cell := self.strings[int(text)] if kind == "s" and text else self._cell(text, kind)) is not None:
                self.cells[self.column] = self.styles.format(self.attributes.get("s", "0")).typed(cell)
        elif tag == "row":
            self.filling.add(self.row, self.cells)
            self.cells = {}
            if self.filling.sheet.is_cut:
                raise Enough
        elif tag == "rPh":
            self.is_phonetic = False
        elif ":" in tag:
            self.depth += 1
            self.end(tag.rpartition(":")[2])

    def _cell(self, text: str, kind: str) -> Cell | None:
        if not text:
            return UNCALCULATED if self.formula and (self.book.stale or kind != "str") else None
        if kind == "n":
            # Programs that cannot calculate store a zero and ask for the workbook to be calculated on opening.
            if self.formula and self.book.stale and text == "0":
                return UNCALCULATED
            return self.styles.format(self.attributes.get("s", "0")).cell(float(text), self.book.from_1904)
        if kind == "e":
            return error_cell(text)
        if kind == "b":
            return "TRUE" if text in _TRUE else "FALSE"
        if kind == "d" and (moment := iso_cell(text, self.styles.format(self.attributes.get("s", "0")))):
            return moment
        return self.filling.budget.text_cell(_unescaped(text), self.row, self.column)


def _is_below(size: str | None, least: float) -> bool:
    return bool(size) and 0 <= float(size or 0) < least


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
