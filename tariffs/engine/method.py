"""A case's figures as arrays, with a row for each year and a column for each scenario.

The formulas are in standard_method.yaml, and in the case's own method.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tariffs.engine.calculation import Calculation
from tariffs.engine.case import Case
from tariffs.engine.standard import DISCOUNT_RATE, LAKH_PER_MU_IN_A_RUPEE_PER_KWH, STANDARD
from tariffs.formulas.factored import Array

__all__ = ["LAKH_PER_MU_IN_A_RUPEE_PER_KWH", "Array", "Method"]


@dataclass(frozen=True)
class Method:
    """The method applied to a case. `scales` multiplies inputs, by dotted key, with one factor for each scenario.

    Any line is an item, and a standard line is an attribute too.
    """

    case: Case
    scales: Mapping[str, Array] = field(default_factory=dict)

    @cached_property
    def calculation(self) -> Calculation:
        return Calculation(self.case.plan, self.case.values, self.scales) if self.scales else self.case.calculation

    def __getitem__(self, key: str) -> Array:
        return self.zero if key in STANDARD and key not in self.case.plan.lines else self.calculation[key]

    def __getattr__(self, key: str) -> Array:
        if key not in STANDARD:
            raise AttributeError(key)
        return self[key]

    def by_year(self, key: str) -> list[float]:
        """A line's figure in each year of a single tariff."""
        figures: list[float] = self[key].ravel().tolist()
        return figures * (self.case.useful_life_years // len(figures))

    @property
    def year(self) -> Array:
        return self.calculation.year

    @property
    def zero(self) -> Array:
        return np.zeros((1, 1))

    def input(self, key: str) -> Array:
        return self.calculation.input(key)

    def share(self, key: str) -> Array:
        return self.input(key) / 100

    @property
    def fuel_kg_per_kwh(self) -> Array:
        return self["applied_fuel_kg_per_kwh"]

    @property
    def discount_rate(self) -> Array:
        """A method with its own discount factors need not have a rate. Its first two factors then imply one."""
        if DISCOUNT_RATE in self.case.plan.lines:
            return self[DISCOUNT_RATE] / 100
        first, second = self.discount_factor[:1], self.discount_factor[:2][-1:]
        return np.where(second > 1e-12, first / np.maximum(second, 1e-12) - 1, 0)

    def per_kwh(self, lakh: Array) -> Array:
        return lakh / self.net_generation_mu / LAKH_PER_MU_IN_A_RUPEE_PER_KWH

    def levellised(self, lakh: Array) -> Array:
        """The discounted mean of each year's ₹/kWh, which is not discounted cost ÷ discounted energy."""
        return self.calculation.discounted_mean(self.per_kwh(lakh))

    @property
    def total(self) -> Array:
        return self.calculation.total

    @property
    def capacity_charge(self) -> Array:
        """₹ lakh per MW a month."""
        return self.calculation.discounted_mean(self.fixed_cost_lakh / self.input("capacity_mw")) / 12
