"""A table that has been read: its values, where each came from, and what is wrong with them."""

from dataclasses import dataclass, field
from heapq import nsmallest
from typing import Any, TypeVar

from core.errors import InputError, Problem
from core.sheets.reading.cells import Cell, Cells, address
from core.sheets.reading.columns import Column, Heading

T = TypeVar("T")

MAX_PROBLEMS = 100


@dataclass(slots=True)
class Row:
    number: int
    cells: Cells
    values: dict[Column, Any] = field(default_factory=dict)

    def __getitem__(self, column: Column[T]) -> T | None:
        """None where the cell is blank, or where it is faulty and so has been reported already."""
        return self.values.get(column)


@dataclass
class Table:
    """The caller adds its own findings with `report`, then calls `raise_problems` before it uses any value."""

    sheet: str
    headings: dict[Column, Heading]
    rows: list[Row]
    totals: list[Row]
    _problems: list[tuple[int, int, str]] = field(default_factory=list)

    def cell(self, row: Row, column: Column) -> Cell | None:
        """The cell as the file has it."""
        return row.cells.get(self.headings[column].position) if column in self.headings else None

    def address(self, row: Row, column: Column) -> str:
        return _place(row.number, self._position(column))

    def report(self, row: Row, column: Column, message: str) -> None:
        self.report_at(row.number, self._position(column), message)

    def report_at(self, number: int, position: int, message: str) -> None:
        self._problems.append((number, position, message))

    def raise_problems(self) -> None:
        if not self._problems:
            return
        first = nsmallest(MAX_PROBLEMS, self._problems)
        problems = [Problem(_place(number, position), message) for number, position, message in first]
        if more := len(self._problems) - len(first):
            problems.append(Problem("", f"And {more:,} more. Correct those above and upload the file again."))
        raise InputError(problems)

    def _position(self, column: Column) -> int:
        return self.headings[column].position if column in self.headings else 0


def _place(number: int, position: int) -> str:
    return address(number, position) if position else f"row {number}"
