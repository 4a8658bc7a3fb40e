"""Reading .xls files."""

from collections.abc import Iterator
from io import StringIO

import xlrd
from xlrd.biffh import XLRDError

from core.sheets.reading.cells import Cell, Sheet, error_cell, locked, not_a_table, text_cell
from core.sheets.reading.formats.number_formats import Meaning, meaning_of, number_cell

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
# An .xlsx file with a password is wrapped in the container that .xls uses, under this name.
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def read_xls(content: bytes) -> Iterator[Sheet]:
    book = _open(content)
    custom = {key: found.format_str for key, found in book.format_map.items() if found.format_str}
    meanings = {index: meaning_of(style.format_key, custom) for index, style in enumerate(book.xf_list)}
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        if not source.visibility:
            sheet = Sheet(source.name)
            for row in range(source.nrows):
                cells = enumerate((_cell(cell, meanings, from_1904=bool(book.datemode)) for cell in source.row(row)), 1)
                sheet.add(row + 1, {column: cell for column, cell in cells if cell is not None})
            yield sheet
        book.unload_sheet(index)


def _open(content: bytes) -> xlrd.Book:
    try:
        return xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=StringIO()
        )
    except XLRDError as error:
        if "encrypted" in str(error) or _ENCRYPTED in content:
            raise locked() from error
        if "Can't find workbook" in str(error):
            raise not_a_table("a document, not a spreadsheet") from error
        raise


def _cell(cell: xlrd.sheet.Cell, meanings: dict[int, Meaning], *, from_1904: bool) -> Cell | None:
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            return text_cell(str(cell.value))
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            return number_cell(float(cell.value), meanings.get(cell.xf_index or 0, Meaning.PLAIN), from_1904=from_1904)
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(int(cell.value), ""))
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value)).upper()
    return None
