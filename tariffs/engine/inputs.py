"""The inputs of a case as a flat catalogue, read off the schema so that the two cannot drift apart."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import TypeAdapter, ValidationError

from core.errors import InputError, Problem
from core.schemas import Schema, problems_of, unknown_key
from core.units import trimmed, with_unit
from core.years import written
from tariffs.engine.case import About, Case, OtherCost, Stepped


class Kind(Enum):
    NUMBER = auto()
    WHOLE = auto()
    BY_YEAR = auto()
    CHOICE = auto()
    LIST = auto()
    DATE = auto()


CHOICE_LABELS = {
    "equal_instalments": "Equal yearly instalments",
    "equal_to_depreciation": "Equal to each year's depreciation",
    "capital_cost": "The capital cost",
    "depreciable_value": "The capital cost less salvage",
    "fixed_and_fuel": "Fixed cost and fuel",
    "fixed_only": "Fixed cost only",
    "standard": "Standard",
    "skips_one_year": "One extra year from year 2",
    "half": "Half",
    "full": "In full",
}

# Each heading takes the inputs from the one named up to the next heading.
_HEADINGS = {
    "capacity_mw": "Plant and generation",
    "capital_cost_lakh_per_mw": "Capital cost and financing",
    "depreciation_percent": "Depreciation",
    "om_lakh_per_mw": "Operation and maintenance",
    "working_capital": "Working capital",
    "fuel": "Fuel",
    "incentive": "Government incentive",
    "accelerated_depreciation": "Accelerated depreciation",
    "conventions": "Conventions",
}
_OTHER_COST = re.compile(r"other_costs\.([a-z][a-z0-9_]*)\.(\w+)")


@dataclass(frozen=True)
class Input:
    key: str
    label: str
    unit: str
    heading: str
    kind: Kind
    choices: tuple[str, ...]
    default: Any
    doubtful_below: float
    adapter: TypeAdapter[Any]

    def read(self, given: Any) -> Any:
        """Check one value by itself, and return it as plain data."""
        try:
            return self.adapter.dump_python(self.adapter.validate_python(given), mode="json")
        except ValidationError as error:
            raise InputError(Problem(self.key, problem.message) for problem in problems_of(error)) from None

    def show(self, value: Any, *, unit: bool = True, places: int = 6) -> str:
        def figure(number: float) -> str:
            return with_unit(trimmed(number, places), self.unit if unit else "")

        if value is None:
            return "Not given"
        if isinstance(value, Mapping):
            steps = sorted((int(year), number) for year, number in value.items())
            return ", ".join(f"{figure(number)} from year {year}" for year, number in steps)
        if self.kind is Kind.CHOICE:
            return CHOICE_LABELS[value]
        if self.kind is Kind.LIST:
            return ", ".join(map(trimmed, value))
        if self.kind is Kind.DATE:
            return written(date.fromisoformat(str(value)))
        return figure(value)

    def in_a_sentence(self, value: Any) -> str:
        shown = self.show(value)
        return f"“{shown[0].lower()}{shown[1:]}”" if self.kind is Kind.CHOICE else shown

    def typed(self, value: Any) -> str:
        """The value as a person would type it into one box, which `read_typed` reads back."""
        if value is None:
            return ""
        if isinstance(value, Mapping):
            return "; ".join(f"{year}: {self.typed(number)}" for year, number in value.items())
        if isinstance(value, list):
            return "; ".join(map(self.typed, value))
        return f"{value:.12g}" if isinstance(value, float) else str(value)

    def read_typed(self, text: str) -> Any:
        text = text.strip()
        if self.unit.startswith("%"):
            text = text.replace("%", "")
        if self.kind is Kind.LIST:
            return self.read([part for part in re.split(r"[;,\s]+", text) if part])
        if self.kind is Kind.BY_YEAR and ":" in text:
            pairs = [part.split(":") for part in re.split(r";|,(?=\s*\d+\s*:)", text) if part.strip()]
            if any(len(pair) != 2 for pair in pairs) or len({pair[0].strip() for pair in pairs}) < len(pairs):
                raise InputError.at(self.key, "Write each step once as year: value, like 1: 20; 11: 24.")
            return self.read({year.strip(): value for year, value in pairs})
        return self.read(next((key for key in self.choices if CHOICE_LABELS[key].lower() == text.lower()), text))


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _parts(argument)


def _kind(parts: list[Any]) -> Kind:
    if any(isinstance(part, Stepped) for part in parts):
        return Kind.BY_YEAR
    origins = [get_origin(part) or part for part in parts]
    known = ((Literal, Kind.CHOICE), (list, Kind.LIST), (date, Kind.DATE), (int, Kind.WHOLE))
    return next((kind for origin, kind in known if any(found is origin for found in origins)), Kind.NUMBER)


def _inputs(schema: type[Schema], prefix: str = "", heading: str = "") -> Iterator[Input]:
    for name, field in schema.model_fields.items():
        heading = _HEADINGS.get(prefix + name, heading)
        annotation: Any = Annotated[(field.annotation, *field.metadata)] if field.metadata else field.annotation
        parts = list(_parts(annotation))
        if about := next((part for part in parts if isinstance(part, About)), None):
            yield Input(
                key=prefix + name,
                label=about.label,
                unit=about.unit,
                heading=heading,
                kind=_kind(parts),
                choices=next((get_args(part) for part in parts if get_origin(part) is Literal), ()),
                default=None if field.is_required() else field.default,
                doubtful_below=about.doubtful_below,
                adapter=TypeAdapter(annotation),
            )
            continue
        inner = next(part for part in parts if isinstance(part, type) and issubclass(part, Schema))
        yield from _inputs(inner, f"{prefix}{name}.{'*.' if inner is OtherCost else ''}", heading)


@cache
def _catalogue() -> dict[str, Input]:
    return {found.key: found for found in _inputs(Case)}


def fixed_inputs() -> list[Input]:
    """All inputs but the other annual costs, whose keys hold a name of the user's choosing."""
    return [found for key, found in _catalogue().items() if "*" not in key]


def cost_label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def input_for(key: str) -> Input:
    catalogue = _catalogue()
    if (cost := _OTHER_COST.fullmatch(key)) and (pattern := catalogue.get(f"other_costs.*.{cost[2]}")):
        return replace(pattern, key=key, label=f"{cost_label(cost[1])} {pattern.label}")
    if key not in catalogue or "*" in key:
        raise InputError.at(key, unknown_key(key, (found.key for found in fixed_inputs())))
    return catalogue[key]


def position(key: str) -> tuple[int, str, bool]:
    """Sorts keys into the order of an annexure."""
    keys = list(_catalogue())
    if cost := _OTHER_COST.fullmatch(key):
        return keys.index("other_costs.*.lakh_per_mw"), cost[1], cost[2] != "lakh_per_mw"
    return keys.index(key), "", False


def first_year(value: Any) -> float:
    """A by-year input's value in year 1, or the number itself."""
    return float(value.get(1, value.get("1")) if isinstance(value, Mapping) else value)


def scaled(value: Any, factor: float) -> Any:
    """A number, or every step of a by-year input, times `factor`."""
    return {year: step * factor for year, step in value.items()} if isinstance(value, Mapping) else value * factor


def label_of(key: str) -> str:
    """The name of an input, or of a group of them, for the head of a message."""
    try:
        return input_for(key).label
    except InputError:
        return cost_label(key.rpartition(".")[2])
