"""What sets one fictional entity apart, and the lines of its returns."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from random import Random
from typing import Any

from core.years import FinancialYear
from rpo.demonstration.plants import MARKET, Plant
from rpo.engine.law import Rules
from rpo.engine.vocabulary import BUILDS_CONSUMPTION, ConsumptionPart, EntityKind, Item, Technology

FIRST = FinancialYear(2018)
# How consumption is built as in the national Form A, in percent. Own fossil generation makes up the rest.
_FORM_A = {Item.OPEN_ACCESS_PURCHASE: 9, Item.BANKED_DRAWN: 1, Item.SALES: 4, Item.BANKED: 2}

Lines = Iterator[dict[str, Any]]


def _percent_of(kwh: float, percent: float) -> int:
    """To the nearest 100 kWh."""
    return round(kwh * percent / 10_000) * 100


@dataclass(frozen=True, eq=False)
class Fiction:
    """`effort` is how much of each target it buys, give or take the weather, and `efforts` holds the unusual years.

    `parts` are percentages of consumption. Each is declared in the years whose regime leaves it out of the base.
    """

    name: str
    kind: EntityKind
    mwh_a_month: int
    since: date
    until: date | None = None
    capacity_mw: float | None = None
    holding_company: str = ""
    effort: float = 1.04
    efforts: Mapping[int, float] = field(default_factory=dict)
    plants: tuple[Plant, ...] = ()
    parts: Mapping[str, float] = field(default_factory=dict)
    unmetered_mw: str = ""
    builds_consumption: bool = False
    percent_for_certificates: float = 0  # generated on top of what it counts, and given up for certificates

    @property
    def details(self) -> dict[str, Any]:
        said = {name: getattr(self, name) for name in ("name", "kind", "capacity_mw", "holding_company")}
        return said | {"address": "Example City", "obligated_from": self.since, "obligated_until": self.until}

    def lines(self, months: list[str], rules: Rules, effort: float) -> Lines:
        chance, growth = Random(f"{self.name} {months[0]}"), 1.03 ** rules.year.years_since(FIRST)
        sources = {key: self._sources(key, rules, months[0]) for key, percent in rules.percents.items() if percent}
        for month in months:
            kwh = round(self.mwh_a_month * growth * chance.uniform(0.92, 1.08)) * 1000
            parts = {key: _percent_of(kwh, percent) for key, percent in self.parts.items() if key in rules.exclusions}
            base = kwh - sum(_percent_of(each, float(rules.exclusions[key].percent)) for key, each in parts.items())
            green = Counter[Plant]()
            for key, plants in sources.items():
                sought = base * effort * chance.uniform(0.98, 1.02) / sum(plant.weight for plant in plants)
                green.update(
                    {plant: _percent_of(sought * plant.weight, float(rules.percents[key])) for plant in plants}
                )
            for line in self._consumption(kwh, parts, green.total()):
                yield line | {"month": month, "reference": f"EA/{month}"}
            for plant, energy in green.items():
                line, more = plant.details | {"month": month}, _percent_of(energy, self.percent_for_certificates)
                yield line | {"energy_kwh": energy + more, "reference": f"METER/{month}"}
                if more:
                    yield line | {"item": Item.SOLD, "energy_kwh": more}
            if self.unmetered_mw and rules.regime.deemed_kwh_per_kw_day:
                roofs = Plant(Technology.ROOFTOP_PV, "Unmetered roofs", None, self.unmetered_mw, many_plants=True)
                yield roofs.details | {"month": month, "item": Item.OWN_GENERATION, "deemed": True}

    def _sources(self, key: str, rules: Rules, month: str) -> list[Plant]:
        usual = [plant for plant in self.plants if plant.meets(key, rules, month)]
        return usual or [next(plant for plant in MARKET if plant.meets(key, rules, month))]

    def _consumption(self, kwh: int, parts: dict[str, int], green_kwh: int) -> Lines:
        if self.builds_consumption:
            items = {item: _percent_of(kwh, percent) for item, percent in _FORM_A.items()}
            items |= {Item.LICENSEE_SUPPLY: parts.pop(ConsumptionPart.LICENSEE_SUPPLY), Item.RENEWABLE_USED: green_kwh}
            rest = kwh - sum(BUILDS_CONSUMPTION[item] * each for item, each in items.items())
            yield {"item": Item.FOSSIL_GENERATION, "technology": Technology.COAL, "energy_kwh": rest}
            yield from ({"item": item, "energy_kwh": each} for item, each in items.items())
        else:
            yield {"item": Item.CONSUMPTION, "energy_kwh": kwh}
        yield from ({"item": Item.PART, "part": key, "energy_kwh": each} for key, each in parts.items())
