"""The engine's limits on each input, as data validation and as a formula that says what is wrong.

Validation stops only what is typed. The formulas also catch what is pasted, or set by a program.
"""

from dataclasses import dataclass
from functools import lru_cache

from pydantic import TypeAdapter

from core.sheets.writing import Area, Sheet
from core.units import trimmed
from core.years import EARLIEST_YEAR, LATEST_YEAR
from tariffs.engine.case import Case
from tariffs.engine.inputs import Input, Kind, input_for
from tariffs.engine.standard import DISCOUNT_RATE
from tariffs.exports.workbook.scope import name_of, row_of
from tariffs.formulas.tree import names_in

Rule = tuple[str, str]  # a condition, and the advice to show while it holds

_DAY_SERIALS = (18264, 109574)  # the first and last days of the years that the engine allows
_MAY_BE_BLANK = (
    *("later_depreciation_percent", "incentive.years", "accelerated_depreciation.energy_mu", "levellising_years"),
    *("discount_rate_percent", "fuel.consumption_kg_per_kwh"),
)
_TOO_LONG = "This is longer than the useful life."
_EITHER = "Give either the fuel consumption, or both the heat rate and the calorific value."


@dataclass(frozen=True)
class Limits:
    low: float
    high: float
    advice: str


@lru_cache(maxsize=256)
def _limits(key: str) -> Limits:
    described = input_for(key)
    if described.kind is Kind.DATE:
        return Limits(*_DAY_SERIALS, f"Give a date between {EARLIEST_YEAR} and {LATEST_YEAR}.")
    schema = (TypeAdapter(described.step) if described.kind is Kind.BY_YEAR else described.adapter).json_schema()
    schema = schema.get("anyOf", [schema])[0]
    schema = schema.get("items", schema)
    low, high = schema["minimum"], schema["maximum"]
    what = "a whole number" if described.kind is Kind.WHOLE else "a number"
    return Limits(low, high, f"Give {what} from {trimmed(low)} to {trimmed(high)}.")


def restrict(sheet: Sheet, area: Area, described: Input) -> None:
    if described.kind is Kind.CHOICE:
        sheet.allow_choices(area, described.choices)
    else:
        limits = _limits(described.key)
        sheet.allow_between(area, limits.low, limits.high, limits.advice, whole=described.kind is Kind.WHOLE)


def check(described: Input, case: Case, *, is_row: bool) -> str:
    """A formula that gives advice while the input is one that the engine would refuse, and otherwise nothing."""
    formula = '""'
    for condition, advice in reversed(_row_rules(described) if is_row else _cell_rules(described, case)):
        formula = f'IF({condition},"{advice}",{formula})'
    return formula


def _outside(least: str, most: str, limits: Limits) -> str:
    low, high = (f"{limit:f}".rstrip("0").rstrip(".") for limit in (limits.low, limits.high))
    return f"OR({least}<{low},{most}>{high})"


def _row_rules(described: Input) -> list[Rule]:
    name, limits = name_of(described.key), _limits(described.key)
    row = f"{{{row_of(described.key)}.all}}"
    in_range = (_outside(f"MIN({row})", f"MAX({row})", limits), limits.advice)
    if described.kind is Kind.BY_YEAR:
        return [(f"COUNT({name})<COLUMNS({name})", "Give a number for every year."), in_range]
    gapless = "Give numbers from year 1, with no gaps."
    return [
        (f"COUNTA({row})=0", ""),
        (f"COUNT({row})<COUNTA({row})", gapless),
        (f"COUNT(INDEX({row},1,1):INDEX({row},1,COUNT({row})))<COUNT({row})", gapless),
        (f"INDEX({row},1,1)<0.01", "The first factor must be at least 0.01."),
        in_range,
    ]


def _cell_rules(described: Input, case: Case) -> list[Rule]:
    key, name = described.key, name_of(described.key)
    if not case.plan.for_workbook.is_open(key):
        return [(f'{name}<>"{case.values[key]}"', "Any other choice would make a circle in this method.")]
    if described.kind is Kind.CHOICE:
        others = ",".join(f'{name}<>"{choice}"' for choice in described.choices)
        return [(f"AND({others})", f"Choose {' or '.join(described.choices)}.")]
    limits = _limits(key)
    rules = [(f"AND(ISBLANK({name}),{when})", advice) for when, advice in _needed(key, case)]
    if rules or described.default == 0 or _may_be_blank(key, case):
        rules.append((f"ISBLANK({name})", ""))
    rules += [(f"NOT(ISNUMBER({name}))", limits.advice), (_outside(name, name, limits), limits.advice)]
    if described.kind in (Kind.WHOLE, Kind.DATE):
        rules.append((f"{name}<>INT({name})", limits.advice))
    return rules + _AGAINST_OTHERS.get(key, [])


def _may_be_blank(key: str, case: Case) -> bool:
    """One that the case does without, or that has something to stand in for it unless the method reads it."""
    unused = key == "working_capital.fuel_months" and not case.has("fuel_cost_lakh")
    return key not in case.values or unused or (key in _MAY_BE_BLANK and not _is_read_by_the_method(key, case))


def _is_read_by_the_method(key: str, case: Case) -> bool:
    return any(name_of(key) in names_in(case.plan.lines[line]) for line in case.method.lines)


def _needed(key: str, case: Case) -> list[Rule]:
    """When an input that may be blank must be given after all."""
    if _is_read_by_the_method(key, case) or (key == "income_tax_percent" and case.accelerated_depreciation):
        return []
    has_rate = DISCOUNT_RATE in case.plan.lines
    if has_rate and (
        key in ("post_tax_equity_return_percent", "income_tax_percent")
        or (key == "loan_interest_percent" and key not in case.values)
    ):
        return [("ISBLANK(discount_rate_percent)", "Give this, or state the discount rate.")]
    if key in ("fuel.heat_rate_kcal_per_kwh", "fuel.gcv_kcal_per_kg") and "applied_fuel_kg_per_kwh" in case.plan.lines:
        return [("ISBLANK(fuel_consumption_kg_per_kwh)", _EITHER)]
    return []


# A tariff period that outruns the life leaves the tariff right, so it has a caution at the top and no rule here.
_AGAINST_OTHERS: dict[str, list[Rule]] = {
    "loan_years": [("loan_years>useful_life_years", _TOO_LONG)],
    "levellising_years": [("levellising_years>useful_life_years", _TOO_LONG)],
    "depreciation_years": [("depreciation_years>useful_life_years", _TOO_LONG)],
    "capital_subsidy_lakh_per_mw": [
        ("capital_subsidy_lakh_per_mw>capital_cost_lakh_per_mw", "This is more than the capital cost.")
    ],
    "fuel.consumption_kg_per_kwh": [("COUNTA(fuel_heat_rate_kcal_per_kwh,fuel_gcv_kcal_per_kg)>0", _EITHER)],
    "accelerated_depreciation.additional_percent": [
        (
            "SUM(accelerated_depreciation_tax_percent,accelerated_depreciation_additional_percent)>100",
            "With the tax depreciation rate this passes 100%.",
        )
    ],
}


def status(otherwise: str = '""') -> str:
    """The formula of the line at the top of each sheet."""
    return (
        'IF(input_problems>0,"No tariff: correct the assumptions marked in red.",'
        f'IF(tariff_period_years>useful_life_years,"The tariff period is longer than the useful life.",{otherwise}))'
    )
