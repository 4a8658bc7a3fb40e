"""A plan worked out on a case's inputs, and levellised."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from tariffs.engine.own_method import input_name, line_key
from tariffs.engine.plan import Plan
from tariffs.engine.standard import ONCE, STANDARD
from tariffs.formulas.arrays import Evaluation
from tariffs.formulas.factored import Array
from tariffs.formulas.tree import FormulaError

_LARGEST = 1e18


class Calculation(Evaluation):
    """`scales` multiplies inputs, by dotted key, with one factor for each scenario."""

    def __init__(self, plan: Plan, inputs: Mapping[str, Any], scales: Mapping[str, Array] | None = None) -> None:
        super().__init__(plan.quickest, inputs["useful_life_years"])
        self.plan, self._inputs, self._scales = plan, inputs, scales or {}
        self.year = np.arange(1.0, inputs["useful_life_years"] + 1)[:, np.newaxis]

    def given(self, name: str) -> Array:
        return self.year if name == "year" else self.input(self.plan.keys[name])

    def input(self, key: str) -> Array:
        given = self._inputs[key]
        if isinstance(given, dict):
            value = np.array(list(given.values()))[np.searchsorted(list(given), self.year, side="right") - 1]
        else:
            value = np.array([[float(given)]])
        if key in self._scales:
            value = value * self._scales[key]
            if "percent" in key and not input_name(key):  # a scaled-up CUF or debt share stops at the whole
                value = np.minimum(value, 100)
        if key == "capital_subsidy_lakh_per_mw" and self._scales:
            value = np.minimum(value, self.input("capital_cost_lakh_per_mw"))
        return value

    def work_out(self, group: Sequence[str]) -> None:
        try:
            super().work_out(group)
        except FormulaError as error:
            raise self._blamed(error.line, str(error)) from None
        if group[0] in STANDARD and STANDARD[group[0]].section == ONCE:
            self.keep_first_year(group[0])
        if "net_generation_mu" in group:
            self._require(self["net_generation_mu"] > 0, "net_generation_mu", "there is no generation to pay for")
        if "discount_factor" in group and "discount_factor" in self.plan.own:
            self._require(self["discount_factor"] >= 0, "discount_factor", "the discount factor is below zero")

    def _require(self, holds: NDArray[np.bool_], key: str, fault: str) -> None:
        if not holds.all():
            raise self._blamed(key, f"In year {np.argwhere(~holds)[0][0] + 1}, {fault}.")

    def _blamed(self, key: str, message: str) -> InputError:
        """A standard line fails only by what it reads, so the nearest of the method's own lines is named."""
        if self._scales:
            message += " That happens in some of the scenarios. Narrow the ranges."
        if key in self.plan.own:
            return InputError.at(line_key(key), message)
        behind = self.order.behind([key])
        own = [each for group in self.order.groups for each in group if each in behind and each in self.plan.own]
        label = STANDARD[key].name if key in STANDARD else key
        return InputError.at(line_key(own[-1]) if own else "", f"{label}: {message}")

    def check(self) -> None:
        """Raise InputError unless every line can be worked out and shown."""
        for group in self.order.groups:
            for key in group:
                self._require(np.abs(self[key]) < _LARGEST, key, "this is too large to compute")
        _ = self.total

    @cached_property
    def _weights(self) -> Array:
        weights = self["levellising_factor"]
        return np.broadcast_to(weights, (len(self.year), weights.shape[1]))

    @cached_property
    def _sum_of_weights(self) -> Array:
        total: Array = self._weights.sum(axis=0)
        if total.min() < 1e-12:
            raise self._blamed("discount_factor", "The discount factors add up to nothing. Year 1's is usually 1.")
        return total

    def discounted_mean(self, yearly: Array) -> Array:
        weighted: Array = np.einsum("ys,ys->s", yearly, self._weights)
        return weighted / self._sum_of_weights

    @cached_property
    def total(self) -> Array:
        # A line that fails is an error, even if the tariff does not rest on it.
        self.reach([*self.plan.own, "total_per_kwh", "levellising_factor"])
        total = self.discounted_mean(self["total_per_kwh"])
        self._require(np.isfinite(total)[np.newaxis], "total_per_kwh", "this is too large to compute")
        return total
