"""Reading .xls files.

Calamine decodes the text. It hides errors and number formats, so those cells are taken from the file's own records.
"""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from struct import pack, unpack, unpack_from

from core.sheets.cells import (
    MAX_CELLS,
    Cell,
    Cells,
    Sheet,
    damaged,
    error_cell,
    locked,
    not_a_table,
    text_cell,
    too_many_cells,
)
from core.sheets.compound import CompoundFile
from core.sheets.number_formats import Meaning, meaning_of, number_cell

# Record types, named as in Microsoft's [MS-XLS].
_BOF, _EOF, _FILE_PASS, _DATE_1904, _BOUND_SHEET, _FORMAT, _XF = 0x809, 0x0A, 0x2F, 0x22, 0x85, 0x41E, 0xE0
_NUMBER, _RK, _MUL_RK, _FORMULA, _BOOL_ERR, _LABEL, _LABEL_SST = 0x203, 0x27E, 0xBD, 0x06, 0x205, 0x204, 0xFD
_EXCEL_97 = b"\x00\x06"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_SECONDS_ALLOWED = 30


def read_xls(content: bytes) -> Iterator[Sheet]:
    file = CompoundFile(content)
    if "encryptedpackage" in file:
        raise locked()
    if "workbook" not in file and "book" not in file:
        raise not_a_table("a document, not a spreadsheet")
    workbook = _Workbook(file.stream("workbook" if "workbook" in file else "book"))
    grids = [workbook.figures(start) for start, _ in workbook.sheets]
    for (_, visible), grid, (name, strings) in zip(workbook.sheets, grids, _strings(content), strict=True):
        if visible:
            for row, column, text in strings:
                if (cell := text_cell(text)) is not None:
                    grid[row].setdefault(column, cell)
            sheet = Sheet(name)
            for row in sorted(grid):
                sheet.add(row, dict(sorted(grid[row].items())))
            yield sheet


def _strings(content: bytes) -> list[tuple[str, list[tuple[int, int, str]]]]:
    # -P keeps this folder off the module path, where numbers.py would hide the standard library's.
    command = [sys.executable, "-P", str(Path(__file__).with_name("xls_strings.py"))]
    result = subprocess.run(command, input=content, capture_output=True, timeout=_SECONDS_ALLOWED, check=True)
    return list(json.loads(result.stdout))


class _Workbook:
    def __init__(self, stream: bytes) -> None:
        self.stream = stream
        self.sheets: list[tuple[int, bool]] = []  # where each starts, and whether it is a visible worksheet
        self.from_1904 = False
        self.area = 0
        custom: dict[int, str] = {}
        format_ids: list[int] = []
        for kind, data in self._records(0):
            if kind == _FILE_PASS:
                raise locked()
            if kind == _DATE_1904:
                self.from_1904 = data[0] == 1
            elif kind == _BOUND_SHEET:
                start, hidden, sheet_type = unpack_from("<IBB", data)
                self.sheets.append((start, not hidden & 3 and not sheet_type))
            elif kind == _XF:
                format_ids.append(unpack_from("<H", data, 2)[0])
            elif kind == _FORMAT:
                custom[unpack_from("<H", data)[0]] = self._format_code(data)
        if len(dict(self.sheets)) < len(self.sheets):
            raise damaged()
        self.meanings = {style: meaning_of(format_id, custom) for style, format_id in enumerate(format_ids)}

    def figures(self, start: int) -> defaultdict[int, Cells]:
        """Every cell of one sheet that is not text, by row."""
        grid: defaultdict[int, Cells] = defaultdict(dict)
        height = width = 0
        for kind, data in self._records(start):
            if kind in (_NUMBER, _RK, _MUL_RK, _FORMULA, _BOOL_ERR, _LABEL, _LABEL_SST):
                row, first = unpack_from("<HH", data)
                cells = self._cells(kind, data)
                grid[row + 1].update(enumerate(cells, first + 1))
                height, width = max(height, row + 1), max(width, first + max(len(cells), 1))
        # Calamine fills in the whole rectangle, however little of it is used.
        self.area += height * width
        if self.area > MAX_CELLS:
            raise too_many_cells()
        return grid

    def _cells(self, kind: int, data: bytes) -> list[Cell]:
        if kind in (_LABEL, _LABEL_SST):
            return []
        if kind in (_RK, _MUL_RK):
            packed = (unpack_from("<Hi", data, offset) for offset in range(4, len(data) - 5, 6))
            return [self._number(style, _unpacked(number)) for style, number in packed]
        if kind == _BOOL_ERR:
            return [_flag(data[6], is_error=bool(data[7]))]
        if kind == _FORMULA and data[12:14] == b"\xff\xff":  # the result is text (0 or 3), a truth (1) or an error (2)
            return [_flag(data[8], is_error=data[6] == 2)] if data[6] in (1, 2) else []
        return [self._number(*unpack_from("<Hd", data, 4))]

    def _number(self, style: int, value: float) -> Cell:
        return number_cell(value, self.meanings.get(style, Meaning.PLAIN), from_1904=self.from_1904)

    def _format_code(self, data: bytes) -> str:
        if self.stream[4:6] != _EXCEL_97:
            return data[3:].decode("latin-1")
        return data[5:].decode("utf-16-le" if data[4] & 1 else "latin-1", "replace")

    def _records(self, offset: int) -> Iterator[tuple[int, bytes]]:
        """The records of one section, without those of the charts inside it."""
        depth = 0
        while True:
            kind, length = unpack_from("<HH", self.stream, offset)
            depth += (kind == _BOF) - (kind == _EOF)
            if depth <= 0:
                if kind != _EOF:
                    raise damaged()
                return
            if depth == 1:
                yield kind, self.stream[offset + 4 : offset + 4 + length]
            offset += 4 + length


def _unpacked(number: int) -> float:
    """Thirty bits hold an integer or the top of a double; the other two say which, and whether it is in hundredths."""
    value: float = float(number >> 2) if number & 2 else unpack("<d", pack("<4xi", number & ~3))[0]
    return value / 100 if number & 1 else value


def _flag(value: int, *, is_error: bool) -> Cell:
    return error_cell(_ERRORS.get(value, "")) if is_error else str(bool(value)).upper()
