"""Checking data against a pydantic schema, with errors that name the key and the fix."""

import difflib
import math
import re
import reprlib
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    StringConstraints,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import ErrorDetails

from core.errors import InputError, Problem
from core.units import round_half_up, to_decimal, trimmed, ungrouped
from core.years import EARLIEST_YEAR, LATEST_YEAR, FinancialYear, today

MOST_PROBLEMS = 1000
_MOST_TO_READ = 100_000  # pydantic gives all its errors or none, at about 1 kB each


class FieldErrors(ValueError):
    """Raised in a validator to blame keys below the one being checked."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__("; ".join(map(str, self.problems)))


class Schema(BaseModel):
    """Immutable, and strict about unknown keys, so that a misspelt one is never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    def problems(self) -> Iterable[Problem]:
        """Override to check keys against each other, once each is valid alone."""
        return ()

    @model_validator(mode="after")
    def _raise_problems(self) -> Any:
        if found := list(self.problems()):
            raise FieldErrors(found)
        return self

    def to_data(self) -> dict[str, Any]:
        """Plain data that `parse` reads back, without the keys that are at their defaults."""
        return self.model_dump(mode="json", exclude_defaults=True)


S = TypeVar("S", bound=Schema)


def parse(schema: type[S], data: Any) -> S:
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        raise InputError(problems_of(error, schema)) from None


def parse_at(place: str, schema: type[S], data: Any) -> S:
    """Like `parse`, for data that sits under a key of something larger."""
    try:
        return parse(schema, data)
    except InputError as error:
        raise InputError(Problem(f"{place}.{each.field}".strip("."), each.message) for each in error.problems) from None


def parse_attributes(schema: type[S], record: object, **given: Any) -> S:
    """Read a schema off a database row whose columns have the same names. `given` supplies the rest."""
    read = {name: getattr(record, name) for name in schema.model_fields if name not in given and hasattr(record, name)}
    return parse(schema, read | given)


def columns_of(details: Schema, schema: type[Schema] | None = None) -> dict[str, Any]:
    """The reverse of `parse_attributes`: every key of `schema` as a value that its column can store."""
    return details.model_dump(mode="json", include=set((schema or type(details)).model_fields))


def problems_of(error: ValidationError, schema: type[Schema] | None = None) -> list[Problem]:
    if error.error_count() > _MOST_TO_READ:
        return [Problem("", f"This has {error.error_count():,} faults. Send a small part of it to see what they are.")]
    problems = []
    for details in error.errors(include_url=False)[:MOST_PROBLEMS]:
        # People count list entries from one.
        place = [str(part + 1 if isinstance(part, int) else part) for part in details["loc"] if part != "[key]"]
        cause = details.get("ctx", {}).get("error")
        if isinstance(cause, FieldErrors):
            problems += [Problem(".".join([*place, inner.field]).strip("."), inner.message) for inner in cause.problems]
        elif details["type"] == "extra_forbidden":
            problems.append(Problem(".".join(place), unknown_key(place[-1], _keys(schema) if schema else [])))
        else:
            problems.append(Problem(".".join(place), _message(details)))
    if (more := error.error_count() - MOST_PROBLEMS) > 0:
        problems.append(Problem("", f"And {more:,} more. Correct those above and try again."))
    return problems


def unknown_key(key: str, known: Iterable[str]) -> str:
    closest = difflib.get_close_matches(key.lower(), [name for name in known if name != key], n=1)
    return f"Unknown key. Did you mean {closest[0]}?" if closest else "Unknown key. Remove it or check its spelling."


@cache
def _keys(schema: type[Schema]) -> set[str]:
    described = schema.model_json_schema()
    return {key for part in (described, *described.get("$defs", {}).values()) for key in part.get("properties", {})}


_MESSAGES = {
    "missing": "This is missing. Give a value for it.",
    "greater_than": "Must be more than {gt}, not {given}.",
    "greater_than_equal": "Must be at least {ge}, not {given}.",
    "less_than": "Must be less than {lt}, not {given}.",
    "less_than_equal": "Must be at most {le}, not {given}.",
    "literal_error": "Must be {expected}, not {given}.",
    "enum": "Must be {expected}, not {given}.",
    "union_tag_invalid": "{discriminator} must be one of {expected_tags}, not {tag}.",
    "union_tag_not_found": "Needs the key {discriminator}.",
    "model_type": "Must be a set of keys and values, not {given}.",
    "dict_type": "Must be a set of keys and values, not {given}.",
    "list_type": "Must be a list, not {given}.",
    "string_type": "Must be text, not {given}. Put it in quotation marks.",
    "string_too_short": "Must not be empty.",
    "string_too_long": "Must be at most {max_length} characters long.",
    "too_short": "Needs at least {min_length} entry.",
    "too_long": "May have at most {max_length} entries.",
    "value_error": "{error}",
}


