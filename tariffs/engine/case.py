"""A case: every input that one tariff needs, each with its label, unit and limits."""

import re
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, Field, model_validator

from core.errors import InputError, Problem
from core.schemas import Day, IsNumber, Schema, flattened, merged, nested, parse
from tariffs.engine.calculation import Calculation
from tariffs.engine.own_method import OwnMethod, input_key, input_name, line_name
from tariffs.engine.plan import MISSING, Plan, plan_for
from tariffs.engine.quantities import (
    BY_YEAR_SCHEMA,
    MAX_LIFE_YEARS,
    About,
    Amount,
    ByYear,
    Cuf,
    Escalation,
    Factors,
    Months,
    PartPercent,
    Percent,
    PositiveAmount,
    Stepped,
    Steps,
    Years,
)

__all__ = [
    "MAX_LIFE_YEARS", "About", "AcceleratedDepreciation", "Amount", "ByYear", "Case", "Conventions", "Cuf",
    "Escalation", "Factors", "Fuel", "Incentive", "Months", "OtherCost", "PartPercent", "Percent", "PositiveAmount",
    "Stepped", "Steps", "WorkingCapital", "Years",
]  # fmt: skip

_EITHER = "Give either the fuel consumption, or both the heat rate and the calorific value."
_BY_HEAT = ("heat_rate_kcal_per_kwh", "gcv_kcal_per_kg")
_IF_MISSING = {
    "post_tax_equity_return_percent": "This is missing. Give it, or state the discount rate.",
    "income_tax_percent": "This is missing. The discount rate and the tax benefit depend on it.",
    "working_capital.fuel_months": "This is missing. A plant with fuel needs it; give 0 for none.",
    **{f"fuel.{key}": _EITHER for key in _BY_HEAT},
}


