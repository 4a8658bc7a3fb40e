"""Reading months, dates and times. The day comes before the month, and nothing doubtful is guessed."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from core.sheets.reading.cells import Cell, CellError, Yearless, as_text, quoted
from core.text import folded, plain_figures
from core.years import EARLIEST_YEAR, INDIA, LATEST_YEAR

_NAMES = (
    "january jan जनवरी জানুয়ারি জানুয়ারী",
    "february feb फरवरी फ़रवरी ফেব্রুয়ারি ফেব্রুয়ারী",
    "march mar मार्च মার্চ",
    "april apr अप्रैल अप्रेल এপ্রিল",
    "may मई মে",
    "june jun जून জুন",
    "july jul जुलाई জুলাই",
    "august aug अगस्त আগস্ট আগষ্ট অগাস্ট",
    "september sep sept सितंबर सितम्बर সেপ্টেম্বর",
    "october oct अक्टूबर अक्तूबर অক্টোবর",
    "november nov नवंबर नवम्बर নভেম্বর",
    "december dec दिसंबर दिसम्बर ডিসেম্বর",
)
MONTH_NAMES = {name: month for month, names in enumerate(_NAMES, 1) for name in names.split()}
_MONTHS = {folded(name): month for name, month in MONTH_NAMES.items()}
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
_WORD = re.compile(r"\d+|[^\d\s/.,'’-]+")
_CLOCK = re.compile(
    r"[ t](\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(am|pm)? ?(?:ist|(z|utc|gmt)|([+-])(\d\d):?(\d\d)?)?$",
)
_IN_FIGURES = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)\b")
_MAX_LENGTH = 60


def read_month(cell: Cell) -> date:
    """The first day of the month."""
    _refuse_yearless(cell, "April 2018")
    return _read(cell, "a month", "2018-04 or April 2018", needs_day=False).date().replace(day=1)


def read_date(cell: Cell) -> date:
    _refuse_yearless(cell, "1 April 2018")
    return _read(cell, "a date", "2018-04-01 or 1 April 2018", needs_day=True).date()


def _refuse_yearless(cell: Cell, example: str) -> None:
    if isinstance(cell, Yearless):
        raise CellError(
            f"{quoted(cell)} is stored as a day in {cell.moment.year}, which may not be the year you meant. "
            f"Type the year in full, like {example}."
        )


def read_timestamp(cell: Cell) -> datetime:
    """In Indian time, which is assumed unless the text gives an offset. 24:00 is the midnight that ends the day."""
    return _read(cell, "a date and time", "2018-04-01 13:45", needs_day=True)


def looks_month_first(cells: Iterable[Cell]) -> bool:
    """Whether these are like 04/01/2018 and 05/01/2018: days in January, or the firsts of months the American way."""
    matches = (_IN_FIGURES.match(plain_figures(cell)) for cell in cells if isinstance(cell, str))
    pairs = {(int(match[1]), int(match[2])) for match in matches if match}
    return len(pairs) > 1 and all(first <= 12 and second == 1 for first, second in pairs)


def look_like_years(cells: Iterable[Cell]) -> bool:
    """Such as 2009-10 and 2010-11, which could also be October and November."""
    found = [re.fullmatch(r"20(0\d|1[01])-(\d\d)", as_text(cell)) for cell in cells]
    return len(found) > 1 and all(each and int(each[1]) + 1 == int(each[2]) for each in found)


def _read(cell: Cell, noun: str, example: str, *, needs_day: bool) -> datetime:
    if isinstance(cell, Yearless):
        cell = cell.moment
    try:
        if isinstance(cell, datetime):
            # A time filled down a column drifts by fractions of a second.
            moment = (cell + timedelta(milliseconds=500)).replace(microsecond=0, tzinfo=INDIA)
        else:
            moment = _typed(as_text(cell), needs_day)
    except (ValueError, OverflowError):
        raise CellError(f"{quoted(cell)} is not {noun}. Write it like {example}.") from None
    except _DoubtError as doubt:
        raise CellError(f"{quoted(cell)} {doubt}. Write it like {example}.") from None
    if not EARLIEST_YEAR <= moment.year <= LATEST_YEAR:
        raise CellError(f"{quoted(cell)} is not between {EARLIEST_YEAR} and {LATEST_YEAR}. Write it like {example}.")
    return moment


class _DoubtError(Exception):
    """What keeps a date from having one reading."""


def _typed(text: str, needs_day: bool) -> datetime:
    if len(text) > _MAX_LENGTH:
        raise ValueError
    text, elapsed = plain_figures(text).lower(), timedelta()
    if clock := _CLOCK.search(text):
        text, elapsed = text[: clock.start()], _elapsed(clock)
    year, month, day = _fields(_WORD.findall(_ORDINAL.sub("", _WEEKDAY.sub("", text))))
    if needs_day and not day:
        raise _DoubtError("has no day")
    if len(year) not in (2, 4):
        raise ValueError
    century = 0 if len(year) == 4 else 2000 if int(year) < EARLIEST_YEAR % 100 else 1900
    return datetime(century + int(year), int(month), int(day or 1), tzinfo=INDIA) + elapsed


def _fields(words: list[str]) -> tuple[str, str, str]:
    """The year, the month, and the day or nothing."""
    # 4 stands for a year in full, 2 for a shorter number and M for the name of a month.
    shape = "".join("M" if not word.isdecimal() else str(max(len(word), 2)) for word in words)
    words = [word if word.isdecimal() else str(_MONTHS.get(folded(word), 0)) for word in words]
    match shape, words:
        case ("42" | "4M", [year, month]) | ("24" | "M4" | "M2", [month, year]):
            return year, month, ""
        case "224" | "222", [day, month, year] if int(day) <= 12 < int(month) <= 31:
            raise _DoubtError("has the month before the day, so the other dates may have too")
        case ("422" | "4M2", [year, month, day]) | ("224" | "222" | "2M4" | "2M2", [day, month, year]):
            return year, month, day
        case "M24", [month, day, year]:
            return year, month, day
        case "6" | "8", [digits] if digits.startswith(("19", "20", "21")):
            return digits[:4], digits[4:6], digits[6:]
        case "22" | "2M" | "M22", _ if "0" not in words:
            raise _DoubtError("could be read in more than one way")
        case "5", _:
            raise _DoubtError("is a plain number, perhaps a date that has lost its format")
    raise ValueError


def _elapsed(clock: re.Match[str]) -> timedelta:
    hour, minute, second = int(clock[1]), int(clock[2]), int(clock[3] or 0)
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0) or (clock[4] and hour > 12):
        raise ValueError
    if clock[4]:
        hour = hour % 12 + (12 if clock[4] == "pm" else 0)
    elapsed = timedelta(hours=hour, minutes=minute, seconds=second)
    if clock[5] or clock[6]:
        offset = timedelta(hours=int(clock[7] or 0), minutes=int(clock[8] or 0))
        elapsed += timedelta(hours=5, minutes=30) - (-offset if clock[6] == "-" else offset)
    return elapsed
