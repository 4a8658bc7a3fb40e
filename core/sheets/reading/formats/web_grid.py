"""Laying the tables of a web page out on one sheet, one below another, as Excel does when it opens the page."""

from array import array
from dataclasses import dataclass, field

from core.sheets.reading.cells import LAST_COLUMN, LAST_ROW, Cell, Cells, as_text, damaged
from core.sheets.reading.formats.filling import Filling

_MAX_NESTING = 50
_MAX_WAITING_ROWS = 5


@dataclass(slots=True)
class _Row:
    is_hidden: bool
    cells: Cells = field(default_factory=dict)
    hidden_columns: list[int] = field(default_factory=list)
    shows_a_cell: bool = False
    inner: Cells | None = None  # the one row of a table that is inside it


@dataclass
class _Table:
    is_hidden: bool
    is_placed: bool  # a nested table waits, as it may only be dressing for one cell
    row: _Row | None = None
    waiting: list[_Row] = field(default_factory=list)
    numbers: array = field(default_factory=lambda: array("I"))  # on the sheet, of each of its rows
    spans: list[tuple[int, int, int, int]] = field(default_factory=list)  # row index, column, height, width
    taken: dict[int, tuple[int, int]] = field(default_factory=dict)  # by column: the last row index, and the width
    hidden_columns: list[tuple[int, int]] = field(default_factory=list)
    index: int = -1
    column: int = 1
    declared: int = 0  # columns, by <col>
    covered: int = 0  # places just passed that a span covers


class Grid:
    def __init__(self, filling: Filling) -> None:
        self.filling = filling
        self.tables: list[_Table] = []
        self.number = 0

    def line(self, cell: Cell, is_hidden: bool = False) -> None:
        """Text outside any cell, such as a title."""
        self._write(_Row(is_hidden, {1: cell}, shows_a_cell=True))

    def open_table(self, is_hidden: bool) -> None:
        if len(self.tables) >= _MAX_NESTING:
            raise damaged()
        self.tables.append(_Table(is_hidden, is_placed=not self.tables))

    def declare_columns(self, count: int, is_hidden: bool) -> None:
        table = self.tables[-1]
        if is_hidden and table.declared < LAST_COLUMN:
            table.hidden_columns.append((table.declared + 1, table.declared + count))
        table.declared += count

    def open_row(self, is_hidden: bool) -> None:
        self.close_row()
        table = self.tables[-1]
        table.row, table.index, table.column, table.covered = _Row(is_hidden or table.is_hidden), table.index + 1, 1, 0

    def put(self, cell: Cell | None, height: int, width: int, is_hidden: bool) -> None:
        table = self.tables[-1]
        if table.row is None:
            self.open_row(False)
        assert table.row
        while table.taken and (span := table.taken.get(table.column)) and span[0] >= table.index:
            self.filling.budget.cells.spend()
            table.column, table.covered = table.column + span[1], table.covered + span[1]
        if is_hidden and table.covered:  # scripts merge cells by widening one and hiding the others
            table.covered -= 1
            return
        column = min(table.column, LAST_COLUMN)
        if cell is not None:
            table.row.cells[column] = cell
        if not is_hidden:
            table.row.shows_a_cell = True
        elif column < LAST_COLUMN:
            table.row.hidden_columns.append(column)
        if height > 1 or width > 1:
            self.filling.budget.merges.check(len(table.spans) + 1)
            table.spans.append((table.index, column, height, width))
            if height > 1:
                table.taken[column] = table.index + height - 1, width
        table.column, table.covered = column + width, width - 1

    def close_row(self) -> None:
        table = self.tables[-1]
        if (row := table.row) is None:
            return
        table.row = None
        if row.inner and len(row.cells) == 1:  # the row was only a frame
            row.cells = row.inner
            while table.spans and table.spans[-1][0] == table.index:
                table.spans.pop()
        if table.is_placed:
            table.numbers.append(self._write(row))
            return
        table.waiting.append(row)
        filled = [len(each.cells) for each in table.waiting if each.cells]
        if len(table.waiting) > _MAX_WAITING_ROWS or (len(filled) > 1 and max(filled) > 1):
            self._place()

    def close_table(self) -> str:
        """The text that a small nested table gives to the cell around it."""
        self.close_row()
        table = self.tables[-1]
        if not table.is_placed and any(row.cells and (row.is_hidden or row.hidden_columns) for row in table.waiting):
            self._place()
        self.tables.pop()
        if not table.is_placed:
            rows = [row.cells for row in table.waiting if row.cells]
            if len(rows) == 1 and len(rows[0]) > 1 and (outer := self.tables[-1].row):
                outer.inner = rows[0]
            return "\n".join(as_text(cell) or "#VALUE!" for cells in rows for cell in cells.values())
        for first, last in table.hidden_columns:
            self.filling.hide_columns(first, last)
        for index, column, height, width in table.spans:
            if index < len(table.numbers) and (top := table.numbers[index]):
                last = min(index + height, len(table.numbers)) - 1
                # A nested table may have come between its rows.
                bottom = table.numbers[last] if table.numbers[last] - top == last - index else top
                self.filling.merge(top, column, bottom, column + width - 1)
        return ""

    def _place(self) -> None:
        """The innermost table is a real one, so those around it are only layout. What they hold so far goes above."""
        for table in self.tables:
            table.numbers.extend(map(self._write, table.waiting))
            table.is_placed, table.waiting = True, []
            if table.row and table.row.cells and table is not self.tables[-1]:
                self._write(table.row)
                table.row = _Row(table.row.is_hidden)

    def _write(self, row: _Row) -> int:
        self.number += 1
        if self.number > LAST_ROW and not row.cells:
            return 0
        self.filling.add(self.number, row.cells)
        if row.is_hidden or (row.hidden_columns and not row.shows_a_cell):
            self.filling.hide_rows(self.number, self.number)
        else:
            for column in row.hidden_columns:
                self.filling.hide_columns(column, column)
        return self.number
