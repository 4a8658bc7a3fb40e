"""What a regulation or a case adds to the standard method, or replaces in it."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, model_validator

from core.errors import Problem
from core.schemas import FieldErrors, IsNumber, OptionalLine, Schema
from tariffs.engine.quantities import BY_YEAR_SCHEMA, ByYear, Stepped
from tariffs.engine.standard import LAKH, PER_KWH, REPLACEABLE, STANDARD
from tariffs.formulas.parser import FUNCTIONS, parse_formula
from tariffs.formulas.tree import FormulaError

MOST_LINES, MOST_INPUTS, LONGEST_UNIT = 60, 40, 40

_NAME = r"[a-z][a-z0-9_]{0,39}"
_CELL_ADDRESS = re.compile(r"[a-z]{1,3}[0-9]+|r[0-9]*(c[0-9]*)?|c[0-9]*")
# Keys of a reply, and names in a workbook.
_TAKEN = {
    *"""
    case method year years lines levellised payable benefit_years financial_years warnings
    capacity_charge_lakh_per_mw_month om other_costs depreciation loan_interest working_capital_interest
    return_on_equity fixed fuel incentive total added_fixed added_variable accelerated_depreciation_benefit
    total_after_benefit working_capital accelerated_depreciation conventions
    benefit_period_years lifetime_generation_mu notified_tariff input_problems true false
    """.split(),  # noqa: SIM905
    *map(str.lower, FUNCTIONS),
}
_UNITS = {"_lakh": LAKH, "_mu": "MU", "_percent": "%", "_per_kwh": PER_KWH}


def input_key(name: str) -> str:
    return f"method.inputs.{name}.value"


def line_key(name: str) -> str:
    return f"method.lines.{name}"


def input_name(key: str) -> str:
    """Empty for a key that is not of a method's input."""
    return found[1] if (found := re.fullmatch(rf"method\.inputs\.({_NAME})\.value", key)) else ""


def line_name(key: str) -> str:
    return found[1] if (found := re.fullmatch(rf"method\.lines\.({_NAME})", key)) else ""


def name_of(key: str) -> str:
    """What formulas and workbooks call an input."""
    return input_name(key) or key.replace(".", "_")


def usual_label(name: str) -> str:
    if name in STANDARD:
        return STANDARD[name].name
    return re.sub(r"_(lakh|mu|percent)$", "", name).replace("_", " ").capitalize()


def usual_unit(name: str) -> str:
    if name in STANDARD:
        return STANDARD[name].unit
    return next((unit for ending, unit in _UNITS.items() if name.endswith(ending)), "")


def name_problem(name: str, *, is_line: bool) -> str:
    if not re.fullmatch(_NAME, name):
        return "Give a name of up to 40 English letters, digits and underscores, like royalty_lakh."
    if _CELL_ADDRESS.fullmatch(name):
        return f"A workbook would read {name} as the address of a cell. Add a word to it, like {name}_lakh."
    if name in STANDARD and is_line:
        replaceable = f"Choose another name, or replace one of these: {', '.join(REPLACEABLE)}."
        return "" if name in REPLACEABLE else f"This standard line cannot be replaced. {replaceable}"
    if name in STANDARD or name in _TAKEN or name.startswith("levellised_"):
        return f"{name} already has a meaning in a tariff. Choose another name."
    return ""


def _formula(text: str) -> str:
    try:
        parse_formula(text)
    except FormulaError as error:
        raise ValueError(str(error)) from None
    return " ".join(text.split())


def _as_text(given: Any) -> Any:
    return str(given) if isinstance(given, int | float) and not isinstance(given, bool) else given


OwnValue = Annotated[ByYear, Stepped(Annotated[float, Field(ge=-1e12, le=1e12), IsNumber]), BY_YEAR_SCHEMA]
Unit = Annotated[OptionalLine, StringConstraints(max_length=LONGEST_UNIT)]


class Labels(Schema):
    name: OptionalLine = ""
    unit: Unit = ""
    clause: OptionalLine = ""


class MethodInput(Labels):
    value: OwnValue


class LineFormula(Schema):
    formula: Annotated[str, AfterValidator(_formula), BeforeValidator(_as_text)]
    adds_to: Literal["fixed", "variable"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _read_a_bare_formula(cls, data: Any) -> Any:
        return {"formula": data} if isinstance(data, str) else data


class MethodLine(LineFormula, Labels):
    def problems(self) -> Iterator[Problem]:
        if self.adds_to and self.unit and not re.fullmatch(r"(₹|rs\.?|inr)? ?lakhs?", self.unit.lower()):
            yield Problem("unit", f"A line that adds to the cost is in {LAKH}. ₹/kWh × MU × 10 gives lakh.")


def line_problems(name: str, line: LineFormula) -> Iterator[Problem]:
    if problem := name_problem(name, is_line=True):
        yield Problem("", problem)
    elif line.adds_to and name in STANDARD:
        yield Problem("adds_to", "A standard line is already counted where it belongs. Leave this out.")


def norm_problems(key: str, value: Any, unit: str) -> Iterator[Problem]:
    """What is wrong with one input or line by itself, as a regulation holds it."""
    if len(unit) > LONGEST_UNIT or "\0" in unit:
        yield Problem("unit", f"Give a unit of up to {LONGEST_UNIT} ordinary characters.")
    elif (name := input_name(key)) and (problem := name_problem(name, is_line=False)):
        yield Problem("key", problem)
    elif (name := line_name(key)) and value:
        line = MethodLine.model_construct(**value, unit=unit)
        for each in (*line_problems(name, line), *line.problems()):
            yield Problem({"": "key", "adds_to": "value"}.get(each.field, each.field), each.message)


def _by_small_names(most: int) -> BeforeValidator:
    def read(given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        if len(given) > most:  # before any formula is read
            raise ValueError(f"A method may have {most} of these, not {len(given):,}.")
        small = dict[str, Any]()
        for name, value in given.items():
            if (key := str(name).strip().lower()) in small:
                raise FieldErrors([Problem(key, "This is given twice. Names ignore capitals.")])
            small[key] = value
        return small

    return BeforeValidator(read)


class OwnMethod(Schema):
    inputs: Annotated[dict[str, MethodInput], _by_small_names(MOST_INPUTS)] = {}
    lines: Annotated[dict[str, MethodLine], _by_small_names(MOST_LINES)] = {}

    def problems(self) -> Iterator[Problem]:
        for name in self.inputs:
            if problem := name_problem(name, is_line=False):
                yield Problem(f"inputs.{name[:60]}", problem)
        for name, line in self.lines.items():
            if name in self.inputs:
                yield Problem(f"lines.{name[:60]}", "An input of the method has this name. Choose another.")
            for each in line_problems(name, line):
                yield Problem(f"lines.{name[:60]}.{each.field}".rstrip("."), each.message)

    @property
    def values(self) -> dict[str, Any]:
        """All that bears on the figures, by dotted key."""
        lines = {line_key(name): {"formula": it.formula, "adds_to": it.adds_to} for name, it in self.lines.items()}
        return {input_key(name): each.value for name, each in self.inputs.items()} | lines

    def labels(self, key: str) -> Labels | None:
        return self.inputs.get(input_name(key)) or self.lines.get(line_name(key))
