"""Reading an uploaded series: a bank rate or a price index by month, or a bank rate by day."""

from datetime import date
from decimal import Decimal

from core.errors import InputError
from core.sheets.reading import DATE, MONTH, NUMBER, PERCENTAGE, Column, Row, Warn, read_table
from core.sheets.reading.numbers import is_percentage
from core.units import round_half_up, trimmed
from tariffs.norms.series import period_in_words

PLACES = 6
MAX_RATE = 100
INDEX_LIMIT = 1_000_000

_MONTH_NAMES = ("Date", "Period", "Months", "Month and year", "Month/Year", "Year/Month", "Effective date")
_VALUE_NAMES = ("Rate", "Index", "Index value", "Price index", "WPI", "CPI", "MCLR", "Base rate", "Bank rate")
_MONTH = Column("Month", MONTH, (*_MONTH_NAMES, "माह", "महीना", "मास", "दिनांक", "মাস", "তারিখ"))
_DAY_NAMES = ("Day", "Effective date", "Effective from", "With effect from", "w.e.f.", "From", "From date")
_DAY = Column("Date", DATE, (*_DAY_NAMES, "दिनांक", "तारीख", "তারিখ"))
_RATE = Column("Value", PERCENTAGE, (*_VALUE_NAMES, "Interest rate", "मान", "दर", "মান", "হার"))
_INDEX = Column("Value", NUMBER, (*_VALUE_NAMES, "मान", "सूचकांक", "মান", "সূচক"))


def read_series(content: bytes, *, percent: bool, warn: Warn | None = None, daily: bool = False) -> dict[date, Decimal]:
    """The value for each day, or for the first of each month, earliest first. Raises InputError with every fault."""
    when, column = _DAY if daily else _MONTH, _RATE if percent else _INDEX
    table = read_table(content, [when, column], joins_sheets=True)
    heading = table.headings[column]
    if not percent and heading.unit.startswith("%"):
        raise InputError.at(heading.address, "This column is in percent. Upload the index itself, like 117.3.")

    found: dict[date, tuple[Decimal, Row]] = {}
    for row in table.rows:
        day, value = row[when], row[column]
        if value is None:
            continue
        if value != (rounded := round_half_up(value, PLACES)):
            value = rounded
        fault = _rate_fault(value, marked=is_percentage(table.cell(row, column))) if percent else _index_fault(value)
        if fault:
            table.report(row, column, fault)
        elif day:
            earlier, earlier_row = found.setdefault(day, (value, row))
            if value != earlier:
                table.report(
                    row,
                    column,
                    f"{period_in_words(day, daily=daily)} is given as {trimmed(value)} in {table.address(row, column)} "
                    f"and as {trimmed(earlier)} in {table.address(earlier_row, column)}. "
                    f"Keep one value for each {when.name.lower()}.",
                )
    table.raise_problems()
    table.pass_on(warn)
    return {day: found[day][0] for day in sorted(found)}


def _rate_fault(value: Decimal, *, marked: bool) -> str:
    if not 0 < value <= MAX_RATE:
        return f"A rate must be more than 0 and at most {MAX_RATE}, not {trimmed(value)}%. Type it like 8.15."
    if value < 1 and not marked:
        return (
            f"{trimmed(value)} looks like a fraction. For {trimmed(value * 100)}%, type {trimmed(value * 100)}. "
            f"If the rate really is below 1%, type {trimmed(value)}% with the sign."
        )
    return ""


def _index_fault(value: Decimal) -> str:
    if 0 < value < INDEX_LIMIT:
        return ""
    return f"An index must be more than 0 and below {trimmed(INDEX_LIMIT)}, not {trimmed(value)}. Check the figure."
