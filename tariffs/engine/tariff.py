"""One case's tariff, unrounded: the single result that pages, the API, workbooks and orders all show."""

from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from core.errors import Problem
from tariffs.engine.case import Case
from tariffs.engine.cautions import cautions
from tariffs.engine.financial_years import FinancialYearRow, apportion
from tariffs.engine.method import Method
from tariffs.engine.standard import LAKH_PER_MU_IN_A_RUPEE_PER_KWH, STANDARD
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
    added_fixed: float = 0
    added_variable: float = 0

    @property
    def variable(self) -> float:
        return self.fuel + self.added_variable


@dataclass(frozen=True)
class Year:
    """`lines` holds those that the method adds. Each is an attribute too."""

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
    spares_lakh: float = 0
    added_fixed_lakh: float = 0
    added_variable_lakh: float = 0
    lines: dict[str, float] = field(default_factory=dict, hash=False)

    def __getattr__(self, name: str) -> float:
        lines: dict[str, float] = vars(self).get("lines", {})
        if name not in lines:
            raise AttributeError(name)
        return lines[name]


def year_data(year: Year) -> dict[str, float]:
    return {key: value for key, value in vars(year).items() if key != "lines"} | year.lines


@dataclass(frozen=True)
class Payable:
    """₹/kWh in one year of the tariff period. `fixed` is net of any incentive, and follows `tariff_shape`."""

    year: int
    fixed: float
    fuel: float
    total: float
    total_after_benefit: float
    added_variable: float = 0

    @property
    def variable(self) -> float:
        return self.fuel + self.added_variable


# Each levellised component, and the yearly row that it comes from.
COMPONENTS = {
    "om": "om_lakh",
    "other_costs": "other_costs_lakh",
    "depreciation": "depreciation_lakh",
    "loan_interest": "loan_interest_lakh",
    "working_capital_interest": "working_capital_interest_lakh",
    "return_on_equity": "return_on_equity_lakh",
    "added_fixed": "added_fixed_lakh",
    "fixed": "fixed_cost_lakh",
    "fuel": "fuel_cost_lakh",
    "added_variable": "added_variable_lakh",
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
    capacity_charge_lakh_per_mw_month: float = 0

    def to_data(self) -> dict[str, Any]:
        plain: dict[str, Any] = {"case": self.case.to_data(), "years": []}
        return asdict(replace(self, **plain)) | {"years": list(map(year_data, self.years))}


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
    return Tariff(
        case=case,
        capital_lakh=method.capital_lakh.item(),
        loan_lakh=method.loan_lakh.item(),
        equity_lakh=method.equity_lakh.item(),
        discount_rate_percent=method.discount_rate.item() * 100,
        levellised=levellised,
        years=years,
        payable=[_payable(case, row, levellised) for row in years[: case.tariff_period_years]],
        benefit_years=benefit_rows,
        financial_years=apportion(method),
        warnings=cautions(method),
        capacity_charge_lakh_per_mw_month=method.capacity_charge.item(),
    )


def levellised_total(case: Case) -> float:
    """The headline figure alone, for studies that need many."""
    return Method(case).total.item()


def _years(method: Method) -> list[Year]:
    usual = {each.name: method.by_year(each.name) for each in fields(Year) if each.name in STANDARD}
    added = {key: method.by_year(key) for key in method.case.plan.own if key not in STANDARD}
    return [
        Year(
            row + 1,
            **{key: figures[row] for key, figures in usual.items()},
            lines={key: figures[row] for key, figures in added.items()},
        )
        for row in range(method.case.useful_life_years)
    ]


def _payable(case: Case, row: Year, levellised: Levellised) -> Payable:
    def per_kwh(lakh: float) -> float:
        return lakh / row.net_generation_mu / LAKH_PER_MU_IN_A_RUPEE_PER_KWH

    fixed, added = levellised.fixed - levellised.incentive, per_kwh(row.added_variable_lakh)
    if case.tariff_shape == "yearly":
        fixed = per_kwh(row.fixed_cost_lakh - row.incentive_lakh)
    total = fixed + row.fuel_per_kwh + added
    return Payable(row.year, fixed, row.fuel_per_kwh, total, total - levellised.accelerated_depreciation_benefit, added)
