"""One case's tariff, unrounded: the single result that pages, the API, workbooks and orders all show."""

from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np

from core.errors import Problem
from tariffs.engine.case import Case
from tariffs.engine.cautions import cautions
from tariffs.engine.financial_years import FinancialYearRow, apportion
from tariffs.engine.method import Array, Method
from tariffs.engine.tax_benefit import BenefitYear, benefit_per_kwh, benefit_years


@dataclass(frozen=True)
class Levellised:
    """₹/kWh."""

    om: float
    other_costs: float
    depreciation: float
    loan_interest: float
    working_capital_interest: float
    return_on_equity: float
    fixed: float
    fuel: float
    incentive: float
    total: float
    accelerated_depreciation_benefit: float
    total_after_benefit: float


@dataclass(frozen=True)
class Year:
    year: int
    gross_generation_mu: float
    net_generation_mu: float
    opening_loan_lakh: float
    loan_repayment_lakh: float
    closing_loan_lakh: float
    working_capital_lakh: float
    om_lakh: float
    other_costs_lakh: float
    depreciation_lakh: float
    loan_interest_lakh: float
    working_capital_interest_lakh: float
    return_on_equity_lakh: float
    fixed_cost_lakh: float
    fuel_cost_lakh: float
    incentive_lakh: float
    fixed_per_kwh: float
    fuel_per_kwh: float
    total_per_kwh: float
    discount_factor: float


@dataclass(frozen=True)
class Payable:
    """₹/kWh in one year of the tariff period. `fixed` is levellised, and net of any incentive."""

    year: int
    fixed: float
    fuel: float
    total: float
    total_after_benefit: float


# Each levellised component, and the yearly row that it comes from.
COMPONENTS = {
    "om": "om_lakh",
    "other_costs": "other_costs_lakh",
    "depreciation": "depreciation_lakh",
    "loan_interest": "loan_interest_lakh",
    "working_capital_interest": "working_capital_interest_lakh",
    "return_on_equity": "return_on_equity_lakh",
    "fixed": "fixed_cost_lakh",
    "fuel": "fuel_cost_lakh",
    "incentive": "incentive_lakh",
}


@dataclass(frozen=True)
class Tariff:
    case: Case
    capital_lakh: float
    loan_lakh: float
    equity_lakh: float
    discount_rate_percent: float
    levellised: Levellised
    years: list[Year]
    payable: list[Payable]
    benefit_years: list[BenefitYear]
    financial_years: list[FinancialYearRow]
    warnings: list[Problem]

    def to_data(self) -> dict[str, Any]:
        return asdict(self) | {"case": self.case.to_data()}


def compute(case: Case) -> Tariff:
    method = Method(case)
    years = _years(method)
    benefit_rows = benefit_years(method)
    benefit, total = benefit_per_kwh(benefit_rows), method.total.item()
    levellised = Levellised(
        **{name: method.levellised(getattr(method, row)).item() for name, row in COMPONENTS.items()},
        total=total,
        accelerated_depreciation_benefit=benefit,
        total_after_benefit=total - benefit,
    )
    fixed = levellised.fixed - levellised.incentive
    return Tariff(
        case=case,
        capital_lakh=method.capital_lakh.item(),
        loan_lakh=method.loan_lakh.item(),
        equity_lakh=method.equity_lakh.item(),
        discount_rate_percent=method.discount_rate.item() * 100,
        levellised=levellised,
        years=years,
        payable=[
            Payable(row.year, fixed, row.fuel_per_kwh, fixed + row.fuel_per_kwh, fixed + row.fuel_per_kwh - benefit)
            for row in years[: case.tariff_period_years]
        ],
        benefit_years=benefit_rows,
        financial_years=apportion(method),
        warnings=cautions(method),
    )


def levellised_total(case: Case) -> float:
    """The headline figure alone, for studies that need many."""
    return Method(case).total.item()


def _years(method: Method) -> list[Year]:
    per_kwh: dict[str, Array] = {
        "fixed_per_kwh": method.per_kwh(method.fixed_cost_lakh),
        "fuel_per_kwh": method.per_kwh(method.fuel_cost_lakh),
        "total_per_kwh": method.per_kwh(method.fixed_cost_lakh + method.fuel_cost_lakh - method.incentive_lakh),
    }
    columns = [per_kwh[row.name] if row.name in per_kwh else getattr(method, row.name) for row in fields(Year)]
    return [Year(int(year), *figures) for year, *figures in np.hstack(np.broadcast_arrays(*columns)).tolist()]
