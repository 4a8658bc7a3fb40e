"""Each plant's cash flows under the terms that they all share."""

from tariffs.economics.appraisal.case import AppraisalCase
from tariffs.economics.cash_flows import CashFlows
from tariffs.economics.discounting import level_loan
from tariffs.economics.tax_depreciation import allowances


def cash_flows(case: AppraisalCase, capital: float = 1, om: float = 1, fuel: float = 1) -> dict[str, CashFlows]:
    """By the plant's name. The factors scale that input of every plant. Loan and depreciation follow the capital."""
    life, debt, terms = case.life_years, case.debt_percent / 100, case.depreciation
    written_off = allowances(terms.method, terms.definition, terms.declining_percent / 100, life)
    instalments = level_loan(debt, case.loan_interest_percent / 100, case.loan_years) if debt else []
    repaid = [0.0] * (life - len(instalments))

    def escalated(amount: float, percent: float) -> list[float]:
        # The inputs are at the prices of year 0, so year 1 has already risen.
        return [0.0, *(amount * (1 + percent / 100) ** year for year in range(1, life + 1))]

    found = {}
    for plant in case.plants:
        cost = plant.capital_cost * capital
        found[plant.name] = CashFlows(
            capital=cost,
            loan=cost * debt,
            revenue=escalated(plant.annual_kwh * plant.tariff_per_kwh, case.tariff_escalation_percent),
            running_costs=escalated(plant.annual_om * om, case.om_escalation_percent),
            fuel=escalated(plant.annual_fuel * fuel, case.fuel_escalation_percent),
            interest=[0.0, *(cost * each.interest for each in instalments), *repaid],
            principal=[0.0, *(cost * each.principal for each in instalments), *repaid],
            allowances=written_off,
            tax_rate=case.income_tax_percent / 100,
        )
    return found
