"""Rules by which a norm is derived and not stated. Each gives its value and the working, in lines."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from core.errors import InputError, Problem
from core.schemas import IsNumber, IsWhole, Schema, Slug
from core.units import round_half_up, to_decimal, trimmed
from core.years import FinancialYear, add_months
from tariffs.engine.case import MAX_LIFE_YEARS, PartPercent, Percent, Steps
from tariffs.engine.inputs import Input, input_for
from tariffs.engine.own_method import line_name
from tariffs.norms.series import DAILY, SeriesFile

Weight = Annotated[float, Field(ge=0, le=1), IsNumber]
Derived = tuple[float | Steps, list[str]]
MonthsBefore = Annotated[int, Field(ge=-11, le=60), IsWhole]
Months = Annotated[int, Field(ge=1, le=60), IsWhole]
BasisPoints = Annotated[float, Field(ge=-1000, le=5000), IsNumber]
LaterYear = Annotated[int, Field(ge=2, le=MAX_LIFE_YEARS), IsWhole]


@dataclass(frozen=True)
class Setting:
    """What a rule may read. `base` is the norm's own value, which holds in `base_year`."""

    year: FinancialYear
    base_year: FinancialYear
    base: float
    series: Mapping[str, SeriesFile]
    norm: Callable[[str], float]

    def series_named(self, slug: str, *, daily: bool = False) -> SeriesFile:
        if slug not in self.series or self.series[slug].is_daily != daily:
            kind = "daily" if daily else "monthly"
            raise InputError.at("", f"There is no {kind} series called “{slug}”. Add it under Rates and indices.")
        return self.series[slug]

    def mean(self, slug: str, first: date, months: int) -> tuple[Decimal, str]:
        return self.series_named(slug).mean(first, months)


def _as_stated(percent: Decimal) -> float:
    # Orders state derived rates to two decimals, and compute with what they state.
    return float(round_half_up(percent, 2))


def _with_margin(mean: Decimal, working: str, basis_points: float) -> Derived:
    rate = _as_stated(mean + to_decimal(basis_points) / 100)
    margin = f"{trimmed(mean, 4)}% + {trimmed(basis_points)} basis points"
    return rate, [working, f"{margin} = {rate:.2f}%, to two decimals."]


class BankRate(Schema):
    """The mean of a bank's rate over some months, plus a margin."""

    label: ClassVar[str] = "Bank rate plus a margin"
    starts_from_a_value: ClassVar[bool] = False
    kind: Literal["bank_rate"]
    series: Slug
    starts_months_before_year: MonthsBefore
    months: Months
    margin_basis_points: BasisPoints

    def derive(self, setting: Setting) -> Derived:
        first = add_months(setting.year.first_day, -self.starts_months_before_year)
        return _with_margin(*setting.mean(self.series, first, self.months), self.margin_basis_points)


class DailyBankRate(Schema):
    """The mean of a bank's rate over each day of a window, such as 15 November to 14 May, plus a margin."""

    label: ClassVar[str] = "Daily bank rate plus a margin"
    starts_from_a_value: ClassVar[bool] = False
    kind: Literal["daily_bank_rate"]
    series: Slug
    starts_months_before_year: MonthsBefore
    starts_on_day: Annotated[int, Field(ge=1, le=28), IsWhole]
    months: Months
    margin_basis_points: BasisPoints

    def window(self, year: FinancialYear) -> tuple[date, date]:
        """Counted from 1 April, even where the year's tariffs start later."""
        first = add_months(year.first_day, -self.starts_months_before_year).replace(day=self.starts_on_day)
        return first, add_months(first, self.months).replace(day=self.starts_on_day) - timedelta(1)

    def derive(self, setting: Setting) -> Derived:
        series = setting.series_named(self.series, daily=True)
        return _with_margin(*series.mean_over_days(*self.window(setting.year)), self.margin_basis_points)


