"""Warnings about inputs that can be computed but are probably not what was meant."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from core.errors import Problem
from core.units import grouped, trimmed
from tariffs.engine.case import Case
from tariffs.engine.inputs import Kind, input_for
from tariffs.engine.method import Method
from tariffs.engine.own_method import input_key, line_key
from tariffs.engine.standard import STANDARD
from tariffs.formulas.tree import names_in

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
    case = method.case
    yield from _depreciation(method)
    yield from _loan(method)
    yield from _idle(case)
    factors = case.accelerated_depreciation and case.accelerated_depreciation.discount_factors
    if factors and len(factors) > case.useful_life_years:
        yield Problem("accelerated_depreciation.discount_factors", "Factors beyond the useful life are not used.")
    if method.total.item() < 0 and not case.incentive:
        yield Problem("method", "The costs add up to less than nothing, so the tariff is below zero.")
    elif method.total.item() < 0:
        yield Problem("incentive", "The incentive is more than the whole cost, so the tariff is below zero.")


def _depreciation(method: Method) -> Iterator[Problem]:
    case, capital = method.case, method.capital_lakh.item()
    if not capital:
        return
    written_off, limit = sum(method.by_year("depreciation_lakh")) / capital * 100, 100 - (case.salvage_percent or 0)
    key = "depreciation_percent" if case.later_depreciation_percent is None else "later_depreciation_percent"
    gap = abs(written_off - limit)
    if "depreciation_lakh" in case.method.lines:  # it may mean to write off less, as when land is left out
        key, gap = line_key("depreciation_lakh"), written_off - limit
    if gap > DEPRECIATION_TOLERANCE_POINTS + 1e-9:
        yield Problem(
            key,
            f"Depreciation adds up to {grouped(written_off)}% of the capital cost over the useful life, "
            f"where the salvage value leaves {trimmed(limit)}%.",
        )


def _loan(method: Method) -> Iterator[Problem]:
    lines = ("loan_repayment_lakh", "opening_loan_lakh", "closing_loan_lakh")
    repaid, opening, closing = (np.array(method.by_year(key)) for key in lines)
    key = next((line_key(each) for each in lines if each in method.case.method.lines), "conventions.loan_repayment")
    least = 2e-9 * method.capital_lakh.item()
    if closing[-1] > least:
        yield Problem(key, f"₹{grouped(closing[-1].item())} lakh of the loan is never repaid.")
    brought_forward = np.concatenate([method.loan_lakh[0], closing[:-1]])
    faults = {
        "the loan turns negative, and earns interest": np.minimum(opening, closing) < -least,
        "the loan does not reconcile: it does not open with what was owed": abs(opening - brought_forward) > least,
        "the loan does not reconcile: the opening loan less the repayment is not the closing loan": (
            abs(opening - repaid - closing) > least
        ),
    }
    for fault, years in faults.items():
        if years.any():
            yield Problem(key, f"In year {years.argmax() + 1}, {fault}.")


def _idle(case: Case) -> Iterator[Problem]:
    """A misspelt replacement, or a cost with no `adds_to`, would otherwise be left out in silence."""
    if not (case.method.lines or case.method.inputs):
        return
    counted = case.plan.order.behind(key for key in case.plan.lines if key in STANDARD)
    read = {name for node in case.plan.lines.values() for name in names_in(node)}
    for name in case.method.lines:
        if name not in counted and name not in read:
            yield Problem(line_key(name), "This does not count in the tariff. If it is a cost, say what it adds to.")
    for name in case.method.inputs:
        if name not in read:
            yield Problem(input_key(name), "No line reads this, so it does not count in the tariff.")
