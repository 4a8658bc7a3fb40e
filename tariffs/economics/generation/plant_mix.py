"""How much base and peak capacity meets a load at the least cost."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from core.errors import Problem
from core.schemas import IsNumber, Line, Schema
from core.units import grouped, trimmed
from tariffs.economics.generation.annual import HOURS, AnnualCost
from tariffs.economics.generation.duration import DurationCurve
from tariffs.economics.quantities import Amount, Rate, about, repeated_names

MOST_KW = 10**10
MOST_READINGS = 366 * 96
_WHOLE_YEARS = {days * 24 * an_hour for days in (365, 366) for an_hour in (1, 2, 4)}

Load = Annotated[float, Field(ge=0, le=MOST_KW), IsNumber]


class Candidate(Schema):
    """A plant that could be built."""

    name: Annotated[Line, about("Name")]
    fixed_per_year: Annotated[Amount | None, about("Fixed cost", "₹ a year")] = None
    per_kw: Annotated[Rate, about("Capacity cost", "₹/kW a year")]
    per_kwh: Annotated[Rate, about("Energy cost", "₹/kWh")]

    @property
    def rates(self) -> AnnualCost:
        return AnnualCost(self.fixed_per_year or 0, self.per_kw, self.per_kwh)


class Point(Schema):
    hours: Annotated[float, Field(ge=0, le=HOURS), IsNumber, about("Time", "hours a year")]
    load_kw: Annotated[Load, about("Load reached or passed", "kW")]


class System(Schema):
    plants: Annotated[list[Candidate], Field(min_length=1, max_length=50)]
    points: Annotated[list[Point], Field(max_length=200)] = []
    hourly_kw: Annotated[list[Load], Field(max_length=MOST_READINGS)] = []

    def problems(self) -> Iterator[Problem]:
        yield from repeated_names("plants", (each.name for each in self.plants))
        if self.points and self.hourly_kw:
            yield Problem("hourly_kw", "Give the points of the curve or the hourly loads, not both. Empty one of them.")
        elif not self.points and not self.hourly_kw:
            yield Problem("points", "Give the points of the load-duration curve, or else the hourly loads.")
        elif faults := list(self._point_problems()):
            yield from faults
        elif self.curve().energy_kwh < 1:
            yield Problem("points" if self.points else "hourly_kw", "There is no load to meet. Give the loads in kW.")

    def _point_problems(self) -> Iterator[Problem]:
        if self.points and self.points[0].hours:
            yield Problem("points.1.hours", "The first point must be at 0 hours, with the peak load.")
        for number, (before, point) in enumerate(pairwise(self.points), 2):
            if point.hours < before.hours:
                yield Problem(f"points.{number}.hours", "Must not be less than the hours of the point before.")
            if point.load_kw > before.load_kw:
                yield Problem(f"points.{number}.load_kw", "Must not rise. List the loads from highest to lowest.")
        if self.points and self.points[-1].hours != HOURS:
            yield Problem(f"points.{len(self.points)}.hours", "The last point must be at 8,760 hours, a whole year.")

    def warnings(self) -> Iterator[str]:
        if (count := len(self.hourly_kw)) and count not in _WHOLE_YEARS:
            yield (
                f"The number of loads is {grouped(count, 0)}, where a year has 8,760 hours. Each is taken to last "
                f"{trimmed(HOURS / count, 4)} hours. Check that none is missing or repeated."
            )

    def curve(self) -> DurationCurve:
        if self.hourly_kw:
            return DurationCurve.of_readings(self.hourly_kw)
        return DurationCurve([(point.hours, point.load_kw) for point in self.points])


@dataclass(frozen=True)
class Duty:
    """A plant meets the part of the load that lies above `above_kw`, up to its capacity."""

    name: str
    above_kw: float
    capacity_kw: float
    running_hours: float
    energy_kwh: float
    annual_cost: float


def duty(curve: DurationCurve, plant: Candidate, low_kw: float, high_kw: float) -> Duty:
    energy = max(curve.energy_above(low_kw) - curve.energy_above(high_kw), 0)
    capacity = high_kw - low_kw
    return Duty(plant.name, low_kw, capacity, curve.hours_above(low_kw), energy, plant.rates.of(capacity, energy))


def least_cost(curve: DurationCurve, plants: list[Candidate]) -> list[Duty]:
    """The plants worth building, the base plant first.

    Two plants share a load where a kW costs the same from either. That takes no account of fixed costs, which can
    make a plant not worth building, so every chain of plants from the peak down to the base is costed.
    """

    @cache
    def cheapest(index: int, high_kw: float) -> tuple[float, list[Duty]]:
        upper = plants[index]
        alone = duty(curve, upper, 0, high_kw)
        options = [(alone.annual_cost, [alone])]
        for other, lower in enumerate(plants):
            if lower.per_kwh < upper.per_kwh and lower.per_kw > upper.per_kw:
                hours = (lower.per_kw - upper.per_kw) / (upper.per_kwh - lower.per_kwh)
                if hours < HOURS and 0 < (low_kw := curve.load_at(hours)) < high_kw:
                    own, (cost, below) = duty(curve, upper, low_kw, high_kw), cheapest(other, low_kw)
                    options.append((cost + own.annual_cost, [*below, own]))
        return min(options, key=lambda option: option[0])

    return min((cheapest(index, curve.peak_kw) for index in range(len(plants))), key=lambda option: option[0])[1]
