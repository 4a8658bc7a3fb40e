"""Comparing a case with its norms, and pricing each difference."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from core.errors import InputError
from tariffs.engine.bridge import Difference
from tariffs.engine.case import Case
from tariffs.engine.inputs import position
from tariffs.engine.tariff import compute


@dataclass(frozen=True)
class Priced:
    """`before` is the norm. The rupees are the change in tariff on a mean year's net generation."""

    difference: Difference
    paise_per_kwh: float
    rupees_a_year_per_mw: float
    benefit_paise_per_kwh: float


@dataclass(frozen=True)
class Comparison:
    """The effects add up to the gap between the two cases. `unpriced` are norms that the case cannot take."""

    normative: Case
    priced: list[Priced]
    unpriced: list[Difference]


def walk(case: Case, norms: Mapping[str, Any]) -> list[tuple[list[str], Case]]:
    """From a case to its norms, with the keys that each step changes. A norm of None removes that input."""
    left = sorted((key for key in norms if norms[key] != case.values.get(key)), key=position, reverse=True)
    steps = []
    while left:
        # One at a time where that leaves a sound case: a longer loan must wait for a longer life.
        groups = [[each for each in left if each.partition(".")[0] == key.partition(".")[0]] for key in left]
        for keys in (*([key] for key in left), *groups, left):
            try:
                case = case.changed({key: norms[key] for key in keys})
            except InputError:
                continue
            steps.append((keys, case))
            left = [key for key in left if key not in keys]
            break
        else:
            break
    return steps


def compare_with_norms(case: Case, norms: Mapping[str, Any]) -> Comparison:
    after, priced = compute(case), list[Priced]()
    kwh_per_mw = fmean(year.net_generation_mu for year in after.years) * 1e6 / case.capacity_mw
    for keys, nearer in walk(case, norms):
        before = compute(nearer)
        on_tariff = after.levellised.total - before.levellised.total
        on_benefit = (
            after.levellised.accelerated_depreciation_benefit - before.levellised.accelerated_depreciation_benefit
        )
        for key in keys:
            share = 1 if key == keys[-1] else 0  # inputs that can only change together are priced on the first
            difference = Difference(key, norms[key], case.values.get(key))
            effects = (on_tariff * 100, on_tariff * kwh_per_mw, on_benefit * 100)
            priced.append(Priced(difference, *(share * effect for effect in effects)))
        after = before
    done = {each.difference.key for each in priced}
    left = (Difference(key, norm, case.values.get(key)) for key, norm in norms.items() if key not in done)
    priced.sort(key=lambda each: position(each.difference.key))
    return Comparison(after.case, priced, [each for each in left if each.before != each.after])
