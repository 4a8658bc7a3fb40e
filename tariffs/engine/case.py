"""A case: every input that one tariff needs, each with its label, unit and limits."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, GetCoreSchemaHandler, TypeAdapter, ValidationError, WithJsonSchema
from pydantic_core import core_schema

from core.errors import Problem
from core.schemas import Day, FieldErrors, IsNumber, IsWhole, Schema, flattened, merged, nested, parse, problems_of

MAX_LIFE_YEARS = 60

Steps = dict[int, float]
ByYear = float | Steps


@dataclass(frozen=True)
class About:
    """How an input is described to people. A rate below `doubtful_below` was probably typed as a fraction."""

    label: str
    unit: str = ""
    doubtful_below: float = 0


@dataclass(frozen=True)
class Stepped:
    """A number, or steps: {"1": 20, "11": 24} is 20 from year 1 and 24 from year 11."""

    each: Any

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self._read)

    @cached_property
    def _adapter(self) -> TypeAdapter[float]:
        return TypeAdapter(self.each)

    def _read(self, given: Any) -> ByYear:
        if not isinstance(given, Mapping):
            return self._number(given, "")
        steps = {_step_year(year): self._number(value, f"In year {year}: ") for year, value in given.items()}
        if 1 not in steps or len(steps) < len(given):
            raise ValueError("Steps must start at year 1, and name each year once.")
        return dict(sorted(steps.items())) if len(steps) > 1 else steps[1]

    def _number(self, given: Any, place: str) -> float:
        try:
            return self._adapter.validate_python(given)
        except ValidationError as error:
            raise FieldErrors(Problem("", place + problem.message) for problem in problems_of(error)) from None


def _step_year(given: Any) -> int:
    text = str(given).strip()
    if not (text.isdecimal() and 1 <= int(text) <= MAX_LIFE_YEARS):
        raise ValueError(f"A step is named by the year it starts in, from 1 to {MAX_LIFE_YEARS}, not “{given}”.")
    return int(text)


def _cost_name(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", name) or len(name) > 40:
        raise ValueError("Name a cost in up to 40 small letters, digits and underscores, like lease_rent.")
    return name


_BY_YEAR = WithJsonSchema(
    {"oneOf": [{"type": "number"}, {"type": "object", "additionalProperties": {"type": "number"}}]}
)

# The outer limits keep every result finite. They are far beyond any real plant.
Amount = Annotated[float, Field(ge=0, le=1e9), IsNumber]
PositiveAmount = Annotated[float, Field(ge=1e-6, le=1e9), IsNumber]
Percent = Annotated[float, Field(ge=0, le=100), IsNumber]
PartPercent = Annotated[float, Field(ge=0, le=99), IsNumber]
Escalation = Annotated[float, Field(ge=-50, le=100), IsNumber]
Months = Annotated[float, Field(ge=0, le=12), IsNumber]
Years = Annotated[int, Field(ge=1, le=MAX_LIFE_YEARS), IsWhole]
Cuf = Annotated[float, Field(ge=0.01, le=100), IsNumber]
Factors = Annotated[list[Annotated[float, Field(ge=0, le=2), IsNumber]], Field(min_length=1, max_length=MAX_LIFE_YEARS)]


class WorkingCapital(Schema):
    om_months: Annotated[Months, About("O&M expenses held", "months")]
    spares_percent_of_om: Annotated[Percent, About("Maintenance spares", "% of O&M", 1)]
    receivable_months: Annotated[Months, About("Receivables", "months")]
    fuel_months: Annotated[Months | None, About("Fuel stock", "months")] = None
    interest_percent: Annotated[PartPercent, About("Interest on working capital", "%", 1)]


class Fuel(Schema):
    price_per_tonne: Annotated[Amount, About("Fuel price in the first year", "₹/tonne")]
    escalation_percent: Annotated[Escalation, About("Fuel price escalation", "% a year", 0.5)]
    consumption_kg_per_kwh: Annotated[PositiveAmount | None, About("Specific fuel consumption", "kg/kWh")] = None
    heat_rate_kcal_per_kwh: Annotated[PositiveAmount | None, About("Station heat rate", "kcal/kWh")] = None
    gcv_kcal_per_kg: Annotated[PositiveAmount | None, About("Gross calorific value", "kcal/kg")] = None

    def problems(self) -> Iterator[Problem]:
        advice = "Give either the fuel consumption, or both the heat rate and the calorific value."
        for key in ("heat_rate_kcal_per_kwh", "gcv_kcal_per_kg"):
            if (getattr(self, key) is None) == (self.consumption_kg_per_kwh is None):
                yield Problem(key, advice)


class AcceleratedDepreciation(Schema):
    book_percent: Annotated[Percent, About("Book depreciation rate", "%", 1)]
    tax_percent: Annotated[Percent, About("Tax depreciation rate", "%", 1)]
    additional_percent: Annotated[Percent, About("Additional depreciation", "%", 1)]
    first_year: Annotated[Literal["half", "full"], About("Tax depreciation in the first year")] = "half"
    discount_factors: Annotated[Factors | None, About("Discount factors for the tax benefit")] = None
    energy_mu: Annotated[
        Annotated[ByYear, Stepped(PositiveAmount), _BY_YEAR] | None, About("Energy that shares the tax benefit", "MU")
    ] = None

    def problems(self) -> Iterator[Problem]:
        if self.tax_percent + self.additional_percent > 100:
            yield Problem("additional_percent", "With the tax depreciation rate this passes 100%. Lower one of them.")
        if self.discount_factors and self.discount_factors[0] < 0.01:
            yield Problem("discount_factors", "The first year's factor must be at least 0.01. It is usually 1.")


class OtherCost(Schema):
    lakh_per_mw: Annotated[Amount, About("in the first year", "₹ lakh/MW")]
    escalation_percent: Annotated[Escalation, About("escalation", "% a year", 0.5)] = 0


class Incentive(Schema):
    rupees_per_kwh: Annotated[Amount, About("Government incentive on energy", "₹/kWh")] = 0
    lakh_per_year: Annotated[Amount, About("Government incentive for the plant", "₹ lakh a year")] = 0
    years: Annotated[Years | None, About("Period of the incentive", "years")] = None


class Conventions(Schema):
    loan_repayment: Annotated[Literal["equal_instalments", "equal_to_depreciation"], About("Loan repayment")] = (
        "equal_instalments"
    )
    depreciation_base: Annotated[Literal["capital_cost", "depreciable_value"], About("Base for depreciation")] = (
        "capital_cost"
    )
    receivables: Annotated[Literal["fixed_and_fuel", "fixed_only"], About("Receivables cover")] = "fixed_and_fuel"
    discounting: Annotated[Literal["standard", "skips_one_year"], About("Discounting")] = "standard"


class Case(Schema):
    capacity_mw: Annotated[Annotated[float, Field(ge=1e-4, le=1e5), IsNumber], About("Installed capacity", "MW")] = 1
    useful_life_years: Annotated[Years, About("Useful life", "years")]
    tariff_period_years: Annotated[Years, About("Tariff period", "years")]
    commissioning_date: Annotated[Day | None, About("Date of commissioning")] = None
    hours_per_year: Annotated[Annotated[float, Field(ge=1, le=8784), IsNumber], About("Hours in a year", "hours")]
    cuf_percent: Annotated[ByYear, Stepped(Cuf), _BY_YEAR, About("Capacity utilisation factor (CUF)", "%", 1)]
    auxiliary_percent: Annotated[ByYear, Stepped(PartPercent), _BY_YEAR, About("Auxiliary consumption", "%", 0.2)]
    degradation_percent: Annotated[
        Annotated[float, Field(ge=0, le=20), IsNumber], About("Degradation of output", "% a year", 0.05)
    ] = 0
    capital_cost_lakh_per_mw: Annotated[PositiveAmount, About("Capital cost", "₹ lakh/MW")]
    capital_subsidy_lakh_per_mw: Annotated[Amount, About("Capital subsidy", "₹ lakh/MW")] = 0
    debt_percent: Annotated[Percent, About("Debt share", "%", 1)]
    loan_years: Annotated[Years, About("Loan tenure", "years")]
    loan_interest_percent: Annotated[Percent, About("Interest on loan", "%", 1)]
    return_on_equity_percent: Annotated[ByYear, Stepped(Percent), _BY_YEAR, About("Return on equity", "%", 1)]
    post_tax_equity_return_percent: Annotated[Percent | None, About("Post-tax return on equity", "%", 1)] = None
    income_tax_percent: Annotated[Percent | None, About("Income tax", "%", 1)] = None
    discount_rate_percent: Annotated[Percent | None, About("Discount rate, if stated", "%", 1)] = None
    depreciation_percent: Annotated[Percent, About("Depreciation in the early years", "%", 1)]
    depreciation_years: Annotated[Years, About("Years at the early rate", "years")]
    later_depreciation_percent: Annotated[Percent | None, About("Depreciation in later years", "%", 0.1)] = None
    salvage_percent: Annotated[Percent, About("Salvage value", "%", 1)]
    om_lakh_per_mw: Annotated[Amount, About("O&M expenses in the first year", "₹ lakh/MW")]
    om_escalation_percent: Annotated[Escalation, About("O&M escalation", "% a year", 0.5)]
    other_costs: dict[Annotated[str, AfterValidator(_cost_name)], OtherCost] = Field(default={}, max_length=12)
    working_capital: WorkingCapital
    fuel: Fuel | None = None
    incentive: Incentive | None = None
    accelerated_depreciation: AcceleratedDepreciation | None = None
    conventions: Conventions = Conventions()

    def problems(self) -> Iterator[Problem]:
        life = self.useful_life_years
        for key in ("tariff_period_years", "loan_years", "depreciation_years"):
            if getattr(self, key) > life:
                yield Problem(key, f"{getattr(self, key)} years is longer than the useful life. Give at most {life}.")
        if self.capital_subsidy_lakh_per_mw > self.capital_cost_lakh_per_mw:
            yield Problem(
                "capital_subsidy_lakh_per_mw", "This is more than the capital cost. Give both in lakh per MW."
            )
        if self.discount_rate_percent is None and self.post_tax_equity_return_percent is None:
            yield Problem("post_tax_equity_return_percent", "This is missing. Give it, or state the discount rate.")
        if self.income_tax_percent is None and (self.discount_rate_percent is None or self.accelerated_depreciation):
            yield Problem("income_tax_percent", "This is missing. The discount rate and the tax benefit depend on it.")
        if self.fuel and self.working_capital.fuel_months is None:
            yield Problem(
                "working_capital.fuel_months", "This is missing. A plant with fuel needs it; give 0 for none."
            )

    @cached_property
    def values(self) -> dict[str, Any]:
        """Every input that has a value, defaults included, by its dotted key."""
        return flattened(self.model_dump(exclude_none=True))

    def changed(self, change: Mapping[str, Any]) -> "Case":
        """A checked copy with some inputs replaced. Keys may be nested or dotted; null removes an input."""
        return parse(Case, merged(self.to_data(), nested(flattened(change))))
