"""The fictional plants that the entities own or buy from."""

from dataclasses import dataclass
from typing import Any

from rpo.engine.facts import categories_of
from rpo.engine.law import Rules
from rpo.engine.vocabulary import Item, Technology


@dataclass(frozen=True)
class Plant:
    """An entity's plants that fit one category share its target by `weight`."""

    technology: Technology
    name: str
    commissioned: str | None = None
    capacity_mw: str | None = None
    weight: int = 10
    item: Item = Item.FROM_GENERATOR
    many_plants: bool = False

    def meets(self, key: str, rules: Rules, month: str) -> bool:
        capacity_mw = "0" if self.many_plants else self.capacity_mw
        fits = categories_of(rules.regime, self.technology, self.commissioned, capacity_mw)
        return (self.commissioned or "")[:7] <= month and key in map(rules.assessed_key, fits)

    @property
    def details(self) -> dict[str, Any]:
        said = {"item": self.item, "technology": self.technology, "counterparty": self.name}
        size = {"capacity_mw": self.capacity_mw, "many_plants": self.many_plants}
        return said | size | {"commissioning_date": self.commissioned}


def own(technology: Technology, name: str, commissioned: str, capacity_mw: str) -> Plant:
    return Plant(technology, name, commissioned, capacity_mw, item=Item.OWN_GENERATION)


SOLAR = Plant(Technology.SOLAR_PV, "Example Solar Park", "2017-11-20", "250")
FALLS = Plant(Technology.SMALL_HYDRO, "Example Falls Station", "2011-08-10", "24", weight=3)
WIND = Plant(Technology.WIND, "Example Ridge Wind Farm", "2022-04-01", "50")
NEW_WIND = Plant(Technology.WIND, "Example Pass Wind Farm", "2024-04-01", "60")
HYDRO = Plant(Technology.LARGE_HYDRO, "Example Gorge Hydro Station", "2020-11-02", "120")
NEW_HYDRO = Plant(Technology.LARGE_HYDRO, "Example Upper Gorge Hydro Station", "2024-04-01", "90")
HYBRID = Plant(Technology.HYBRID, "Example Plateau Hybrid Park", "2022-10-01", "150", weight=6)
BATTERY = Plant(Technology.STORAGE, "Example Battery Park", "2023-04-01", "40", weight=1)
ROOFTOPS = Plant(Technology.ROOFTOP_PV, "Net-metered consumers", capacity_mw="18", weight=1, many_plants=True)
BIOMASS = Plant(Technology.BIOMASS, "Example Rice Husk Power Station", "2016-02-12", "12")
WASTE = Plant(Technology.MUNICIPAL_WASTE, "Example City Waste Plant", "2021-09-01", "11")
AMMONIA = Plant(Technology.GREEN_AMMONIA, "Example Green Molecules Limited", weight=2)
GREEN_TARIFF = Plant(Technology.SOLAR_PV, "Example Power Distribution Company Limited", item=Item.FROM_LICENSEE)

# Where none of an entity's plants fits a category, it buys from the first of these that does.
MARKET = (SOLAR, FALLS, WIND, NEW_WIND, HYDRO, NEW_HYDRO, ROOFTOPS, BATTERY)
