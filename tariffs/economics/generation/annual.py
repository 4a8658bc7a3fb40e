"""A year's cost as a + b·kW + c·kWh, which every question about a station comes down to."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from core.schemas import IsNumber

HOURS = 8760

# Costs are divided by these, so neither may be next to nothing.
Kilowatts = Annotated[float, Field(ge=0.001, le=1e10), IsNumber]
Factor = Annotated[float, Field(ge=0.01, le=100), IsNumber]


@dataclass(frozen=True)
class AnnualCost:
    fixed: float
    per_kw: float
    per_kwh: float

    def of(self, demand_kw: float, energy_kwh: float) -> float:
        return self.fixed + self.per_kw * demand_kw + self.per_kwh * energy_kwh

    def per_kwh_at(self, demand_kw: float, load_factor_percent: float) -> float:
        energy_kwh = energy_of(demand_kw, load_factor_percent)
        return self.of(demand_kw, energy_kwh) / energy_kwh

    def in_two_parts(self, demand_kw: float) -> "AnnualCost":
        return AnnualCost(0, self.per_kw + self.fixed / demand_kw, self.per_kwh)


def energy_of(demand_kw: float, load_factor_percent: float) -> float:
    return demand_kw * load_factor_percent / 100 * HOURS
