"""Reading an uploaded monthly series: a bank rate or a price index."""

from datetime import date
from decimal import Decimal

from core.errors import InputError
from core.sheets.reading import MONTH, NUMBER, PERCENTAGE, Column, Row, Warn, read_table
from core.sheets.reading.numbers import is_percentage
from core.units import round_half_up, trimmed

PLACES = 6
MAX_RATE = 100
INDEX_LIMIT = 1_000_000

_MONTH_NAMES = ("Date", "Period", "Months", "Month and year", "Month/Year", "Year/Month", "Effective date")
_VALUE_NAMES = ("Rate", "Index", "Index value", "Price index", "WPI", "CPI", "MCLR", "Base rate", "Bank rate")
_MONTH = Column("Month", MONTH, (*_MONTH_NAMES, "माह", "महीना", "मास", "दिनांक", "মাস", "তারিখ"))
_RATE = Column("Value", PERCENTAGE, (*_VALUE_NAMES, "Interest rate", "मान", "दर", "মান", "হার"))
_INDEX = Column("Value", NUMBER, (*_VALUE_NAMES, "मान", "सूचकांक", "মান", "সূচক"))


def read_series(content: bytes, *, percent: bool, warn: Warn | None = None) -> dict[date, Decimal]:
    """The value for the first day of each month, earliest first. Raises InputError with every faulty cell."""
    column = _RATE if percent else _INDEX
    table = read_table(content, [_MONTH, column], joins_sheets=True)
    heading = table.headings[column]
    if not percent and heading.unit.startswith("%"):
        raise InputError.at(heading.address, "This column is in percent. Upload the index itself, like 117.3.")

    found: dict[date, tuple[Decimal, Row]] = {}
    for row in table.rows:
        month, value = row[_MONTH], row[column]
        if value is None:
            continue
        if value != (rounded := round_half_up(value, PLACES)):
            value = rounded
        fault = _rate_fault(value, marked=is_percentage(table.cell(row, column))) if percent else _index_fault(value)
        if fault:
            table.report(row, column, fault)
        elif month:
            earlier, earlier_row = found.setdefault(month, (value, row))
            if value != earlier:
                table.report(
                    row,
                    column,
                    f"{month:%B %Y} is given as {trimmed(value)} in {table.address(row, column)} and as "
                    f"{trimmed(earlier)} in {table.address(earlier_row, column)}. Keep one value for each month.",
                )
    table.raise_problems()
    table.pass_on(warn)
    return {month: found[month][0] for month in sorted(found)}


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
