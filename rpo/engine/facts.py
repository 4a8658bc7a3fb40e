"""Sorting the totals of returns into a regime's categories."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from rpo.engine.assessment import Facts
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import Item

_CONSUMPTION = Item.CONSUMPTION.value
_APART = {Item.SOLD.value: "sold_kwh", Item.AT_POOLED_COST.value: "pooled_cost_kwh"}


def category_of(regime: Regime, *plant: str | None) -> str | None:
    """`plant` is a technology, a commissioning date and a capacity, as a line stores them."""
    technology, commissioned, capacity_mw = plant
    day = date.fromisoformat(commissioned) if commissioned else None
    return regime.category_of(technology or "", day, Decimal(capacity_mw) if capacity_mw else None)


class Sorter:
    """Remembers each plant's category, since a State's returns name the same plants again and again."""

    def __init__(self, regime: Regime) -> None:
        self._regime = regime
        self._known: dict[tuple[str | None, ...], str | None] = {}

    def add(self, facts: Facts, totals: Iterable[Sequence[Any]]) -> None:
        for item, technology, commissioned, capacity_mw, kwh in totals:
            if item == _CONSUMPTION:
                facts.consumption_kwh += kwh
                continue
            if (plant := (technology, commissioned, capacity_mw)) not in self._known:
                self._known[plant] = category_of(self._regime, *plant)
            if key := self._known[plant]:
                amounts = getattr(facts, _APART.get(item, "energy_kwh"))
                amounts[key] = amounts.get(key, 0) + kwh
