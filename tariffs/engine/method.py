"""The yearly cost of a plant and its levellised tariff.

Every array has a row for each year and a column for each scenario, or a single row or column where it does not vary.
NumPy's broadcasting then lets the same lines compute one tariff or a million.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tariffs.engine.case import Case

Array = NDArray[np.float64]

LAKH_PER_MU_IN_A_RUPEE_PER_KWH = 10  # ₹1/kWh on 1 MU is ₹10 lakh


@dataclass(frozen=True)
class Method:
    """The method applied to a case. `scales` multiplies inputs, by dotted key, with one factor for each scenario."""

    case: Case
    scales: Mapping[str, Array] = field(default_factory=dict)

    @cached_property
    def year(self) -> Array:
        return np.arange(1.0, self.case.useful_life_years + 1)[:, np.newaxis]

    def input(self, key: str) -> Array:
        given = self.case.values[key]
        if isinstance(given, dict):
            value = np.array(list(given.values()))[np.searchsorted(list(given), self.year, side="right") - 1]
        else:
            value = np.array([[float(given)]])
        return value * self.scales[key] if key in self.scales else value

    def share(self, key: str) -> Array:
        # A scaled-up CUF or debt share stops at the whole.
        return np.minimum(self.input(key) / 100, 1)

    def _escalation(self, key: str) -> Array:
        return (1 + self.share(key)) ** (self.year - 1)

    @cached_property
    def zero(self) -> Array:
        return np.zeros((1, 1))

    # Capital

    @cached_property
    def capital_lakh(self) -> Array:
        net_cost = self.input("capital_cost_lakh_per_mw") - self.input("capital_subsidy_lakh_per_mw")
        return self.input("capacity_mw") * np.maximum(net_cost, 0)

    @cached_property
    def loan_lakh(self) -> Array:
        return self.share("debt_percent") * self.capital_lakh

    @cached_property
    def equity_lakh(self) -> Array:
        return self.capital_lakh - self.loan_lakh

    # Generation

    @cached_property
    def gross_generation_mu(self) -> Array:
        when_new = self.input("capacity_mw") * self.input("hours_per_year") * self.share("cuf_percent") / 1000
        if not self.case.degradation_percent:
            return when_new
        return when_new * (1 - self.share("degradation_percent")) ** (self.year - 1)

    @cached_property
    def net_generation_mu(self) -> Array:
        return self.gross_generation_mu * (1 - self.share("auxiliary_percent"))

    # Costs

    @cached_property
    def om_lakh(self) -> Array:
        return self.input("capacity_mw") * self.input("om_lakh_per_mw") * self._escalation("om_escalation_percent")

    @cached_property
    def other_costs_lakh(self) -> Array:
        total = self.zero
        for name in self.case.other_costs:
            first = self.input("capacity_mw") * self.input(f"other_costs.{name}.lakh_per_mw")
            total = total + first * self._escalation(f"other_costs.{name}.escalation_percent")
        return total

    @cached_property
    def _depreciation_share(self) -> Array:
        case = self.case
        depreciable = 1 - self.share("salvage_percent")
        early = self.share("depreciation_percent")
        if case.conventions.depreciation_base == "depreciable_value":
            early = early * depreciable
        if case.later_depreciation_percent is not None:
            later = self.share("later_depreciation_percent")
        else:
            left = np.maximum(depreciable - early * case.depreciation_years, 0)
            later = left / max(case.useful_life_years - case.depreciation_years, 1)
        return np.where(self.year <= case.depreciation_years, early, later)

    @cached_property
    def depreciation_lakh(self) -> Array:
        return self._depreciation_share * self.capital_lakh

    @cached_property
    def _loan_share_owed(self) -> Array:
        """What is owed at the start of each year and at the end of the last, as a share of the capital."""
        debt = self.share("debt_percent")
        if self.case.conventions.loan_repayment == "equal_instalments":
            years_gone = np.vstack([self.zero, self.year])
            return debt * np.maximum(1 - years_gone / self.case.loan_years, 0)
        repaid = np.cumsum(self._depreciation_share, axis=0)
        return np.maximum(debt - np.vstack([np.zeros_like(repaid[:1]), repaid]), 0)

    @cached_property
    def opening_loan_lakh(self) -> Array:
        return self._loan_share_owed[:-1] * self.capital_lakh

    @cached_property
    def closing_loan_lakh(self) -> Array:
        return self._loan_share_owed[1:] * self.capital_lakh

    @cached_property
    def loan_repayment_lakh(self) -> Array:
        return self.opening_loan_lakh - self.closing_loan_lakh

    @cached_property
    def loan_interest_lakh(self) -> Array:
        mean_owed = (self._loan_share_owed[:-1] + self._loan_share_owed[1:]) / 2
        return mean_owed * (self.share("loan_interest_percent") * self.capital_lakh)

    @cached_property
    def return_on_equity_lakh(self) -> Array:
        return self.equity_lakh * self.share("return_on_equity_percent")

    @cached_property
    def fuel_kg_per_kwh(self) -> Array:
        if self.case.fuel is None:
            return self.zero
        if self.case.fuel.consumption_kg_per_kwh is not None:
            return self.input("fuel.consumption_kg_per_kwh")
        return self.input("fuel.heat_rate_kcal_per_kwh") / self.input("fuel.gcv_kcal_per_kg")

    @cached_property
    def fuel_cost_lakh(self) -> Array:
        if self.case.fuel is None:
            return self.zero
        # MU × kg/kWh is thousands of tonnes, and a lakh is a hundred thousand rupees.
        lakh_per_mu = self.fuel_kg_per_kwh * self.input("fuel.price_per_tonne") / 100
        return self.gross_generation_mu * (lakh_per_mu * self._escalation("fuel.escalation_percent"))

    @cached_property
    def incentive_lakh(self) -> Array:
        incentive = self.case.incentive
        if incentive is None:
            return self.zero
        on_energy = self.input("incentive.rupees_per_kwh") * LAKH_PER_MU_IN_A_RUPEE_PER_KWH * self.net_generation_mu
        paid = self.year <= (incentive.years or self.case.useful_life_years)
        return np.where(paid, on_energy + self.input("incentive.lakh_per_year"), 0)

    @cached_property
    def _fixed_cost_before_working_capital(self) -> Array:
        capital_charges = self.depreciation_lakh + self.loan_interest_lakh + self.return_on_equity_lakh
        return self.om_lakh + self.other_costs_lakh + capital_charges

    @cached_property
    def working_capital_lakh(self) -> Array:
        receivable = self.input("working_capital.receivable_months") / 12
        om_held = self.input("working_capital.om_months") / 12 + self.share("working_capital.spares_percent_of_om")
        needed = om_held * self.om_lakh + receivable * self._fixed_cost_before_working_capital
        if self.case.fuel is not None:
            fuel_held = self.input("working_capital.fuel_months") / 12
            if self.case.conventions.receivables == "fixed_and_fuel":
                fuel_held = fuel_held + receivable
            needed = needed + fuel_held * self.fuel_cost_lakh
        # Receivables include the interest on this very sum: W = K + m·i·W, so W = K ÷ (1 − i·m).
        return needed / (1 - self.share("working_capital.interest_percent") * receivable)

    @cached_property
    def working_capital_interest_lakh(self) -> Array:
        return self.working_capital_lakh * self.share("working_capital.interest_percent")

    @cached_property
    def fixed_cost_lakh(self) -> Array:
        return self._fixed_cost_before_working_capital + self.working_capital_interest_lakh

    # Levellising

    @cached_property
    def discount_rate(self) -> Array:
        if self.case.discount_rate_percent is not None:
            return self.share("discount_rate_percent")
        debt = self.share("debt_percent")
        cost_of_debt = self.share("loan_interest_percent") * (1 - self.share("income_tax_percent"))
        return debt * cost_of_debt + (1 - debt) * self.share("post_tax_equity_return_percent")

    @cached_property
    def discount_factor(self) -> Array:
        one_year = 1 / (1 + self.discount_rate[0])
        factors = np.ones((self.case.useful_life_years, len(one_year)))
        # Each from the one before: a power for every cell would take a quarter of a sweep's time.
        for row in range(1, len(factors)):
            np.multiply(factors[row - 1], one_year, out=factors[row])
        if self.case.conventions.discounting == "skips_one_year":
            factors[1:] *= one_year
        return factors

    def per_kwh(self, lakh: Array) -> Array:
        return lakh / self.net_generation_mu / LAKH_PER_MU_IN_A_RUPEE_PER_KWH

    def levellised(self, lakh: Array) -> Array:
        """The discounted mean of each year's ₹/kWh, which is not discounted cost ÷ discounted energy."""
        weighted: Array = np.einsum("ys,ys->s", lakh / self.net_generation_mu, self.discount_factor)
        factors: Array = self.discount_factor.sum(axis=0)
        return weighted / factors / LAKH_PER_MU_IN_A_RUPEE_PER_KWH

    @cached_property
    def total(self) -> Array:
        return self.levellised(self.fixed_cost_lakh + (self.fuel_cost_lakh - self.incentive_lakh))
