"""The annual cost of a station, in two parts and in three, and what a kWh costs at the consumer."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from core.errors import Problem
from core.schemas import IsNumber, Line, Schema
from core.units import trimmed
from tariffs.economics.generation.annual import AnnualCost, Factor, Kilowatts, energy_of
from tariffs.economics.quantities import Amount, Rate, about, warnings_of
from tariffs.engine.case import Percent


class CostBasis(StrEnum):
    AMOUNT = "amount"
    PERCENT_OF_CAPITAL = "percent_of_capital"
    PER_KW_OF_DEMAND = "per_kw_of_demand"
    PER_KW_OF_CAPACITY = "per_kw_of_capacity"
    PER_KWH = "per_kwh"


class CostLine(Schema):
    name: Annotated[Line, about("Name")]
    value: Annotated[Amount, about("Figure")]
    basis: Annotated[CostBasis, about("Unit")]
    fixed_percent: Annotated[Percent | None, about("Fixed", "%")] = None
    demand_percent: Annotated[Percent | None, about("With demand", "%")] = None
    energy_percent: Annotated[Percent | None, about("With energy", "%")] = None

    def problems(self) -> Iterator[Problem]:
        if self.basis is CostBasis.PERCENT_OF_CAPITAL and self.value > 100:
            yield Problem("value", f"A share of capital must be at most 100%, not {trimmed(self.value)}.")
        if not (total := sum(self.split_percent)):
            yield Problem("fixed_percent", "Say which part this cost is in: give 100 for one part, or split the 100.")
        elif abs(total - 100) > 0.011:  # thirds typed as 33.33 will do
            yield Problem("fixed_percent", f"The three parts must add up to 100%, not {trimmed(total)}%.")

    @property
    def split_percent(self) -> tuple[float, float, float]:
        """Fixed, demand and energy. Unless it is stated, a rate goes with what it is charged on."""
        stated = (self.fixed_percent, self.demand_percent, self.energy_percent)
        if stated == (None, None, None) and self.basis is not CostBasis.AMOUNT:
            return (0, 0, 100) if self.basis is CostBasis.PER_KWH else (0, 100, 0)
        return (stated[0] or 0, stated[1] or 0, stated[2] or 0)


class Station(Schema):
    capacity_kw: Annotated[Kilowatts | None, about("Installed capacity", "kW", "1 MW is 1,000 kW.")] = None
    maximum_demand_kw: Annotated[Kilowatts | None, about("Maximum demand", "kW")] = None
    capacity_factor_percent: Annotated[
        Factor | None, about("Capacity factor", "%", "Give this and the capacity if the maximum demand is not known.")
    ] = None
    load_factor_percent: Annotated[Factor, about("Load factor", "%", "Average load as a share of maximum demand.")]
    capital_cost: Annotated[Amount | None, about("Capital cost", "₹")] = None
    capital_cost_per_kw: Annotated[Rate | None, about("Capital cost for each kW installed", "₹/kW")] = None
    loss_percent: Annotated[float, Field(ge=0, le=99), IsNumber, about("Losses on the way to consumers", "%")] = 0
    diversity_factor: Annotated[
        float,
        Field(ge=1, le=100),
        IsNumber,
        about("Diversity factor", "", "The sum of the consumers' maximum demands, divided by the station's."),
    ] = 1
    costs: Annotated[list[CostLine], Field(min_length=1, max_length=50)]

    def problems(self) -> Iterator[Problem]:
        yield from self._demand_problems()
        bases = {line.basis for line in self.costs}
        if self.capital_cost is not None and self.capital_cost_per_kw is not None:
            yield Problem("capital_cost_per_kw", "Give the capital cost in all or for each kW, not both.")
        elif self.capital is None and self.capital_cost_per_kw is None and CostBasis.PERCENT_OF_CAPITAL in bases:
            yield Problem("capital_cost", "A cost is a share of capital, so give the capital cost.")
        if self.capacity_kw is None and (self.capital_cost_per_kw is not None or CostBasis.PER_KW_OF_CAPACITY in bases):
            yield Problem("capacity_kw", "A cost is for each kW installed, so give the installed capacity.")

    def _demand_problems(self) -> Iterator[Problem]:
        if self.maximum_demand_kw and self.capacity_factor_percent:
            yield Problem("capacity_factor_percent", "Give the maximum demand or the capacity factor, not both.")
        elif not self.demand_kw:
            yield Problem("maximum_demand_kw", "Give the maximum demand, or else the capacity and capacity factor.")
        elif (self.capacity_factor_percent or 0) > self.load_factor_percent:
            yield Problem("capacity_factor_percent", "Must not be more than the load factor. Check both figures.")
        elif self.maximum_demand_kw and self.maximum_demand_kw > (self.capacity_kw or math.inf):
            yield Problem("maximum_demand_kw", "Must not be more than the installed capacity. Give both in kW.")

    def warnings(self) -> Iterator[str]:
        yield from warnings_of(self)
        for line in self.costs:
            if line.basis is CostBasis.PERCENT_OF_CAPITAL and 0 < line.value < 1:
                meant = trimmed(line.value * 100)
                yield f"{line.name} is read as {trimmed(line.value)}% of capital. If you meant {meant}%, type {meant}."

    @property
    def demand_kw(self) -> float:
        used = (self.capacity_factor_percent or 0) / self.load_factor_percent
        return self.maximum_demand_kw or (self.capacity_kw or 0) * used

    @property
    def capital(self) -> float | None:
        if self.capital_cost_per_kw is not None and self.capacity_kw:
            return self.capital_cost_per_kw * self.capacity_kw
        return self.capital_cost


@dataclass(frozen=True)
class Charge:
    """Rupees a year."""

    name: str
    fixed: float
    demand: float
    energy: float
    total: float


@dataclass(frozen=True)
class Costing:
    """The rates are at the consumer, which is the station itself where there are no losses and no diversity."""

    maximum_demand_kw: float
    reserve_kw: float | None
    generated_kwh: float
    consumers_demand_kw: float
    delivered_kwh: float
    costs: list[Charge]
    annual_cost: Charge
    three_part: AnnualCost
    two_part: AnnualCost
    cost_per_kwh: float

    def per_kwh_at(self, load_factor_percent: float) -> float:
        """With the same maximum demand, and the same share of the energy lost."""
        delivered = energy_of(self.maximum_demand_kw, load_factor_percent) * self.delivered_kwh / self.generated_kwh
        return self.three_part.of(self.consumers_demand_kw, delivered) / delivered


def cost_station(station: Station) -> Costing:
    demand, generated = station.demand_kw, energy_of(station.demand_kw, station.load_factor_percent)
    charged_on = {
        CostBasis.AMOUNT: 1,
        CostBasis.PERCENT_OF_CAPITAL: (station.capital or 0) / 100,
        CostBasis.PER_KW_OF_DEMAND: demand,
        CostBasis.PER_KW_OF_CAPACITY: station.capacity_kw or 0,
        CostBasis.PER_KWH: generated,
    }
    costs = [_charge(line, line.value * charged_on[line.basis]) for line in station.costs]
    parts = ("fixed", "demand", "energy", "total")
    whole = Charge("Total", *(math.fsum(getattr(each, part) for each in costs) for part in parts))
    consumers_demand, delivered = demand * station.diversity_factor, generated * (1 - station.loss_percent / 100)
    rates = AnnualCost(whole.fixed, whole.demand / consumers_demand, whole.energy / delivered)
    return Costing(
        maximum_demand_kw=demand,
        reserve_kw=station.capacity_kw - demand if station.capacity_kw else None,
        generated_kwh=generated,
        consumers_demand_kw=consumers_demand,
        delivered_kwh=delivered,
        costs=costs,
        annual_cost=whole,
        three_part=rates,
        two_part=rates.in_two_parts(consumers_demand),
        cost_per_kwh=whole.total / delivered,
    )


def _charge(line: CostLine, total: float) -> Charge:
    fixed, demand, energy = (total * share / sum(line.split_percent) for share in line.split_percent)
    return Charge(line.name, fixed, demand, energy, total)
