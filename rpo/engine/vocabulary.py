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


def to_mwh(kwh: int) -> Decimal:
    return Decimal(kwh).scaleb(-3)


def to_kwh(mwh: Decimal) -> int:
    return int(mwh.scaleb(3))


def share(amount: int, part: int, whole: int) -> int:
    """amount × part ÷ whole, half up, in integers so that nothing is lost."""
    return (2 * amount * part + whole) // (2 * whole)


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
