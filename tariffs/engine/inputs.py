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
from core.schemas import Schema, flattened, problems_of, unknown_key
from core.units import trimmed, with_unit
from core.years import written
from tariffs.engine.case import About, Case, OtherCost, Stepped
from tariffs.engine.own_method import LineFormula, OwnMethod, OwnValue, input_name, line_name, usual_label, usual_unit
from tariffs.engine.standard import LAKH, STANDARD


class Kind(Enum):
    NUMBER = auto()
    WHOLE = auto()
    BY_YEAR = auto()
    CHOICE = auto()
    LIST = auto()
    DATE = auto()
    FORMULA = auto()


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
    "levellised": "Levellised",
    "yearly": "Each year's own",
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
SETTINGS = ("levellising_years", "tariff_shape")  # inputs of any case that are edited with the method
OWN_INPUTS, OWN_LINES = "Inputs of the method", "Lines of the method"
ADDS_TO = {"fixed": "added to the fixed cost", "variable": "added to the variable cost"}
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
    step: Any = None  # the type of each step of a by-year input

    @property
    def own_name(self) -> str:
        """What formulas call it, if it belongs to a method of the case's own."""
        return input_name(self.key) or line_name(self.key)

    @property
    def label_and_name(self) -> str:
        return f"{self.label} ({self.own_name})" if self.own_name else self.label

    def read(self, given: Any) -> Any:
        """Check one value by itself, and return it as plain data."""
        try:
            return self.adapter.dump_python(self.adapter.validate_python(given), mode="json")
        except ValidationError as error:
            raise InputError(Problem(self.key, problem.message) for problem in problems_of(error)) from None

    def as_held(self, given: Any) -> Any:
        """As it stands in `Case.values`, where steps are under whole-number years."""
        return self.read(given) if self.kind is Kind.FORMULA else self.adapter.validate_python(given)

    def show(self, value: Any, *, unit: bool = True, places: int = 6) -> str:
        def figure(number: float) -> str:
            return with_unit(trimmed(number, places), self.unit if unit else "")

        if value is None:
            return "The standard formula" if line_name(self.key) in STANDARD else "Not given"
        if self.kind is Kind.FORMULA:
            return ", ".join(filter(None, (value["formula"], ADDS_TO.get(value.get("adds_to")))))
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
        if self.kind is Kind.FORMULA:
            return f"the formula {shown}"
        return f"“{shown[0].lower()}{shown[1:]}”" if self.kind is Kind.CHOICE else shown

    def typed(self, value: Any) -> str:
        """The value as a person would type it into one box, which `read_typed` reads back."""
        if value is None:
            return ""
        if self.kind is Kind.FORMULA and isinstance(value, Mapping):
            return str(value["formula"])
        if isinstance(value, Mapping):
            return "; ".join(f"{year}: {self.typed(number)}" for year, number in value.items())
        if isinstance(value, list):
            return "; ".join(map(self.typed, value))
        return f"{value:.12g}" if isinstance(value, float) else str(value)

    def read_typed(self, text: str) -> Any:
        text = text.strip()
        if self.kind is Kind.FORMULA:  # what it adds to stays as it was
            return {"formula": self.read(text)["formula"]}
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
                step=next((part.each for part in parts if isinstance(part, Stepped)), None),
            )
            continue
        if field.annotation is OwnMethod:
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


@cache
def _own(kind: Kind) -> Input:
    if kind is Kind.FORMULA:
        return Input("", "", "", OWN_LINES, kind, (), None, 0, TypeAdapter(LineFormula))
    step = next(part.each for part in _parts(OwnValue) if isinstance(part, Stepped))
    return Input("", "", "", OWN_INPUTS, kind, (), None, 0, TypeAdapter(OwnValue), step)


def labelled(key: str, label: str = "", unit: str = "") -> Input:
    """Only a method's own input or line takes the label and unit that it is given."""
    if not (name := input_name(key) or line_name(key)):
        return input_for(key)
    unit = usual_unit(name) if name in STANDARD or not unit else unit
    return replace(
        _own(Kind.FORMULA if line_name(key) else Kind.BY_YEAR), key=key, label=label or usual_label(name), unit=unit
    )


def input_for(key: str, case: Case | None = None) -> Input:
    """`case` has the labels of its own method."""
    if input_name(key) or line_name(key):
        said = case.method.labels(key) if case else None
        if said is None:
            return labelled(key)
        return labelled(key, said.name, LAKH if getattr(said, "adds_to", None) else said.unit)
    catalogue = _catalogue()
    if (cost := _OTHER_COST.fullmatch(key)) and (pattern := catalogue.get(f"other_costs.*.{cost[2]}")):
        return replace(pattern, key=key, label=f"{cost_label(cost[1])} {pattern.label}")
    if key not in catalogue or "*" in key:
        raise InputError.at(key, unknown_key(key, (found.key for found in fixed_inputs())))
    return catalogue[key]


def position(key: str) -> tuple[int, str, bool]:
    """Sorts keys into the order of an annexure."""
    keys = list(_catalogue())
    if key.startswith("method."):
        return len(keys), key, False
    if cost := _OTHER_COST.fullmatch(key):
        return keys.index("other_costs.*.lakh_per_mw"), cost[1], cost[2] != "lakh_per_mw"
    return keys.index(key), "", False


def first_year(value: Any) -> float:
    """A by-year input's value in year 1, or the number itself."""
    return float(value.get(1, value.get("1")) if isinstance(value, Mapping) else value)


def scaled(value: Any, factor: float) -> Any:
    """A number, or every step of a by-year input, times `factor`."""
    return {year: step * factor for year, step in value.items()} if isinstance(value, Mapping) else value * factor


def flat_inputs(change: Mapping[str, Any]) -> dict[str, Any]:
    """By the keys of `Case.values`, in which a line of the method stays whole."""
    flat = dict[str, Any]()
    for key, value in flattened(change).items():
        line, _, part = key.rpartition(".")
        if line_name(line):
            flat[line] = (flat[line] if isinstance(flat.get(line), dict) else {}) | {part: value}
        else:
            flat[key] = value
    return flat


def label_of(key: str, case: Case | None = None) -> str:
    """The name of an input, or of a group of them, for the head of a message."""
    try:
        return input_for(key.removesuffix(".formula").removesuffix(".adds_to"), case).label
    except InputError:
        return cost_label(key.rpartition(".")[2])
