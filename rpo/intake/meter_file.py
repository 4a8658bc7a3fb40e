"""Reading a meter's 15-minute series: a timestamp a row, or a date with a block number or a time."""

import re
from datetime import datetime, timedelta
from typing import Any

from core.errors import InputError
from core.sheets.reading import NUMBER, TIMESTAMP, Column, Row, Table, read_table
from core.sheets.reading.cells import Cell, CellError, quoted
from core.sheets.reading.columns import Kind
from core.sheets.reading.dates import read_timestamp
from core.text import plain_figures
from core.years import EARLIEST_YEAR
from rpo.engine.set_off import BLOCKS_A_DAY, Series, block_at
from rpo.intake.energy import UNIT, EnergyReader
from rpo.intake.names import ENERGY

_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::00)? ?(am|pm)?( ?(?:-|to) ?\d\d?:\d\d.*)?", re.IGNORECASE)
_MINUTES_A_DAY = 24 * 60


def _read_time(cell: Cell, decimal_comma: bool) -> timedelta | datetime:
    """A time of day or, if the cell has one, a whole timestamp. Of 00:00-00:15, the start."""
    if isinstance(cell, float) and 0 <= cell <= 1:
        return timedelta(minutes=round(cell * _MINUTES_A_DAY))
    if isinstance(cell, datetime) and cell.year < EARLIEST_YEAR:
        return timedelta(minutes=round((cell.hour * 3600 + cell.minute * 60 + cell.second) / 60))
    if isinstance(cell, str) and (clock := _CLOCK.fullmatch(plain_figures(cell))):
        hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "pm") if clock[3] else int(clock[1])
        if int(clock[2]) > 59 or hour * 60 + int(clock[2]) > _MINUTES_A_DAY:
            raise CellError(f"{quoted(cell)} is not a time of day. Write it like 13:45.")
        return timedelta(hours=hour, minutes=int(clock[2]))
    return read_timestamp(cell)


_STAMP = Column(
    "Timestamp", TIMESTAMP, ("Date and time", "Date time", "Block start", "Start", "समय मुहर"), required=False
)
_DAY = Column("Date", TIMESTAMP, ("Day", "Reading date", "दिनांक", "तारीख", "তারিখ"), required=False)
_TIME = Column("Time", Kind(_read_time), ("Time slot", "Interval", "समय", "সময়"), required=False)
_BLOCK = Column("Block", NUMBER, ("Block no", "Block number", "Time block", "Slot", "ब्लॉक", "ব্লক"), required=False)
_NAMES = (
    "Energy",
    "Generation",
    "Consumption",
    "Export",
    "Import",
    "Injection",
    "Drawal",
    "Reading",
    "Active energy",
    "",
)
_ENERGY = Column(
    "Energy",
    ENERGY,
    (*filter(None, (f"{name} {unit}".strip() for name in _NAMES for unit in ("", "kWh", "MWh"))), "ऊर्जा", "শক্তি"),
)


def read_meter(content: bytes) -> Series:
    """Raises InputError with every faulty cell. Missing and repeated blocks are no fault here: they are reported."""
    table = read_table(content, [_STAMP, _DAY, _TIME, _BLOCK, _ENERGY, UNIT])
    dated: Any = next((column for column in (_STAMP, _DAY, _TIME) if column in table.headings), None)
    if dated is None:
        raise InputError.at(
            "", "There is no Timestamp column. Give one, or a Date column with a Block column of 1 to 96."
        )
    energy, by_number = EnergyReader(table, _ENERGY), dated is _DAY and _BLOCK in table.headings
    read = [(row, (_numbered if by_number else _timed)(table, row, dated), energy.exact_kwh(row)) for row in table.rows]
    table.raise_problems()
    blocks, series = [block or 0 for _, block, _ in read], Series()
    if len(blocks) > 1 and not by_number and not any(block % BLOCKS_A_DAY for block in blocks):
        raise InputError.at(
            table.headings[dated].address, "These are dates with no time. Add a Block column of 1 to 96."
        )
    marks_ends = not by_number and min(blocks) % BLOCKS_A_DAY == 1 and max(blocks) % BLOCKS_A_DAY == 0
    if marks_ends:
        series.notes.append("The times run from 00:15 to midnight, so each is taken as the end of its block.")
    for (row, _, kwh), block in zip(read, blocks, strict=True):
        if kwh is not None:
            series.add(block - marks_ends, kwh, f"row {row.number}")
    return series


def _needed(table: Table, row: Row, column: Column[Any]) -> Any:
    if table.cell(row, column) is None:
        table.report(row, column, f"This cell is blank. Fill in the {column.name} column.")
    return row[column]


def _numbered(table: Table, row: Row, dated: Column[Any]) -> int | None:
    day, number = _needed(table, row, dated), _needed(table, row, _BLOCK)
    if number is not None and not (1 <= number <= BLOCKS_A_DAY and number == int(number)):
        table.report(row, _BLOCK, "A block's number is a whole number from 1 to 96.")
        return None
    return block_at(day.date(), int(number)) if day and number else None


def _timed(table: Table, row: Row, dated: Column[Any]) -> int | None:
    moment, blamed = _needed(table, row, dated), dated
    if moment is not None and dated is _DAY and _TIME in table.headings:
        time, blamed = _needed(table, row, _TIME), _TIME
        moment = moment.replace(hour=0, minute=0, second=0) + time if isinstance(time, timedelta) else time
    if isinstance(moment, timedelta):
        table.report(row, blamed, "This is a time with no date. Add a Date column.")
    elif moment is not None and (moment.minute % 15 or moment.second):
        table.report(row, blamed, f"{moment:%H:%M:%S} is not on a quarter of an hour. Give 15-minute readings.")
    elif moment is not None:
        return block_at(moment.date(), moment.hour * 4 + moment.minute // 15 + 1)
    return None