class GrossedUp(Schema):
    """The post-tax return on equity, grossed up by the mean of some tax rates.

    `later_tax_percent` gives the tax rate from a later year of the plant's life, like {"21": 34.94}.
    """

    label: ClassVar[str] = "Post-tax return grossed up for tax"
    starts_from_a_value: ClassVar[bool] = False
    kind: Literal["grossed_up"]
    tax_rates_percent: Annotated[list[PartPercent], Field(min_length=1, max_length=12)]
    later_tax_percent: Annotated[dict[LaterYear, PartPercent], Field(max_length=12)] = {}

    def derive(self, setting: Setting) -> Derived:
        post_tax, rates = setting.norm("post_tax_equity_return_percent"), self.tax_rates_percent
        tax = _as_stated(sum(map(to_decimal, rates), Decimal(0)) / len(rates))
        mean = f"The mean of the tax rates {', '.join(f'{trimmed(each)}%' for each in rates)} is {tax:.2f}%."
        steps, working = {}, [mean] if len(rates) > 1 else []
        for year, given in sorted(({1: tax} | self.later_tax_percent).items()):
            tax = _as_stated(to_decimal(given))
            steps[year] = rate = _as_stated(to_decimal(post_tax) / (1 - to_decimal(tax) / 100))
            start = f"From year {year}: " if self.later_tax_percent else ""
            working.append(f"{start}{trimmed(post_tax)}% ÷ (1 − {tax:.2f}%) = {rate:.2f}%, to two decimals.")
        return steps if self.later_tax_percent else steps[1], working


class TaxWithSurcharge(Schema):
    label: ClassVar[str] = "Tax rate with surcharge and cess"
    starts_from_a_value: ClassVar[bool] = False
    kind: Literal["tax_with_surcharge"]
    tax_percent: Percent
    surcharge_percent: Percent
    cess_percent: Percent

    def derive(self, setting: Setting) -> Derived:
        surcharge, cess = (1 + to_decimal(each) / 100 for each in (self.surcharge_percent, self.cess_percent))
        rate = _as_stated(to_decimal(self.tax_percent) * surcharge * cess)
        return rate, [
            f"{trimmed(self.tax_percent)}% × {trimmed(surcharge)} surcharge × {trimmed(cess)} cess = {rate:.2f}%."
        ]


class Escalated(Schema):
    """A first-year value that rises each year of the control period at the rate of another norm."""

    label: ClassVar[str] = "Rises each year"
    starts_from_a_value: ClassVar[bool] = True
    kind: Literal["escalated"]
    by: str

    def problems(self) -> Iterator[Problem]:
        if not re.fullmatch(r"(om_|fuel\.|other_costs\.[a-z][a-z0-9_]*\.)escalation_percent", self.by):
            yield Problem("by", "Name an escalation rate, such as om_escalation_percent or fuel.escalation_percent.")

    def derive(self, setting: Setting) -> Derived:
        years = setting.year.years_since(setting.base_year)
        if not years:
            return setting.base, []
        rate = setting.norm(self.by)
        value = setting.base * (1 + rate / 100) ** years
        start = f"{trimmed(setting.base)} in {setting.base_year}"
        return value, [f"{start} × (1 + {trimmed(rate)}%) ^ {years} = {trimmed(value)}."]


class Indexed(Schema):
    """A capital cost that follows the calendar-year mean wholesale prices of steel and electrical machinery."""

    label: ClassVar[str] = "Indexed to wholesale prices"
    starts_from_a_value: ClassVar[bool] = True
    kind: Literal["indexed"]
    steel_series: Slug
    machinery_series: Slug
    steel_weight: Weight
    machinery_weight: Weight
    land_and_civil_factor: Weight
    erection_factor: Weight
    financing_factor: Weight

    def problems(self) -> Iterator[Problem]:
        if not self.steel_weight + self.machinery_weight:
            yield Problem("steel_weight", "The two weights cannot both be 0.")

    def derive(self, setting: Setting) -> Derived:
        if setting.year == setting.base_year:
            return setting.base, []
        working, rises = [], []
        for slug in (self.steel_series, self.machinery_series):
            # Each year's cost rests on the calendar year that ended before it began.
            (then, first), (now, second) = (
                setting.mean(slug, date(year.start_year - 1, 1, 1), 12) for year in (setting.base_year, setting.year)
            )
            working += [first, second]
            rises.append(float(now / then - 1))
        a, b = self.steel_weight, self.machinery_weight
        loading = 1 + self.land_and_civil_factor + self.erection_factor + self.financing_factor
        plant, rise = setting.base / loading, (a * rises[0] + b * rises[1]) / (a + b)
        cost = plant * (1 + rise) * loading
        steel, machinery, weighted = (f"{trimmed(each * 100, 4)}%" for each in (*rises, rise))
        return cost, [
            *working,
            f"Plant and machinery: {trimmed(setting.base)} ÷ {trimmed(loading)} = {trimmed(plant, 4)}.",
            f"Rise in prices: ({trimmed(a)} × {steel} + {trimmed(b)} × {machinery}) ÷ {trimmed(a + b)} = {weighted}.",
            f"{trimmed(plant, 4)} × (1 + {weighted}) × {trimmed(loading)} = {trimmed(cost, 3)}.",
        ]


