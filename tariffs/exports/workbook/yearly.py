"""The yearly table: the engine's method, row by row, as formulas."""

from collections.abc import Iterator
from dataclasses import replace

from core.sheets.writing import Formula
from tariffs.engine.figures import FIGURES
from tariffs.engine.inputs import cost_label
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.engine.tariff import COMPONENTS, Tariff
from tariffs.exports.workbook.table import Row, Table, by_year, figure_row, stepped_rows

_LAKH, _PER_KWH = "₹ lakh", "₹/kWh"
_RECEIVABLE = "working_capital_receivable_months/12"
_RATE = "working_capital_interest_percent/100"


def yearly_table(tariff: Tariff) -> Table:
    inputs = stepped_rows(tariff.case, "cuf_percent", "auxiliary_percent", "return_on_equity_percent")
    following = 'IF({year.before}<useful_life_years,{year.before}+1,"")'
    years = [row.year for row in tariff.years]
    return Table(
        name="Yearly",
        title="Yearly cost and levellised tariff",
        summary_heading="Levellised",
        header=Row("year", "Year", "Unit", following, years, 0, first="1", blank_when='{year.before}=""'),
        sections={
            "Inputs by year": inputs,
            "Generation": list(_generation(tariff)),
            "Loan": list(_loan(tariff)),
            "Working capital": list(_working_capital(tariff)),
            "Cost": list(_costs(tariff)),
            "Cost per unit": list(_per_unit(tariff)),
            "Tariff payable in the tariff period": list(_payable(tariff)),
        },
        blank_when='{year}=""',
    )


def components(tariff: Tariff) -> dict[str, str]:
    """The components that have rows, with their yearly figures. An incentive can always be typed in."""
    absent = [name for name in ("other_costs", "fuel") if not getattr(tariff.case, name)]
    return {name: row for name, row in COMPONENTS.items() if name not in absent}


def _escalated(percent: str) -> str:
    return f"(1+{percent}/100)^({{year}}-1)"


def _charges(tariff: Tariff) -> str:
    """The fixed cost without the interest on working capital."""
    other = "+{other_costs_lakh}" if tariff.case.other_costs else ""
    return "{om_lakh}" + other + "+{depreciation_lakh}+{loan_interest_lakh}+{return_on_equity_lakh}"


def _generation(tariff: Tariff) -> Iterator[Row]:
    cuf, auxiliary = by_year(tariff.case, "cuf_percent"), by_year(tariff.case, "auxiliary_percent")
    gross = f"capacity_mw*hours_per_year*{cuf}/100/1000*(1-degradation_percent/100)^({{year}}-1)"
    yield figure_row("gross_generation_mu", gross, tariff.years)
    yield figure_row("net_generation_mu", f"{{gross_generation_mu}}*(1-{auxiliary}/100)", tariff.years)


def _loan(tariff: Tariff) -> Iterator[Row]:
    due = 'IF(conventions_loan_repayment="equal_instalments",loan_lakh/loan_years,{depreciation_lakh})'
    yield figure_row("opening_loan_lakh", "{closing_loan_lakh.before}", tariff.years, first="loan_lakh")
    yield figure_row("loan_repayment_lakh", f"MIN({{opening_loan_lakh}},{due})", tariff.years)
    yield figure_row("closing_loan_lakh", "{opening_loan_lakh}-{loan_repayment_lakh}", tariff.years)


def _working_capital(tariff: Tariff) -> Iterator[Row]:
    case, years, terms = tariff.case, tariff.years, tariff.case.working_capital
    om_held = [row.om_lakh * terms.om_months / 12 for row in years]
    spares = [row.om_lakh * terms.spares_percent_of_om / 100 for row in years]
    parts = [
        Row("om_held", "O&M expenses held", _LAKH, "{om_lakh}*working_capital_om_months/12", om_held),
        Row("spares", "Maintenance spares", _LAKH, "{om_lakh}*working_capital_spares_percent_of_om/100", spares),
    ]
    billed = _charges(tariff)
    if case.fuel:
        stock = [row.fuel_cost_lakh * (terms.fuel_months or 0) / 12 for row in years]
        parts.append(Row("fuel_stock", "Fuel stock", _LAKH, "{fuel_cost_lakh}*working_capital_fuel_months/12", stock))
        billed += '+IF(conventions_receivables="fixed_and_fuel",{fuel_cost_lakh},0)'
    share, with_fuel = terms.receivable_months / 12, case.conventions.receivables == "fixed_and_fuel"
    owed = [
        share * (row.fixed_cost_lakh - row.working_capital_interest_lakh + with_fuel * row.fuel_cost_lakh)
        for row in years
    ]
    parts.append(Row("receivables", "Receivables on all other charges", _LAKH, f"({billed})*{_RECEIVABLE}", owed))
    yield from parts
    # W = K + m·i·W, so what the interest adds to the receivables is K·i·m ÷ (1 − i·m), with no circular reference.
    yield Row(
        "receivables_on_interest",
        "Receivables on working capital interest",
        _LAKH,
        f"SUM({{om_held}}:{{receivables}})*({_RATE}*{_RECEIVABLE})/(1-{_RATE}*{_RECEIVABLE})",
        [share * row.working_capital_interest_lakh for row in years],
    )
    yield figure_row("working_capital_lakh", "SUM({om_held}:{receivables_on_interest})", years, is_total=True)


