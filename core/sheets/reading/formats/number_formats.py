"""What a number in an Excel workbook means. Only its format tells a date or a percentage from a plain figure."""

import re
from datetime import datetime
from enum import Enum, auto

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from core.sheets.reading.cells import SECONDS_A_DAY, Cell, Fault, Percent, Yearless, clock_cell

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general')
_REGIONAL_DATES = {*range(27, 37), *range(50, 59)}  # built in, but spelt differently in each locale


class Meaning(Enum):
    PLAIN = auto()
    PERCENT = auto()
    DATE = auto()
    YEARLESS = auto()


def meaning_of(format_id: int, custom: dict[int, str]) -> Meaning:
    code = custom.get(format_id) or BUILTIN_FORMATS.get(format_id)
    if code is None:
        return Meaning.DATE if format_id in _REGIONAL_DATES else Meaning.PLAIN
    code = _LITERALS.sub("", code[:255].lower()).partition(";")[0]
    if "%" in code:
        return Meaning.PERCENT
    if "d" in code and "y" not in code:
        return Meaning.YEARLESS
    return Meaning.DATE if re.search("[mhys]", code) else Meaning.PLAIN


def number_cell(value: float, meaning: Meaning, *, from_1904: bool) -> Cell:
    if meaning is Meaning.PLAIN:
        return value
    if meaning is Meaning.PERCENT:
        return Percent(value)
    if 0 <= value < 1.00001:
        return clock_cell(value * SECONDS_A_DAY)
    try:
        moment = from_excel(value, MAC_EPOCH if from_1904 else WINDOWS_EPOCH)
    except (OverflowError, ValueError):
        return Fault("This cell is formatted as a date but does not hold one. Change its format or its value.")
    if not isinstance(moment, datetime):
        return str(moment)
    return Yearless(moment) if meaning is Meaning.YEARLESS else moment
