"""Choosing one plant: screen on the equity return, then ask whether each extra outlay earns its keep."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.units import trimmed
from tariffs.economics.cash_flows import CashFlows, Flow, Row, returns_data
from tariffs.economics.discounting import present_value
from tariffs.economics.returns import Returns, returns

_SAME_POINTS = 1e-9  # a return this close to its hurdle is at the hurdle


class BenefitCost(NamedTuple):
    """The present values of the years that take money in, and of those that pay it out."""

    benefits: float
    costs: float

    @property
    def ratio(self) -> float | None:
        ratio = self.benefits / self.costs if self.costs else math.inf
        return ratio if math.isfinite(ratio) else None

    def to_data(self) -> dict[str, Any]:
        reason = {"benefit_cost_reason": "There is no cost to divide by."} if self.ratio is None else {}
        return {**self._asdict(), "benefit_cost_ratio": self.ratio, **reason}


def benefit_cost(flows: Row, percent: float) -> BenefitCost:
    return BenefitCost(*(present_value([max(0.0, sign * each) for each in flows], percent / 100) for sign in (1, -1)))


def increment(dearer: Row, cheaper: Row) -> list[float]:
    # A difference that is only rounding would count as a change of sign, and give a return of its own.
    return [
        0.0 if math.isclose(one, two, rel_tol=1e-12) else one - two for one, two in zip(dearer, cheaper, strict=True)
    ]


@dataclass(frozen=True)
class Screening:
    name: str
    returns: Returns
    npv: float
    passes: bool


@dataclass(frozen=True)
class Comparison:
    """`fallback` is there when the extra flows have no return that can decide."""

    cheaper: str
    dearer: str
    extra_capital: float
    returns: Returns
    fallback: BenefitCost | None
    kept: str

    def to_data(self) -> dict[str, Any]:
        data = {"cheaper": self.cheaper, "dearer": self.dearer, **returns_data("incremental_irr", self.returns)}
        if self.fallback:
            data |= self.fallback.to_data()
        return data | {"kept": self.kept}


@dataclass(frozen=True)
class Choice:
    screenings: list[Screening]
    comparisons: list[Comparison]
    name: str | None
    reason: str | None

    def to_data(self) -> dict[str, Any]:
        data = {"choice": self.name} | ({"choice_reason": self.reason} if self.reason else {})
        return data | {"comparisons": [each.to_data() for each in self.comparisons]}


def choose(plants: Mapping[str, CashFlows], hurdle_percent: float, equity_hurdle_percent: float) -> Choice:
    screenings = [_screen(name, flows, equity_hurdle_percent) for name, flows in plants.items()]
    passed = sorted((each.name for each in screenings if each.passes), key=lambda name: plants[name].capital)
    if not passed:
        reason = f"No plant earns the least acceptable equity return of {trimmed(equity_hurdle_percent)}%."
        return Choice(screenings, [], None, reason)
    kept, comparisons = passed[0], []
    for dearer in passed[1:]:
        comparisons.append(_compare(plants, kept, dearer, hurdle_percent))
        kept = comparisons[-1].kept
    return Choice(screenings, comparisons, kept, None)


def _screen(name: str, flows: CashFlows, hurdle_percent: float) -> Screening:
    found, npv = flows.returns(Flow.EQUITY), flows.npv(Flow.EQUITY, hurdle_percent)
    percent = found.decisive_percent
    return Screening(name, found, npv, npv >= 0 if percent is None else percent >= hurdle_percent - _SAME_POINTS)


def _compare(plants: Mapping[str, CashFlows], cheaper: str, dearer: str, hurdle_percent: float) -> Comparison:
    extra = increment(plants[dearer].project, plants[cheaper].project)
    found, fallback = returns(extra), None
    if found.decisive_percent is None:
        fallback = benefit_cost(extra, hurdle_percent)
        pays = fallback.benefits > 0 and fallback.benefits >= fallback.costs
    else:
        pays = found.decisive_percent > hurdle_percent + _SAME_POINTS
    return Comparison(cheaper, dearer, abs(extra[0]), found, fallback, dearer if pays else cheaper)
