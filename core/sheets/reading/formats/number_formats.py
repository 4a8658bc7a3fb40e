"""What a number in a workbook means. Only its format tells a date or a percentage from a plain figure."""

import re
from datetime import datetime
from enum import Enum, auto
from functools import lru_cache

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

from core.sheets.reading.cells import SECONDS_A_DAY, Cell, Fault, Percent, Suffixed, Yearless, as_text, clock_cell
from core.sheets.reading.formats.format_codes import MAX_CODE, Section, sections_of, text_section_of

_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm|(?<=s)[.,]0+')
_REGIONAL_DATES = {*range(27, 37), *range(50, 59)}  # built in, but spelt differently in each locale
_NAMED = {  # as Excel's XML and web pages spell them
    "general number": "General",
    "general date": "yyyy-mm-dd hh:mm",
    "long date": "d mmmm yyyy",
    "medium date": "dd-mmm-yy",
    "short date": "yyyy-mm-dd",
    "long time": "h:mm:ss",
    "medium time": "h:mm",
    "short time": "h:mm",
    "currency": "#,##0.00",
    "euro currency": "#,##0.00",
    "fixed": "0.00",
    "standard": "#,##0.00",
    "percent": "0.00%",
    "scientific": "0.00E+00",
    "yes/no": '"Yes";"Yes";"No"',
    "true/false": '"TRUE";"TRUE";"FALSE"',
    "on/off": '"On";"On";"Off"',
}
_TRUTHS = {1.0: ("yes", "true", "on"), 0.0: ("no", "false", "off")}
_FIGURE = re.compile(r"-?[0,.]*+[1-9][\d,.]*")
_DUST = 1e-9  # what floating point leaves of a sum that should be zero
_CLOCK = re.compile(r"(?:P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)|(?:T?()(\d+):(\d\d)(?::([\d.]+))?Z?)")


class Meaning(Enum):
    PLAIN = auto()
    PERCENT = auto()
    DATE = auto()
    YEARLESS = auto()


class NumberFormat:
    """Turns a stored number into the cell that the filer sees."""

    def __init__(self, code: str) -> None:
        self.code = _NAMED.get(code.lower(), code)
        self.meaning = _meaning(self.code)
        self._sections = [] if self.meaning in (Meaning.DATE, Meaning.YEARLESS) else sections_of(self.code)
        self._is_conditional = any(section.condition for section in self._sections)
        self._words = {id(section): section.words for section in self._sections}
        self._misleading = {id(each) for each in self._sections if each.power or each.percents > 1 or each.adds_digits}
        text = text_section_of(self.code)
        self._for_text = text if text and (text.words or not text.has_digits) else None
        # For speed: whether a positive number is just itself.
        self._is_bare = bool(self._sections) and all(
            each.has_digits and not (each.words or id(each) in self._misleading or "%" in each.before + each.after)
            for each in (self._sections if self._is_conditional else self._sections[:1])
        )

    def cell(self, value: float, from_1904: bool = False) -> Cell:
        if self._is_bare and value > 0:
            return value
        if not self._sections:
            return number_cell(value, self.meaning, from_1904=from_1904)
        if (section := self._section(value)) is None:
            return value
        if not section.has_digits:
            if section.before.lower() in _TRUTHS.get(value, ()):
                return section.before
            if abs(value) > _DUST:
                return self._fault(section.shown(value), value)
            return number_cell(value, self.meaning, from_1904=from_1904)
        if value and id(section) in self._misleading:
            return self._fault(section.shown(value if self._keeps_sign(section) else abs(value)), value)
        if value < -_DUST and not self._keeps_sign(section) and not self._marks_minus(section):
            return self._fault(section.shown(-value), value)
        if section.percents:
            return Percent(value)
        if "%" in section.before + section.after:  # only a letter, so the figure is already in hundredths
            return Percent(value / 100)
        return Suffixed(value, words) if (words := self._words[id(section)]) else value

    def typed(self, cell: Cell) -> Cell:
        """A figure that is stored as text can be hidden, or given a unit, as a number can."""
        if not (self._for_text and isinstance(cell, str) and _FIGURE.fullmatch(cell)):
            return cell
        if self._for_text.has_digits:
            return f"{cell} {self._for_text.words}"
        return self._fault(self._for_text.shown(0), cell)

    def dated(self, moment: datetime) -> Cell:
        """For a file that stores a date as such."""
        if self._sections and not self._sections[0].has_digits and not self._is_conditional:
            return self._fault(self._sections[0].shown(1), moment)
        return Yearless(moment) if self.meaning is Meaning.YEARLESS else moment

    def _section(self, value: float) -> Section | None:
        sections = self._sections
        if self._is_conditional:
            if len(sections) == 3 and not sections[1].condition and not sections[0].holds(value):
                return sections[1 if value < 0 else 2]
            return next((section for section in sections if section.holds(value)), None)
        if value < 0 and len(sections) > 1:
            return sections[1]
        return sections[2] if value == 0 and len(sections) > 2 else sections[0]

    def _keeps_sign(self, section: Section) -> bool:
        return self._is_conditional or section is self._sections[0]

    def _marks_minus(self, section: Section) -> bool:
        first = self._sections[0]
        return section.is_coloured or (section.before + section.after).split() != (first.before + first.after).split()

    def _fault(self, shown: str, stored: Cell) -> Fault:
        return misshown(f"The format {self.code[:60]} makes this cell show", shown, stored)


def misshown(lead: str, shown: str, stored: Cell) -> Fault:
    return Fault(
        f"{lead} {f'“{shown[:40]}”' if shown else 'nothing'}, but it holds {as_text(stored)[:40]}. "
        "Format it as General and type the figure that you mean."
    )


def format_of(code: str) -> NumberFormat:
    return _format_of(code[:MAX_CODE])


_format_of = lru_cache(maxsize=1_000)(NumberFormat)


def code_of(format_id: int, custom: dict[int, str]) -> str:
    code = custom.get(format_id) or BUILTIN_FORMATS.get(format_id)
    return code or ("yyyy-mm-dd" if format_id in _REGIONAL_DATES else "General")


def meaning_of(format_id: int, custom: dict[int, str]) -> Meaning:
    return format_of(code_of(format_id, custom)).meaning


def _meaning(code: str) -> Meaning:
    code = _LITERALS.sub("", code.lower()).partition(";")[0]
    if "%" in code:
        return Meaning.PERCENT
    if re.search("[0#?]", code) or not re.search("[dmhys]", code):
        return Meaning.PLAIN
    shows_month = "mmm" in code or not re.search("[hs]|\\[m", code)
    return Meaning.YEARLESS if ("d" in code or shows_month) and not re.search("[ye]|bb", code) else Meaning.DATE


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


def iso_cell(text: str, shown_as: NumberFormat) -> Cell | None:
    """A date, a time or a duration in ISO 8601, or None if the text is not one."""
    try:
        if clock := _CLOCK.fullmatch(text):
            days, hours, minutes, seconds = (
                float(part or 0) for part in clock.groups()[0 if text[0] == "P" else 4 :][:4]
            )
            return clock_cell(days * SECONDS_A_DAY + hours * 3600 + minutes * 60 + seconds)
        moment = datetime.fromisoformat(text).replace(tzinfo=None)
    except (ValueError, OverflowError):
        return None
    if (moment.year, moment.month) == (1899, 12) and moment.day >= 30:  # the day that a bare time is given
        return clock_cell(moment.hour * 3600 + moment.minute * 60 + moment.second + moment.microsecond / 1e6)
    return shown_as.dated(moment)
