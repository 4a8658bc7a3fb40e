"""Reading .xlsx files.

The cells are streamed here because openpyxl gives either a formula or its value, so it would need two passes to
find a formula with no stored value.
"""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime

from openpyxl.utils import column_index_from_string

from core.sheets.reading.cells import (
    UNCALCULATED,
    Cell,
    Cells,
    Sheet,
    damaged,
    error_cell,
    not_a_table,
    text_cell,
)
from core.sheets.reading.formats.number_formats import Meaning, meaning_of, number_cell
from core.sheets.reading.formats.package import Listener, Package

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")


def read_xlsx(package: Package) -> Iterator[Sheet]:
    main = next((path for kind, path in _links(package, "").values() if kind == "officeDocument"), "")
    if main.endswith(".bin"):
        raise not_a_table("a binary workbook (.xlsb), which is not read")
    if not main or not (workbook := package.tree(main)).tag.endswith("workbook"):
        raise not_a_table("a document, not a spreadsheet")
    links = _links(package, main)
    parts = dict(links.values())
    paths = []
    for entry in workbook.iterfind("{*}sheets/{*}sheet"):
        kind, path = links[next(value for key, value in entry.items() if key.endswith("}id"))]
        if kind == "worksheet" and entry.get("state", "visible") == "visible":
            paths.append((entry.get("name", ""), path))
    # A sheet's dimension record is no guide to its size, as it is often wrong.
    for path in {path for _, path in paths}:
        package.check_size(path, b"</row>", b"</v>", b"</is>")
    strings = _Strings()
    if parts.get("sharedStrings", "") in package:
        package.stream(parts["sharedStrings"], strings)
    meanings = _meanings(package, parts["styles"]) if parts.get("styles", "") in package else {}
    from_1904 = any(found.get("date1904") in _TRUE for found in workbook.iterfind("{*}workbookPr"))
    stale = any(found.get("fullCalcOnLoad") in _TRUE for found in workbook.iterfind("{*}calcPr"))

    for name, path in paths:
        sheet = Sheet(name)
        package.stream(path, _Cells(sheet, strings.found, meanings, from_1904=from_1904, stale=stale))
        yield sheet


def _links(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that `part` refers to, by id."""
    folder, name = posixpath.split(part)
    return {
        link.attrib["Id"]: (
            posixpath.basename(link.attrib["Type"]),
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in package.tree(posixpath.join(folder, "_rels", f"{name}.rels"))
    }


def _meanings(package: Package, path: str) -> dict[str, Meaning]:
    styles = package.tree(path)
    custom = {int(code.attrib["numFmtId"]): code.get("formatCode", "") for code in styles.iterfind("{*}numFmts/*")}
    return {
        str(index): meaning_of(int(style.get("numFmtId", 0)), custom)
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }


def _string_cell(text: str) -> Cell | None:
    return text_cell(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)


class _Strings(Listener):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[Cell | None] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.listening = tag == "t" or tag.endswith(":t")

    def end(self, tag: str) -> None:
        self.listening = False
        if tag == "si" or tag.endswith(":si"):
            self.found.append(_string_cell("".join(self.pieces)))
            self.pieces.clear()


class _Cells(Listener):
    def __init__(
        self, sheet: Sheet, strings: list[Cell | None], meanings: dict[str, Meaning], *, from_1904: bool, stale: bool
    ) -> None:
        super().__init__()
        self.sheet, self.strings, self.meanings = sheet, strings, meanings
        self.from_1904, self.stale = from_1904, stale
        self.row = self.column = 0
        self.cells: Cells = {}
        self.attributes: dict[str, str] = {}
        self.formula = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            place = attributes.get("r")
            self.column = column_index_from_string(place.rstrip("0123456789")) if place else self.column + 1
            self.attributes, self.formula, self.pieces = attributes, False, []
        elif tag == "v" or tag == "t":
            self.listening = True
        elif tag == "f":
            self.formula = True
        elif tag == "row":
            self.row, self.column, self.cells = int(attributes.get("r", self.row + 1)), 0, {}
            if self.row < 1:
                raise damaged()
        elif ":" in tag:
            self.start(tag.rpartition(":")[2], attributes)

    def end(self, tag: str) -> None:
        self.listening = False
        if tag == "c":
            if (cell := self._cell("".join(self.pieces))) is not None:
                self.cells[self.column] = cell
        elif tag == "row":
            self.sheet.add(self.row, self.cells)
        elif ":" in tag:
            self.end(tag.rpartition(":")[2])

    def _cell(self, text: str) -> Cell | None:
        kind = self.attributes.get("t", "n")
        if not text:
            return UNCALCULATED if self.formula and (self.stale or kind != "str") else None
        if kind == "s":
            return self.strings[int(text)]
        if kind == "n":
            # Programs that cannot calculate store a zero and ask for the workbook to be calculated on opening.
            if self.formula and self.stale and text == "0":
                return UNCALCULATED
            meaning = self.meanings.get(self.attributes.get("s", "0"), Meaning.PLAIN)
            return number_cell(float(text), meaning, from_1904=self.from_1904)
        if kind == "e":
            return error_cell(text)
        if kind == "b":
            return "TRUE" if text in _TRUE else "FALSE"
        if kind == "d" and "-" in text[:5]:
            return datetime.fromisoformat(text).replace(tzinfo=None)
        return _string_cell(text)
