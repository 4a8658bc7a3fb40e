"""The periods that returns are filed for, and when each falls due."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator, WithJsonSchema

from core.years import FinancialYear, add_months
from rpo.engine.law import Rules

WHOLE_YEAR = 0
QUARTERS = (1, 2, 3, 4)


@dataclass(frozen=True, order=True)
class Period:
    """A quarter, written 2018-19:Q1, or a whole financial year."""

    year: FinancialYear
    quarter: int = WHOLE_YEAR

    @classmethod
    def parse(cls, text: str) -> "Period":
        match = re.fullmatch(r"(.+?)(?:[: ]+Q([1-4]))?", text.strip(), re.IGNORECASE)
        try:
            return cls(FinancialYear.parse(match[1] if match else ""), int(match[2] or 0) if match else 0)
        except ValueError:
            raise ValueError(f"“{text}” is not a period. Write it like 2018-19:Q1, or 2018-19 for a year.") from None

    @classmethod
    def quarter_of(cls, day: date) -> "Period":
        return cls(FinancialYear.of(day), (day.month - 4) % 12 // 3 + 1)

    @classmethod
    def last_ended(cls, day: date) -> "Period":
        return cls.quarter_of(cls.quarter_of(day).first_day - timedelta(1))

    @cached_property
    def first_day(self) -> date:
        return add_months(self.year.first_day, 3 * max(self.quarter - 1, 0))

    @cached_property
    def last_day(self) -> date:
        return add_months(self.first_day, 3 if self.quarter else 12) - timedelta(1)

    @property
    def label(self) -> str:
        return f"Q{self.quarter} of {self.year}" if self.quarter else str(self.year)

    @property
    def slug(self) -> str:
        return str(self).replace(":", "-").lower()

    def months(self, since: date = date.min, until: date | None = None) -> list[date]:
        """The first day of each of its months that an entity is obligated in."""
        every = (add_months(self.first_day, step) for step in range(3 if self.quarter else 12))
        return [month for month in every if since.replace(day=1) <= month <= (until or date.max)]

    def usual_due_date(self, rules: Rules) -> date:
        """Quarters filed by choice are due only when the year's return would be."""
        if self.quarter and rules.files_quarterly:
            return self.last_day + timedelta(rules.regime.days_after_quarter)
        return self.year.last_day + timedelta(rules.regime.days_after_year)

    def __str__(self) -> str:
        return f"{self.year}:Q{self.quarter}" if self.quarter else str(self.year)


PeriodText = Annotated[
    Period,
    PlainValidator(lambda value: Period.parse(str(value))),
    PlainSerializer(str),
    WithJsonSchema({"type": "string", "pattern": r"^\d{4}-\d{2}(:Q[1-4])?$"}),
]
