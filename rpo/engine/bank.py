"""The ledger of banked surplus. Each balance keeps its age, and the life that it was banked with."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rpo.engine.figures import Result
from rpo.engine.law import Rules


class Banked(NamedTuple):
    """Years are given by the calendar year in which they start."""

    category: str
    kwh: int
    arose: int
    last_usable: int


def opening_bank(rules: Rules, kwh: Mapping[str, int]) -> list[Banked]:
    """It arose in the year before."""
    arose = rules.year.start_year - 1
    return _banked(rules.assessed(kwh), arose, rules.regime.surplus_carried_years)


def _banked(kwh: Mapping[str, int], arose: int, years: int) -> list[Banked]:
    return [Banked(key, amount, arose, arose + years) for key, amount in sorted(kwh.items()) if amount]


def brought_into(rules: Rules, bank: Sequence[Banked], earlier: Rules) -> list[Banked]:
    """A balance cannot cross the edge of the total, since its energy has counted on the other side already."""
    within = [each for each in bank if each.category not in earlier.outside]
    rules.brought_in({each.category: each.kwh for each in within}, earlier)  # each of these must be mapped
    moved = ((each, rules.counterpart(each.category, earlier)) for each in bank)
    return [each._replace(category=key) for each, key in moved if key]


def draw(rules: Rules, bank: Iterable[Banked], results: Mapping[str, Result]) -> list[Banked]:
    """Meets each category's shortfall from its own balances, oldest first, and gives what is left of them."""
    left = []
    for each in sorted(bank, key=lambda each: each.arose):
        result = results[each.category]
        used = min(each.kwh, result.shortfall_kwh) if rules.year.start_year <= each.last_usable else 0
        result.banked_used_kwh += used
        result.shortfall_kwh -= used
        if used < each.kwh:
            left.append(each._replace(kwh=each.kwh - used))
    return left


def close(rules: Rules, left: list[Banked], results: Mapping[str, Result], *, ceases: bool) -> list[Banked]:
    """Banks the year's surplus, lets the oldest lapse, and gives what the next year can use."""
    year, years, kept = rules.year.start_year, rules.regime.surplus_carried_years, []
    fresh = (
        _banked({key: each.surplus_kwh for key, each in results.items()}, year, years)
        if years and not rules.is_exempt
        else []
    )
    for each in left + fresh:
        if ceases or each.last_usable <= year:
            results[each.category].lapsed_kwh += each.kwh
        else:
            results[each.category].banked_kwh += each.kwh
            kept.append(each)
    return kept
