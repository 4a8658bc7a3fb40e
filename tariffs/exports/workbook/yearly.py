"""The yearly table: a row for each line of the method, then the tariff that follows from them."""

from collections.abc import Iterator
from dataclasses import replace

from core.sheets.writing import Formula
from tariffs.engine.figures import FIGURES, line_figure
from tariffs.engine.inputs import OWN_LINES
from tariffs.engine.method import Method
from tariffs.engine.standard import LAKH_PER_MU_IN_A_RUPEE_PER_KWH, PER_KWH, STANDARD
from tariffs.engine.tariff import COMPONENTS, Tariff
from tariffs.exports.workbook.lines import is_once, line_formula, row_key
from tariffs.exports.workbook.table import Row, Table, stepped_rows

_PER_UNIT = STANDARD["total_per_kwh"].section


def yearly_table(tariff: Tariff) -> Table:
    case = tariff.case
    inputs = stepped_rows(case, *(key for key in case.values if not key.startswith("accelerated_depreciation.")))
    following = 'IF({year.before}<useful_life_years,{year.before}+1,"")'
    years = [row.year for row in tariff.years]
    return Table(
        name="Yearly",
        title="Yearly cost and levellised tariff",
        summary_heading="Levellised",
        header=Row("year", "Year", "Unit", following, years, 0, first="1", blank_when='{year.before}=""'),
        sections={
            "Inputs by year": inputs,
            **_lines(tariff),
            "Tariff payable in the tariff period": list(_payable(tariff)),
        },
        blank_when='{year}=""',
    )


def components(tariff: Tariff) -> dict[str, str]:
    """The components that have rows, with their yearly figures. An incentive can always be typed in."""
    return {name: row for name, row in COMPONENTS.items() if not tariff.case.plan.for_workbook.is_nil(row)}


def discounted_mean(row: str) -> str:
    return f"SUMPRODUCT({{{row}.all}},{{levellising_factor.all}})/SUM({{levellising_factor.all}})"


def _lines(tariff: Tariff) -> dict[str, list[Row]]:
    case, plan = tariff.case, tariff.case.plan.for_workbook
    sections: dict[str, list[Row]] = {name: [] for name in ("Generation", "Loan", "Working capital", OWN_LINES, "Cost")}
    sections[_PER_UNIT] = per_unit = list(_per_unit(tariff))
    for key in plan.lines:
        if is_once(key) or plan.is_nil(key) or (key in STANDARD and any(row.key == key for row in per_unit)):
            continue
        figure, formula = line_figure(case, key), line_formula(case, key)
        first = line_formula(case, key, is_first_year=True)
        row = Row(
            row_key(case, key),
            f"   {figure.label}" if key in plan.costs else figure.label,
            figure.unit,
            formula,
            Method(case).by_year(key),
            figure.places,
            first="" if first == formula else first,
            summary=Formula(discounted_mean(key), tariff.levellised.total) if key == "total_per_kwh" else None,
            is_total=figure.is_total or key == "working_capital_lakh",
        )
        sections[STANDARD[key].section if key in STANDARD else "Cost" if key in plan.costs else OWN_LINES].append(row)
    return sections


def _per_unit(tariff: Tariff) -> Iterator[Row]:
    for name, lakh in components(tariff).items():
        values = [getattr(row, lakh) / row.net_generation_mu / LAKH_PER_MU_IN_A_RUPEE_PER_KWH for row in tariff.years]
        formula = f"{{{lakh}}}/{{net_generation_mu}}/{LAKH_PER_MU_IN_A_RUPEE_PER_KWH}"
        row = Row(f"{name}_per_kwh", FIGURES[name].label, PER_KWH, formula, values, is_total=FIGURES[name].is_total)
        yield replace(row, summary=Formula(discounted_mean(row.key), getattr(tariff.levellised, name)))


def _payable(tariff: Tariff) -> Iterator[Row]:
    def row(key: str, label: str, formula: str) -> Row:
        values = [getattr(year, key) for year in tariff.payable]
        over = 'OR({year}="",{year}>tariff_period_years)'
        return Row(f"payable_{key}", label, PER_KWH, formula, values, blank_when=over, is_total=key == "total")

    total = 'IF(tariff_shape="yearly",{fixed_per_kwh}-{incentive_per_kwh},levellised_fixed-levellised_incentive)'
    if variable := [key for key in ("fuel", "added_variable") if key in components(tariff)]:
        yield row("fixed", "Fixed cost, less incentive", total)
        yield from (row(key, f"{FIGURES[key].label} of the year", f"{{{key}_per_kwh}}") for key in variable)
        total = "+".join(f"{{payable_{key}}}" for key in ("fixed", *variable))
    yield row("total", "Tariff payable", total)
    if tariff.benefit_years:
        after = "{payable_total}-levellised_accelerated_depreciation_benefit"
        yield row("total_after_benefit", "After accelerated depreciation benefit", after)
