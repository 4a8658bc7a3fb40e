"""Reading .xls files."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.biffh import XL_WORKSHEET

from core.sheets.reading.cells import Cell, Sheet, damaged, error_cell
from core.sheets.reading.formats.filling import LEAST_CHARACTERS, LEAST_POINTS, Budget, Filling
from core.sheets.reading.formats.number_formats import code_of, format_of
from core.sheets.reading.formats.xls_book import BoundedBook

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ROWS, _COLUMNS = 65_536, 256
_ERRORS = {code: error_cell(text) for code, text in xlrd.error_text_from_code.items()}
_UNKNOWN_ERROR = error_cell("")


def read_xls(content: bytes, with_hidden: bool = False) -> Iterator[Sheet]:
    book: Any = BoundedBook(content, budget := Budget())
    custom = {key: found.format_str for key, found in book.format_map.items() if found.format_str}
    codes = {index: code_of(style.format_key, custom) for index, style in enumerate(book.xf_list)}
    for index, name in enumerate(book.sheet_names()):
        is_hidden = bool(book._sheet_visibility[index])
        if with_hidden or not is_hidden:
            book._position = book._sh_abs_posn[index]
            book.getbof(XL_WORKSHEET)
            yield _Source(book, index, codes, Filling(budget, name, is_hidden)).finished()


class _Source(xlrd.sheet.Sheet):
    """Takes the cells as xlrd finds them. Left to itself it would pad each row out to its last cell."""

    def __init__(self, book: Any, index: int, codes: dict[int, str], filling: Filling) -> None:
        super().__init__(book, book._position, filling.sheet.name, index)
        self._book, self._codes, self._filling = book, codes, filling
        self._found: defaultdict[int, list[Any]] = defaultdict(list)  # each row's columns and cells, in turn

    def put_cell_ragged(self, rowx: int, colx: int, ctype: int | None, value: Any, xf_index: int | None) -> None:
        if not (0 <= rowx < _ROWS and 0 <= colx < _COLUMNS):
            raise damaged()
        cell: Cell | None = None
        shown_as = format_of(self._codes.get(xf_index or 0, "General"))
        if ctype in (None, xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            cell = shown_as.cell(float(value), bool(self._book.datemode))
        elif ctype == xlrd.XL_CELL_TEXT:
            cell = self._filling.budget.text_cell(value, rowx + 1, colx + 1) if type(value) is str else value[0]
            cell = cell and shown_as.typed(cell)
            self.rich_text_runlist_map.clear()
        elif ctype == xlrd.XL_CELL_ERROR:
            cell = _ERRORS.get(value, _UNKNOWN_ERROR)
        elif ctype == xlrd.XL_CELL_BOOLEAN:
            cell = "TRUE" if value else "FALSE"
        if cell is not None:
            if type(cell) not in (float, str):
                self._filling.budget.memory.spend(_weight(cell))
            self._found[rowx] += colx + 1, cell

    def finished(self) -> Sheet:
        self.read(self._book)
        filling = self._filling
        for row in sorted(self._found):
            found = self._found.pop(row)
            cells = dict(zip(found[::2], found[1::2], strict=True))
            filling.add(row + 1, {column: cells[column] for column in sorted(cells)})
        for row, height in self.rowinfo_map.items():
            if height.hidden or (height.height_mismatch and (height.height or 0) < 20 * LEAST_POINTS):
                filling.hide_rows(row + 1, row + 1)
        for column, width in self.colinfo_map.items():
            if width.hidden or width.width < 256 * LEAST_CHARACTERS:
                filling.hide_columns(column + 1, column + 1)
        for above, bottom, before, right in self.merged_cells:
            filling.merge(above + 1, before + 1, bottom, right)
        self.merged_cells.clear()
        self.rowinfo_map.clear()
        return filling.finished()

    def tidy_dimensions(self) -> None:
        """There is no grid to tidy."""


def _weight(cell: Cell) -> int:
    """Rows may come in any order, so a sheet's cells wait unpacked until it ends."""
    return 60 + len(getattr(cell, "message", "")) * 2
