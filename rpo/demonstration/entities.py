"""The fictional entities, and the lines of their returns."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from random import Random
from typing import Any

from core.years import FinancialYear
from rpo.engine.law import Rules
from rpo.engine.vocabulary import EntityKind, Item

FIRST_YEAR = 2018

# For each category, a plant that fits it: technology, name, commissioning date and MW.
_PLANTS = {
    "solar": ("solar_pv", "Example Solar Park", None, None),
    "non_solar": ("small_hydro", "Example Falls Station", None, None),
    "wind": ("wind", "Example Ridge Wind Farm", "2024-04-01", 50),
    "hydro": ("large_hydro", "Example Gorge Hydro Station", "2024-04-01", 120),
    "distributed": ("rooftop_pv", "Example Rooftop Scheme", "2022-06-15", 2),
    "other": ("solar_pv", "Example Solar Park", "2017-11-20", 100),
}


@dataclass(frozen=True)
class Fiction:
    """`effort` is how much of each target it buys, give or take the weather."""

    name: str
    kind: EntityKind
    mwh_a_month: int
    effort: float
    first_year: int = 2023
    capacity_mw: float | None = None

    @property
    def details(self) -> dict[str, Any]:
        said = {"name": self.name, "kind": self.kind, "capacity_mw": self.capacity_mw, "address": "Example City"}
        return said | {"obligated_from": date(self.first_year, 4, 1)}

    def lines(self, months: list[str], rules: Rules, effort: float) -> Iterator[dict[str, Any]]:
        chance = Random(f"{self.name} {months[0]}")
        growth, consumed = 1.03 ** rules.year.years_since(FinancialYear(FIRST_YEAR)), 0
        for month in months:
            kwh = round(self.mwh_a_month * growth * chance.uniform(0.92, 1.08)) * 1000
            consumed += kwh
            yield {"month": month, "item": Item.CONSUMPTION, "energy_kwh": kwh, "reference": f"EA/{month}"}
        for key, percent in rules.percents.items():
            technology, name, commissioned, capacity_mw = _PLANTS[key]
            kwh = round(consumed * float(percent) / 100 * effort * chance.uniform(0.98, 1.02) / 100) * 100
            line = {"month": months[-1], "item": Item.FROM_GENERATOR, "technology": technology, "counterparty": name}
            yield line | {
                "energy_kwh": kwh,
                "reference": f"INV-{chance.randrange(1000, 9999)}",
                "commissioning_date": commissioned,
                "capacity_mw": capacity_mw,
            }


LICENSEE = Fiction("Example Power Distribution Company Limited", EntityKind.LICENSEE, 84_000, 1.04, FIRST_YEAR)
HILLS = Fiction("Example Hills Electricity Supply Limited", EntityKind.LICENSEE, 9_500, 1.06)
CEMENT = Fiction("Example Cement Works Limited", EntityKind.CAPTIVE, 4_200, 1.05, FIRST_YEAR, 12)
STEEL = Fiction("Example Steel Rolling Mills Limited", EntityKind.CAPTIVE, 1_900, 1.05, FIRST_YEAR, 6)
NON_FILER = Fiction("Example Jute Mills Limited", EntityKind.CAPTIVE, 700, 0, 2024, 2.5)
EXEMPT = Fiction("Example Bakery Private Limited", EntityKind.CAPTIVE, 90, 1.1, 2022, 0.6)

_CAPTIVE = (
    "Paper Mills",
    "Tea Estates",
    "Rubber Park",
    "Fertiliser Works",
    "Bamboo Boards",
    "Sugar Mills",
    "Glass Works",
    "Ferro Alloys",
    "Spinning Mills",
)
_OPEN_ACCESS = (
    "Data Centre",
    "Cold Storage",
    "Hospitals",
    "Airport",
    "Shopping Centre",
    "Water Board",
    "Plastics",
    "Food Park",
    "Hotels",
    "Dairy",
)
OTHERS = [
    *(
        Fiction(
            f"Example {name} Limited", EntityKind.CAPTIVE, 500 + 170 * n, 0.7 if n == 3 else 1.05, 2022 + n % 3, 2 + n
        )
        for n, name in enumerate(_CAPTIVE)
    ),
    *(
        Fiction(f"Example {name} Limited", EntityKind.OPEN_ACCESS, 200 + 90 * n, 0.8 if n == 6 else 1.05, 2022 + n % 3)
        for n, name in enumerate(_OPEN_ACCESS)
    ),
]
ALL = [LICENSEE, HILLS, CEMENT, STEEL, NON_FILER, EXEMPT, *OTHERS]

# The years in which an entity fell behind its usual effort.
LAPSES = {
    (LICENSEE, 2018): 0.8,
    (LICENSEE, 2019): 1.22,
    (LICENSEE, 2024): 0.94,
    (LICENSEE, 2025): 0.9,
    (LICENSEE, 2026): 0.92,
    (CEMENT, 2018): 0.9,
    (CEMENT, 2019): 1.2,
    (CEMENT, 2025): 0.93,
    (STEEL, 2018): 0.55,
}
