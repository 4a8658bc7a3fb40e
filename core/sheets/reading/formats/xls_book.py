"""Opening an .xls workbook with xlrd, which sets no limits of its own."""

import sys
from copy import copy
from io import StringIO
from struct import unpack_from
from typing import Any

import xlrd
from xlrd import biffh

from core.sheets.reading.cells import MAX_BYTES, Cell, damaged, locked, not_a_table
from core.sheets.reading.formats.filling import Allowance, Budget

# An .xlsx file with a password is wrapped in the container that .xls uses, under this name.
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_STYLES = {biffh.XL_XF, biffh.XL_FORMAT, biffh.XL_FONT, biffh.XL_STYLE}
# Names, links, notes and drawings, which xlrd would work out and keep.
_UNWANTED = {
    *(biffh.XL_NAME, biffh.XL_SUPBOOK, biffh.XL_EXTERNSHEET, biffh.XL_EXTERNNAME, biffh.XL_HLINK, biffh.XL_QUICKTIP),
    *(biffh.XL_OBJ, biffh.XL_TXO, biffh.XL_NOTE, biffh.XL_MSO_DRAWING, biffh.XL_LABELRANGES, biffh.XL_MULBLANK),
    *(biffh.XL_HORIZONTALPAGEBREAKS, biffh.XL_VERTICALPAGEBREAKS),
}
_NO_RECORD = 0xFFFF


class BoundedBook(xlrd.Book):
    def __init__(self, content: bytes, budget: Budget) -> None:
        super().__init__()
        self._budget = budget
        # Counted here as well, since xlrd gathers them all before it hands any over.
        self._merges, self._sheets = copy(budget.merges), copy(budget.sheets)
        self._unread = Allowance(MAX_BYTES, damaged())  # many sheets can point to the same records
        book: Any = self
        try:
            book.biff2_8_load(
                file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=StringIO()
            )
            self.biff_version = book.getbof(biffh.XL_WORKBOOK_GLOBALS)
            if self.biff_version not in (50, 70, 80):
                raise damaged()
            book.parse_globals()
        except biffh.XLRDError as error:
            if "encrypted" in str(error) or _ENCRYPTED in content:
                raise locked() from error
            if "Can't find workbook" in str(error):
                raise not_a_table("a document, not a spreadsheet") from error
            raise

    def get_record_parts(self) -> tuple[int, int, bytes]:
        code, length, data = super().get_record_parts()
        self._unread.spend(length + 4)
        if code in _UNWANTED:
            return _NO_RECORD, 0, b""
        if code in _STYLES:
            self._budget.styles.spend()
        elif code == biffh.XL_MERGEDCELLS:
            self._merges.spend(length // 8)
        elif code == biffh.XL_BOUNDSHEET:
            self._sheets.spend()
        return code, length, data

    def handle_sst(self, data: bytes) -> None:
        """The shared strings, each made a cell once and wrapped in a tuple to tell it from a text that is not."""
        self._budget.strings.spend(total := unpack_from("<I", data, 4)[0])
        records = [data[8:]]
        while (record := self.get_record_parts_conditional(biffh.XL_CONTINUE))[0] is not None:
            if record[2]:
                records.append(record[2])
        source = _Strings(records)
        found: list[tuple[Cell | None]] = []
        for _ in range(total):
            found.append((cell := self._budget.text_cell(source.next()),))
            self._budget.memory.spend(sys.getsizeof(cell))
        self._sharedstrings = found


class _Strings:
    """A string may run on into the next record, which says afresh how wide its letters are."""

    def __init__(self, records: list[bytes]) -> None:
        self._records, self._data, self._place = records[::-1], b"", 0

    def next(self) -> str:
        while self._place >= len(self._data):
            self._place, self._data = self._place - len(self._data), self._records.pop()
        letters, flags = unpack_from("<HB", self._data, self._place)
        self._place += 3
        extra = 0
        if flags & 8:  # runs of fonts
            extra, self._place = 4 * unpack_from("<H", self._data, self._place)[0], self._place + 2
        if flags & 4:  # a guide to pronunciation
            extra, self._place = extra + unpack_from("<I", self._data, self._place)[0], self._place + 4
        wide = b""
        while True:
            size = 2 if flags & 1 else 1
            piece = self._data[self._place : self._place + size * letters]
            wide += piece if flags & 1 else piece.decode("latin-1").encode("utf-16-le")
            self._place, letters = self._place + len(piece), letters - len(piece) // size
            if not letters:
                self._place += extra
                return wide.decode("utf-16-le", "replace")
            self._data, self._place = self._records.pop(), 1
            flags = self._data[0]