Rule = BankRate | DailyBankRate | GrossedUp | TaxWithSurcharge | Escalated | Indexed
RULES: dict[str, type[Rule]] = {
    "escalated": Escalated,
    "indexed": Indexed,
    "bank_rate": BankRate,
    "daily_bank_rate": DailyBankRate,
    "grossed_up": GrossedUp,
    "tax_with_surcharge": TaxWithSurcharge,
}


def rules_for(described: Input) -> tuple[str, ...]:
    """The kinds of rule that make sense for an input."""
    if described.key == "return_on_equity_percent":
        return "grossed_up", "bank_rate", "daily_bank_rate"
    if described.key == "income_tax_percent":
        return ("tax_with_surcharge",)
    if described.key.endswith(("interest_percent", "equity_return_percent", "discount_rate_percent")):
        return "bank_rate", "daily_bank_rate"
    return ("escalated", "indexed") if described.unit.startswith("₹") and not line_name(described.key) else ()


def series_read_by(rule: Rule | None) -> dict[str, tuple[str, str]]:
    """Each field of a rule that names a series, with that name and the kind of series that it must be."""
    if isinstance(rule, BankRate):
        return {"series": (rule.series, "bank_rate")}
    if isinstance(rule, DailyBankRate):
        return {"series": (rule.series, DAILY)}
    if isinstance(rule, Indexed):
        return {field: (getattr(rule, field), "price_index") for field in ("steel_series", "machinery_series")}
    return {}


def describe(rule: Rule) -> str:
    """The rule in a phrase, complete enough that two different rules never read the same."""
    match rule:
        case BankRate() | DailyBankRate():
            first = add_months(date(2000, 4, 1), -rule.starts_months_before_year)
            lead = rule.starts_months_before_year
            start = f"{first:%B}, {abs(lead)} months {'before' if lead >= 0 else 'after'} April"
            mean, margin = "mean", f"{trimmed(rule.margin_basis_points)} basis points"
            if isinstance(rule, DailyBankRate):
                mean, start = "day-weighted mean", f"{rule.starts_on_day} {start}"
            return f"{mean} of {rule.series} over {rule.months} months from {start}, plus {margin}"
        case GrossedUp():
            rates = ", ".join(f"{trimmed(rate)}%" for rate in rule.tax_rates_percent)
            later = "".join(
                f", then by {trimmed(tax)}% from year {year}" for year, tax in sorted(rule.later_tax_percent.items())
            )
            mean = "the mean of " if len(rule.tax_rates_percent) > 1 else ""
            return f"post-tax return grossed up by {mean}{rates}{later}"
        case TaxWithSurcharge():
            tax, surcharge, cess = map(trimmed, (rule.tax_percent, rule.surcharge_percent, rule.cess_percent))
            return f"{tax}% with {surcharge}% surcharge and {cess}% cess"
        case Escalated():
            return f"rising each year by the {input_for(rule.by).label}"
        case Indexed():
            factors = ", ".join(map(trimmed, (rule.land_and_civil_factor, rule.erection_factor, rule.financing_factor)))
            steel = f"{rule.steel_series} (weight {trimmed(rule.steel_weight)})"
            return (
                f"indexed to {steel} and {rule.machinery_series} ({trimmed(rule.machinery_weight)}), factors {factors}"
            )
