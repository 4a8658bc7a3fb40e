"""What a report is. It imports no Django, though its records may be a queryset."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from operator import attrgetter
from typing import Any, NamedTuple

from core.documents import model as documents
from core.units import from_paise, grouped, round_half_up
from core.years import legal_date

MISSING = "—"


class Figure(NamedTuple):
    """A figure with its own number of places, for a column whose rows differ in unit."""

    value: Decimal | int | float
    places: int


class Computed(Figure):
    """A figure that a workbook holds as a live formula. In it, [2,1] is the table's third row and second column.

    Never build the formula from a user's text.
    """

    formula: str

    def __new__(cls, value: Decimal | int, places: int, formula: str) -> "Computed":
        made = tuple.__new__(cls, (value, places))
        made.formula = formula
        return made


Cell = str | date | Figure | None


@dataclass(frozen=True)
class Column:
    """With `places` it holds figures. `read` gets its value from a record: by default, the attribute named `key`."""

    key: str
    label: str
    read: Callable[[Any], Any] | None = None
    unit: str = ""
    places: int | None = None
    link: Callable[[Any], str] | None = None
    colour: Callable[[Any], str] | None = None
    width: int = 16

    def cell(self, record: Any) -> Cell:
        """Rounded here and nowhere later, so that a page and its export cannot differ."""
        value = self.read(record) if self.read else getattr(record, self.key)
        if self.places is not None and isinstance(value, Decimal):  # by far the commonest
            return Figure(value, self.places)
        if value is None or isinstance(value, str):
            return value
        if isinstance(value, date):
            return legal_date(value) if isinstance(value, datetime) else value
        if not isinstance(value, Figure):
            if self.places is None:
                return str(value)
            value = Figure(value, self.places)
        return Figure(round_half_up(*value), value.places) if isinstance(value.value, float) else value


def reader(source: str | Callable[[Any], Any]) -> Callable[[Any], Any]:
    return attrgetter(source) if isinstance(source, str) else source


def own_page(record: Any) -> str:
    return str(record.get_absolute_url())


def money(key: str, label: str, paise: str | Callable[[Any], Any] = "", missing: str | None = None) -> Column:
    read = reader(paise or f"{key}_paise")
    return Column(
        f"{key}_rupees",
        label,
        lambda each: missing if (found := read(each)) is None else from_paise(found),
        "₹",
        2,
        width=20,
    )


def write(cell: Cell) -> str:
    if isinstance(cell, Figure):
        return grouped(*cell)
    if isinstance(cell, date):
        return f"{cell.day} {cell:%b %Y}"
    return MISSING if cell is None else cell


def plain(cell: Cell) -> str | None:
    """For JSON: a figure as the page shows it, but ungrouped."""
    if isinstance(cell, Figure):
        return str(round_half_up(*cell))
    return cell.isoformat() if isinstance(cell, date) else cell


@dataclass(frozen=True)
class Table:
    """`empty` says what to do when there are no records. A page shows a `paged` table 50 rows at a time."""

    key: str
    caption: str
    columns: Sequence[Column]
    records: Any
    empty: str = "There are none."
    paged: bool = False
    is_total: Callable[[Any], bool] = lambda record: False
    count: int | None = None  # where it is known already, and counting again would be slow

    def __len__(self) -> int:
        if self.count is not None:
            return self.count
        return self.records.count() if hasattr(self.records, "iterator") else len(self.records)

    def each(self) -> Iterable[Any]:
        """Without holding a whole queryset in memory."""
        return self.records.iterator(2000) if hasattr(self.records, "iterator") else self.records  # type: ignore[no-any-return]

    def cells(self, record: Any) -> list[Cell]:
        return [column.cell(record) for column in self.columns]

    def to_data(self, records: Iterable[Any] | None = None) -> list[dict[str, str | None]]:
        keys, chosen = [column.key for column in self.columns], self.each() if records is None else records
        return [dict(zip(keys, map(plain, self.cells(record)), strict=True)) for record in chosen]

    def written(self) -> Iterator[list[str]]:
        """The headings and then each row, for a terminal."""
        yield [f"{column.label}, {column.unit}" if column.unit else column.label for column in self.columns]
        yield from (list(map(write, self.cells(record))) for record in self.each())

    def in_an_order(self, caption: str | None = None) -> documents.Table:
        return documents.Table(
            caption=self.caption if caption is None else caption,
            columns=[
                documents.Column(label=each.label, unit=each.unit, is_figure=each.places is not None)
                for each in self.columns
            ],
            rows=[documents.row(*map(write, self.cells(each)), total=self.is_total(each)) for each in self.each()],
        )


@dataclass(frozen=True)
class Report:
    title: str
    tables: Sequence[Table]
    subtitle: str = ""
    notes: Sequence[str] = field(default_factory=tuple)

    @property
    def rows(self) -> int:
        return sum(map(len, self.tables))
