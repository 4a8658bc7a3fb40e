"""What a tariff earns its investor, on the tariff's own yearly rows, and the tariff that would earn a target."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

from core.errors import Problem
from core.schemas import OptionalLine, Schema
from tariffs.economics.cash_flows import LAKH, CashFlows, Flow
from tariffs.economics.described import doubts
from tariffs.economics.quantities import Rate, about
from tariffs.economics.returns import root_between
from tariffs.economics.tax_depreciation import TaxMethod, down_to_salvage
from tariffs.engine.case import Case, Percent
from tariffs.engine.inputs import label_of
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.engine.tariff import Tariff, compute

HIGHEST_TARIFF = 1e9


class TaxDepreciation(Schema):
    method: Annotated[TaxMethod, about("Method of tax depreciation")] = TaxMethod.DECLINING_BALANCE
    declining_percent: Annotated[
        Percent, about("Rate of the declining balance", "% a year", "For that method only.")
    ] = 15


class InvestorCase(Schema):
    """An input that is left out is taken from `case`."""

    name: Annotated[OptionalLine, about("Name of the tariff")] = ""
    case: Case
    target_equity_return_percent: Annotated[
        Percent | None,
        about("Target equity return, after tax", "%", "Leave it empty for the tariff's own post-tax return."),
    ] = None
    tariff_per_kwh: Annotated[
        Rate | None, about("Levellised tariff", "₹/kWh", "Leave it empty for the tariff as it is worked out.")
    ] = None
    later_price_per_kwh: Annotated[
        Rate | None, about("Price after the tariff period", "₹/kWh", "Leave it empty for the same tariff.")
    ] = None
    income_tax_percent: Annotated[
        Percent | None, about("Income tax", "%", "Leave it empty for the tariff's own rate.")
    ] = None
    depreciation: TaxDepreciation = TaxDepreciation()

    def problems(self) -> Iterator[Problem]:
        if self.target_equity_return_percent is None and self.case.post_tax_equity_return_percent is None:
            yield Problem("target_equity_return_percent", "The tariff states no post-tax return on equity. Give one.")
        if self.income_tax_percent is None and self.case.income_tax_percent is None:
            yield Problem("income_tax_percent", "The tariff states no rate of income tax. Give one.")


@dataclass(frozen=True)
class InvestorView:
    asked: InvestorCase

    @cached_property
    def tariff(self) -> Tariff:
        return compute(self.asked.case)

    @property
    def tariff_per_kwh(self) -> float:
        return _first(self.asked.tariff_per_kwh, self.tariff.levellised.total)

    @property
    def target_percent(self) -> float:
        return _first(self.asked.target_equity_return_percent, self.asked.case.post_tax_equity_return_percent)

    @property
    def income_tax_percent(self) -> float:
        return _first(self.asked.income_tax_percent, self.asked.case.income_tax_percent)

    @property
    def filled_in(self) -> InvestorCase:
        """What was asked, with the inputs that were taken from the tariff."""
        taken = {"tariff_per_kwh": self.tariff_per_kwh, "income_tax_percent": self.income_tax_percent}
        return self.asked.model_copy(update=taken | {"target_equity_return_percent": self.target_percent})

    def prices(self, levellised: float) -> list[float]:
        """₹/kWh from year 1: the fixed part of this levellised tariff, and that year's fuel."""
        fixed, later = levellised - self.tariff.levellised.fuel, self.asked.later_price_per_kwh
        return [
            fixed + row.fuel_per_kwh if later is None or row.year <= self.asked.case.tariff_period_years else later
            for row in self.tariff.years
        ]

    def flows_at(self, levellised: float) -> CashFlows:
        """Working capital is wholly borrowed, as the tariff assumes, so only its interest is a flow."""
        case, terms, years = self.asked.case, self.asked.depreciation, self.tariff.years
        rate, salvage = terms.declining_percent / 100, case.salvage_percent / 100
        return CashFlows(
            capital=self.tariff.capital_lakh * LAKH,
            loan=self.tariff.loan_lakh * LAKH,
            # The tariff is net of a government incentive, which the investor is paid besides.
            revenue=_in_rupees(
                price * row.net_generation_mu * LAKH_PER_MU_IN_A_RUPEE_PER_KWH + row.incentive_lakh
                for price, row in zip(self.prices(levellised), years, strict=True)
            ),
            running_costs=_in_rupees(
                row.om_lakh + row.other_costs_lakh + row.working_capital_interest_lakh for row in years
            ),
            fuel=_in_rupees(row.fuel_cost_lakh for row in years),
            interest=_in_rupees(row.loan_interest_lakh for row in years),
            # Whatever is still owed in the last year is repaid then.
            principal=_in_rupees([*(row.loan_repayment_lakh for row in years[:-1]), years[-1].opening_loan_lakh]),
            allowances=down_to_salvage(terms.method, rate, case.useful_life_years, salvage),
            tax_rate=self.income_tax_percent / 100,
        )

    @cached_property
    def flows(self) -> CashFlows:
        return self.flows_at(self.tariff_per_kwh)

    @cached_property
    def target_tariff(self) -> tuple[float | None, str | None]:
        """The levellised tariff that gives the target, or why there is none."""

        # Unlike the return, the present value always exists, and it rises with the tariff.
        def surplus(levellised: float) -> float:
            return self.flows_at(levellised).npv(Flow.EQUITY, self.target_percent)

        if self.flows.loan >= self.flows.capital:
            return None, "The investor puts in no equity, so no tariff gives a return on it."
        if surplus(0) > 0:
            return None, "The investor earns more than the target even at a tariff of nil."
        if surplus(HIGHEST_TARIFF) <= 0:
            return None, "No tariff gives the target. Check the rate of income tax."
        return root_between(surplus, 0, HIGHEST_TARIFF), None

    @property
    def warnings(self) -> list[Problem]:
        of_the_case = (
            Problem(f"case.{each.field}", f"{label_of(each.field)}: {each.message}") for each in self.tariff.warnings
        )
        return [*doubts(self.asked), *doubts(self.asked.depreciation, "depreciation."), *of_the_case]

    def to_data(self) -> dict[str, Any]:
        needed, reason = self.target_tariff
        data = {
            "name": self.asked.name,
            "tariff_per_kwh": self.tariff_per_kwh,
            "target_equity_return_percent": self.target_percent,
            "target_tariff_per_kwh": needed,
            **({"target_tariff_reason": reason} if reason else {}),
            **self.flows.to_data(self.tariff.discount_rate_percent, self.target_percent),
            "warnings": [vars(each) for each in self.warnings],
        }
        for year, price in zip(data["years"][1:], self.prices(self.tariff_per_kwh), strict=True):
            year["price_per_kwh"] = price
        return data


def _first(*figures: float | None) -> float:
    return next(each for each in figures if each is not None)


def _in_rupees(lakh: Iterable[float]) -> list[float]:
    return [0.0, *(each * LAKH for each in lakh)]
