"""How a tariff answers to its inputs: one at a time, two at a time, and backwards from a wanted tariff."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from pydantic import ValidationError

from core.errors import InputError
from core.units import grouped
from tariffs.engine.case import Case
from tariffs.engine.inputs import Input, Kind, input_for, position, scaled
from tariffs.engine.method import Method
from tariffs.engine.own_method import input_name
from tariffs.engine.tariff import levellised_total

MAX_SPREAD_PERCENT = 90
# These cannot move the tariff, or are facts of the calendar.
_NOT_VARIED = ("capacity_mw", "hours_per_year", "accelerated_depreciation.")
_TAX_RATES = ("accelerated_depreciation.tax_percent", "accelerated_depreciation.additional_percent")
# Changes × years × the size of the method's own lines, for changes that must be tried one at a time.
_MOST_CELLS_SINGLY = 600_000


@dataclass(frozen=True)
class Swing:
    """One input lowered and raised. A tariff is None where the changed input would be impossible."""

    key: str
    lowered: Any
    raised: Any
    tariff_lowered: float | None
    tariff_raised: float | None


@dataclass(frozen=True)
class TwoWayTable:
    row_key: str
    column_key: str
    row_values: list[Any]
    column_values: list[Any]
    tariffs: list[list[float | None]]


@dataclass(frozen=True)
class Solution:
    key: str
    value: Any
    tariff: float


def variable_inputs(case: Case) -> list[Input]:
    """The inputs that it makes sense to change by a percentage: figures that this case has, other than zero."""
    keys = case.values.keys() - case.plan.set_aside - case.plan.counts_of_years
    inputs = (input_for(key, case) for key in sorted(keys, key=position) if not key.startswith(_NOT_VARIED))
    return [found for found in inputs if found.kind in (Kind.NUMBER, Kind.BY_YEAR) and case.values[found.key]]


def usual_column(case: Case) -> str:
    """The input to set against capital cost. A method need not have a CUF."""
    keys = [each.key for each in variable_inputs(case) if each.key != "capital_cost_lakh_per_mw"]
    return next((key for key in keys if key == "cuf_percent" or input_name(key)), next(iter(keys), "cuf_percent"))


def require_variable(case: Case, key: str) -> None:
    if input_for(key).kind not in (Kind.NUMBER, Kind.BY_YEAR) or key not in case.values:
        raise InputError.at(key, "Only an amount or a rate that the case has can be varied. Choose another input.")
    if key in case.plan.counts_of_years:
        raise InputError.at(key, "This counts whole years, so it cannot be varied by a percentage. Try a what-if.")


def _require_spread(percent: float) -> None:
    if not 0 < percent <= MAX_SPREAD_PERCENT:
        raise InputError.at("spread_percent", f"Give a change of more than 0 and at most {MAX_SPREAD_PERCENT}%.")


def _tariff_with(case: Case, change: dict[str, Any]) -> float | None:
    try:
        return levellised_total(case.changed(change))
    except InputError:
        return None


def _is_within_limits(case: Case, factors: Mapping[str, float]) -> bool:
    def value(key: str) -> Any:
        return scaled(case.values[key], factors.get(key, 1))

    try:
        for key in factors:
            input_for(key).as_held(value(key))
    except ValidationError:
        return False
    if case.accelerated_depreciation and sum(map(value, _TAX_RATES)) > 100:
        return False
    return bool(value("capital_subsidy_lakh_per_mw") <= value("capital_cost_lakh_per_mw"))


def _tariffs(case: Case, changes: Sequence[Mapping[str, float]]) -> list[float | None]:
    """Each change multiplies some inputs. They are one sweep, unless a line of the method fails in one of them."""
    sound = [_is_within_limits(case, each) for each in changes]
    keys = {key for each in changes for key in each}
    rows = [each if is_sound else {} for each, is_sound in zip(changes, sound, strict=True)]
    try:
        totals = Method(case, {key: np.array([each.get(key, 1.0) for each in rows]) for key in keys}).total
    except InputError:
        if len(changes) * case.useful_life_years * case.plan.own_size > _MOST_CELLS_SINGLY:
            raise
        return [_tariff_with(case, {key: scaled(case.values[key], by) for key, by in it.items()}) for it in changes]
    found = np.broadcast_to(totals, len(changes)).tolist()
    return [total if is_sound else None for total, is_sound in zip(found, sound, strict=True)]


def tornado(case: Case, spread_percent: float = 10) -> list[Swing]:
    """Every input that moves the tariff, the strongest first."""
    _require_spread(spread_percent)
    base = levellised_total(case)

    def reach(swing: Swing) -> float:
        return sum(abs(end - base) for end in (swing.tariff_lowered, swing.tariff_raised) if end is not None)

    keys, low, high = [each.key for each in variable_inputs(case)], 1 - spread_percent / 100, 1 + spread_percent / 100
    tariffs = _tariffs(case, [{key: factor} for key in keys for factor in (low, high)])
    swings = (
        Swing(key, scaled(case.values[key], low), scaled(case.values[key], high), lowered, raised)
        for key, lowered, raised in zip(keys, tariffs[::2], tariffs[1::2], strict=True)
    )
    return sorted((swing for swing in swings if reach(swing) > 1e-12 * max(1, abs(base))), key=reach, reverse=True)


def two_way(case: Case, row_key: str, column_key: str, spread_percent: float = 10) -> TwoWayTable:
    """Five values of each input, evenly spaced from `spread_percent` below its own to as far above."""
    _require_spread(spread_percent)
    row_key, column_key = case.key_for(row_key), case.key_for(column_key)
    require_variable(case, row_key)
    require_variable(case, column_key)
    if row_key == column_key:
        raise InputError.at("columns", "Choose two different inputs.")
    factors = [1 + step * spread_percent / 200 for step in range(-2, 3)]
    rows, columns = ([scaled(case.values[key], factor) for factor in factors] for key in (row_key, column_key))
    tariffs = _tariffs(case, [{row_key: down, column_key: across} for down, across in product(factors, factors)])
    return TwoWayTable(row_key, column_key, rows, columns, [tariffs[at : at + 5] for at in range(0, 25, 5)])


def solve(case: Case, target: float, key: str = "capital_cost_lakh_per_mw") -> Solution:
    """The value of one input that gives `target`, nearest to its present value. Steps keep their proportions."""
    from scipy.optimize import brentq  # a third of a second to import, which only this needs

    key = case.key_for(key)
    require_variable(case, key)
    present = case.values[key]

    def tariff_at(factor: float) -> float | None:
        return _tariff_with(case, {key: scaled(present, factor)})

    base = levellised_total(case)
    reached = [base]
    for direction in (_outwards(tariff_at, 1.5), _outwards(tariff_at, 1 / 1.5)):
        near, near_tariff = 1.0, base
        for far, far_tariff in direction:
            if (near_tariff - target) * (far_tariff - target) <= 0:
                factor = brentq(lambda at: (tariff_at(at) or 0) - target, near, far, xtol=1e-14)
                found = tariff_at(factor)
                if found is None or abs(found - target) > 1e-6 * max(1, abs(target)):
                    raise InputError.at(
                        "target", "The method makes the tariff jump past this figure. Try another input."
                    )
                return Solution(key, scaled(present, factor), found)
            near, near_tariff = far, far_tariff
            reached.append(far_tariff)
    limit = f"below ₹{grouped(min(reached))}" if target < base else f"above ₹{grouped(max(reached))}"
    raise InputError.at("target", f"Changing this input alone cannot take the tariff {limit}. Try another input.")


def _outwards(tariff_at: Callable[[float], float | None], ratio: float) -> Iterator[tuple[float, float]]:
    """Multipliers further and further from 1, with their tariffs, closing in on the input's limit when it is met."""
    factor = 1.0
    for _ in range(40):
        tariff = tariff_at(factor * ratio)
        if tariff is None:
            ratio **= 0.5
        else:
            factor *= ratio
            yield factor, tariff
