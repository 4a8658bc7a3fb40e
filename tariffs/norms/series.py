"""A bank rate or a price index, with one value a month."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema

from core.errors import InputError, Problem
from core.schemas import IsNumber, Line, Note, Schema, Slug
from core.units import to_decimal, trimmed
from core.years import EARLIEST_YEAR, LATEST_YEAR, add_months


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


class SeriesDetails(Schema):
    slug: Slug
    name: Line
    kind: Literal["bank_rate", "price_index"]
    source: Note = ""


class SeriesFile(SeriesDetails):
    values: dict[Month, Annotated[float, Field(ge=1e-6, lt=1e6), IsNumber]] = {}

    def problems(self) -> Iterator[Problem]:
        for month, value in self.values.items():
            if self.kind == "bank_rate" and not 1 <= value <= 50:
                yield Problem(
                    f"values.{month:%Y-%m}", "Give a bank rate in percent, between 1 and 50: 8.15, not 0.0815."
                )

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
