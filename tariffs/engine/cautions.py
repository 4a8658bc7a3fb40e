"""Warnings about inputs that can be computed but are probably not what was meant."""

from collections.abc import Iterator
from typing import Any

from core.errors import Problem
from core.units import grouped, trimmed
from tariffs.engine.inputs import Kind, input_for
from tariffs.engine.method import Method

# A stated later rate has two decimals, which can take the total a few hundredths of a point from the limit.
DEPRECIATION_TOLERANCE_POINTS = 0.1
USUAL_CAPITAL_COST_LAKH_PER_MW = (50, 10_000)


def cautions(method: Method) -> list[Problem]:
    doubtful = [problem for key, value in method.case.values.items() for problem in doubts_about(key, value)]
    return [*doubtful, *loose_ends(method)]


def doubts_about(key: str, value: Any) -> Iterator[Problem]:
    """A value that looks typed in the wrong unit."""
    described = input_for(key)
    if described.kind not in (Kind.NUMBER, Kind.BY_YEAR):
        return
    for figure in value.values() if isinstance(value, dict) else [value]:
        if 0 < figure < described.doubtful_below:
            meant = trimmed(figure * 100)
            yield Problem(key, f"This is read as {trimmed(figure)}%. If you meant {meant}%, type {meant}.")
    low, high = USUAL_CAPITAL_COST_LAKH_PER_MW
    if key == "capital_cost_lakh_per_mw" and not low <= value <= high:
        yield Problem(key, f"{trimmed(value)} lakh per MW is unusual. Check that it is in lakh, not crore or rupees.")


def loose_ends(method: Method) -> Iterator[Problem]:
    """Inputs that are each sound, but do not fit together."""
    case, capital = method.case, method.capital_lakh.item()
    if capital:
        written_off, limit = method.depreciation_lakh.sum() / capital * 100, 100 - case.salvage_percent
        if abs(written_off - limit) > DEPRECIATION_TOLERANCE_POINTS + 1e-9:
            yield Problem(
                "depreciation_percent" if case.later_depreciation_percent is None else "later_depreciation_percent",
                f"Depreciation adds up to {grouped(written_off)}% of the capital cost over the useful life, "
                f"where the salvage value leaves {trimmed(limit)}%.",
            )
    if (unpaid := method.closing_loan_lakh[-1].item()) > 1e-9 * capital:
        yield Problem("conventions.loan_repayment", f"₹{grouped(unpaid)} lakh of the loan is never repaid.")
    factors = case.accelerated_depreciation and case.accelerated_depreciation.discount_factors
    if factors and len(factors) > case.useful_life_years:
        yield Problem("accelerated_depreciation.discount_factors", "Factors beyond the useful life are not used.")
    if method.total.item() < 0:
        yield Problem("incentive", "The incentive is more than the whole cost, so the tariff is below zero.")
