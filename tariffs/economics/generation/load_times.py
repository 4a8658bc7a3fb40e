"""Finding gaps and repeats in the times of a series of loads."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from core.sheets.reading.cells import Cell, CellError, as_text
from core.sheets.reading.dates import read_timestamp
from core.text import plain_figures

_MINUTES_A_DAY = 24 * 60
_NUMBER = re.compile(r"\d{1,5}")
# A time, or the start of a span like 13:00-14:00.
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::00)? ?(am|pm)?(?: ?(?:-|to) ?\d.*)?")
_ADVICE = "To use the loads as they are, remove the dates and times."


class When(NamedTuple):
    """What a row's cells say, where they say it. `day` is an ordinal, and `number` that of an hour or a block."""

    day: int | None = None
    minute: int | None = None
    number: int | None = None


def read_when(cells: Sequence[Cell]) -> When:
    """`cells` run from the date to the hour, and a later one has the last word."""
    when = When()
    for cell in cells:
        text = plain_figures(as_text(cell)).lower()
        if _NUMBER.fullmatch(text):
            when = when._replace(number=int(text))
        elif clock := _CLOCK.fullmatch(text):
            hour = int(clock[1]) % 12 + 12 * (clock[3] == "pm") if clock[3] else int(clock[1])
            when = when._replace(minute=hour * 60 + int(clock[2]))
        else:
            try:
                moment = read_timestamp(cell)
            except CellError:
                return When()
            when = when._replace(day=moment.toordinal(), minute=moment.hour * 60 + moment.minute or None)
    return when


def _positions(times: Sequence[When]) -> list[int]:
    """Each row's place on one scale of time, or nothing if the rows do not all give theirs in the same way."""
    if When() in times or len({(each.day is None, each.number is None) for each in times}) != 1:
        return []
    if times[0].number is None or any(each.minute for each in times):
        return [(each.day or 0) * _MINUTES_A_DAY + (each.minute or 0) for each in times]
    numbers = [each.number or 0 for each in times]
    a_day = max(numbers) - min(numbers) + 1
    if a_day > len(times) / len({each.day for each in times}) * 2:  # they run on through the year
        return numbers
    return [(each.day or 0) * a_day + number for each, number in zip(times, numbers, strict=True)]


def gaps_and_repeats(times: dict[int, When]) -> Iterator[tuple[int, str]]:
    """By row number, in any order of rows. The usual step is taken from the series itself."""
    placed = sorted(zip(_positions(list(times.values())), times, strict=False))
    steps = Counter(later - earlier for (earlier, _), (later, _) in pairwise(placed))
    # Where most labels recur, like hours 1 to 24 with no date, they do not name a time.
    if steps.pop(0, 0) * 2 >= len(placed):
        return
    usual = min(steps, key=lambda step: (-steps[step], step), default=0)
    for (earlier, before), (later, row) in pairwise(placed):
        count, is_off = divmod(later - earlier, usual)
        if is_off:
            yield row, f"The time from row {before} to this one differs from the usual step. Check both. {_ADVICE}"
        elif not count:
            yield row, f"This is the same time as in row {before}. Correct it, or remove one of the rows."
        elif count > 1:
            missing = "1 load is" if count == 2 else f"{count - 1} loads are"
            yield row, f"{missing} missing between row {before} and this one. Fill the gap. {_ADVICE}"
