"""The named figures on the first sheet of an annexure: its results, and what is derived from the inputs once."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.sheets.writing import Formula
from tariffs.engine.figures import FIGURES, Figure, line_figure
from tariffs.engine.method import Method
from tariffs.engine.standard import STANDARD
from tariffs.engine.tariff import COMPONENTS, Tariff
from tariffs.exports.workbook.lines import is_once, line_formula
from tariffs.exports.workbook.yearly import components, discounted_mean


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
    charge = f"IF(input_problems>0,NA(),{discounted_mean('fixed_cost_lakh')}/capacity_mw/12)"
    yield _derived(
        FIGURES["capacity_charge_lakh_per_mw_month"],
        charge,
        tariff.capacity_charge_lakh_per_mw_month,
        "The fixed cost, put another way",
    )


def _derived(figure: Figure, formula: str, value: float, remark: str = "") -> Named:
    return Named(figure.key, figure, Formula(formula, value), remark)


def derived(tariff: Tariff) -> Iterator[Named]:
    case = tariff.case
    for key in filter(is_once, case.plan.for_workbook.lines):
        yield _derived(line_figure(case, key), line_formula(case, key), Method(case)[key].item(), STANDARD[key].note)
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
