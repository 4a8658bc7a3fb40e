"""The kinds of value that a case holds, each with its limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from pydantic import Field, GetCoreSchemaHandler, TypeAdapter, ValidationError, WithJsonSchema
from pydantic_core import core_schema

from core.errors import Problem
from core.schemas import FieldErrors, IsNumber, IsWhole, problems_of

MAX_LIFE_YEARS = 60

Steps = dict[int, float]
ByYear = float | Steps


@dataclass(frozen=True)
class About:
    """How an input is described to people. A rate below `doubtful_below` was probably typed as a fraction."""

    label: str
    unit: str = ""
    doubtful_below: float = 0


@dataclass(frozen=True)
class Stepped:
    """A number, or steps: {"1": 20, "11": 24} is 20 from year 1 and 24 from year 11."""

    each: Any

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self._read)

    @cached_property
    def _adapter(self) -> TypeAdapter[float]:
        return TypeAdapter(self.each)

    def _read(self, given: Any) -> ByYear:
        if not isinstance(given, Mapping):
            return self._number(given, "")
        steps = {_step_year(year): self._number(value, f"In year {year}: ") for year, value in given.items()}
        if 1 not in steps or len(steps) < len(given):
            raise ValueError("Steps must start at year 1, and name each year once.")
        return dict(sorted(steps.items())) if len(steps) > 1 else steps[1]

    def _number(self, given: Any, place: str) -> float:
        try:
            return self._adapter.validate_python(given)
        except ValidationError as error:
            raise FieldErrors(Problem("", place + problem.message) for problem in problems_of(error)) from None


def _step_year(given: Any) -> int:
    text = str(given).strip()
    if not (text.isdecimal() and 1 <= int(text) <= MAX_LIFE_YEARS):
        raise ValueError(f"A step is named by the year it starts in, from 1 to {MAX_LIFE_YEARS}, not “{given}”.")
    return int(text)


BY_YEAR_SCHEMA = WithJsonSchema(
    {"oneOf": [{"type": "number"}, {"type": "object", "additionalProperties": {"type": "number"}}]}
)

# The outer limits keep every result finite. They are far beyond any real plant.
Amount = Annotated[float, Field(ge=0, le=1e9), IsNumber]
PositiveAmount = Annotated[float, Field(ge=1e-6, le=1e9), IsNumber]
Percent = Annotated[float, Field(ge=0, le=100), IsNumber]
PartPercent = Annotated[float, Field(ge=0, le=99), IsNumber]
Escalation = Annotated[float, Field(ge=-50, le=100), IsNumber]
Months = Annotated[float, Field(ge=0, le=12), IsNumber]
Years = Annotated[int, Field(ge=1, le=MAX_LIFE_YEARS), IsWhole]
Cuf = Annotated[float, Field(ge=0.01, le=100), IsNumber]
Factors = Annotated[list[Annotated[float, Field(ge=0, le=2), IsNumber]], Field(min_length=1, max_length=MAX_LIFE_YEARS)]
