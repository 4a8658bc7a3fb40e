"""The table of the accelerated depreciation benefit."""

from collections.abc import Iterator
from itertools import accumulate

from core.sheets.writing import Formula
from tariffs.engine.figures import FIGURES
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.engine.tariff import Tariff
from tariffs.exports.workbook.table import InputRow, Row, Table, by_year, figure_row, stepped_rows

FACTORS, ENERGY = "accelerated_depreciation.discount_factors", "accelerated_depreciation.energy_mu"

_HALF_AT_FIRST = "IF({benefit_year}=1,0.5,1)"
_TAX, _ADDITIONAL = "accelerated_depreciation_tax_percent", "accelerated_depreciation_additional_percent"


def benefit_table(tariff: Tariff) -> Table:
    case = tariff.case
    factors = case.values.get(FACTORS, [None] * case.useful_life_years)
    return Table(
        name="Tax benefit",
        title="Accelerated depreciation benefit",
        summary_heading="Discounted",
        header=Row("benefit_year", "Year", "Unit", "{year}", [row.year for row in tariff.years], 0, blank_when=""),
        sections={
            "Inputs by year, if stated": [InputRow(FACTORS, factors), *stepped_rows(case, ENERGY)],
            "Depreciation": list(_depreciation(tariff)),
            "Benefit": list(_benefit(tariff)),
        },
        blank_when='OR({benefit_year}="",{benefit_year}>benefit_period_years)',
    )


def _depreciation(tariff: Tariff) -> Iterator[Row]:
    rows = tariff.benefit_years
    depreciable = tariff.capital_lakh * (1 - tariff.case.values["salvage_percent"] / 100)
    yield Row(
        "book_left",
        "Left to depreciate in the books",
        "₹ lakh",
        "{book_left.before}-{book_depreciation_lakh.before}",
        list(accumulate((-row.book_depreciation_lakh for row in rows[:-1]), initial=depreciable)),
        first="capital_lakh*(1-salvage_percent/100)",
    )
    book = f"capital_lakh*accelerated_depreciation_book_percent/100*{_HALF_AT_FIRST}"
    yield figure_row("book_depreciation_lakh", f"MIN({book},{{book_left}})", rows)
    written_down = "{opening_value_lakh.before}-{tax_depreciation_lakh.before}"
    yield figure_row("opening_value_lakh", written_down, rows, first="capital_lakh")
    full = f"{_TAX}+IF({{benefit_year}}=1,{_ADDITIONAL},0)"
    half = f"{_TAX}*{_HALF_AT_FIRST}+IF({{benefit_year}}<=2,{_ADDITIONAL}/2,0)"
    rate = f'IF(accelerated_depreciation_first_year="full",{full},{half})'
    yield figure_row("tax_depreciation_lakh", f"{{opening_value_lakh}}*{rate}/100", rows)


def _benefit(tariff: Tariff) -> Iterator[Row]:
    rows = tariff.benefit_years

    def discounted(key: str, formula: str) -> Row:
        total = sum(getattr(row, key) * row.benefit_discount_factor for row in rows)
        summary = Formula(f"SUMPRODUCT({{{key}.all}},{{benefit_discount_factor.all}})", total)
        return figure_row(key, formula, rows, summary=summary, is_total=False)

    def result(key: str, formula: str) -> Row:
        figure, summary = FIGURES[key], Formula(formula, getattr(tariff.levellised, key))
        return Row(key, figure.label, figure.unit, "", [], summary=summary, is_total=key != "total")

    yield discounted("tax_saving_lakh", "({tax_depreciation_lakh}-{book_depreciation_lakh})*income_tax_percent/100")
    energy = by_year(tariff.case, ENERGY)
    yield discounted("energy_mu", f"IF(ISNUMBER({energy}),{energy},{{net_generation_mu}}*{_HALF_AT_FIRST})")
    stated = "{accelerated_depreciation_discount_factors}"
    computed = "1/(1+applied_discount_rate_percent/100)^MAX({benefit_year}-1.5,0)"
    yield figure_row("benefit_discount_factor", f"IF(ISNUMBER({stated}),{stated},{computed})", rows)
    per_kwh = f"{{tax_saving_lakh.summary}}/{{energy_mu.summary}}/{LAKH_PER_MU_IN_A_RUPEE_PER_KWH}"
    yield result("accelerated_depreciation_benefit", per_kwh)
    yield result("total", "levellised_total")
    yield result("total_after_benefit", "{total.summary}-{accelerated_depreciation_benefit.summary}")
