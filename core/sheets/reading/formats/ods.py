"""Reading .ods files.

Calamine is not used here: it hides errors and percentages, and spreads out repeated cells before they can be counted.
"""

import re
from datetime import datetime

from core.sheets.reading.cells import (
    MAX_CELLS,
    MAX_COLUMNS,
    UNCALCULATED,
    Cell,
    Cells,
    Percent,
    Sheet,
    clock_cell,
    damaged,
    error_cell,
    locked,
    not_a_table,
    text_cell,
    too_many_cells,
)
from core.sheets.reading.formats.package import Listener, Package

_MANIFEST = "META-INF/manifest.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"PT(\d+)H(\d+)M(\d+(?:\.\d+)?)S")


def read_ods(package: Package) -> list[Sheet]:
    if _MANIFEST in package and package.tree(_MANIFEST).find(".//{*}encryption-data") is not None:
        raise locked()
    if b"spreadsheet" not in next(package.chunks("mimetype")):
        raise not_a_table("a document, not a spreadsheet")
    package.check_size("content.xml", b"</table:table-row>", b"</text:p>")
    content = _Content()
    package.stream("content.xml", content)
    return content.sheets


class _Content(Listener):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self.sheet = Sheet()
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.row = self.column = self.row_repeats = 1
        self.size = self.asides = 0
        self.cells: Cells = {}
        self.attributes: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.asides or tag == "office:annotation" or tag.startswith("draw:"):
            self.asides += 1  # comments and drawings hold text that is not the cell's
        elif tag in _CELLS:
            self.attributes, self.pieces = attributes, []
        elif tag in ("text:p", "text:s", "text:tab", "text:line-break"):
            self.pieces.append(" ")
            self.listening = True
        elif tag == "table:table-row":
            self.row_repeats = _repeats(attributes, "table:number-rows-repeated")
            self.column, self.cells = 1, {}
        elif tag == "table:table":
            self.sheet, self.row = Sheet(attributes.get("table:name", "")), 1
            if attributes.get("table:style-name") not in self.hidden_styles:
                self.sheets.append(self.sheet)
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def end(self, tag: str) -> None:
        if self.asides:
            self.asides -= 1
        elif tag == "text:p":
            self.listening = False
        elif tag in _CELLS:
            after = self.column + _repeats(self.attributes, "table:number-columns-repeated")
            if (cell := self._cell()) is not None:
                if after - 1 > MAX_COLUMNS:
                    raise too_many_cells()
                for column in range(self.column, after):
                    self.cells[column] = cell
            self.column = after
        elif tag == "table:table-row":
            if self.cells:
                for number in range(self.row, self.row + self.row_repeats):
                    self.sheet.add(number, self.cells)
                self.size += len(self.cells) * self.row_repeats
                if self.size > MAX_CELLS:
                    raise too_many_cells()
            self.row += self.row_repeats

    def _cell(self) -> Cell | None:
        attributes, shown = self.attributes, "".join(self.pieces).strip()
        kind = attributes.get("office:value-type")
        if attributes.get("calcext:value-type") == "error":
            return error_cell(shown)
        if kind in ("float", "currency", "percentage") and "office:value" in attributes:
            if shown in ("TRUE", "FALSE"):
                return shown  # LibreOffice can store these as 1 and 0
            value = float(attributes["office:value"])
            return Percent(value) if kind == "percentage" else value
        if kind == "date":
            return datetime.fromisoformat(attributes["office:date-value"]).replace(tzinfo=None)
        if kind == "time" and (clock := _DURATION.fullmatch(attributes.get("office:time-value", ""))):
            return clock_cell(int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3]))
        if "table:formula" in attributes and kind != "string" and not self.pieces:
            return UNCALCULATED
        return text_cell(attributes.get("office:string-value") or shown)


def _repeats(attributes: dict[str, str], name: str) -> int:
    repeats = int(attributes.get(name, 1))
    if repeats < 1:
        raise damaged()
    return repeats
