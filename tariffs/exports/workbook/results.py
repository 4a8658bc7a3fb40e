"""The named figures on the first sheet of an annexure: its results, and what is derived from the inputs once."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.sheets.writing import Formula
from tariffs.engine.figures import FIGURES, Figure
from tariffs.engine.method import Method
from tariffs.engine.tariff import COMPONENTS, Tariff
from tariffs.exports.workbook.yearly import components


@dataclass(frozen=True)
class Named:
    name: str
    figure: Figure
    content: Formula | float
    remark: str = ""


def _levellised(tariff: Tariff, key: str, formula: str | None) -> Named:
    name, figure = f"levellised_{key}", FIGURES[key]
    if formula is None:
        return Named(name, figure, 0, "None in this case")
    return Named(name, figure, Formula(f"IF(input_problems>0,NA(),{formula})", getattr(tariff.levellised, key)))


def headline(tariff: Tariff) -> Iterator[Named]:
    benefit = "accelerated_depreciation_benefit"
    yield _levellised(tariff, "total", "{total_per_kwh.summary}")
    yield _levellised(tariff, benefit, f"{{{benefit}.summary}}" if tariff.benefit_years else None)
    yield _levellised(tariff, "total_after_benefit", f"levellised_total-levellised_{benefit}")


def parts(tariff: Tariff) -> Iterator[Named]:
    for key in COMPONENTS:
        yield _levellised(tariff, key, f"{{{key}_per_kwh.summary}}" if key in components(tariff) else None)


def _derived(figure: Figure, formula: str, value: float, remark: str = "") -> Named:
    return Named(figure.key, figure, Formula(formula, value), remark)


def derived(tariff: Tariff) -> Iterator[Named]:
    capital = "capacity_mw*(capital_cost_lakh_per_mw-capital_subsidy_lakh_per_mw)"
    yield _derived(FIGURES["capital_lakh"], capital, tariff.capital_lakh)
    yield _derived(FIGURES["loan_lakh"], "capital_lakh*debt_percent/100", tariff.loan_lakh)
    yield _derived(FIGURES["equity_lakh"], "capital_lakh-loan_lakh", tariff.equity_lakh)
    yield _derived(
        Figure("applied_discount_rate_percent", "Discount rate applied", "%", 4),
        "IF(ISNUMBER(discount_rate_percent),discount_rate_percent,"
        "debt_percent/100*loan_interest_percent*(1-income_tax_percent/100)"
        "+(1-debt_percent/100)*post_tax_equity_return_percent)",
        tariff.discount_rate_percent,
        "If not stated, the post-tax cost of capital",
    )
    yield from _depreciation_rates(tariff)
    if tariff.case.fuel:
        yield _derived(
            Figure("applied_fuel_kg_per_kwh", "Fuel consumption applied", "kg/kWh", 4),
            "IF(ISNUMBER(fuel_consumption_kg_per_kwh),fuel_consumption_kg_per_kwh,"
            "fuel_heat_rate_kcal_per_kwh/fuel_gcv_kcal_per_kg)",
            Method(tariff.case).fuel_kg_per_kwh.item(),
            "If not stated, heat rate ÷ calorific value",
        )
    if tariff.benefit_years:
        stated = "COUNT({accelerated_depreciation_discount_factors.all})"
        yield _derived(
            Figure("benefit_period_years", "Period of the tax benefit", "years", 0),
            f"IF({stated}=0,useful_life_years,MIN({stated},useful_life_years))",
            len(tariff.benefit_years),
            "The life, or the years with a stated factor",
        )
    yield _derived(
        Figure("lifetime_generation_mu", "Net generation over the useful life", "MU", 3),
        "SUM({net_generation_mu.all})",
        sum(row.net_generation_mu for row in tariff.years),
    )


def _depreciation_rates(tariff: Tariff) -> Iterator[Named]:
    case = tariff.case
    depreciable, early, later = 100 - case.salvage_percent, case.depreciation_percent, case.later_depreciation_percent
    if case.conventions.depreciation_base == "depreciable_value":
        early *= depreciable / 100
    if later is None:
        left = max(depreciable - early * case.depreciation_years, 0)
        later = left / max(case.useful_life_years - case.depreciation_years, 1)
    yield _derived(
        Figure("applied_early_depreciation_percent", "Early depreciation applied", "% of capital", 4),
        'depreciation_percent*IF(conventions_depreciation_base="depreciable_value",1-salvage_percent/100,1)',
        early,
    )
    yield _derived(
        Figure("applied_later_depreciation_percent", "Later depreciation applied", "% of capital", 4),
        "IF(ISNUMBER(later_depreciation_percent),later_depreciation_percent,"
        "MAX(100-salvage_percent-applied_early_depreciation_percent*depreciation_years,0)"
        "/MAX(useful_life_years-depreciation_years,1))",
        later,
        "If not stated, what is left, spread evenly",
    )
