"""Reading a meter's 15-minute series: a timestamp a row, or a date with a block number or a time."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from core.errors import InputError, Problem
from core.sheets.reading import Column, Row, Table, read_table
from core.sheets.reading.columns import Kind
from core.sheets.reading.suspicions import warn_of_titles
from core.sheets.reading.totals import check_totals
from core.years import written
from rpo.engine.set_off import BLOCKS_A_DAY, Series
from rpo.intake.energy import UNIT, EnergyReader
from rpo.intake.meter_times import When, read_block, read_time
from rpo.intake.names import ENERGY

_QUALIFYING = re.compile(r"\b(?:m\.?f\b|multipl\w+ factor|cumulative|utc\b|gmt\b(?! ?\+))", re.IGNORECASE)
_TIMES, _BLOCKS = Kind(read_time, is_date=True), Kind(read_block)


def _optional(kind: Kind[When], name: str, *aliases: str) -> Column[When]:
    return Column(name, kind, aliases, required=False)


_DAY = _optional(_TIMES, "Date", "Day", "Reading date", "दिनांक", "तारीख", "তারিখ")
_BLOCK = _optional(_BLOCKS, "Block", "Block no", "Block number", "Blk", "Time block no", "Slot no", "ब्लॉक", "ব্লক")
_SLOT = _optional(_BLOCKS, "Time block", "Time slot", "Slot", "Interval", "समय खंड")
_STAMP = _optional(_TIMES, "Timestamp", "Date and time", "Date time", "समय मुहर")
_START = _optional(_TIMES, "Start", "Start time", "Block start", "Interval start", "From", "From time", "Time from")
_TIME = _optional(_TIMES, "Time", "समय", "সময়")
_END = _optional(_TIMES, "End", "End time", "Block end", "Block ending", "Interval end", "Time ending", "To", "Time to")
_CLOCKS = (_BLOCK, _START, _SLOT, _STAMP, _TIME, _END)  # the surest first

_NAMES = ("Generation", "Consumption", "Export", "Import", "Injection", "Drawal", "Reading", "Meter reading", "Value")
_LONGER_NAMES = ("Active energy", "Energy generated", "Energy consumed", "Energy exported", "Energy imported")
_ENERGY = Column("Energy", ENERGY, (*_NAMES, *_LONGER_NAMES, "kWh", "MWh", "ऊर्जा", "उत्पादन", "खपत", "শক্তি", "উৎপাদন"))
_ENOUGH_TO_TELL = 24  # rows, from which a pattern is no accident


def read_meter(content: bytes) -> Series:
    """Raises InputError with every faulty cell. Missing and repeated blocks are no fault here: they are reported."""
    table = read_table(content, [_DAY, *_CLOCKS, _ENERGY, UNIT], joins_sheets=True)
    dated = next((column for column in (_DAY, _STAMP, _START, _TIME, _END, _SLOT) if column in table.headings), None)
    if dated is None:
        raise InputError.at(
            "", "There is no Timestamp column. Give one, or a Date column with a Block column of 1 to 96."
        )
    clock = _clock(table, dated)
    energy = EnergyReader(table, _ENERGY)
    times = [when for row in table.rows if (when := _when(table, row, dated, clock))]
    readings = [kwh for row in table.rows if (kwh := energy.exact_kwh(row)) is not None]
    table.raise_problems()
    _refuse_running_totals(table, readings)
    warn_of_titles(table, _QUALIFYING)
    if zoned := next((each for each in table.headings.values() if each.unit.lower() in ("utc", "gmt")), None):
        raise InputError.at(zoned.address, "Give the times in Indian time, or end each with its zone, like 18:30Z.")

    blocks, series, marks_ends = _blocks(times), Series(), False
    if not any(when.is_start for when in times):
        _refuse_longer_steps(table.headings[clock].address, blocks)
        marks_ends = clock is _END or _marks_ends(times, blocks)
        if marks_ends and clock is not _END:
            series.notes.append("The day's times run on to midnight, so each is taken as the end of its block.")
    for row, kwh, block in zip(table.rows, readings, blocks, strict=True):
        series.add(block - marks_ends, kwh, row.place)
    _check_day_and_month(table, dated)
    check_totals(table, _ENERGY, energy.amount, lambda row: [getattr(row[dated], "day", None)])
    table.pass_on(lambda note: series.notes.append(str(note)), [_ENERGY])
    return series


def _check_day_and_month(table: Table, dated: Column[When]) -> None:
    """An Excel set to American dates makes 4 January of 01-04-2018, and leaves 13-04-2018 as text."""
    stored, typed = dict[date, Row](), set[int]()
    for row in table.rows:
        if (when := row[dated]) and when.day:
            if isinstance(table.cell(row, dated), str):
                typed.add(when.day)
            else:
                stored.setdefault(date.fromordinal(when.day), row)
    if not stored:  # all are text, which may have the month first
        stored, typed = {date.fromordinal(day): table.rows[0] for day in sorted(typed)}, set()
        if str(table.cell(table.rows[0], dated))[:4].isdecimal():
            return
    if any(day.day > 12 for day in stored):
        return
    swapped = {day: day.replace(month=day.day, day=day.month) for day in stored}
    as_they_are, if_swapped = (_runs(typed.union(map(date.toordinal, days))) for days in (stored, swapped.values()))
    if if_swapped < as_they_are:
        day = next(day for day in stored if swapped[day] != day)
        seen = (
            f"The day and the month look swapped: this is {written(day)}, and may be meant as {written(swapped[day])}."
        )
        message = f"{seen} Write the dates like {swapped[day]}, and upload the file again."
        if typed:
            raise InputError.at(table.address(stored[day], dated), message)
        table.warn(stored[day], dated, message)


def _runs(days: set[int]) -> int:
    return sum(day - 1 not in days for day in days)


def _clock(table: Table, dated: Column[When]) -> Column[When]:
    """The column that tells the time of day. Beside whole timestamps, a block number is only a label."""
    if dated is not _DAY and any((when := row[dated]) and when.quarter for row in table.rows):
        return dated
    return next((column for column in _CLOCKS if column in table.headings and column is not dated), dated)


def _when(table: Table, row: Row, dated: Column[When], clock: Column[When]) -> When | None:
    day, time = row[dated], row[clock]
    if day is None or time is None:
        for column in {dated, clock}:
            if table.cell(row, column) is None:
                table.report(row, column, f"This cell is blank. Fill in the {column.name} column.")
    elif time.day:
        return time
    elif day.day:
        return When(day.day, time.quarter, time.is_start)
    else:
        table.report(row, dated, "This is a time with no date. Give the date in a Date column.")
    return None


def _blocks(times: Sequence[When]) -> list[int]:
    """The midnight that follows 23:45 is the next block, though meters often leave it under the day that it ends."""
    blocks = [(when.day or 0) * BLOCKS_A_DAY + when.quarter for when in times]
    opened: set[int | None] = set()
    for index, when in enumerate(times):
        if index and times[index - 1].quarter == BLOCKS_A_DAY - 1 and not when.is_start:
            same_day = times[index - 1].day == when.day
            is_last = index + 1 == len(times) or times[index + 1].day != when.day
            if when.quarter == 0 and same_day and is_last and when.day not in opened:
                blocks[index] += BLOCKS_A_DAY
            elif when.quarter == BLOCKS_A_DAY and not same_day and not is_last:
                blocks[index] -= BLOCKS_A_DAY  # a column of times filled down from the day before
        if when.quarter == 0:
            opened.add(when.day)
    return blocks


def _marks_ends(times: Sequence[When], blocks: Sequence[int]) -> bool:
    first, last = min(blocks) % BLOCKS_A_DAY, max(blocks) % BLOCKS_A_DAY
    closes_a_day = any(block // BLOCKS_A_DAY != when.day for when, block in zip(times, blocks, strict=True))
    return first != 0 and (closes_a_day or (first, last) == (1, 0))


def _refuse_longer_steps(heading: str, blocks: Sequence[int]) -> None:
    if len(blocks) > 1 and not any(block % BLOCKS_A_DAY for block in blocks):
        raise InputError.at(heading, "These are dates with no time. Add a Block column of 1 to 96.")
    if len(blocks) >= _ENOUGH_TO_TELL and not any(block % 2 for block in blocks):
        raise InputError.at(heading, "These readings are 30 minutes or more apart. Give 15-minute readings.")


def _refuse_running_totals(table: Table, readings: Sequence[Decimal]) -> None:
    heading = table.headings[_ENERGY]
    if len(readings) < _ENOUGH_TO_TELL:
        return
    if 0 < readings[0] < readings[-1] and all(one <= following for one, following in pairwise(readings)):
        message = "These readings only rise, as a meter's register does. Give each block's own energy, headed Energy."
        if "reading" in heading.text.lower():
            raise InputError.at(heading.address, message)
        if readings[0] * len(readings) > 20 * (readings[-1] - readings[0]):  # unlike a solar plant's morning
            table.warnings.append(Problem(heading.address, message))
