"""How a caller describes the table that it expects."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Generic, TypeVar

from core.sheets.reading.cells import Cell, as_text
from core.sheets.reading.dates import read_date, read_month, read_timestamp
from core.sheets.reading.numbers import read_number, read_percentage

T = TypeVar("T")


@dataclass(frozen=True)
class Kind(Generic[T]):
    """What a column holds. `read` is given a cell, and whether the file uses a decimal comma.

    `is_unit` lets a heading give its unit without brackets, as in “Energy MU”, or in the row below. A figure
    that `adds_up`, unlike a rate, cannot stand for each of several rows that it is merged over.
    """

    read: Callable[[Cell, bool], T]
    is_figure: bool = False
    is_date: bool = False
    is_unit: Callable[[str], bool] = lambda text: False
    adds_up: bool = False
    reads_units: bool = False


TEXT: Kind[str] = Kind(lambda cell, _: as_text(cell))
NUMBER: Kind[Decimal] = Kind(read_number, is_figure=True)
PERCENTAGE: Kind[Decimal] = Kind(read_percentage, is_figure=True)
MONTH: Kind[date] = Kind(lambda cell, _: read_month(cell), is_date=True)
DATE: Kind[date] = Kind(lambda cell, _: read_date(cell), is_date=True)
TIMESTAMP: Kind[datetime] = Kind(lambda cell, _: read_timestamp(cell), is_date=True)


@dataclass(frozen=True, eq=False)
class Column(Generic[T]):
    """A column that is not `required` may be left out of the file, and its cells may be blank.

    A heading among the `loose_names` is taken only if no other could be this column.
    """

    name: str
    kind: Kind[T]
    aliases: tuple[str, ...] = ()
    required: bool = True
    loose_names: tuple[str, ...] = ()
    may_be_blank: bool = False


@dataclass(frozen=True)
class Heading:
    """A column as the file gives it. `unit` is as typed: “MU” from “Energy (MU)”, or empty."""

    text: str
    unit: str
    position: int
    address: str
