"""Reading .ods files."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from operator import itemgetter

from core.sheets.reading.cells import (
    LAST_COLUMN,
    LAST_ROW,
    MAX_CELL_TEXT,
    MAX_COLUMNS,
    UNCALCULATED,
    Cell,
    Cells,
    Percent,
    Sheet,
    damaged,
    error_cell,
    locked,
    not_a_table,
    too_long_a_text,
)
from core.sheets.reading.formats.census import Census, census
from core.sheets.reading.formats.filling import Budget, Filling
from core.sheets.reading.formats.number_formats import NumberFormat, iso_cell
from core.sheets.reading.formats.ods_styles import Styles
from core.sheets.reading.formats.package import Package
from core.sheets.reading.formats.streaming import Enough, Listener, parse

_MANIFEST = "META-INF/manifest.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_GROUPS = {"table:table-row-group": "row", "table:table-column-group": "column"}
_ACROSS = "table:number-columns-repeated"
_TABLE_END = b"</table:table>"
_REOPENING = b"<office:document-content><office:body><office:spreadsheet>"


def read_ods(package: Package, with_hidden: bool = False) -> list[Sheet]:
    if _MANIFEST in package and package.tree(_MANIFEST).find(".//{*}encryption-data") is not None:
        raise locked()
    if b"spreadsheet" not in next(package.chunks("mimetype")):
        raise not_a_table("a document, not a spreadsheet")
    budget, sizes = Budget(), []
    for index, pieces in groupby(_by_table(package.chunks("content.xml")), itemgetter(0)):
        budget.sheets.check(index)
        chunks = (piece for _, piece in pieces)
        sizes.append(
            census(chunks, b"</table:table-row>", b"</text:p></table:table-cell>", merge=b"number-rows-spanned")
        )
    styles = Styles(budget)
    if "styles.xml" in package:
        package.stream("styles.xml", styles)
    content = _Content(budget, styles, with_hidden)
    source, opening = _by_table(package.chunks("content.xml")), b""

    def onward(first: int) -> Iterator[bytes]:
        for content.index, piece in source:
            if content.index >= first:
                content.size = sizes[content.index]
                yield package.metered(piece)

    # All the sheets are in one part. The rest of one that is not wanted is skipped, and a new parser takes up after it.
    while not parse(chain([opening], onward(content.index + bool(opening))), content):
        content.leave_table()
        if content.index + 1 == len(sizes):
            raise damaged()
        opening = _REOPENING
    return content.sheets


def _by_table(chunks: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
    """The XML in pieces, each with the number of tables that have ended before it."""
    index, carried = 0, b""
    for chunk in chunks:
        *ended, rest = (carried + chunk).split(_TABLE_END)
        for piece in ended:
            yield index, piece + _TABLE_END
            index += 1
        carried = rest[-len(_TABLE_END) :]
        yield index, rest[: -len(_TABLE_END)]
    yield index, carried


class _Content(Listener):
    def __init__(self, budget: Budget, styles: Styles, with_hidden: bool) -> None:
        super().__init__()
        self.budget, self.styles, self.with_hidden = budget, styles, with_hidden
        self.sheets: list[Sheet] = []
        self.filling: Filling | None = None
        self.index, self.size = 0, Census(0, 0, 0)  # of the piece being parsed
        self.row = self.column = self.row_repeats = 1
        self.asides = self.spaces = 0
        self.in_styles = False
        self.folded: dict[str, list[bool]] = {}  # whether each open group of rows or columns is collapsed
        self.column_styles: list[str] = []
        self.row_style = ""
        self.cells: Cells = {}
        self.attributes: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.asides:
            self.asides += 1
        elif self.filling is None:
            self._start_outside(tag, attributes)
        elif tag in _CELLS:
            self.attributes, self.pieces, self.spaces = attributes, [], 0
        elif tag == "text:p":
            self.pieces.append("\n" if self.pieces else "")
            self.listening = True
        elif tag == "table:table-row":
            self.row_repeats = _repeats(attributes, "table:number-rows-repeated")
            self.column, self.cells, self.row_style = 1, {}, attributes.get("table:default-cell-style-name", "")
            if self._is_hidden("row", attributes):
                self.filling.hide_rows(self.row, self.row + self.row_repeats - 1)
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.pieces.append("\n" if tag == "text:line-break" else " ")
            self.spaces += int(attributes.get("text:c", 1))
            if self.spaces > MAX_CELL_TEXT:
                raise too_long_a_text()
        elif tag == "table:table-column":
            first, repeats = len(self.column_styles) + 1, _repeats(attributes, _ACROSS)
            style = attributes.get("table:default-cell-style-name", "")
            self.column_styles += [style] * min(repeats, LAST_COLUMN + 1 - first)
            if self._is_hidden("column", attributes):
                self.filling.hide_columns(first, first + repeats - 1)
        elif tag in _GROUPS:
            folded = self.folded[_GROUPS[tag]]
            folded.append(folded[-1] or attributes.get("table:display") == "false")
        elif tag in ("office:annotation", "table:table") or tag.startswith("draw:"):
            self.asides = 1  # comments and drawings hold text that is not the cell's

    def _start_outside(self, tag: str, attributes: dict[str, str]) -> None:
        if self.in_styles or tag == "office:automatic-styles":
            self.in_styles = True
            self.styles.start(tag, attributes)
            self.listening, self.pieces = self.styles.listening, self.styles.pieces
        elif tag == "table:dde-links":
            self.asides = 1
        elif tag == "table:table":
            is_hidden = ("table", attributes.get("table:style-name")) in self.styles.hidden
            self.filling = Filling(self.budget, attributes.get("table:name", ""), is_hidden)
            self.row, self.column_styles, self.folded = 1, [], {"row": [False], "column": [False]}
            if self.filling.expect(self.size.filled_rows, self.size.cells):
                self.budget.merges.check(self.size.merges)

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self.asides:
            self.asides -= 1
        elif (filling := self.filling) is None:
            if self.in_styles:
                self.styles.end(tag)
                self.listening, self.in_styles = False, tag != "office:automatic-styles"
        elif tag == "text:p":
            self.listening = False
        elif tag in _CELLS:
            self._end_cell(filling)
        elif tag == "table:table-row":
            self._end_row(filling)
        elif tag in _GROUPS:
            self.folded[_GROUPS[tag]].pop()
        elif tag == "table:table":
            self._keep_sheet()

    def text(self, text: str) -> None:
        if self.listening and not self.asides:
            self.pieces.append(text)

    def leave_table(self) -> None:
        self._keep_sheet()
        self.depth = 0

    def _keep_sheet(self) -> None:
        if self.filling and (self.with_hidden or not self.filling.sheet.is_hidden):
            self.sheets.append(self.filling.finished())
        self.filling = None

    def _is_hidden(self, family: str, attributes: dict[str, str]) -> bool:
        return (
            attributes.get("table:visibility", "visible") != "visible"
            or self.folded[family][-1]
            or (family, attributes.get("table:style-name")) in self.styles.hidden
        )

    def _end_cell(self, filling: Filling) -> None:
        attributes, first = self.attributes, self.column
        self.column += _repeats(attributes, _ACROSS) if _ACROSS in attributes else 1
        if (self.pieces or attributes) and (cell := self._cell(first)) is not None:
            self.cells[first if first < LAST_COLUMN else LAST_COLUMN] = cell
            if self.column > first + 1:
                # One cell past the limit is enough to show that the sheet is too wide.
                for column in range(first + 1, min(self.column, MAX_COLUMNS + 2)):
                    if self.column_styles[column - 1 : column] != self.column_styles[column - 2 : column - 1]:
                        cell = cell if (own := self._cell(column)) is None else own
                    self.cells[column] = cell
        if "table:number-rows-spanned" in attributes or "table:number-columns-spanned" in attributes:
            height, width = (int(attributes.get(f"table:number-{kind}-spanned", 1)) for kind in ("rows", "columns"))
            if height > 1 or width > 1:
                rows = self.row_repeats if self.cells and height == 1 else 1
                for top in range(self.row, min(self.row + rows, LAST_ROW + 1)):
                    filling.merge(top, first, top + height - 1, first + width - 1)

    def _end_row(self, filling: Filling) -> None:
        if filling.sheet.is_hidden and not self.with_hidden:
            raise Enough
        if self.cells:
            if self.row_repeats > 1:
                filling.expect(self.row_repeats, self.row_repeats * len(self.cells))
            for number in range(self.row, self.row + self.row_repeats):
                filling.add(number, self.cells if number == self.row else dict(self.cells))
                if filling.sheet.is_cut:
                    raise Enough
        self.row += self.row_repeats

    def _cell(self, column: int) -> Cell | None:
        attributes, shown = self.attributes, "".join(self.pieces).strip()
        kind = attributes.get("office:value-type")
        if attributes.get("calcext:value-type") == "error":
            return error_cell(shown)
        if kind == "string":
            typed = self.budget.text_cell(attributes.get("office:string-value") or shown, self.row, column)
            return self._format(column).typed(typed) if typed and not shown[:1].isalpha() else typed
        if kind in ("float", "currency", "percentage") and "office:value" in attributes:
            if shown in ("TRUE", "FALSE"):
                return shown  # LibreOffice can store these as 1 and 0
            cell = self._format(column).cell(float(attributes["office:value"]))
            return Percent(cell) if kind == "percentage" and type(cell) is float else cell
        if kind in ("date", "time") and (
            moment := iso_cell(attributes.get(f"office:{kind}-value", ""), self._format(column))
        ):
            return moment
        if "table:formula" in attributes and not self.pieces:
            return UNCALCULATED
        text = attributes.get("office:string-value") or shown
        return self.budget.text_cell(text, self.row, column) if text else None

    def _format(self, column: int) -> NumberFormat:
        style = self.attributes.get("table:style-name") or self.row_style
        if not style and column <= len(self.column_styles):
            style = self.column_styles[column - 1]
        return self.styles.format(style[:255])


def _repeats(attributes: dict[str, str], name: str) -> int:
    repeats = int(attributes.get(name, 1))
    if repeats < 1:
        raise damaged()
    return repeats
