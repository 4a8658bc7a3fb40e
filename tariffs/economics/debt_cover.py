"""Debt service cover: how many times a year's cash would pay that year's interest and principal."""

from dataclasses import dataclass
from functools import cached_property
from math import isclose
from statistics import fmean
from typing import Any

from tariffs.economics.cash_flows import CashFlows

NEGLIGIBLE = 1e-9  # of the capital. What rounding leaves of a repaid loan would give a cover of billions.
NO_COVER = "No year has interest or principal to pay, so there is no debt service cover."


@dataclass(frozen=True)
class DebtCover:
    """Rows start at year 0."""

    flows: CashFlows

    @cached_property
    def cash(self) -> list[float]:
        """Without salvage, which is not earned by running the plant."""
        return [surplus - tax for surplus, tax in zip(self.flows.surplus, self.flows.tax, strict=True)]

    @cached_property
    def service(self) -> list[float]:
        return [one + two for one, two in zip(self.flows.interest, self.flows.principal, strict=True)]

    @cached_property
    def by_year(self) -> dict[int, float]:
        """Only the years that have debt service."""
        floor = NEGLIGIBLE * self.flows.capital
        return {year: self.cash[year] / due for year, due in enumerate(self.service) if due > floor}

    @property
    def least(self) -> float | None:
        return min(self.by_year.values(), default=None)

    @property
    def least_year(self) -> int | None:
        """The first, where several differ only by rounding."""
        least = self.least or 0.0
        return next((year for year, cover in self.by_year.items() if isclose(cover, least, rel_tol=1e-12)), None)

    @property
    def mean(self) -> float | None:
        return fmean(self.by_year.values()) if self.by_year else None

    @property
    def overall(self) -> float | None:
        """Total cash ÷ total service. Unlike the mean, a small last instalment cannot inflate it much."""
        if not self.by_year:
            return None
        return sum(self.cash[year] for year in self.by_year) / sum(self.service[year] for year in self.by_year)

    def to_data(self) -> dict[str, Any]:
        return {
            "least_debt_service_cover": self.least,
            "least_debt_service_cover_year": self.least_year,
            "mean_debt_service_cover": self.mean,
            "overall_debt_service_cover": self.overall,
            **({} if self.by_year else {"debt_service_cover_reason": NO_COVER}),
        }
