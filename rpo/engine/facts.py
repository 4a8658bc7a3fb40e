"""Sorting the totals of returns into consumption and a regime's categories."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from rpo.engine.assessment import Facts
from rpo.engine.law import summed
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import BUILDS_CONSUMPTION, ConsumptionPart, Item

_CONSUMPTION = Item.CONSUMPTION.value
# The only items that a category can take, each with the fact that it adds to.
_FACT_OF = {
    Item.OWN_GENERATION.value: "energy_kwh",
    Item.FROM_GENERATOR.value: "energy_kwh",
    Item.FROM_LICENSEE.value: "energy_kwh",
    Item.AT_POOLED_COST.value: "pooled_cost_kwh",
    Item.SOLD.value: "sold_kwh",
}

Totals = Iterable[Sequence[Any]]


def _plant(*plant: str | None) -> tuple[str, date | None, Decimal | None]:
    technology, commissioned, capacity_mw = plant
    day = date.fromisoformat(commissioned) if commissioned else None
    return technology or "", day, Decimal(capacity_mw) if capacity_mw else None


def category_of(regime: Regime, *plant: str | None) -> str | None:
    """`plant` is a technology, a commissioning date and a capacity, as a line stores them."""
    return regime.category_of(*_plant(*plant))


def categories_of(regime: Regime, *plant: str | None) -> list[str]:
    """Its one category within the total, and any that stand outside it."""
    return regime.categories_of(*_plant(*plant))


class Consumption(NamedTuple):
    """One return's. `built_kwh` is None unless the return builds consumption from where its energy came from."""

    stated_kwh: int
    built_kwh: int | None
    parts_kwh: dict[str, int]

    @property
    def kwh(self) -> int:
        return self.stated_kwh or self.built_kwh or 0


def consumption_in(totals: Totals) -> Consumption:
    rows = [(item, key, kwh) for item, key, _, _, kwh in totals]
    by_item = summed((item, kwh) for item, _, kwh in rows)
    parts = [(key, kwh) for item, key, kwh in rows if item == Item.PART]
    parts += [(ConsumptionPart.LICENSEE_SUPPLY.value, kwh) for item, _, kwh in rows if item == Item.LICENSEE_SUPPLY]
    stated = by_item.get(Item.CONSUMPTION, 0)
    built = {item: sign * by_item[item] for item, sign in BUILDS_CONSUMPTION.items() if by_item.get(item)}
    # Beside a stated figure, the licensee's supply alone is only a part of it.
    is_built = bool(built.keys() - {Item.LICENSEE_SUPPLY} if stated else built)
    return Consumption(stated, sum(built.values()) if is_built else None, summed(each for each in parts if each[1]))


class Sorter:
    """Remembers each plant's categories, since a State's returns name the same plants again and again."""

    def __init__(self, regime: Regime) -> None:
        self._regime = regime
        self._known: dict[tuple[str | None, ...], list[str]] = {}

    def add(self, facts: Facts, totals: Totals) -> None:
        """`totals` are those of one return."""
        stated, others = 0, []
        for item, technology, commissioned, capacity_mw, kwh in totals:
            if item == _CONSUMPTION:
                stated += kwh
            elif item in _FACT_OF:
                if (keys := self._known.get(plant := (technology, commissioned, capacity_mw))) is None:
                    keys = self._known[plant] = categories_of(self._regime, *plant)
                amounts = getattr(facts, _FACT_OF[item])
                for key in keys:
                    amounts[key] = amounts.get(key, 0) + kwh
            else:
                others.append((item, technology, commissioned, capacity_mw, kwh))
        if others:
            found = consumption_in([(_CONSUMPTION, None, None, None, stated), *others])
            stated, facts.parts_kwh = found.kwh, summed([*facts.parts_kwh.items(), *found.parts_kwh.items()])
        facts.consumption_kwh += stated
