"""A month, as a line stores it: 2018-04."""

from datetime import date
from functools import cache
from typing import Annotated, Any

from pydantic import BeforeValidator

from core.sheets.reading.cells import CellError
from core.sheets.reading.dates import read_month


def first_day_of(month: str) -> date:
    return date.fromisoformat(f"{month}-01")


@cache
def month_name(month: str) -> str:
    return f"{first_day_of(month):%B %Y}"


def _month(value: Any) -> str:
    try:
        return f"{read_month(str(value)):%Y-%m}"
    except CellError as error:
        raise ValueError(str(error)) from None


Month = Annotated[str, BeforeValidator(_month)]
