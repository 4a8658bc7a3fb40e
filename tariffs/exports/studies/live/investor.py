"""The investor's view as a workbook. The tariff's yearly rows are its inputs."""

from collections.abc import Sequence

from core.reports.model import Table
from core.sheets.writing import Book, Content, Formula, Look
from tariffs.economics.cash_flows import Flow
from tariffs.economics.investor import InvestorView
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.exports.studies.earnings import YEARLY_LABELS
from tariffs.exports.studies.live import flows as formulas
from tariffs.exports.studies.live.columns import Line, Years
from tariffs.exports.studies.live.front import Front, write_fixed
from tariffs.exports.studies.live.results import Appraised, results_of, write_rates

_PRICE = (
    "IF(AND({year}>tariff_period_years,ISNUMBER(later_price_per_kwh)),later_price_per_kwh,"
    f"tariff_per_kwh-levellised_fuel+{{fuel}}/{{energy}}/{LAKH_PER_MU_IN_A_RUPEE_PER_KWH})"
)
_GOAL_SEEK = (
    "Leave the price after the tariff period blank for the same tariff. To find the tariff for another target, use "
    "Goal Seek to bring the equity net present value to nil by changing the levellised tariff."
)


def _write_rows(years: Years, view: InvestorView) -> None:
    def given(key: str) -> Line:
        return Line(key, YEARLY_LABELS[key], ["", *formulas.in_lakh(getattr(view.flows, key)[1:])])

    rows, revenue = view.tariff.years, f"{{price}}*{{energy}}*{LAKH_PER_MU_IN_A_RUPEE_PER_KWH}+{{incentive}}"
    lines = [
        Line("energy", "Net generation", ["", *(row.net_generation_mu for row in rows)], unit="MU", places=4),
        Line("incentive", "Government incentive", ["", *(row.incentive_lakh for row in rows)]),
        *map(given, ("running_costs", "fuel", "interest", "principal")),
        Line("price", "Price", ["", *view.prices(view.tariff_per_kwh)], _PRICE, '""', "₹/kWh"),
        Line("revenue", "Revenue", ["", *formulas.in_lakh(view.flows.revenue[1:])], revenue, '""', look=Look.TOTAL),
    ]
    years.write("Tariff rows", "The tariff's yearly rows, and the revenue", "As the tariff works them out.", lines)


def investor_workbook(title: str, view: InvestorView, notes: Sequence[str], fixed: Sequence[Table]) -> bytes:
    asked, tariff, book, life = view.asked, view.tariff, Book(title), view.asked.case.useful_life_years
    front, years = Front(book, title, 1), Years(book, life, life)
    _write_rows(years, view)
    method, rate = asked.depreciation.method, asked.depreciation.declining_percent / 100
    formulas.write_depreciation(years, method, rate, view.flows.allowances, formulas.DOWN_TO_SALVAGE, "0")
    lines = formulas.flow_lines(view.flows, "capital_lakh", "loan_lakh")
    years.write("Yearly flows", "Yearly flows", formulas.FLOWS_NOTE, lines)
    plant = Appraised("Plant", "", view.flows, years)
    hurdles = {
        Flow.EQUITY: ("target_equity_return_percent", view.target_percent),
        Flow.PROJECT: ("discount_rate_percent", tariff.discount_rate_percent),
    }

    front.section("Results")
    front.results([plant], [results_of(plant, 0, write_rates(book, [plant]), hurdles)])
    needed = view.target_tariff[0]
    solved: dict[str, Content] = {"target_tariff_per_kwh": "None" if needed is None else needed}
    front.add("Tariff for the target, at the inputs first given", "₹/kWh", solved)
    front.section("Terms")
    front.inputs({"": view.filled_in}, leave_out=["name"])
    front.inputs({"depreciation_": asked.depreciation})
    front.section("From the tariff")
    front.add("Capital cost, less any subsidy", "₹ lakh", {"capital_lakh": tariff.capital_lakh}, Look.INPUT)
    front.add("Salvage value", "%", {"salvage_percent": asked.case.salvage_percent}, Look.INPUT)
    front.add("Discount rate for the project", "%", {"discount_rate_percent": tariff.discount_rate_percent}, Look.INPUT)
    front.add("Levellised fuel cost", "₹/kWh", {"levellised_fuel": tariff.levellised.fuel}, Look.INPUT)
    front.add("Tariff period", "years", {"tariff_period_years": asked.case.tariff_period_years}, Look.INPUT, 0)
    loan, count = (years.formula(text, front.sheet) for text in ("SUM({principal.all})", "MAX({year.all})"))
    front.add("Loan", "₹ lakh", {"loan_lakh": Formula(loan, tariff.loan_lakh)})
    front.add("Useful life", "years", {"life_years": Formula(count, life)}, places=0)
    front.finish([_GOAL_SEEK, *notes])
    for table in fixed:
        write_fixed(book, table)
    return book.to_bytes()
