"""The investor's view as a workbook. The tariff's yearly rows are its inputs."""

from collections.abc import Sequence
from dataclasses import replace
from math import isclose

from core.reports.model import Table
from core.sheets.writing import Book, Content, Formula, Look
from tariffs.economics.cash_flows import Flow
from tariffs.economics.investor import InvestorView
from tariffs.economics.project import salvage_percent
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.exports.studies.earnings import YEARLY_LABELS
from tariffs.exports.studies.live import flows as formulas
from tariffs.exports.studies.live import hybrids, lending, taxes
from tariffs.exports.studies.live.columns import Line, Years
from tariffs.exports.studies.live.front import Front, write_fixed
from tariffs.exports.studies.live.results import Appraised, results_of, write_rates

_IS_LATER = "AND({year}>tariff_period_years,ISNUMBER(later_price_per_kwh))"
_GOAL_SEEK = (
    "Leave the price after the tariff period blank for the same tariff. To find the tariff for another target, use "
    "Goal Seek to bring the equity net present value to nil by changing the levellised tariff."
)


def _passes_only_fuel(view: InvestorView) -> bool:
    """Whether the price can follow the fuel column. A hybrid's order, for one, weights its parts' fuel otherwise."""
    rows = view.project.rows
    return all(
        isclose(price * energy * LAKH_PER_MU_IN_A_RUPEE_PER_KWH, fuel, rel_tol=1e-12)
        for price, energy, fuel in zip(rows.yearly_price, rows.energy_mu, rows.fuel, strict=True)
    )


def _write_rows(years: Years, view: InvestorView) -> None:
    def given(key: str) -> Line:
        return Line(key, YEARLY_LABELS[key], ["", *formulas.in_lakh(getattr(view.flows, key)[1:])])

    rows, revenue = view.project.rows, f"{{price}}*{{energy}}*{LAKH_PER_MU_IN_A_RUPEE_PER_KWH}+{{incentive}}"
    lines = [
        Line("energy", "Net generation", ["", *rows.energy_mu], unit="MU", places=4),
        Line("incentive", "Government incentive", ["", *rows.incentive]),
        *map(given, ("running_costs", "fuel", "interest", "principal")),
    ]
    yearly = f"{{fuel}}/{{energy}}/{LAKH_PER_MU_IN_A_RUPEE_PER_KWH}"
    if not _passes_only_fuel(view):
        lines.append(Line("yearly_price", "Paid year by year", ["", *rows.yearly_price], unit="₹/kWh"))
        yearly = "{yearly_price}"
    price = f"IF({_IS_LATER},later_price_per_kwh,tariff_per_kwh-levellised_fuel+{yearly})"
    lines += [
        Line("price", "Price", ["", *view.prices(view.tariff_per_kwh)], price, '""', "₹/kWh"),
        Line("revenue", "Revenue", ["", *formulas.in_lakh(view.flows.revenue[1:])], revenue, '""', look=Look.TOTAL),
    ]
    note = "The sum of the parts' rows." if view.parts else "As the tariff works them out."
    years.write("Tariff rows", "The tariff's yearly rows, and the revenue", note, lines)


def _write_flows(years: Years, front: Front, view: InvestorView) -> None:
    """A hybrid's sheets, and those of the tax options, take over some columns of the usual flows."""
    terms, taken_over = view.asked.depreciation, dict[str, str]()
    if view.parts:
        taken_over |= hybrids.write_depreciation(years, front, view)
    else:
        rate = terms.declining_percent / 100
        formulas.write_depreciation(years, terms.method, rate, view.flows.allowances, formulas.DOWN_TO_SALVAGE, "0")
    if view.flows.has_tax_options:
        taken_over |= taxes.write_ledgers(years, view.flows)
    usual = formulas.flow_lines(view.flows, "capital_lakh", "loan_lakh")
    lines = [replace(line, formula=taken_over.get(line.key, line.formula)) for line in usual]
    years.write("Yearly flows", "Yearly flows", formulas.FLOWS_NOTE, lines)


def _write_tariff_inputs(front: Front, years: Years, view: InvestorView) -> None:
    project, label = view.project, "Capital cost, less any subsidy"
    front.section("From the tariff")
    if view.parts:
        front.add(label, "₹ lakh", {"capital_lakh": hybrids.capital(view)})
    else:
        front.add(label, "₹ lakh", {"capital_lakh": project.capital_lakh}, Look.INPUT)
        front.add("Salvage value", "%", {"salvage_percent": salvage_percent(view.tariff)}, Look.INPUT)
    rate = project.discount_rate_percent
    front.add("Discount rate for the project", "%", {"discount_rate_percent": rate}, Look.INPUT)
    label = "Levellised fuel cost" if _passes_only_fuel(view) else "Levellised value of what is paid year by year"
    front.add(label, "₹/kWh", {"levellised_fuel": project.rows.levellised_yearly_price}, Look.INPUT)
    front.add("Tariff period", "years", {"tariff_period_years": project.tariff_period_years}, Look.INPUT, 0)
    loan, count = (years.formula(text, front.sheet) for text in ("SUM({principal.all})", "MAX({year.all})"))
    if isclose(sum(project.rows.principal), project.loan_lakh, abs_tol=1e-8 * project.capital_lakh):
        front.add("Loan", "₹ lakh", {"loan_lakh": Formula(loan, project.loan_lakh)})
    else:  # a method's own loan need not reconcile
        front.add("Loan", "₹ lakh", {"loan_lakh": project.loan_lakh}, Look.INPUT)
    front.add("Useful life", "years", {"life_years": Formula(count, project.life_years)}, places=0)
    hybrids.write_inputs(front, view)


def investor_workbook(title: str, view: InvestorView, notes: Sequence[str], fixed: Sequence[Table]) -> bytes:
    book, life = Book(title), view.project.life_years
    front, years = Front(book, title, 1), Years(book, life, life)
    _write_rows(years, view)
    _write_flows(years, front, view)
    lending.write_cover(years, view.cover)
    plant = Appraised("Plant", "", view.flows, years)
    hurdles = {
        Flow.EQUITY: ("target_equity_return_percent", view.target_percent),
        Flow.PROJECT: ("discount_rate_percent", view.project.discount_rate_percent),
    }

    front.section("Results")
    front.results([plant], [results_of(plant, 0, write_rates(book, [plant]), hurdles)])
    lending.write_results(front, years, view.cover)
    needed = view.target_tariff[0]
    solved: dict[str, Content] = {"target_tariff_per_kwh": "None" if needed is None else needed}
    front.add("Tariff for the target, at the inputs first given", "₹/kWh", solved)
    front.section("Terms")
    front.inputs({"": view.filled_in}, leave_out=["name"])
    front.inputs({"depreciation_": view.asked.depreciation})
    if view.flows.has_tax_options:
        taxes.write_inputs(front, view.flows)
    _write_tariff_inputs(front, years, view)
    front.finish([_GOAL_SEEK, *notes])
    for table in fixed:
        write_fixed(book, table)
    return book.to_bytes()