def _cost_name(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", name) or len(name) > 40:
        raise ValueError("Name a cost in up to 40 small letters, digits and underscores, like lease_rent.")
    return name


class WorkingCapital(Schema):
    om_months: Annotated[Months | None, About("O&M expenses held", "months")]
    spares_percent_of_om: Annotated[Percent | None, About("Maintenance spares", "% of O&M", 1)]
    receivable_months: Annotated[Months | None, About("Receivables", "months")]
    fuel_months: Annotated[Months | None, About("Fuel stock", "months")] = None
    interest_percent: Annotated[PartPercent, About("Interest on working capital", "%", 1)]


class Fuel(Schema):
    price_per_tonne: Annotated[Amount | None, About("Fuel price in the first year", "₹/tonne")]
    escalation_percent: Annotated[Escalation | None, About("Fuel price escalation", "% a year", 0.5)]
    consumption_kg_per_kwh: Annotated[PositiveAmount | None, About("Specific fuel consumption", "kg/kWh")] = None
    heat_rate_kcal_per_kwh: Annotated[PositiveAmount | None, About("Station heat rate", "kcal/kWh")] = None
    gcv_kcal_per_kg: Annotated[PositiveAmount | None, About("Gross calorific value", "kcal/kg")] = None

    def problems(self) -> Iterator[Problem]:
        if self.consumption_kg_per_kwh is not None:
            yield from (Problem(key, _EITHER) for key in _BY_HEAT if getattr(self, key) is not None)


class AcceleratedDepreciation(Schema):
    book_percent: Annotated[Percent, About("Book depreciation rate", "%", 1)]
    tax_percent: Annotated[Percent, About("Tax depreciation rate", "%", 1)]
    additional_percent: Annotated[Percent, About("Additional depreciation", "%", 1)]
    first_year: Annotated[Literal["half", "full"], About("Tax depreciation in the first year")] = "half"
    discount_factors: Annotated[Factors | None, About("Discount factors for the tax benefit")] = None
    energy_mu: Annotated[
        Annotated[ByYear, Stepped(PositiveAmount), BY_YEAR_SCHEMA] | None,
        About("Energy that shares the tax benefit", "MU"),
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
    """A required input that may be null can be left out, once `method` has replaced each line that reads it."""

    capacity_mw: Annotated[Annotated[float, Field(ge=1e-4, le=1e5), IsNumber], About("Installed capacity", "MW")] = 1
    useful_life_years: Annotated[Years, About("Useful life", "years")]
    tariff_period_years: Annotated[Years, About("Tariff period", "years")]
    commissioning_date: Annotated[Day | None, About("Date of commissioning")] = None
    hours_per_year: Annotated[
        Annotated[float, Field(ge=1, le=8784), IsNumber] | None, About("Hours in a year", "hours")
    ]
    cuf_percent: Annotated[
        Annotated[ByYear, Stepped(Cuf), BY_YEAR_SCHEMA] | None, About("Capacity utilisation factor (CUF)", "%", 1)
    ]
    auxiliary_percent: Annotated[
        Annotated[ByYear, Stepped(PartPercent), BY_YEAR_SCHEMA] | None, About("Auxiliary consumption", "%", 0.2)
    ]
    degradation_percent: Annotated[
        Annotated[float, Field(ge=0, le=20), IsNumber], About("Degradation of output", "% a year", 0.05)
    ] = 0
    capital_cost_lakh_per_mw: Annotated[PositiveAmount, About("Capital cost", "₹ lakh/MW")]
    capital_subsidy_lakh_per_mw: Annotated[Amount, About("Capital subsidy", "₹ lakh/MW")] = 0
    debt_percent: Annotated[Percent, About("Debt share", "%", 1)]
    loan_years: Annotated[Years | None, About("Loan tenure", "years")]
    loan_interest_percent: Annotated[
        Annotated[ByYear, Stepped(Percent), BY_YEAR_SCHEMA] | None, About("Interest on loan", "%", 1)
    ]
    return_on_equity_percent: Annotated[
        Annotated[ByYear, Stepped(Percent), BY_YEAR_SCHEMA] | None, About("Return on equity", "%", 1)
    ]
    post_tax_equity_return_percent: Annotated[Percent | None, About("Post-tax return on equity", "%", 1)] = None
    income_tax_percent: Annotated[Percent | None, About("Income tax", "%", 1)] = None
    discount_rate_percent: Annotated[Percent | None, About("Discount rate, if stated", "%", 1)] = None
    depreciation_percent: Annotated[Percent | None, About("Depreciation in the early years", "%", 1)]
    depreciation_years: Annotated[Years | None, About("Years at the early rate", "years")]
    later_depreciation_percent: Annotated[Percent | None, About("Depreciation in later years", "%", 0.1)] = None
    salvage_percent: Annotated[Percent | None, About("Salvage value", "%", 1)]
    om_lakh_per_mw: Annotated[Amount | None, About("O&M expenses in the first year", "₹ lakh/MW")]
    om_escalation_percent: Annotated[Escalation | None, About("O&M escalation", "% a year", 0.5)]
    other_costs: dict[Annotated[str, AfterValidator(_cost_name)], OtherCost] = Field(default={}, max_length=12)
    working_capital: WorkingCapital
    fuel: Fuel | None = None
    incentive: Incentive | None = None
    accelerated_depreciation: AcceleratedDepreciation | None = None
    conventions: Conventions = Conventions()
    levellising_years: Annotated[Years | None, About("Levellising period, if not the life", "years")] = None
    tariff_shape: Annotated[Literal["levellised", "yearly"], About("Fixed cost payable")] = "levellised"
    method: OwnMethod = OwnMethod()

    @model_validator(mode="before")
    @classmethod
    def _leave_the_method_to_say_what_is_missing(cls, data: Any) -> Any:
        """Without a method, each missing input is reported at once, along with any other fault."""
        if not (isinstance(data, dict) and data.get("method")):
            return data
        parts = (("working_capital", WorkingCapital), ("fuel", Fuel))
        filled = {key: _nulls(schema) | data[key] for key, schema in parts if isinstance(data.get(key), dict)}
        return _nulls(cls) | data | filled

    def problems(self) -> Iterator[Problem]:
        found = list(self._misfits())
        try:
            needed = self.plan.missing
            if not (found or needed) and self.method.lines:
                self.calculation.check()
        except InputError as error:
            yield from (*found, *error.problems)
            return
        yield from found
        if self.accelerated_depreciation:
            needed += tuple(key for key in ("income_tax_percent", "salvage_percent") if key not in self.values)
        yield from (Problem(key, _IF_MISSING.get(key, MISSING)) for key in dict.fromkeys(needed))

    def _misfits(self) -> Iterator[Problem]:
        life = self.useful_life_years
        for key in ("tariff_period_years", "loan_years", "depreciation_years", "levellising_years"):
            if (getattr(self, key) or 0) > life:
                yield Problem(key, f"{getattr(self, key)} years is longer than the useful life. Give at most {life}.")
        if self.capital_subsidy_lakh_per_mw > self.capital_cost_lakh_per_mw:
            yield Problem(
                "capital_subsidy_lakh_per_mw", "This is more than the capital cost. Give both in lakh per MW."
            )

    @cached_property
    def values(self) -> dict[str, Any]:
        """Every input that has a value, defaults included, by its dotted key. A line of the method is one of them."""
        return flattened(self.model_dump(exclude_none=True, exclude={"method"})) | self.method.values

    @cached_property
    def plan(self) -> Plan:
        return plan_for(self.values, input_keys())

    @cached_property
    def calculation(self) -> Calculation:
        return Calculation(self.plan, self.values)

    def has(self, part: str) -> bool:
        """Whether a part of the case, or a line that can be nil, counts for anything."""
        return not self.plan.is_nil(part) if part in self.plan.lines else bool(getattr(self, part))

    @property
    def is_paid_yearly(self) -> bool:
        """Whether what is payable can differ from year to year."""
        return self.tariff_shape == "yearly" or self.has("fuel_cost_lakh") or self.has("added_variable_lakh")

    def key_for(self, key: str) -> str:
        """An input of the method may be called by its bare name."""
        name = key.removeprefix("method.inputs.")
        return input_key(name) if name in self.method.inputs else key

    def to_data(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True, exclude_none=True)

    def changed(self, change: Mapping[str, Any]) -> "Case":
        """A checked copy with some inputs replaced. Keys may be nested or dotted; null removes an input."""
        flat = {self.key_for(key): value for key, value in flattened(change).items()}
        # A bare formula leaves the line's name, and what it adds to, as they are.
        flat |= {key: {"formula": value} for key, value in flat.items() if line_name(key) and value is not None}
        # An input's label goes with its value.
        gone = {key.removesuffix(".value"): None for key, value in flat.items() if value is None and input_name(key)}
        return parse(Case, merged(self.to_data(), nested(flat | gone)))


def _nulls(schema: type[Schema]) -> dict[str, None]:
    fields = schema.model_fields.items()
    return {key: None for key, field in fields if field.is_required() and type(None) in get_args(field.annotation)}


@cache
def input_keys() -> tuple[str, ...]:
    """The dotted keys of a case, but for those that hold a name of the user's choosing."""
    keys = []
    for key, field in Case.model_fields.items():
        kinds = (field.annotation, *get_args(field.annotation))
        part = next((kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Schema)), None)
        if part not in (OtherCost, OwnMethod):
            keys += [f"{key}.{inner}" for inner in part.model_fields] if part else [key]
    return tuple(keys)
