"""What every kind of file is turned into: sheets of cells that keep their addresses, within fixed limits."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple, Self

from openpyxl.utils import get_column_letter

from core.errors import InputError, Problem
from core.sheets.reading.formats.packed import PackedRows
from core.text import tidy
from core.units import to_decimal

MAX_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
MAX_CELL_TEXT = 32_767  # Excel's own
MAX_TEXT_BYTES = 40 * 2**20
MAX_HELD_BYTES = 120 * 2**20  # what a file's sheets and shared strings take in memory
MAX_STRINGS = 1_000_000
MAX_MERGES = 500_000
MAX_STYLES = 100_000
MAX_SHEETS = 1_000
MAX_HIDDEN_CELLS = 500_000  # past these, hidden sheets are cut
LAST_COLUMN = 16_384  # Excel's XFD
HEAD_ROWS = 100  # how far down the headings are looked for
CUT_ROWS = 2 * HEAD_ROWS  # what is kept of a sheet that is too long
MAX_FILLED_ROWS = MAX_ROWS + 1  # with the headings: a count that needs no parsing, so refusal is quick
LAST_ROW = MAX_ROWS + 1_000  # leaves room for empty rows
SECONDS_A_DAY = 86_400

_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|ERROR!|#+)|Err:\d{3}")
_TOO_WIDE = (
    "This cell gives the sheet too many columns: the most is 1,000. Delete anything far to the right of the table."
)
_STACKED_FIGURES = re.compile(r"[\d,.]+(?: ?\n\s*[\d,.]+)+")


@dataclass(frozen=True)
class Percent:
    """A number in a cell formatted as a percentage: 8.15% is stored as 0.0815."""

    fraction: float


@dataclass(frozen=True)
class Yearless:
    """A date shown without its year. Excel makes one of “Apr-18”, taking it as 18 April of the current year."""

    moment: datetime


class Suffixed(float):
    """A number whose format shows words beside it, as `0.00 "MU"` does."""

    __slots__ = ("words",)
    words: str

    def __new__(cls, value: float, words: str = "") -> Self:
        number = super().__new__(cls, value)
        number.words = words
        return number

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Suffixed) and (float(self), self.words) == (float(other), other.words)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((float(self), self.words))


@dataclass(frozen=True)
class Fault:
    """A cell that holds no value to read."""

    message: str


Cell = str | float | datetime | Percent | Yearless | Fault
Cells = dict[int, Cell]  # by column, counted from 1; blank cells are left out

UNCALCULATED = Fault(
    "This formula has no stored value. Open the file in Excel or LibreOffice, recalculate and save it, "
    "or type the value."
)


class CellError(Exception):
    """Why one cell cannot be read, and the fix. The table adds the address."""


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """A sheet past a limit has an `excess`, which stops only a reader that wants it. If `is_cut`, rows are missing."""

    name: str = ""
    rows: Sequence[tuple[int, Cells]] = field(default_factory=PackedRows)
    widths: dict[int, int] = field(default_factory=dict)  # how many fields each row of a text file has
    size: int = 0
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    delimiter: str = ""
    excess: Problem | None = None
    is_cut: bool = False

    def add(self, number: int, cells: Cells) -> None:
        if not cells or self.is_cut:
            return
        if type(rows := self.rows) is not PackedRows:
            rows = self.rows = PackedRows(rows)
        if number > LAST_ROW:
            self.cut(too_many_rows(), address(number, min(*cells, LAST_COLUMN)))
        elif len(rows) >= MAX_FILLED_ROWS:
            self.cut(too_many_rows())
        else:
            if max(cells) > MAX_COLUMNS and not self.excess:
                stray = min(column for column in cells if column > MAX_COLUMNS)
                self.excess = Problem(address(number, min(stray, LAST_COLUMN)), _TOO_WIDE)
            self.size += len(cells)
            rows.append((number, cells))

    def cut(self, why: InputError, where: str = "") -> None:
        """Keep only the head, which is enough to tell whether this sheet is the one wanted."""
        self.rows = PackedRows(self.rows[:CUT_ROWS])
        self.size = sum(len(cells) for _, cells in self.rows)
        self.excess, self.is_cut = Problem(where, why.problems[0].message), True


def address(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


def text_cell(text: str) -> Cell | None:
    if "\n" in text and _STACKED_FIGURES.fullmatch(text.strip()):
        # Joined by a space, 100 above 200 would pass for 100 200.
        return Fault("This cell holds figures on several lines. Give each figure a cell of its own.")
    text = tidy(text)
    if text.startswith(("#", "Err:")) and _ERROR.fullmatch(text):
        return error_cell(text)
    return text or None


def clock_cell(seconds: float) -> str:
    """A time with no date. One that was filled down a column drifts, and runs on past 24:00."""
    whole = round(seconds)
    minutes, second = divmod(whole if whole == SECONDS_A_DAY else whole % SECONDS_A_DAY, 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}:{second:02d}"


def check_size(filled_rows: int, cells: int) -> None:
    if filled_rows > MAX_FILLED_ROWS:
        raise too_many_rows()
    if cells > MAX_CELLS:
        raise too_many_cells()


def error_cell(code: str) -> Fault:
    return Fault(f"This cell shows the error {code[:20] or 'of a formula'}. Correct the formula, or type the value.")


def as_text(cell: Cell) -> str:
    match cell:
        case str():
            return cell
        case float():
            return f"{to_decimal(cell):f}"
        case Percent():
            return f"{to_decimal(cell.fraction * 100):f}%"
        case Yearless():
            return f"{cell.moment:%d-%b}"
        case datetime():
            return cell.isoformat(" ", "seconds").removesuffix(" 00:00:00")
        case Fault():
            return ""


def quoted(cell: Cell) -> str:
    text = as_text(cell)
    return f"“{text}”" if len(text) <= 40 else f"“{text[:40]}…”"


def too_many_rows() -> InputError:
    return InputError.at(
        "", "The sheet runs past 200,000 rows. Delete anything far below the table, or split it into smaller files."
    )


def too_many_cells() -> InputError:
    return InputError.at(
        "", "The file has too many columns or cells to read. Copy only the table to a new workbook and upload that."
    )


def too_long_a_text(where: str = "") -> InputError:
    return InputError.at(where, "A cell holds more than 32,767 characters. Shorten it and upload the file again.")


def too_much(what: str) -> InputError:
    return InputError.at("", f"The file has more than {what}. Copy only the table to a new workbook and upload that.")


def locked() -> InputError:
    return InputError.at("", "The file is protected by a password. Save a copy without one and upload that.")


def damaged() -> InputError:
    return InputError.at(
        "", "The file is damaged or incomplete. Open it in Excel or LibreOffice, save it as .xlsx and upload that."
    )


def not_a_table(what: str) -> InputError:
    return InputError.at("", f"This is {what}. Upload the table as an .xlsx, .xls, .ods or CSV file.")
