"""A bank rate or a price index, with one value a month or, for a bank rate, one from each day on which it changed."""

import re
from bisect import bisect
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import (
    Field,
    PlainSerializer,
    PlainValidator,
    TypeAdapter,
    ValidationInfo,
    WithJsonSchema,
    field_serializer,
)

from core.errors import InputError, Problem
from core.schemas import Day, IsNumber, Line, Note, Schema, Slug
from core.units import to_decimal, trimmed
from core.years import EARLIEST_YEAR, LATEST_YEAR, add_months, written


def _month(given: Any) -> date:
    match = re.fullmatch(r"(\d{4})-(\d\d)(-01)?", str(given).strip())
    if not (match and EARLIEST_YEAR <= int(match[1]) <= LATEST_YEAR and 1 <= int(match[2]) <= 12):
        raise ValueError(f"“{given}” is not a month. Write it like 2018-04.")
    return date(int(match[1]), int(match[2]), 1)


Month = Annotated[
    date,
    PlainValidator(_month),
    PlainSerializer(lambda month: f"{month:%Y-%m}"),
    WithJsonSchema({"type": "string", "pattern": r"^\d{4}-\d{2}$"}),
]

DAILY = "daily_bank_rate"
MOST_VALUES = 20_000
_DAY = TypeAdapter[date](Day)


def _period(given: Any, info: ValidationInfo) -> date:
    return _DAY.validate_python(given) if info.data.get("kind") == DAILY else _month(given)


Period = Annotated[date, PlainValidator(_period), WithJsonSchema({"type": "string"})]


def period_key(day: date, *, daily: bool) -> str:
    """How a file, the API and the audit trail name a value."""
    return day.isoformat() if daily else f"{day:%Y-%m}"


def period_in_words(day: date, *, daily: bool) -> str:
    return written(day) if daily else f"{day:%B %Y}"


class SeriesDetails(Schema):
    slug: Slug
    name: Line
    kind: Literal["bank_rate", "price_index", "daily_bank_rate"]
    source: Note = ""

    @property
    def is_daily(self) -> bool:
        return self.kind == DAILY


class SeriesFile(SeriesDetails):
    """`values` are by month, like 2018-04. A `daily_bank_rate` has them by day, and each holds until the next."""

    values: dict[Period, Annotated[float, Field(ge=1e-6, lt=1e6), IsNumber]] = {}

    @field_serializer("values")
    def _by_period(self, values: dict[date, float]) -> dict[str, float]:
        return {period_key(day, daily=self.is_daily): value for day, value in values.items()}

    def problems(self) -> Iterator[Problem]:
        if len(self.values) > MOST_VALUES:
            yield Problem("values", f"A series holds at most {MOST_VALUES:,} values. Give only the days of a change.")
        for day, value in self.values.items():
            if self.kind != "price_index" and not 1 <= value <= 50:
                yield Problem(
                    f"values.{period_key(day, daily=self.is_daily)}",
                    "Give a bank rate in percent, between 1 and 50: 8.15, not 0.0815.",
                )

    @cached_property
    def _days(self) -> list[date]:
        return sorted(self.values)

    def value_for(self, day: date) -> float | None:
        """A daily rate is known for every day from its first entry to its last."""
        if self.is_daily and self._days and self._days[0] <= day <= self._days[-1]:
            day = self._days[bisect(self._days, day) - 1]
        return self.values.get(day)

    def mean(self, first: date, months: int) -> tuple[Decimal, str]:
        """The mean of some months, and a line that shows it."""
        wanted = [add_months(first, step) for step in range(months)]
        span = f"{first:%B %Y} to {wanted[-1]:%B %Y}"
        if missing := [month for month in wanted if month not in self.values]:
            gap = span if missing == wanted and months > 1 else ", ".join(f"{month:%B %Y}" for month in missing)
            raise InputError.at("", f"{self.name} has no value for {gap}. Staff enter it under Rates and indices.")
        values = [to_decimal(self.values[month]) for month in wanted]
        mean = sum(values, Decimal(0)) / months
        return mean, f"{self.name}, {span}: the mean of {', '.join(map(trimmed, values))} is {trimmed(mean, 4)}."

    def mean_over_days(self, first: date, last: date) -> tuple[Decimal, str]:
        """Each rate weighted by the days for which it held, both ends included, and a line that shows it."""
        span, days = f"{written(first)} to {written(last)}", self._days
        # Past the last entry nobody has said that the rate stood still, so it is not assumed.
        if ends := [day for day in (first, last) if self.value_for(day) is None]:
            raise InputError.at(
                "",
                f"{self.name} does not cover {span}. Staff enter the rate in force on "
                f"{' and on '.join(map(written, ends))}, even if it did not change that day, and every change in the "
                "span, under Rates and indices.",
            )
        held: list[tuple[float, int]] = []
        for day, following in zip(days, [*days[1:], date.max], strict=True):
            if (count := (min(following, last + timedelta(1)) - max(day, first)).days) > 0:
                if held and held[-1][0] == self.values[day]:
                    count += held.pop()[1]
                held.append((self.values[day], count))
        mean = sum((to_decimal(rate) * count for rate, count in held), Decimal(0)) / ((last - first).days + 1)
        parts = ", ".join(f"{trimmed(rate)} for {count} day{'s' * (count > 1)}" for rate, count in held)
        # A rate that was entered long before may hide a change that nobody entered.
        since = days[bisect(days, first) - 1]
        age = f" The first of these dates from {written(since)}." if since < first else ""
        return mean, f"{self.name}, {span}: the mean of {parts} is {trimmed(mean, 4)}.{age}"
