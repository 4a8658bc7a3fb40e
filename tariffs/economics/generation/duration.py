"""A load-duration curve: the year's load, sorted from highest to lowest."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Self

from tariffs.economics.generation.annual import HOURS


class DurationCurve:
    """Straight lines between (hours, kW) points that run from 0 to 8,760 hours. Two at one hour make a step."""

    def __init__(self, points: Sequence[tuple[float, float]]) -> None:
        self.points = points
        self._hours = [hours for hours, _ in points]
        areas = ((end - start) * (high + low) / 2 for (start, high), (end, low) in pairwise(points))
        self._energy_before = list(accumulate(areas, initial=0.0))
        self.peak_kw, self.energy_kwh = points[0][1], self._energy_before[-1]

    @classmethod
    def of_readings(cls, readings_kw: Sequence[float]) -> Self:
        """Each reading stands for an equal share of the year."""
        count, falling = len(readings_kw), sorted(readings_kw, reverse=True)
        return cls([(HOURS * edge / count, load) for place, load in enumerate(falling) for edge in (place, place + 1)])

    def load_at(self, hours: float) -> float:
        """The load that is reached or passed for this many hours. At a step, the lower."""
        index = bisect_right(self._hours, hours)
        if index == len(self.points):
            return self.points[-1][1]
        (start, high), (end, low) = self.points[index - 1 : index + 1]
        return high + (low - high) * ((hours - start) / (end - start))

    def hours_above(self, load_kw: float) -> float:
        index = bisect_left(self.points, -load_kw, key=lambda point: -point[1])
        if index in (0, len(self.points)):
            return HOURS if index else 0
        (start, high), (end, low) = self.points[index - 1 : index + 1]
        return start + (end - start) * ((high - load_kw) / (high - low))

    def energy_above(self, load_kw: float) -> float:
        hours = self.hours_above(load_kw)
        if not (index := bisect_left(self._hours, hours)):
            return 0
        (start, high), (end, low) = self.points[index - 1 : index + 1]
        last = high + (low - high) * ((hours - start) / (end - start))
        return self._energy_before[index - 1] + (hours - start) * (high + last) / 2 - load_kw * hours
