"""Building sheets as a file streams past, and stopping as soon as it is past a limit."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import compress, count

from core.errors import InputError
from core.sheets.reading.cells import (
    CUT_ROWS,
    LAST_COLUMN,
    LAST_ROW,
    MAX_CELL_TEXT,
    MAX_CELLS,
    MAX_HELD_BYTES,
    MAX_HIDDEN_CELLS,
    MAX_MERGES,
    MAX_SHEETS,
    MAX_STRINGS,
    MAX_STYLES,
    MAX_TEXT_BYTES,
    Cell,
    Cells,
    Merge,
    Sheet,
    address,
    check_size,
    damaged,
    text_cell,
    too_long_a_text,
    too_many_cells,
    too_much,
)
from core.sheets.reading.formats.packed import PackedRows

LEAST_POINTS = 1  # a row or column smaller than this shows nothing
LEAST_CHARACTERS = 0.2

_MAX_KNOWN, _MAX_KNOWN_LENGTH = 20_000, 200
_MERGE_BYTES, _MEMBER_BYTES = 140, 80


class Allowance:
    """How much of one thing a file may yet use."""

    def __init__(self, most: int, refusal: InputError) -> None:
        self.left, self._problems = most, refusal.problems

    def check(self, amount: int) -> None:
        if amount > self.left:
            raise InputError(self._problems)

    def spend(self, amount: int = 1) -> None:
        self.left -= amount
        if self.left < 0:
            raise InputError(self._problems)


class Budget:
    """The limits that all the sheets of one file share."""

    def __init__(self) -> None:
        self.cells = Allowance(MAX_CELLS, too_many_cells())
        self.text = Allowance(MAX_TEXT_BYTES, too_much(f"{MAX_TEXT_BYTES >> 20} MB of text"))
        self.memory = Allowance(MAX_HELD_BYTES, too_much(f"{MAX_HELD_BYTES >> 20} MB of text and figures"))
        self.strings = Allowance(MAX_STRINGS, too_much(f"{MAX_STRINGS:,} different texts"))
        self.merges = Allowance(MAX_MERGES, too_much(f"{MAX_MERGES:,} merged ranges"))
        self.styles = Allowance(MAX_STYLES, too_much(f"{MAX_STYLES:,} cell styles"))
        self.sheets = Allowance(MAX_SHEETS, too_much(f"{MAX_SHEETS:,} sheets"))
        self.hidden_cells = 0
        self._known: dict[str, Cell] = {}

    def text_cell(self, text: str, row: int = 0, column: int = 0) -> Cell | None:
        """Most columns repeat a few texts, which are then tidied, counted and held once."""
        if (cell := self._known.get(text)) is not None:
            return cell
        if len(text) > MAX_CELL_TEXT:
            raise too_long_a_text(address(row, column) if row and 0 < column <= LAST_COLUMN else "")
        self.text.spend(len(text) if text.isascii() else len(text.encode(errors="replace")))
        if (cell := text_cell(text)) is not None and len(text) <= _MAX_KNOWN_LENGTH:
            if len(self._known) >= _MAX_KNOWN:
                self._known.clear()
            self._known[text] = cell
        return cell


class Filling:
    """One sheet, while it is being read."""

    def __init__(self, budget: Budget, name: str = "", is_hidden: bool = False) -> None:
        budget.sheets.spend()
        self.budget = budget
        self._rows: PackedRows[Cells] = PackedRows()
        self.sheet = Sheet(name[:255], self._rows, is_hidden=is_hidden)
        self._hidden_rows, self._hidden_columns = bytearray(), bytearray()
        self._doom: InputError | None = None

    def expect(self, filled_rows: int, cells: int) -> bool:
        """Whether there is room for so much more. If not, only the sheet's head will be read."""
        try:
            check_size(len(self._rows) + filled_rows, self.sheet.size + cells)
        except InputError as error:
            self._doom = self._doom or error
        if self.sheet.is_hidden and self.budget.hidden_cells + cells > MAX_HIDDEN_CELLS:
            self._doom = self._doom or too_many_cells()
        return not self._doom

    def add(self, number: int, cells: Cells) -> None:
        sheet = self.sheet
        if not cells or sheet.is_cut:
            return
        if sheet.is_hidden:
            self.expect(1, len(cells))
            self.budget.hidden_cells += len(cells)
        if self._doom and len(self._rows) >= CUT_ROWS:
            sheet.cut(self._doom)
            return
        weight = self._rows.weight
        sheet.add(number, cells)
        self.budget.cells.spend(len(cells))
        if self._rows.weight > weight:
            self.budget.memory.spend(self._rows.weight - weight)

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        self.budget.merges.spend()
        if 0 < top <= min(bottom, LAST_ROW) and 0 < left <= min(right, LAST_COLUMN) and (top, left) != (bottom, right):
            self.budget.memory.spend(_MERGE_BYTES)
            self.sheet.merges.append(Merge(top, left, min(bottom, LAST_ROW), min(right, LAST_COLUMN)))

    def hide_rows(self, first: int, last: int) -> None:
        _mark(self._hidden_rows, first, min(last, LAST_ROW), True)

    def hide_columns(self, first: int, last: int, is_hidden: bool = True) -> None:
        _mark(self._hidden_columns, first, min(last, LAST_COLUMN), is_hidden)

    def finished(self) -> Sheet:
        """Hidden rows and columns beyond the last filled one are not listed: a tidy sheet hides a million."""
        sheet = self.sheet
        if not (sheet.merges or 1 in self._hidden_rows or 1 in self._hidden_columns):
            return sheet
        last_row = last_column = 0
        for number, cells in sheet.rows:
            last_row, last_column = max(last_row, number), max(last_column, *cells)
        if sheet.is_cut:
            sheet.merges = [merge for merge in sheet.merges if merge.top <= last_row]
        sheet.hidden_rows = set(compress(count(), self._hidden_rows[: last_row + 1]))
        sheet.hidden_columns = set(compress(count(), self._hidden_columns[: last_column + 1]))
        self.budget.memory.spend(_MEMBER_BYTES * (len(sheet.hidden_rows) + len(sheet.hidden_columns)))
        if sheet.merges:
            sheet.merges.sort()
            sheet.rows = PackedRows(_uncovered(sheet.rows, sheet.merges, last_column))
            sheet.size = sum(len(cells) for _, cells in sheet.rows)
        return sheet


def _mark(flags: bytearray, first: int, last: int, value: bool) -> None:
    if 0 < first <= last:
        flags.extend(bytes(max(0, last + 1 - len(flags))))
        flags[first : last + 1] = bytes([value]) * (last + 1 - first)


def _uncovered(rows: Iterable[tuple[int, Cells]], merges: list[Merge], width: int) -> Iterator[tuple[int, Cells]]:
    """The rows without the values that lie unseen under a merge."""
    covered_to = array("I", [0]) * (width + 1)  # for each column, the last row of its latest merge
    waiting, previous = merges[::-1], 0
    for number, cells in rows:
        if number < previous:
            raise damaged()
        previous, corners = number, set()
        while waiting and waiting[-1].top <= number:
            top, left, bottom, right = waiting.pop()
            if left <= (right := min(right, width)):
                covered_to[left : right + 1] = array("I", [bottom]) * (right + 1 - left)
            if top == number:
                corners.add(left)
        if seen := {column: cell for column, cell in cells.items() if covered_to[column] < number or column in corners}:
            yield number, seen
