"""The walk from one tariff to another, one change at a time."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from tariffs.engine.case import Case
from tariffs.engine.inputs import position
from tariffs.engine.tariff import compute


@dataclass(frozen=True)
class Difference:
    key: str
    before: Any
    after: Any


@dataclass(frozen=True)
class Step:
    """The tariff after one change, and what the change did to it and to the accelerated depreciation benefit."""

    what: str
    differences: list[Difference]
    total: float
    effect_on_total: float
    effect_on_benefit: float


@dataclass(frozen=True)
class Bridge:
    start: float
    steps: list[Step]
    end: float


def differences(before: Case, after: Case) -> list[Difference]:
    keys = sorted(before.values.keys() | after.values.keys(), key=position)
    pairs = (Difference(key, before.values.get(key), after.values.get(key)) for key in keys)
    return [pair for pair in pairs if pair.before != pair.after]


def bridge(case: Case, changes: Iterable[tuple[str, Mapping[str, Any]]]) -> Bridge:
    """Each change builds on those before it, so the effects add up to the whole gap."""
    start = previous = compute(case).levellised
    steps = []
    for what, change in changes:
        changed = case.changed(change)
        now = compute(changed).levellised
        on_benefit = now.accelerated_depreciation_benefit - previous.accelerated_depreciation_benefit
        steps.append(Step(what, differences(case, changed), now.total, now.total - previous.total, on_benefit))
        case, previous = changed, now
    return Bridge(start.total, steps, previous.total)
