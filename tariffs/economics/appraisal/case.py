"""The inputs of an appraisal. Money is in rupees, at the prices of year 0."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from core.errors import Problem
from core.schemas import IsWhole, Line, Schema
from tariffs.economics.described import doubts
from tariffs.economics.quantities import Amount, Cost, Rate, about, repeated_names
from tariffs.economics.tax_depreciation import Definition, TaxMethod
from tariffs.engine.case import MAX_LIFE_YEARS, Escalation, Percent, Years

MOST_PLANTS = 20

LoanYears = Annotated[int, Field(ge=0, le=MAX_LIFE_YEARS), IsWhole]


class Depreciation(Schema):
    method: Annotated[TaxMethod, about("Method of tax depreciation")]
    definition: Annotated[Definition, about("What is written off")] = Definition.BASE
    declining_percent: Annotated[
        Percent, about("Rate of the declining balance", "% a year", "For that method only.")
    ] = 30


class Plant(Schema):
    name: Annotated[Line, about("Name")]
    capital_cost: Annotated[Cost, about("Capital cost", "₹")]
    annual_kwh: Annotated[Amount, about("Energy sold", "kWh a year")]
    tariff_per_kwh: Annotated[Rate, about("Tariff", "₹/kWh")]
    annual_om: Annotated[Amount, about("O&M", "₹ a year")]
    annual_fuel: Annotated[Amount, about("Fuel", "₹ a year")] = 0


class AppraisalCase(Schema):
    life_years: Annotated[Years, about("Life", "years")]
    debt_percent: Annotated[Percent, about("Debt share", "%")]
    loan_interest_percent: Annotated[Percent, about("Interest on loan", "%")]
    loan_years: Annotated[LoanYears, about("Loan tenure", "years")]
    income_tax_percent: Annotated[Percent, about("Income tax", "%")]
    tariff_escalation_percent: Annotated[Escalation, about("Tariff escalation", "% a year")]
    fuel_escalation_percent: Annotated[Escalation, about("Fuel escalation", "% a year")]
    om_escalation_percent: Annotated[Escalation, about("O&M escalation", "% a year")]
    hurdle_percent: Annotated[
        Percent, about("Least acceptable project return", "%", "Any extra capital must earn more than this.")
    ]
    equity_hurdle_percent: Annotated[
        Percent, about("Least acceptable equity return", "%", "A plant that earns less is dropped.")
    ]
    depreciation: Depreciation
    plants: Annotated[list[Plant], Field(min_length=1, max_length=MOST_PLANTS)]

    def problems(self) -> Iterator[Problem]:
        if self.debt_percent and not 1 <= self.loan_years <= self.life_years:
            yield Problem("loan_years", f"The loan must be repaid within the life. Give from 1 to {self.life_years}.")
        yield from repeated_names("plants", (plant.name for plant in self.plants))

    @property
    def warnings(self) -> list[Problem]:
        return [*doubts(self), *doubts(self.depreciation, "depreciation.")]
