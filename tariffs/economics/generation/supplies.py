"""Choosing between ways of meeting one load, and the load factor at which the choice turns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Annotated

from pydantic import Field

from core.errors import Problem
from core.schemas import Line, Schema
from core.units import grouped
from tariffs.economics.generation.annual import HOURS, AnnualCost, Factor, Kilowatts, energy_of
from tariffs.economics.quantities import Amount, Rate, about, repeated_names, warnings_of
from tariffs.engine.case import Percent

_SLACK = 1 + 1e-12  # so that a figure exactly at its limit is not refused over rounding


class Supply(Schema):
    name: Annotated[Line, about("Name")]
    capital_cost: Annotated[Amount | None, about("Capital cost", "₹")] = None
    capital_cost_per_kw: Annotated[Rate | None, about("Capital cost per kW", "₹/kW")] = None
    capital_charge_percent: Annotated[Percent | None, about("Interest and depreciation", "% a year")] = None
    reserve_percent: Annotated[Percent | None, about("Reserve capacity", "%")] = None
    fixed_per_year: Annotated[Amount | None, about("Fixed cost", "₹ a year")] = None
    per_kw: Annotated[Rate | None, about("Demand charge", "₹/kW a year")] = None
    per_kwh: Annotated[Rate | None, about("Energy charge", "₹/kWh")] = None
    fuel_kg_per_kwh: Annotated[Rate | None, about("Fuel used", "kg/kWh")] = None
    fuel_price_per_kg: Annotated[Rate | None, about("Price of fuel", "₹/kg")] = None

    def problems(self) -> Iterator[Problem]:
        has_capital = self.capital_cost is not None or self.capital_cost_per_kw is not None
        if self.capital_cost and self.capital_cost_per_kw:
            yield Problem("capital_cost_per_kw", "Give the capital cost in all or for each kW, not both.")
        if has_capital and self.capital_charge_percent is None:
            yield Problem("capital_charge_percent", "Give the share of the capital cost that is charged each year.")
        if self.capital_charge_percent and not has_capital:
            yield Problem("capital_cost", "Give the capital cost on which interest and depreciation are charged.")
        if self.reserve_percent and self.capital_cost_per_kw is None:
            yield Problem("reserve_percent", "Reserve is priced at the capital cost per kW. Give that, or no reserve.")
        if (self.fuel_kg_per_kwh is None) != (self.fuel_price_per_kg is None):
            missing = "fuel_kg_per_kwh" if self.fuel_kg_per_kwh is None else "fuel_price_per_kg"
            yield Problem(missing, "Give both the fuel used and its price, or neither.")
        if set(self.to_data()) == {"name"}:
            yield Problem("name", "This supply has no costs. Give at least one, or remove it.")

    @property
    def rates(self) -> AnnualCost:
        charge, installed = (self.capital_charge_percent or 0) / 100, 1 + (self.reserve_percent or 0) / 100
        return AnnualCost(
            (self.fixed_per_year or 0) + (self.capital_cost or 0) * charge,
            (self.per_kw or 0) + (self.capital_cost_per_kw or 0) * installed * charge,
            (self.per_kwh or 0) + (self.fuel_kg_per_kwh or 0) * (self.fuel_price_per_kg or 0),
        )


class Mixed(Schema):
    supply: Annotated[Line, about("Supply that gives a part", "", "Its name, as typed above.")]
    demand_kw: Annotated[Kilowatts, about("Demand that it meets", "kW")]
    energy_kwh: Annotated[Amount, about("Energy that it gives", "kWh a year", "1 MU is 10,00,000 kWh.")]
    rest_from: Annotated[Line, about("Supply that gives the rest")]


class SupplyChoice(Schema):
    maximum_demand_kw: Annotated[Kilowatts, about("Maximum demand", "kW", "1 MW is 1,000 kW.")]
    load_factor_percent: Annotated[
        Factor | None, about("Load factor", "%", "Leave it empty to find only the break-even load factor.")
    ] = None
    # A chart has eight colours.
    supplies: Annotated[list[Supply], Field(max_length=8)]
    mixed: Mixed | None = None

    def problems(self) -> Iterator[Problem]:
        if len(self.supplies) < 2:
            yield Problem("supplies", "Give at least two supplies to choose between.")
        yield from repeated_names("supplies", (each.name for each in self.supplies))
        if self.mixed:
            yield from self._mixed_problems(self.mixed)

    def _mixed_problems(self, mixed: Mixed) -> Iterator[Problem]:
        names = [each.name for each in self.supplies]
        for key in ("supply", "rest_from"):
            if getattr(mixed, key).casefold() not in map(str.casefold, names):
                yield Problem(f"mixed.{key}", f"Must be the name of a supply: {', '.join(names)}.")
        if mixed.supply.casefold() == mixed.rest_from.casefold():
            yield Problem("mixed.rest_from", "A mixed scheme needs two different supplies.")
        if self.energy_kwh is None:
            yield Problem("load_factor_percent", "A mixed scheme needs the load factor.")
        elif mixed.demand_kw >= self.maximum_demand_kw:
            yield Problem("mixed.demand_kw", "Must be less than the maximum demand. Give both in kW.")
        else:
            least = max(self.energy_kwh - (self.maximum_demand_kw - mixed.demand_kw) * HOURS, 0)
            most = min(self.energy_kwh, mixed.demand_kw * HOURS)
            if not least / _SLACK <= mixed.energy_kwh <= most * _SLACK:
                yield Problem(
                    "mixed.energy_kwh",
                    f"Must be from {grouped(least, 0)} to {grouped(most, 0)} kWh, "
                    "for the two supplies to give the year's energy within their shares of the demand.",
                )

    def warnings(self) -> Iterator[str]:
        yield from warnings_of(self)
        for supply in self.supplies:
            yield from warnings_of(supply, supply.name)

    @property
    def energy_kwh(self) -> float | None:
        return energy_of(self.maximum_demand_kw, self.load_factor_percent) if self.load_factor_percent else None

    def named(self, name: str) -> Supply:
        return next(each for each in self.supplies if each.name.casefold() == name.casefold())


@dataclass(frozen=True)
class Scheme:
    name: str
    annual_cost: float
    cost_per_kwh: float


@dataclass(frozen=True)
class BreakEven:
    """Where the two do not break even between 0 and 100%, the `reason` says which is cheaper throughout."""

    supplies: tuple[str, str]
    load_factor_percent: float | None = None
    cheaper_below: str | None = None
    cheaper_above: str | None = None
    reason: str | None = None


def schemes(choice: SupplyChoice) -> list[Scheme]:
    """The cheapest first. There are none without a load factor."""
    if (energy := choice.energy_kwh) is None:
        return []
    demand = choice.maximum_demand_kw
    costs = [(each.name, each.rates.of(demand, energy)) for each in choice.supplies]
    if mixed := choice.mixed:
        part, rest = choice.named(mixed.supply), choice.named(mixed.rest_from)
        rest_cost = rest.rates.of(demand - mixed.demand_kw, max(energy - mixed.energy_kwh, 0))
        costs.append((f"{part.name} with {rest.name}", part.rates.of(mixed.demand_kw, mixed.energy_kwh) + rest_cost))
    return sorted((Scheme(name, cost, cost / energy) for name, cost in costs), key=lambda each: each.annual_cost)


def break_evens(choice: SupplyChoice) -> list[BreakEven]:
    return [_break_even(choice.maximum_demand_kw, *pair) for pair in combinations(choice.supplies, 2)]


def _break_even(demand_kw: float, first: Supply, second: Supply) -> BreakEven:
    def dearer_by(energy_kwh: float) -> float:
        costs = first.rates.of(demand_kw, energy_kwh), second.rates.of(demand_kw, energy_kwh)
        return 0 if math.isclose(*costs, rel_tol=1e-12) else costs[0] - costs[1]

    # Each cost is a straight line in the load factor, so the two ends settle where they cross.
    names, idle, full = (first.name, second.name), dearer_by(0), dearer_by(demand_kw * HOURS)
    if not idle and not full:
        return BreakEven(names, reason="They cost the same at every load factor.")
    if min(idle, full) >= 0 or max(idle, full) <= 0:
        cheaper = second if idle + full > 0 else first
        return BreakEven(names, reason=f"{cheaper.name} is never the dearer, whatever the load factor.")
    below, above = names if idle < 0 else names[::-1]
    return BreakEven(names, 100 * idle / (idle - full), below, above)
