"""The law's words for entities, technologies and the lines of a return, and its units."""

from decimal import Decimal
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from core.labelled import Labelled
from core.schemas import IsWhole, exact

KWH_A_MWH = 1000  # which is also one certificate
MOST_KWH = 10**13  # several times India's yearly consumption


class EntityKind(Labelled):
    LICENSEE = "distribution_licensee", "Distribution licensee"
    CAPTIVE = "captive", "Captive user"
    OPEN_ACCESS = "open_access", "Open-access or third-party buyer"


class Item(Labelled):
    CONSUMPTION = "consumption", "Consumption"
    OWN_GENERATION = "own_generation", "Own generation"
    FROM_GENERATOR = "purchase_from_generator", "Purchase from generator"
    FROM_LICENSEE = "purchase_from_licensee", "Purchase from licensee"
    AT_POOLED_COST = "purchase_at_pooled_cost", "Purchase at pooled cost"
    SOLD = "sold_as_certificates", "Sold as certificates"
    PART = "consumption_part", "Part of consumption"
    FOSSIL_GENERATION = "fossil_generation", "Own fossil generation"
    OPEN_ACCESS_PURCHASE = "open_access_purchase", "Open-access purchase"
    LICENSEE_SUPPLY = "licensee_supply", "Supply from the licensee"
    BANKED_DRAWN = "banked_energy_drawn", "Banked energy drawn"
    RENEWABLE_USED = "renewable_energy_used", "Renewable energy used"
    SALES = "sales", "Sales to others"
    BANKED = "energy_banked", "Energy banked"


# A filer may give these in place of one figure of consumption. Each is added or taken away, and meets no target.
BUILDS_CONSUMPTION: dict[str, int] = {
    Item.FOSSIL_GENERATION: 1,
    Item.OPEN_ACCESS_PURCHASE: 1,
    Item.LICENSEE_SUPPLY: 1,
    Item.BANKED_DRAWN: 1,
    Item.RENEWABLE_USED: 1,
    Item.SALES: -1,
    Item.BANKED: -1,
}


class ConsumptionPart(Labelled):
    """Those that every regime knows, whether or not it leaves them out of the base."""

    NUCLEAR = "nuclear", "Nuclear"
    LICENSEE_SUPPLY = "licensee_supply", "Supply from the licensee"
    AUXILIARY = "auxiliary", "Auxiliary consumption"
    WASTE_HEAT = "waste_heat", "Waste heat"
    FOSSIL_COGENERATION = "fossil_cogeneration", "Fossil co-generation"
    ALUMINIUM_SMELTER = "aluminium_smelter", "Aluminium smelter"
    LARGE_HYDRO = "large_hydro", "Large hydro"


class Technology(Labelled):
    SOLAR_PV = "solar_pv", "Solar PV"
    ROOFTOP_PV = "rooftop_pv", "Rooftop solar PV"
    SOLAR_THERMAL = "solar_thermal", "Solar thermal"
    HYBRID_SOLAR_THERMAL = "hybrid_solar_thermal", "Hybrid solar thermal"
    WIND = "wind", "Wind"
    SMALL_HYDRO = "small_hydro", "Small hydro"
    LARGE_HYDRO = "large_hydro", "Large hydro"
    BIOMASS = "biomass", "Biomass"
    COGENERATION = "cogeneration", "Co-generation"
    BIOMASS_GASIFIER = "biomass_gasifier", "Biomass gasifier"
    BIOGAS = "biogas", "Biogas"
    MUNICIPAL_WASTE = "municipal_waste", "Municipal waste"
    OTHER = "other", "Other renewable"
    HYBRID = "wind_solar_hybrid", "Wind-solar hybrid"
    COFIRING = "biomass_cofiring", "Biomass co-firing"
    STORAGE = "storage", "Storage charged from renewables"
    PUMPED_STORAGE = "pumped_storage", "Pumped storage charged from renewables"
    GREEN_HYDROGEN = "green_hydrogen", "Green hydrogen"
    GREEN_AMMONIA = "green_ammonia", "Green ammonia"
    COAL = "coal", "Coal"
    GAS = "gas", "Gas"
    DIESEL = "diesel", "Diesel"
    NUCLEAR = "nuclear", "Nuclear"
    WASTE_HEAT = "waste_heat", "Waste heat"


NEVER_RENEWABLE: frozenset[str] = frozenset(
    {Technology.COAL, Technology.GAS, Technology.DIESEL, Technology.NUCLEAR, Technology.WASTE_HEAT}
)
# These count by their energy equivalent, so there is no plant to give a date or a capacity for.
NOT_FROM_A_PLANT: frozenset[str] = frozenset({Technology.GREEN_HYDROGEN, Technology.GREEN_AMMONIA})
RENEWABLES = [(key, label) for key, label in Technology.choices() if key not in NEVER_RENEWABLE]


def to_mwh(kwh: int) -> Decimal:
    return Decimal(kwh).scaleb(-3)


def to_kwh(mwh: Decimal) -> int:
    return int(mwh.scaleb(3))


def share(amount: int, part: int, whole: int) -> int:
    """amount × part ÷ whole, half up, in integers so that nothing is lost."""
    return (2 * amount * part + whole) // (2 * whole)


def percent_of(kwh: int, percent: Decimal) -> int:
    """Exact for the four decimals that a percentage may have."""
    return share(kwh, int(percent.scaleb(4)), 10**6)


def price_of(kwh: int, paise_per_mwh: int) -> int:
    return share(paise_per_mwh, kwh, KWH_A_MWH)


def whole_certificates(kwh: int) -> int:
    return -(-kwh // KWH_A_MWH)


def percent(part: int, whole: int) -> Decimal | None:
    return Decimal(share(10_000, part, whole)).scaleb(-2) if whole else None


def _key(text: str) -> str:
    if not (text.isascii() and text.isidentifier() and text.islower() and text[0] != "_" and len(text) <= 30):
        raise ValueError("Use up to 30 small letters, digits and underscores, starting with a letter, like non_solar.")
    return text


CategoryKey = Annotated[str, AfterValidator(_key)]
Mwh = Annotated[Decimal, Field(ge=0, le=MOST_KWH // KWH_A_MWH), BeforeValidator(exact(3))]
Megawatts = Annotated[Decimal, Field(gt=0, le=100_000), BeforeValidator(exact(6))]
Percent = Annotated[Decimal, Field(ge=0, le=100), BeforeValidator(exact(4))]
RupeesPerMwh = Annotated[Decimal, Field(gt=0, le=10**6), BeforeValidator(exact(2))]
Count = Annotated[int, Field(ge=0, le=MOST_KWH // KWH_A_MWH), IsWhole]
