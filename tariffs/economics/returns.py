"""Every internal rate of return of a row of yearly flows, and its payback.

With g = ln(1 + rate) the present value is Σ flow·e^(−year·g), which has at most as many roots as the flows have changes
of sign. Weighting the flows by (m − year), with m inside one such change, gives a sum with one change fewer, whose
roots lie between those of the first (Rolle's theorem). So each root gets a bracket of its own, and none is missed.
"""

import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from core.units import grouped

_NEGLIGIBLE = 1e-100  # of the largest flow. A smaller one could give a rate that no float holds.
_LOWEST_RATE = math.nextafter(-1, 0)


@dataclass(frozen=True)
class Returns:
    """`reason` says why there is not exactly one. An investment pays out first and takes in last."""

    rates_percent: tuple[float, ...]
    reason: str | None
    is_investment: bool

    @property
    def percent(self) -> float | None:
        return self.rates_percent[0] if len(self.rates_percent) == 1 else None

    @property
    def decisive_percent(self) -> float | None:
        """The return, if being above a hurdle means being worth while. For flows like a loan's it is the reverse."""
        return self.percent if self.is_investment else None


def returns(flows: Sequence[float]) -> Returns:
    """The first flow is now, and each other is a year later."""
    if not all(map(math.isfinite, flows)):
        raise ValueError("Every flow must be a finite number.")
    terms = _normalised(flows)
    rates = tuple(100 * max(math.expm1(growth), _LOWEST_RATE) for growth in _roots(terms))
    return Returns(rates, _reason(terms, rates), bool(terms) and terms[0] < 0 < terms[-1])


def payback_years(flows: Sequence[float]) -> float | None:
    """When the running total turns positive for good, with each flow spread over its year. None if it never does."""
    totals = list(accumulate(flows))
    if totals[-1] < 0:
        return None
    short = [year for year, total in enumerate(totals) if total < 0]
    return short[-1] - totals[short[-1]] / flows[short[-1] + 1] if short else 0.0


def root_between(function: Callable[[float], float], left: float, right: float) -> float:
    from scipy.optimize import brentq  # a third of a second to import, which every command would pay

    return float(brentq(function, left, right, xtol=1e-15, maxiter=2000))


def _reason(terms: Sequence[float], rates: Sequence[float]) -> str | None:
    if len(rates) == 1:
        return None
    if rates:
        *others, last = (f"{grouped(rate)}%" for rate in rates)
        return f"There is no single return: the present value is nil at {', '.join(others)} and {last}."
    if not terms:
        return "There is no return: every flow is nil."
    if min(terms) >= 0:
        return "There is no return: no year has a net outlay."
    if max(terms) <= 0:
        return "There is no return: no year has a net receipt."
    return f"There is no return: the present value is {'above' if terms[0] > 0 else 'below'} nil at every rate."


def _normalised(flows: Sequence[float]) -> list[float]:
    """Scaled to at most 1, and without nil years at either end. Neither moves a root."""
    largest = max(map(abs, flows), default=0)
    years = [year for year, flow in enumerate(flows) if abs(flow) > largest * _NEGLIGIBLE]
    return [flow / largest for flow in flows[years[0] : years[-1] + 1]] if years else []


def _sign_changes(terms: Sequence[float]) -> list[float]:
    years = [year for year, term in enumerate(terms) if term]
    return [before + 0.5 for before, after in pairwise(years) if (terms[before] < 0) != (terms[after] < 0)]


def _value(growth: float, terms: Sequence[float]) -> float:
    """The present value or, at a negative rate, the final value. It has the same sign, and cannot overflow."""
    factor, total = math.exp(-abs(growth)), 0.0
    for term in reversed(terms) if growth >= 0 else terms:
        total = total * factor + term
    return total


def _roots(terms: list[float]) -> list[float]:
    if not (changes := _sign_changes(terms)):
        return []
    sums = [terms]
    for middle in changes[:-1]:
        weighted = [term * (middle - year) for year, term in enumerate(sums[-1])]
        largest = max(map(abs, weighted))
        sums.append([term / largest for term in weighted])
    # Cauchy's bound on the roots of a polynomial, with room to spare.
    low, high = -math.log(2 + 2 / abs(terms[-1])), math.log(2 + 2 / abs(terms[0]))
    roots: list[float] = []
    for each in reversed(sums):
        roots = _roots_between(each, [low, *roots, high])
    return roots


def _roots_between(terms: Sequence[float], edges: Sequence[float]) -> list[float]:
    """There is at most one root from each edge to the next."""
    sizes, rounding = [abs(term) for term in terms], 2 * len(terms) * sys.float_info.epsilon

    def sign(growth: float) -> float:
        value = _value(growth, terms)
        # A repeated root lies on an edge, where rounding would turn it into two roots or none.
        return 0 if abs(value) <= rounding * _value(growth, sizes) else math.copysign(1, value)

    roots = []
    for (left, before), (right, after) in pairwise((edge, sign(edge)) for edge in edges):
        if before * after < 0:
            roots.append(root_between(lambda growth: _value(growth, terms), left, right))
        elif before and not after:
            roots.append(right)
    return roots
