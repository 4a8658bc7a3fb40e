"""The one place where the investor's view reads a tariff's revenue and cash costs."""

from collections.abc import Sequence
from typing import NamedTuple

from tariffs.engine.tariff import Tariff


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


def rows_of(tariff: Tariff) -> TariffRows:
    years = tariff.years
    return TariffRows(
        energy_mu=[row.net_generation_mu for row in years],
        incentive=[row.incentive_lakh for row in years],
        # Working capital is wholly borrowed, as the tariff assumes, so only its interest is a flow.
        running_costs=[row.om_lakh + row.other_costs_lakh + row.working_capital_interest_lakh for row in years],
        fuel=[row.fuel_cost_lakh for row in years],
        interest=[row.loan_interest_lakh for row in years],
        # Whatever is still owed in the last year is repaid then.
        principal=[*(row.loan_repayment_lakh for row in years[:-1]), years[-1].opening_loan_lakh],
        book_depreciation=[row.depreciation_lakh for row in years],
        yearly_price=[row.fuel_per_kwh for row in years],
        levellised_yearly_price=tariff.levellised.fuel,
    )
