"""The fictional entities. Most join in 2024 or 2025, since every further return lengthens the first start."""

from datetime import date
from typing import Any

from rpo.demonstration import plants
from rpo.demonstration.fiction import FIRST, Fiction
from rpo.demonstration.plants import own
from rpo.engine.vocabulary import EntityKind, Technology

_METALS, _PLANTATIONS = "Example Metals Holdings Limited", "Example Plantations Holdings Limited"
_2024, _2025 = date(2024, 4, 1), date(2025, 4, 1)


def _captive(name: str, mwh_a_month: int, capacity_mw: float, since: date = _2025, **more: Any) -> Fiction:
    return Fiction(f"Example {name} Limited", EntityKind.CAPTIVE, mwh_a_month, since, capacity_mw=capacity_mw, **more)


def _open_access(name: str, mwh_a_month: int, since: date = _2025, **more: Any) -> Fiction:
    return Fiction(f"Example {name} Limited", EntityKind.OPEN_ACCESS, mwh_a_month, since, **more)


LICENSEE = Fiction(
    "Example Power Distribution Company Limited",
    EntityKind.LICENSEE,
    84_000,
    FIRST.first_day,
    efforts={2018: 0.8, 2019: 1.22, 2021: 0.95, 2022: 1.08},
    plants=(plants.SOLAR, plants.FALLS, plants.HYBRID, plants.BATTERY),
    parts={"large_hydro": 14, "nuclear": 4},
    unmetered_mw="0.3",
)
# Its rooftop programme starts late, and an order lowers that target for 2025-26.
HILLS = Fiction(
    "Example Hills Electricity Supply Limited",
    EntityKind.LICENSEE,
    9_500,
    _2025,
    effort=1.06,
    plants=(plants.FALLS, plants.SOLAR),
)
CEMENT = _captive(
    "Cement Works",
    4_200,
    12,
    FIRST.first_day,
    efforts={2018: 0.9, 2019: 1.2},
    parts={"large_hydro": 1, "waste_heat": 18, "auxiliary": 7},
)
ROLLING_MILLS = _captive(
    "Steel Rolling Mills", 1_900, 6, FIRST.first_day, until=date(2021, 3, 31), efforts={2018: 0.55}
)
STEEL = _captive(
    "Integrated Steel",
    21_000,
    45,
    holding_company=_METALS,
    plants=(own(Technology.SOLAR_PV, "Example Works Solar Field", "2023-12-04", "20"), plants.HYBRID),
    parts={"licensee_supply": 8, "waste_heat": 16, "auxiliary": 7, "fossil_cogeneration": 12},
    builds_consumption=True,
)
SMELTER = _captive(
    "Aluminium",
    16_000,
    35,
    holding_company=_METALS,
    efforts={2025: 0.95},
    plants=(plants.HYDRO, plants.SOLAR),
    parts={"aluminium_smelter": 82, "auxiliary": 8},
)
FERRO_ALLOYS = _captive(
    "Ferro Alloys", 2_600, 8, _2024, holding_company=_METALS, effort=1.35, plants=(plants.WIND,), parts={"auxiliary": 6}
)
SUGAR = _captive(
    "Sugar Mills",
    1_350,
    6,
    _2024,
    effort=2.4,
    plants=(own(Technology.COGENERATION, "Example Bagasse Unit", "2015-01-19", "6"),),
)
TEA = _captive(
    "Tea Estates",
    650,
    3,
    holding_company=_PLANTATIONS,
    effort=1.9,
    plants=(own(Technology.SMALL_HYDRO, "Example Garden Stream Station", "2009-07-06", "1.5"),),
)
PAPER = _captive(
    "Paper Mills",
    2_300,
    9,
    _2024,
    efforts={2025: 0.85},
    plants=(own(Technology.COFIRING, "Example Mill Boiler", "2021-03-15", "9"),),
    parts={"fossil_cogeneration": 55, "auxiliary": 9},
    percent_for_certificates=25,
)
FERTILISER = _captive(
    "Fertiliser Works",
    1_000,
    5,
    _2024,
    efforts={2024: 0.7, 2025: 0.9},
    plants=(plants.SOLAR, plants.AMMONIA),
    parts={"waste_heat": 10},
)
GLASS = _captive("Glass Works", 1_500, 4, efforts={2025: 0.6}, parts={"licensee_supply": 30})
NON_FILER = _captive("Jute Mills", 700, 2.5, effort=0)
# It is too small to be obligated before 2024-25.
BAKERY = _captive("Bakery Private", 90, 0.6, date(2022, 4, 1), effort=1.1, plants=(plants.GREEN_TARIFF,))
HOTELS = _open_access("Hotels", 480, parts={"licensee_supply": 45})

ALL = [
    *(LICENSEE, HILLS, CEMENT, ROLLING_MILLS, STEEL, SMELTER, FERRO_ALLOYS, SUGAR, TEA, PAPER, FERTILISER, GLASS),
    *(NON_FILER, BAKERY, HOTELS),
    _captive("Rubber Park", 840, 4, plants=(plants.BIOMASS,), parts={"auxiliary": 8}),
    _captive(
        "Bamboo Boards", 420, 2, plants=(own(Technology.BIOMASS_GASIFIER, "Example Gasifier", "2019-05-20", "1"),)
    ),
    _captive("Spinning Mills", 1_850, 10, _2024, plants=(plants.WIND, plants.SOLAR)),
    _captive("Refinery", 7_400, 24, plants=(plants.HYBRID,), parts={"fossil_cogeneration": 70, "auxiliary": 6}),
    _captive("Chemicals", 1_100, 5, date(2025, 10, 1), parts={"waste_heat": 22}),
    _open_access("Data Centre", 2_900, _2024, effort=1.6, plants=(plants.HYBRID, plants.BATTERY)),
    _open_access("Airport", 760, unmetered_mw="0.25", effort=0.95, parts={"licensee_supply": 20}),
    _open_access("Railway Traction", 3_300, plants=(plants.NEW_WIND, plants.SOLAR), parts={"nuclear": 12}),
    _open_access("Water Board", 650, _2024, plants=(plants.WASTE, plants.FALLS)),
    _open_access("Hospitals", 380, plants=(plants.GREEN_TARIFF,)),
    _open_access("Plastics", 740, effort=0.8),
    _open_access("Cold Storage", 290, parts={"licensee_supply": 35}),
    _open_access("Shopping Centre", 560, plants=(own(Technology.ROOFTOP_PV, "Example Mall Roof", "2022-06-15", "2"),)),
    _open_access("Food Park", 830, plants=(plants.BIOMASS, plants.SOLAR)),
    _open_access("Dairy", 310, plants=(own(Technology.BIOGAS, "Example Dairy Digester", "2020-02-03", "0.4"),)),
]

# Earlier names, which programs may import.
FIRST_YEAR, EXEMPT = FIRST.start_year, BAKERY
OTHERS = [each for each in ALL if each not in (LICENSEE, HILLS, CEMENT, STEEL, NON_FILER, EXEMPT)]
LAPSES = {(each, year): effort for each in ALL for year, effort in each.efforts.items()}
