"""The technologies that a class of project can belong to."""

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
    "other": "New technology",
}