def _message(details: ErrorDetails) -> str:
    template = _MESSAGES.get(details["type"])
    if template is None:
        return f"{details['msg']}."
    context = {
        key: _shown(value) if isinstance(value, int | float | Decimal) else value
        for key, value in details.get("ctx", {}).items()
    }
    return template.format(given=_shown(details["input"]), **context)


def _shown(value: Any) -> str:
    value = float(value) if isinstance(value, Decimal) else value
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return trimmed(value, 12)
    return "nothing" if value is None else reprlib.repr(value)


def number(value: Any) -> float:
    """A finite number, or text that is plainly one."""
    try:
        if isinstance(value, bool):
            raise TypeError
        read = float(ungrouped(value) if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        read = math.nan
    if not math.isfinite(read):
        raise ValueError(f"Must be a number, not {_shown(value)}. Write digits alone, like 12.5, with no unit.")
    return read


def whole_number(value: Any) -> int:
    read = number(value)
    if not read.is_integer():
        raise ValueError(f"Must be a whole number, not {_shown(value)}.")
    return int(read)


def exact(places: int) -> Callable[[Any], Decimal]:
    """Reads a quantity that is kept exactly, such as rupees to the paisa."""

    def read(value: Any) -> Decimal:
        if abs(number(value)) >= 1e18:
            raise ValueError("This is too large. Check its unit.")
        figure = to_decimal(value) if isinstance(value, float) else Decimal(ungrouped(str(value)))
        if figure != (rounded := round_half_up(figure, places)):
            raise ValueError(f"Give at most {places} decimal places.")
        return rounded

    return read


def _day(value: Any) -> date:
    try:
        day = date.fromisoformat(str(value).strip())
    except ValueError:
        raise ValueError(f"Must be a date written like 2018-07-19, not {_shown(value)}.") from None
    if not EARLIEST_YEAR <= day.year <= LATEST_YEAR:
        raise ValueError(f"Must be a date between {EARLIEST_YEAR} and {LATEST_YEAR}.")
    return day


def _not_yet_to_come(day: date) -> date:
    if day > today():
        raise ValueError("This date is still to come. Give today's date or an earlier one.")
    return day


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("Must not hold a null character.")
    return text.replace("\r\n", "\n")


def _slug(text: str) -> str:
    if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", text) or len(text) > 50:
        raise ValueError("Use up to 50 small letters, digits and hyphens, like small-hydro-5mw.")
    if text in ("new", "import", "compare"):  # these are addresses of pages
        raise ValueError(f"“{text}” is kept for Niyamak's own use. Choose another short name.")
    return text


def merged(base: Mapping[str, Any], change: Mapping[str, Any]) -> dict[str, Any]:
    """Lay `change` over `base`. Nested objects merge, steps by year replace, and null removes a key."""
    result = dict(base)
    for key, value in change.items():
        if isinstance(value, Mapping) and not _is_steps(value):
            below = result.get(key)
            value = merged(below if isinstance(below, Mapping) else {}, value) or None
        if value is None:
            result.pop(key, None)
        else:
            result[key] = value
    return result


def flattened(data: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """{"fuel": {"price_per_tonne": 1}} as {"fuel.price_per_tonne": 1}. Steps by year stay whole."""
    flat: dict[str, Any] = {}
    for key, value in data.items():
        if isinstance(value, Mapping) and not _is_steps(value):
            flat |= flattened(value, f"{prefix}{key}.")
        else:
            flat[f"{prefix}{key}"] = value
    return flat


def nested(flat: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse of `flattened`."""
    data: dict[str, Any] = {}
    for key, value in flat.items():
        *parents, last = key.split(".")
        level = data
        for parent in parents:
            if not isinstance(level.get(parent), dict):
                level[parent] = {}
            level = level[parent]
        level[last] = value
    return data


def _is_steps(value: Mapping[Any, Any]) -> bool:
    return any(str(key).strip().isdigit() for key in value)


IsNumber = BeforeValidator(number)
IsWhole = BeforeValidator(whole_number)
Day = Annotated[date, BeforeValidator(_day)]
Slug = Annotated[str, AfterValidator(_slug)]
Line = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200), AfterValidator(_storable)]
Note = Annotated[str, StringConstraints(strip_whitespace=True, max_length=2000), AfterValidator(_storable)]
Year = Annotated[
    FinancialYear,
    PlainValidator(lambda value: FinancialYear.parse(str(value))),
    PlainSerializer(str),
    WithJsonSchema({"type": "string", "pattern": r"^\d{4}-\d{2}$"}),
]
Key = Annotated[int, Field(ge=1, lt=2**63), IsWhole]
Reason = Annotated[Note, Field(min_length=1)]
Prose = Annotated[str, StringConstraints(strip_whitespace=True, max_length=20_000), AfterValidator(_storable)]
Statement = Annotated[Prose, Field(min_length=1)]
PastDay = Annotated[Day, AfterValidator(_not_yet_to_come)]
Rupees = Annotated[Decimal, Field(ge=0, le=10**13), BeforeValidator(exact(2))]
OptionalLine = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200), AfterValidator(_storable)]
