"""A table that has been read: its values, where each came from, and what is wrong with them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from heapq import nsmallest
from itertools import groupby
from typing import Any, TypeVar

from core.errors import InputError, Problem, refuse
from core.sheets.reading.cells import Cell, Cells, Sheet, address, as_text, quoted
from core.sheets.reading.columns import Column, Heading
from core.sheets.reading.headings import Header
from core.sheets.reading.unused import Unused, Why, on_sheet, unused_in, unused_sheet

T = TypeVar("T")
Warn = Callable[[Problem], object]

MOST_FAULTS = 10_000
_CORRECT = "Correct those above and upload the file again."
MAX_PROBLEMS = 100


@dataclass(slots=True)
class Row:
    number: int
    cells: Cells
    values: dict[Column, Any] = field(default_factory=dict)
    sheet: str = ""  # only where rows come from several

    def __getitem__(self, column: Column[T]) -> T | None:
        """None where the cell is blank, or where it is faulty and so has been reported already."""
        return self.values.get(column)

    @property
    def place(self) -> str:
        return _place(self.sheet, self.number, 0)


@dataclass
class Table:
    """The caller adds its own findings with `report`, then calls `raise_problems` before it uses any value.

    It then passes on the `notes`, which tell of every figure in the file that was not used.
    """

    sheet: str
    headings: dict[Column, Heading]
    rows: list[Row]
    totals: list[Row]
    _problems: list[tuple[str, int, int, str]] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    titles: list[tuple[int, Cells]] = field(default_factory=list)  # above the headings, and notes below
    asides: list[Row] = field(default_factory=list)  # among the rows, but with nothing in the table's columns
    headers: list[Header] = field(default_factory=list)
    other_sheets: list[Sheet] = field(default_factory=list)
    labels: set[int] = field(default_factory=set)  # rows that number the columns

    @property
    def title_text(self) -> str:
        return "; ".join(" ".join(map(as_text, cells.values()))[:300] for _, cells in self.titles)

    def cell(self, row: Row, column: Column) -> Cell | None:
        """The cell as the file has it."""
        return row.cells.get(self.headings[column].position) if column in self.headings else None

    def address(self, row: Row, column: Column) -> str:
        return _place(row.sheet, row.number, self._position(column))

    def report(self, row: Row, column: Column, message: str) -> None:
        self.report_at(row.number, self._position(column), message, row.sheet)

    def report_at(self, number: int, position: int, message: str, sheet: str = "") -> None:
        """Raises InputError once there are so many faults that reading on would only take time."""
        self._problems.append((sheet, number, position, message))
        if len(self._problems) > MOST_FAULTS:
            raise InputError([*self.problems()[:-1], Problem("", f"And thousands more. {_CORRECT}")])

    def report_doubt(self, row: Row, column: Column, message: str) -> None:
        """One answer may settle any number of these, so they never stop the reading."""
        if len(self._problems) <= MAX_PROBLEMS:
            self.report(row, column, message)

    def warn(self, row: Row, column: Column, message: str) -> None:
        if len(self.warnings) < MAX_PROBLEMS:
            self.warnings.append(Problem(self.address(row, column), message))

    def problems(self) -> list[Problem]:
        first = nsmallest(MAX_PROBLEMS, self._problems)
        problems = [Problem(_place(sheet, number, position), message) for sheet, number, position, message in first]
        if more := len(self._problems) - len(first):
            problems.append(Problem("", f"And {more:,} more. {_CORRECT}"))
        return problems

    def raise_problems(self) -> None:
        refuse(self.problems())

    def by_sheet(self, rows: Iterable[Row]) -> dict[str, list[Row]]:
        return {sheet: list(each) for sheet, each in groupby(rows, lambda row: row.sheet)}

    def unused(self, checked: Iterable[Column] = ()) -> Iterator[Unused]:
        """`checked` are the columns whose totals the caller has checked."""
        rows, totals = self.by_sheet(self.rows), self.by_sheet(self.totals)
        labels = [each.position for column, each in self.headings.items() if not column.kind.is_figure]
        for header in self.headers:
            name = header.sheet.name if len(self.headers) > 1 else ""
            read = [header.serial, *(each.position for each in self.headings.values())]
            reasons = {
                place: Why(f"the column {quoted(each.text)} was not read") for place, each in header.others.items()
            }
            reasons |= dict.fromkeys(read, Why("a total that was not checked", is_settled=True))
            taken = [
                ({row.number for row in rows.get(name, ())}, read),
                ({row.number for row in totals.get(name, ())}, [header.serial, *labels, *map(self._position, checked)]),
                (self.labels, [*read, *header.others]),
                ({row.number for row in self.asides if row.sheet == name}, [header.serial]),
            ]
            yield from unused_in(header.sheet, taken, column_reasons=reasons)
        for sheet in self.other_sheets:
            yield from unused_sheet(sheet)

    def notes(self, checked: Iterable[Column] = ()) -> list[Problem]:
        unused = [each.problem(len(self.headers) > 1 or each.sheet != self.sheet) for each in self.unused(checked)]
        if len(unused) > MAX_PROBLEMS:
            unused[MAX_PROBLEMS:] = [Problem("", f"And figures in {len(unused) - MAX_PROBLEMS:,} more places.")]
        return [*self.warnings, *unused]

    def pass_on(self, warn: Warn | None, checked: Iterable[Column] = ()) -> None:
        if warn:
            for note in self.notes(checked):
                warn(note)

    def _position(self, column: Column) -> int:
        return self.headings[column].position if column in self.headings else 0


def _place(sheet: str, number: int, position: int) -> str:
    if position:
        return on_sheet(sheet, address(number, position))
    return f"{sheet}, row {number}" if sheet else f"row {number}"