def _costs(tariff: Tariff) -> Iterator[Row]:
    case, years = tariff.case, tariff.years
    yield figure_row("om_lakh", f"capacity_mw*om_lakh_per_mw*{_escalated('om_escalation_percent')}", years)
    yield from _other_costs(tariff)
    rate = "IF({year}<=depreciation_years,applied_early_depreciation_percent,applied_later_depreciation_percent)"
    yield figure_row("depreciation_lakh", f"capital_lakh*{rate}/100", years)
    mean_loan = "({opening_loan_lakh}+{closing_loan_lakh})/2"
    yield figure_row("loan_interest_lakh", f"{mean_loan}*loan_interest_percent/100", years)
    yield figure_row("working_capital_interest_lakh", f"{{working_capital_lakh}}*{_RATE}", years)
    yield figure_row("return_on_equity_lakh", f"equity_lakh*{by_year(case, 'return_on_equity_percent')}/100", years)
    yield figure_row("fixed_cost_lakh", _charges(tariff) + "+{working_capital_interest_lakh}", years)
    if case.fuel:
        price = f"fuel_price_per_tonne*{_escalated('fuel_escalation_percent')}"
        yield figure_row("fuel_cost_lakh", f"{{gross_generation_mu}}*applied_fuel_kg_per_kwh*{price}/100", years)
    paid = "OR(ISBLANK(incentive_years),{year}<=incentive_years)"
    on_energy = f"incentive_rupees_per_kwh*{{net_generation_mu}}*{LAKH_PER_MU_IN_A_RUPEE_PER_KWH}"
    yield figure_row("incentive_lakh", f"IF({paid},{on_energy}+incentive_lakh_per_year,0)", years)


def _other_costs(tariff: Tariff) -> Iterator[Row]:
    case = tariff.case
    for name, cost in case.other_costs.items():
        first, growth = case.capacity_mw * cost.lakh_per_mw, 1 + cost.escalation_percent / 100
        formula = f"capacity_mw*other_costs_{name}_lakh_per_mw*{_escalated(f'other_costs_{name}_escalation_percent')}"
        values = [first * growth ** (row.year - 1) for row in tariff.years]
        yield Row(f"cost_of_{name}", f"   {cost_label(name)}", _LAKH, formula, values)
    if case.other_costs:
        yield figure_row("other_costs_lakh", "+".join(f"{{cost_of_{name}}}" for name in case.other_costs), tariff.years)


def _per_unit(tariff: Tariff) -> Iterator[Row]:
    def levellised(name: str) -> Formula:
        mean = f"SUMPRODUCT({{{name}_per_kwh.all}},{{discount_factor.all}})/SUM({{discount_factor.all}})"
        return Formula(mean, getattr(tariff.levellised, name))

    for name, lakh in components(tariff).items():
        values = [getattr(row, lakh) / row.net_generation_mu / LAKH_PER_MU_IN_A_RUPEE_PER_KWH for row in tariff.years]
        formula = f"{{{lakh}}}/{{net_generation_mu}}/{LAKH_PER_MU_IN_A_RUPEE_PER_KWH}"
        row = Row(f"{name}_per_kwh", FIGURES[name].label, _PER_KWH, formula, values)
        yield replace(row, summary=levellised(name), is_total=FIGURES[name].is_total)
    total = "{fixed_per_kwh}" + ("+{fuel_per_kwh}" if tariff.case.fuel else "") + "-{incentive_per_kwh}"
    yield figure_row("total_per_kwh", total, tariff.years, summary=levellised("total"))
    ahead = 'IF(AND(conventions_discounting="skips_one_year",{year}>1),{year},{year}-1)'
    yield figure_row("discount_factor", f"1/(1+applied_discount_rate_percent/100)^{ahead}", tariff.years)


def _payable(tariff: Tariff) -> Iterator[Row]:
    def row(key: str, label: str, formula: str) -> Row:
        values = [getattr(year, key) for year in tariff.payable]
        over = 'OR({year}="",{year}>tariff_period_years)'
        return Row(f"payable_{key}", label, _PER_KWH, formula, values, blank_when=over, is_total=key == "total")

    if tariff.case.fuel:
        yield row("fixed", "Levellised fixed cost, less incentive", "levellised_fixed-levellised_incentive")
        yield row("fuel", "Fuel cost of the year", "{fuel_per_kwh}")
    yield row("total", "Tariff payable", "{payable_fixed}+{payable_fuel}" if tariff.case.fuel else "levellised_total")
    if tariff.benefit_years:
        after = "{payable_total}-levellised_accelerated_depreciation_benefit"
        yield row("total_after_benefit", "After accelerated depreciation benefit", after)
