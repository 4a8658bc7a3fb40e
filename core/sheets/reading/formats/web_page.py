"""Reading the HTML tables that accounting systems save as .xls."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

from lxml import etree

from core.sheets.reading.cells import (
    LAST_ROW,
    MAX_CELL_TEXT,
    MAX_COLUMNS,
    Cell,
    Fault,
    Sheet,
    Suffixed,
    damaged,
    too_long_a_text,
)
from core.sheets.reading.formats.delimited import unguarded
from core.sheets.reading.formats.filling import Filling
from core.sheets.reading.formats.number_formats import format_of, misshown
from core.sheets.reading.formats.streaming import Enough
from core.sheets.reading.formats.web_grid import Grid
from core.sheets.reading.formats.web_styles import Look, WebStyles

_CHUNK = 2**16
_MAX_DEPTH = 1_000
_MAX_TAG_WORDS = 200_000
_UNSEEN = {"script", "style", "title", "xml", "template", "noframes", "select", "textarea", "comment", "svg"}
_BREAKS = {"br", "p", "div", "li", "hr", "center", "caption", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_APART = {"sup", "sub", "s", "strike", "del"}  # 20 with a footnote 1 is not 201
_FIGURE = re.compile(r"-?\d[\d,]{0,30}(?:\.(\d{1,30}))?")
_FILLED_ROW = re.compile(rb">\s*+[^<\s&]")
_PLAIN = Look()


@dataclass(slots=True)
class _OpenCell:
    attributes: dict[str, str]
    look: Look
    depth: int = 0
    pieces: list[str] = field(default_factory=list)
    length: int = 0


def read_web_page(data: bytes, filling: Filling, styles: WebStyles, from_1904: bool = False) -> Sheet:
    """`data` is UTF-8, whatever it declares."""
    _size_up(data, filling)
    page = _Page(filling, styles, from_1904, is_excels=b"Excel.Sheet" in data[:5_000])
    parser = etree.HTMLParser(target=page, encoding="utf-8", no_network=True, huge_tree=True)
    with suppress(Enough):
        parser.feed(b"<html>")
        for start in range(0, len(data), _CHUNK):
            chunk = data[start : start + _CHUNK]
            # The parser would gather all the attributes of one tag before giving any.
            page.unreported += sum(map(chunk.count, (b" ", b"=", b"\n", b"\t", b"\r", b"\f", b"/")))
            if page.unreported > _MAX_TAG_WORDS:
                raise damaged()
            parser.feed(chunk)
        parser.close()
    return filling.finished()


def _size_up(data: bytes, filling: Filling) -> None:
    """Counting the rows that hold something is far quicker than parsing them."""
    data = data.lower()
    filled, end = 0, data.find(b"<tr")
    if data.count(b"<tr") > LAST_ROW // 2 and data.count(b"<table") < 1_000:
        while filled <= LAST_ROW and (found := _FILLED_ROW.search(data, end)):
            filled, end = filled + 1, data.find(b"<tr", found.end())
            if end < 0:
                break
        filling.expect(filled, 0)


class _Page:
    """Receives the elements as the parser meets them, with the end tags that the page left out."""

    def __init__(self, filling: Filling, styles: WebStyles, from_1904: bool, is_excels: bool) -> None:
        self.filling, self.styles, self.from_1904, self.is_excels = filling, styles, from_1904, is_excels
        self.grid = Grid(filling)
        self.unreported = 0
        self.depth = self.unseen_from = self.hidden_from = 0  # each of the last two is the depth at which it began
        self.css: list[str] = []
        self.loose = _OpenCell({}, _PLAIN)
        self.open: list[_OpenCell | None] = []  # for each open table
        self.in_style = self.is_apart = False
        self.empty_group: tuple[int, bool] | None = None  # a <colgroup> with no <col> so far: its span, and if it hides

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.unreported = 0
        self.depth += 1
        if self.depth > _MAX_DEPTH:
            raise damaged()
        if self.unseen_from:
            return
        if tag in _UNSEEN:
            self.unseen_from, self.in_style = self.depth, tag == "style"
            return
        self.is_apart |= tag in _APART
        attributes = attributes or {}  # lxml's own empty mapping is slow to search
        look = self.styles.look(tag, attributes) if attributes or tag in ("td", "th") else _PLAIN
        if tag in ("td", "th", "tr"):
            if not self.open:
                self._open_table(False)
            self._close_cell()
            self._flush()
            if tag == "tr":
                self.grid.open_row(look.is_hidden or bool(self.hidden_from))
            else:
                self.open[-1] = _OpenCell(attributes, look, self.depth)
        elif tag == "table":
            self._open_table(look.is_hidden)
        elif tag in ("col", "colgroup") and self.open:
            group_hides = self.hidden_from == self.depth - 1
            self.empty_group = _span(attributes, "span", MAX_COLUMNS), look.is_hidden
            if tag == "col":
                self.grid.declare_columns(self.empty_group[0], look.is_hidden or group_hides)
                self.empty_group = None
            elif look.is_hidden and not self.hidden_from:
                self.hidden_from = self.depth
        else:
            if tag in _BREAKS:
                self._break()
            if look.is_hidden and not self.hidden_from and not self._is_overflow(tag):
                self.hidden_from = self.depth

    def end(self, tag: str) -> None:
        self.is_apart |= tag in _APART
        if self.unseen_from:
            if self.unseen_from == self.depth:
                if self.in_style:
                    self.styles.add("".join(self.css))
                self.unseen_from, self.in_style, self.css = 0, False, []
        elif not self.open:
            if tag in _BREAKS:
                self._break()
        elif tag in ("td", "th"):
            self._close_cell()
        elif tag == "tr":
            self._close_cell()
            self.grid.close_row()
            if self.filling.sheet.is_cut:
                raise Enough
        elif tag == "table":
            self._close_table()
        elif tag == "colgroup" and self.empty_group:
            self.grid.declare_columns(*self.empty_group)
            self.empty_group = None
        elif tag in _BREAKS:
            self._break()
        if self.hidden_from == self.depth:
            self.hidden_from = 0
        self.depth -= 1

    def data(self, text: str) -> None:
        self.unreported = 0
        if self.unseen_from:
            if self.in_style:
                self.css.append(text)
            return
        cell = self.open[-1] if self.open else None
        if cell is None:
            if self.hidden_from or (text.isspace() and not self.loose.pieces):
                return
        elif self.hidden_from > cell.depth:
            return
        if self.is_apart:
            self.is_apart = False
            if cell and cell.pieces and cell.pieces[-1][-1:].isdecimal() and text[:1].isdecimal():
                self._break()
        self._say(cell or self.loose, text.replace("\n", " ") if len(text) < 100 else re.sub(r"\s+", " ", text))

    def close(self) -> None:
        while self.open:
            self._close_table()
        self._flush()

    def _say(self, cell: _OpenCell, text: str) -> None:
        cell.pieces.append(text)
        cell.length += len(text)
        if cell.length > MAX_CELL_TEXT:
            # The spaces that indent a page's source are no part of its text.
            cell.pieces = [re.sub(r"\s*\n\s*", "\n", re.sub(r"[^\S\n]+", " ", "".join(cell.pieces)))]
            if len(cell.pieces[0].strip()) > MAX_CELL_TEXT:
                raise too_long_a_text()
            cell.length = min(len(cell.pieces[0]), MAX_CELL_TEXT // 2)

    def _break(self) -> None:
        if cell := self.open[-1] if self.open else None:
            self._say(cell, "\n")
        else:
            self._flush()

    def _is_overflow(self, tag: str) -> bool:
        """Excel hides the end of a label that is too long for its column."""
        cell = self.open[-1] if self.open else None
        return bool(self.is_excels and tag == "span" and cell and any(map(str.isalpha, "".join(cell.pieces[:5])[:200])))

    def _flush(self) -> None:
        if self.loose.pieces:
            if (cell := self.filling.budget.text_cell("".join(self.loose.pieces))) is not None:
                self.grid.line(cell)
            self.loose = _OpenCell({}, _PLAIN)
            if self.filling.sheet.is_cut:
                raise Enough

    def _open_table(self, is_hidden: bool) -> None:
        self._flush()
        around = self.open[-1] if self.open else None
        if self.open and around is None:  # the last table was never closed
            self._close_table()
        outer = self.grid.tables[-1].row if self.open else None
        is_within_hidden = bool(self.hidden_from or (around and around.look.is_hidden) or (outer and outer.is_hidden))
        self.grid.open_table(is_hidden or is_within_hidden)
        self.open.append(None)

    def _close_table(self) -> None:
        self._close_cell()
        self._flush()
        self.open.pop()
        if (text := self.grid.close_table()) and (around := self.open[-1]):
            self._say(around, f"\n{text}\n")

    def _close_cell(self) -> None:
        if (cell := self.open[-1]) is None:
            return
        self.open[-1] = None
        found = self.filling.budget.text_cell(unguarded("".join(cell.pieces).strip()))
        height = width = 1
        if attributes := cell.attributes:
            height, width = _span(attributes, "rowspan", LAST_ROW), _span(attributes, "colspan", MAX_COLUMNS)
        if attributes or cell.look.code:
            found = _valued(found, attributes, cell.look.code, self.from_1904)
        self.grid.put(found, height, width, cell.look.is_hidden)


def _span(attributes: dict[str, str], name: str, most: int) -> int:
    if not (digits := re.match(r"\s*(\d{1,9})", attributes[name]) if name in attributes else None):
        return 1
    return min(int(digits[1]), most) or (most if name == "rowspan" else 1)


def _valued(shown: Cell | None, attributes: dict[str, str], code: str, from_1904: bool) -> Cell | None:
    """Excel and LibreOffice give the stored number beside the text, which is rounded."""
    code = code or "".join(attributes.get("sdnum", "").split(";", 2)[2:])
    figure = _FIGURE.fullmatch(shown) if isinstance(shown, str) else None
    try:
        stored = float(attributes.get("x:num") or attributes.get("sdval") or "")
    except ValueError:
        if figure and code:  # Excel takes the text as the value, and then formats it
            cell = format_of(code).cell(float(figure[0].replace(",", "")), from_1904)
            return cell if isinstance(cell, Fault | Suffixed) else shown
        return shown
    cell = format_of(code or "General").cell(stored, from_1904)
    if type(cell) is not float or shown is None or isinstance(shown, Fault):
        return cell
    if not figure:
        return cell if code and code != "General" else shown  # a date or a unit, in a format that is not given
    step = 10.0 ** -len(figure[1] or "")
    whole, _, decimals = figure[0].rpartition(",")  # the comma may be a decimal one
    if abs(float(figure[0].replace(",", "")) - stored) <= step + abs(stored) * 1e-9 or (
        not figure[1] and abs(float(f"{whole.replace(',', '')}.{decimals}" if whole else "inf") - stored) <= 0.1
    ):
        return cell
    return misshown("This cell shows", figure[0], stored)
