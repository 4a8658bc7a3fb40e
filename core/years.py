"""Financial years (1 April to 31 March, written 2018-19) and dates of legal effect."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

INDIA = ZoneInfo("Asia/Kolkata")
EARLIEST_YEAR, LATEST_YEAR = 1950, 2199

_pretended: ContextVar[datetime | None] = ContextVar("pretended", default=None)


def legal_date(moment: datetime) -> date:
    return moment.astimezone(INDIA).date()


def now() -> datetime:
    return _pretended.get() or datetime.now(INDIA)


def today() -> date:
    return legal_date(now())


@contextmanager
def as_if(moment: date) -> Iterator[None]:
    """Act at another time, to give the demonstration a past. A date alone means 11 in the morning."""
    token = _pretended.set(moment if isinstance(moment, datetime) else datetime.combine(moment, time(11), INDIA))
    try:
        yield
    finally:
        _pretended.reset(token)


def written(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def add_months(day: date, months: int) -> date:
    """The first day of the month that lies `months` after the month of `day`."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, 1)


@dataclass(frozen=True, order=True)
class FinancialYear:
    start_year: int

    @classmethod
    def parse(cls, text: str) -> "FinancialYear":
        match = re.fullmatch(r"(?:FY\s*)?(\d{4})\s*[-–/]\s*(\d{2}|\d{4})", text.strip(), re.IGNORECASE)
        if match and EARLIEST_YEAR <= int(match[1]) <= LATEST_YEAR and str(int(match[1]) + 1).endswith(match[2]):
            return cls(int(match[1]))
        raise ValueError(f"“{text}” is not a financial year. Write it like 2018-19.")

    @classmethod
    def of(cls, day: date) -> "FinancialYear":
        return cls(day.year if day.month >= 4 else day.year - 1)

    @classmethod
    def current(cls) -> "FinancialYear":
        return cls.of(today())

    @property
    def first_day(self) -> date:
        return date(self.start_year, 4, 1)

    @property
    def last_day(self) -> date:
        return date(self.start_year + 1, 3, 31)

    def end_of_month(self, month: int) -> date:
        return add_months(self.first_day, (month - 4) % 12 + 1) - timedelta(1)

    def shifted(self, years: int) -> "FinancialYear":
        return FinancialYear(self.start_year + years)

    def years_since(self, earlier: "FinancialYear") -> int:
        return self.start_year - earlier.start_year

    def through(self, last: "FinancialYear") -> Iterator["FinancialYear"]:
        return map(FinancialYear, range(self.start_year, last.start_year + 1))

    def __str__(self) -> str:
        return f"{self.start_year}-{(self.start_year + 1) % 100:02d}"
