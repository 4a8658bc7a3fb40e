"""The one place where the investor's view reads a tariff's revenue and cash costs."""

from collections.abc import Sequence
from typing import NamedTuple

from tariffs.engine.case import Case
from tariffs.engine.standard import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.engine.tariff import Tariff, Year
from tariffs.formulas.tree import names_in


class TariffRows(NamedTuple):
    """Rows start at year 1, and money is in lakh. `yearly_price` is the ₹/kWh that is not levellised when paid."""

    energy_mu: Sequence[float]
    incentive: Sequence[float]
    running_costs: Sequence[float]
    fuel: Sequence[float]
    interest: Sequence[float]
    principal: Sequence[float]
    book_depreciation: Sequence[float]
    yearly_price: Sequence[float]
    levellised_yearly_price: float


def added_costs(case: Case) -> tuple[list[str], list[str]]:
    """The method's lines that are paid out, and those that allow for income tax, which this view works out itself."""
    added = [name for name, line in case.method.lines.items() if line.adds_to]
    taxes = [name for name in added if "income_tax" in name]
    return [name for name in added if name not in taxes], taxes


def is_repaid_by_a_subsidy(case: Case) -> bool:
    """As far as names can tell. A formula does not say who pays."""
    plan = case.plan
    lines = plan.order.behind(["loan_repayment_lakh"]) & plan.own.keys()
    names = {name for key in lines for name in names_in(plan.lines[key])} & {*plan.own, *case.method.inputs}
    return any("subsidy" in name or "grant" in name for name in names)


def rows_of(tariff: Tariff) -> TariffRows:
    years, levellised, (paid_out, _) = tariff.years, tariff.levellised, added_costs(tariff.case)
    is_yearly = tariff.case.tariff_shape == "yearly"

    def price(row: Year) -> float:
        added = row.added_variable_lakh / row.net_generation_mu / LAKH_PER_MU_IN_A_RUPEE_PER_KWH
        return row.total_per_kwh if is_yearly else row.fuel_per_kwh + added

    return TariffRows(
        energy_mu=[row.net_generation_mu for row in years],
        incentive=[row.incentive_lakh for row in years],
        # Working capital is wholly borrowed, as the tariff assumes, so only its interest is a flow.
        running_costs=[
            row.om_lakh
            + row.other_costs_lakh
            + row.working_capital_interest_lakh
            + sum(row.lines[name] for name in paid_out)
            for row in years
        ],
        fuel=[row.fuel_cost_lakh for row in years],
        interest=[row.loan_interest_lakh for row in years],
        # Whatever is still owed in the last year is repaid then.
        principal=[*(row.loan_repayment_lakh for row in years[:-1]), years[-1].opening_loan_lakh],
        book_depreciation=[row.depreciation_lakh for row in years],
        yearly_price=list(map(price, years)),
        levellised_yearly_price=levellised.total if is_yearly else levellised.variable,
    )
