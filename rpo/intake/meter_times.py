"""The ways that a meter file says which block a row is for."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

from core.sheets.reading.cells import Cell, CellError, quoted
from core.sheets.reading.dates import read_timestamp
from core.sheets.reading.numbers import read_number
from core.text import plain_figures
from core.years import EARLIEST_YEAR
from rpo.engine.set_off import BLOCKS_A_DAY

_TIME = r"(\d\d?)[:.](\d\d)(?::(\d\d))? ?(am|pm)?(?: ?hrs?\.?)?"
_CLOCK = re.compile(_TIME)
_SPAN = re.compile(rf"(?:(.+) )??{_TIME} ?(?:-|to) ?{_TIME}")
_MINUTES_A_DAY = 24 * 60


class When(NamedTuple):
    """`quarter` counts quarters of an hour from midnight, up to 96 for 24:00."""

    day: int | None  # its ordinal
    quarter: int
    is_start: bool = False  # for certain: a time alone may mark either end of its block


def read_time(cell: Cell, decimal_comma: bool = False) -> When:
    """A time or a span like 00:00-00:15, with its date if the cell has one."""
    if isinstance(cell, float) and 0 <= cell <= 1:  # a time that has lost its format
        return When(None, _quarter(timedelta(seconds=round(cell * 86_400)), cell))
    if isinstance(cell, datetime) and cell.year < EARLIEST_YEAR:  # a time filled down past midnight
        moment = cell + timedelta(milliseconds=500)
        return When(None, _quarter(_since_midnight(moment), cell))
    if isinstance(cell, str) and len(text := plain_figures(cell).lower()) <= 60:
        if clock := _CLOCK.fullmatch(text):
            return When(None, _quarter(_elapsed(cell, *clock.groups("")), cell))
        if span := _SPAN.fullmatch(text):
            start, end = _elapsed(cell, *span.groups("")[1:5]), _elapsed(cell, *span.groups("")[5:])
            if (end - start).seconds // 60 not in (14, 15):
                raise CellError(f"{quoted(cell)} is not 15 minutes long. Give 15-minute readings.")
            return When(read_timestamp(span[1]).toordinal() if span[1] else None, _quarter(start, cell), True)
    moment = read_timestamp(cell)
    return When(moment.toordinal(), _quarter(_since_midnight(moment), cell))


def read_block(cell: Cell, decimal_comma: bool = False) -> When:
    """A block's number or, since “Time block” heads either, its time."""
    try:
        number = read_number(cell, decimal_comma)
    except CellError:
        if isinstance(cell, datetime) or (isinstance(cell, str) and _CLOCK.search(plain_figures(cell))):
            return read_time(cell)
    else:
        if 1 <= number <= BLOCKS_A_DAY and number == int(number):
            return When(None, int(number) - 1, True)
    raise CellError(f"{quoted(cell)} is not a block. Give a whole number from 1 to 96, or a time like 00:00-00:15.")


def _since_midnight(moment: datetime) -> timedelta:
    return timedelta(seconds=moment.hour * 3600 + moment.minute * 60 + moment.second)


def _elapsed(cell: Cell, hour: str, minute: str, second: str, half: str) -> timedelta:
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    if int(minute) > 59 or hours * 60 + int(minute) > _MINUTES_A_DAY or (half and int(hour) > 12):
        raise CellError(f"{quoted(cell)} is not a time of day. Write it like 13:45.")
    return timedelta(hours=hours, minutes=int(minute), seconds=int(second or 0))


def _quarter(elapsed: timedelta, cell: Cell) -> int:
    quarter, rest = divmod(int(elapsed.total_seconds()), 15 * 60)
    if rest:
        raise CellError(f"{quoted(cell)} is not on a quarter of an hour. Give 15-minute readings.")
    return quarter
