"""The name and unit of each figure in a result, and which of them a case shows."""

from dataclasses import dataclass, fields
from typing import Any

from tariffs.engine.case import Case


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    unit: str
    places: int = 2
    is_total: bool = False
    needs: str = ""  # the part of a case without which this figure is nil, and left out


_LAKH, _PER_KWH = "₹ lakh", "₹/kWh"

FIGURES = {
    figure.key: figure
    for figure in (
        Figure("capital_lakh", "Capital cost, net of subsidy", _LAKH),
        Figure("loan_lakh", "Loan", _LAKH),
        Figure("equity_lakh", "Equity", _LAKH),
        Figure("discount_rate_percent", "Discount rate", "%", 4),
        # By year
        Figure("gross_generation_mu", "Gross generation", "MU", 3),
        Figure("net_generation_mu", "Net generation", "MU", 3),
        Figure("opening_loan_lakh", "Opening loan", _LAKH),
        Figure("loan_repayment_lakh", "Loan repaid", _LAKH),
        Figure("closing_loan_lakh", "Closing loan", _LAKH),
        Figure("working_capital_lakh", "Working capital", _LAKH),
        Figure("om_lakh", "O&M expenses", _LAKH),
        Figure("other_costs_lakh", "Other annual costs", _LAKH, needs="other_costs"),
        Figure("depreciation_lakh", "Depreciation", _LAKH),
        Figure("loan_interest_lakh", "Interest on loan", _LAKH),
        Figure("working_capital_interest_lakh", "Interest on working capital", _LAKH),
        Figure("return_on_equity_lakh", "Return on equity", _LAKH),
        Figure("fixed_cost_lakh", "Fixed cost", _LAKH, is_total=True),
        Figure("fuel_cost_lakh", "Fuel cost", _LAKH, needs="fuel"),
        Figure("incentive_lakh", "Less government incentive", _LAKH, needs="incentive"),
        Figure("fixed_per_kwh", "Fixed cost per unit", _PER_KWH, needs="fuel"),
        Figure("fuel_per_kwh", "Fuel cost per unit", _PER_KWH, needs="fuel"),
        Figure("total_per_kwh", "Cost per unit", _PER_KWH, is_total=True),
        Figure("discount_factor", "Discount factor", "", 4),
        # The accelerated depreciation benefit, by year
        Figure("book_depreciation_lakh", "Book depreciation", _LAKH),
        Figure("opening_value_lakh", "Opening written-down value", _LAKH),
        Figure("tax_depreciation_lakh", "Tax depreciation", _LAKH),
        Figure("tax_saving_lakh", "Tax saving", _LAKH, is_total=True),
        Figure("energy_mu", "Energy", "MU", 3),
        Figure("benefit_discount_factor", "Discount factor", "", 4),
        # Levellised
        Figure("om", "O&M expenses", _PER_KWH),
        Figure("other_costs", "Other annual costs", _PER_KWH, needs="other_costs"),
        Figure("depreciation", "Depreciation", _PER_KWH),
        Figure("loan_interest", "Interest on loan", _PER_KWH),
        Figure("working_capital_interest", "Interest on working capital", _PER_KWH),
        Figure("return_on_equity", "Return on equity", _PER_KWH),
        Figure("fixed", "Fixed cost", _PER_KWH, is_total=True),
        Figure("fuel", "Fuel cost", _PER_KWH, needs="fuel"),
        Figure("incentive", "Less government incentive", _PER_KWH, needs="incentive"),
        Figure("total", "Levellised tariff", _PER_KWH, is_total=True),
        Figure(
            "accelerated_depreciation_benefit",
            "Accelerated depreciation benefit",
            _PER_KWH,
            needs="accelerated_depreciation",
        ),
        Figure("total_after_benefit", "Tariff after the benefit", _PER_KWH, 2, True, "accelerated_depreciation"),
    )
}


def figures_of(row_type: Any, case: Case) -> list[Figure]:
    """The figures of one of the result's row types that matter for this case, in order."""
    known = (FIGURES[column.name] for column in fields(row_type) if column.name in FIGURES)
    return [figure for figure in known if not figure.needs or getattr(case, figure.needs)]
