"""Years of operation laid onto financial years by days, which makes the first year's charges pro rata."""

from dataclasses import dataclass, fields
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from core.years import FinancialYear
from tariffs.engine.method import Method

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class FinancialYearRow:
    financial_year: str
    days: int
    net_generation_mu: float
    om_lakh: float
    other_costs_lakh: float
    depreciation_lakh: float
    loan_interest_lakh: float
    working_capital_interest_lakh: float
    return_on_equity_lakh: float
    fixed_cost_lakh: float
    fuel_cost_lakh: float
    incentive_lakh: float
    added_fixed_lakh: float = 0
    added_variable_lakh: float = 0


def anniversary(day: date, years: int) -> date:
    """The day on which year of operation `years + 1` starts. That of 29 February is 1 March in a common year."""
    return date(day.year + years, day.month, 1) + timedelta(days=day.day - 1)


def apportion(method: Method) -> list[FinancialYearRow]:
    commissioned = method.case.commissioning_date
    if commissioned is None:
        return []
    starts = [anniversary(commissioned, years) for years in range(method.case.useful_life_years + 1)]
    lengths = np.array([(end - start).days for start, end in pairwise(starts)])
    figures = np.transpose([method.by_year(row.name) for row in fields(FinancialYearRow)[2:]])

    rows = []
    for year in FinancialYear.of(commissioned).through(FinancialYear.of(starts[-1] - _DAY)):
        days = [
            max((min(end, year.last_day + _DAY) - max(start, year.first_day)).days, 0)
            for start, end in pairwise(starts)
        ]
        rows.append(FinancialYearRow(str(year), sum(days), *((np.array(days) / lengths) @ figures).tolist()))
    return rows
