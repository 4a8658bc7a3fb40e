"""Each figure's formula as a person would write it for one case and year.

[key] is an input or another figure of the same year, [key@3] that of year 3, and [key@1-3] its sum over years 1 to 3.
One that is in percent stands for its share, unless it is written [key#]. A test evaluates every formula and compares it
with the engine, so what a page explains is what was computed.
"""

from tariffs.engine.case import Case
from tariffs.engine.figures import figures_of, line_figure
from tariffs.engine.inputs import input_for
from tariffs.engine.standard import DISCOUNT_RATE
from tariffs.engine.tariff import Levellised
from tariffs.formulas.tree import Node
from tariffs.formulas.words import Reference, in_year, written


def formula(case: Case, key: str, year: int = 1) -> str:
    if line_for(key) in case.plan.lines:
        return line_in_year(case, line_for(key), year)[0]
    return (_totals(case) | _tax_benefit(case, year))[key]


def line_for(key: str) -> str:
    return DISCOUNT_RATE if key == "discount_rate_percent" else key


def line_in_year(case: Case, key: str, year: int) -> tuple[str, list[tuple[str, bool]]]:
    """The branches that are taken, and each test that chose one, with whether it held."""

    def refer(read: Reference) -> str:
        if read.name == "year":
            key, unit = "year", ""
        elif read.name in case.plan.lines:
            key, unit = read.name, line_figure(case, read.name).unit
        else:
            key = case.plan.keys[read.name]
            unit = input_for(key, case).unit
        when = {"previous": f"@{year - 1}", "cumulative": f"@1-{year}"}.get(read.how, "")
        if unit.startswith("%"):
            return f"[{key}{when}{'' if read.is_percent else '#'}]"
        return f"[{key}{when}]{'%' if read.is_percent else ''}"

    tests = list[tuple[Node, bool]]()
    node = in_year(case.plan.lines[key], year, lambda test: bool(case.calculation.of(test, year - 1).item()), tests)
    return written(node, refer), [(written(test, refer), held) for test, held in tests]


def _totals(case: Case) -> dict[str, str]:
    keys = [f"[{figure.key}]" for figure in figures_of(Levellised, case)]
    fixed, total = keys.index("[fixed]"), keys.index("[total]")
    return {
        "fixed": " + ".join(keys[:fixed]),
        "total": " + ".join(keys[fixed:total]).replace("+ [incentive]", "− [incentive]"),
        "total_after_benefit": "[total] − [accelerated_depreciation_benefit]",
        "discount_rate_percent": "[discount_factor@1] ÷ [discount_factor@2] − 1" if case.useful_life_years > 1 else "0",
    }


def _tax_benefit(case: Case, year: int) -> dict[str, str]:
    terms = case.accelerated_depreciation
    if terms is None:
        return {}
    book, tax, additional = (f"[accelerated_depreciation.{rate}_percent]" for rate in ("book", "tax", "additional"))
    if terms.first_year == "full":
        tax_rate = f"({tax} + {additional})" if year == 1 else tax
    else:
        tax_rate = {1: f"({tax} + {additional}) ÷ 2", 2: f"({tax} + {additional} ÷ 2)"}.get(year, tax)
    half = " ÷ 2" if year == 1 else ""
    book_left = f"the greater of (1 − [salvage_percent] − {book} × {year - 1.5}, 0)"
    book_left = "1 − [salvage_percent]" if year == 1 else book_left
    brought_down = f"[opening_value_lakh@{year - 1}] − [tax_depreciation_lakh@{year - 1}]"
    computed_factor = f"1 ÷ (1 + [discount_rate_percent]) ^ {max(year - 1.5, 0):g}"
    return {
        "book_depreciation_lakh": f"the lesser of ({book}{half}, {book_left}) × [capital_lakh]",
        "opening_value_lakh": "[capital_lakh]" if year == 1 else brought_down,
        "tax_depreciation_lakh": f"{tax_rate} × [opening_value_lakh]",
        "tax_saving_lakh": "([tax_depreciation_lakh] − [book_depreciation_lakh]) × [income_tax_percent]",
        "energy_mu": "[accelerated_depreciation.energy_mu]" if terms.energy_mu else f"[net_generation_mu]{half}",
        "benefit_discount_factor": (
            "[accelerated_depreciation.discount_factors]" if terms.discount_factors else computed_factor
        ),
    }
