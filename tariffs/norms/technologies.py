"""The technologies that a class of project can belong to."""

from typing import Annotated

from pydantic import AfterValidator

TECHNOLOGIES = {
    "wind": "Wind",
    "small_hydro": "Small hydro",
    "biomass": "Biomass",
    "cogeneration": "Non-fossil fuel co-generation",
    "solar_pv": "Solar PV",
    "rooftop_pv": "Rooftop solar PV",
    "solar_thermal": "Solar thermal",
    "biomass_gasifier": "Biomass gasifier",
    "biogas": "Biogas",
    "municipal_waste": "Municipal waste",
    "hybrid_solar_thermal": "Hybrid solar thermal",
    "hybrid": "Other hybrid",
    "storage": "Energy storage",
    "other": "New technology",
}
HYBRIDS = ("hybrid", "hybrid_solar_thermal")


def _known(name: str) -> str:
    if name not in TECHNOLOGIES:
        raise ValueError(f"Must be one of {', '.join(TECHNOLOGIES)}.")
    return name


Technology = Annotated[str, AfterValidator(_known)]
