"""The tables and words for a plant's returns, which the appraisal and the investor's view share."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate
from typing import Any

from core.labelled import Labelled
from core.reports.model import Column, Table
from core.schemas import Schema
from core.units import rupees, trimmed, with_unit
from core.web import charts
from tariffs.economics.cash_flows import LAKH, CashFlows, Flow
from tariffs.economics.described import described
from tariffs.economics.returns import Returns, payback_years
from tariffs.economics.tax_depreciation import TaxMethod

YEARLY_LABELS = {
    "revenue": "Revenue",
    "running_costs": "Running costs",
    "fuel": "Fuel",
    "depreciation": "Tax depreciation",
    "interest": "Loan interest",
    "principal": "Loan repaid",
    "loss_carried": "Tax loss carried",
    "tax": "Tax",
    "project": "Project flow",
    "equity": "Equity flow",
}
RETURNS_NOTE = (
    "Each return is an internal rate of return (IRR). The equity return is on the investor's own money, after the "
    "lender and the tax are paid. The project return is on the whole capital, and keeps the tax that interest saves. "
    "The return with no loan leaves that saving out."
)
TAX_NOTE = "A tax loss is carried forward until profits absorb it. Salvage is received in the last year, free of tax."
CHART_COLOURS = 8


def lakh(amount: float) -> str:
    return f"{rupees(amount / LAKH)} lakh"


def in_a_cell(found: Returns) -> float | str:
    if found.percent is not None:
        return found.percent
    return "Not unique" if found.rates_percent else "No return"


def return_column(key: str, label: str, read: Callable[[Any], Returns]) -> Column:
    return Column(key, label, lambda record: in_a_cell(read(record)), "%", 2, width=12)


def returns_table(plants: Mapping[str, CashFlows], hurdle_percent: float, equity_hurdle_percent: float) -> Table:
    def of_return(flow: Flow) -> Column:
        return return_column(f"{flow}_irr", flow.label, lambda name: plants[name].returns(flow))

    def of_value(flow: Flow, percent: float) -> Column:
        label = f"{flow.capitalize()} NPV at {trimmed(percent, 2)}%"
        return Column(f"{flow}_npv", label, lambda name: plants[name].npv(flow, percent) / LAKH, "₹ lakh", 2)

    def of_payback(flow: Flow) -> Column:
        def read(name: str) -> float | str:
            return "Never" if (years := payback_years(plants[name].row(flow))) is None else years

        return Column(f"{flow}_payback", f"{flow.capitalize()} payback", read, "years", 1)

    columns = [
        Column("name", "Plant", str),
        Column("capital", "Capital cost", lambda name: plants[name].capital / LAKH, "₹ lakh", 2),
        *map(of_return, Flow),
        of_value(Flow.EQUITY, equity_hurdle_percent),
        of_value(Flow.PROJECT, hurdle_percent),
        *map(of_payback, (Flow.EQUITY, Flow.PROJECT)),
    ]
    return Table("returns", "Returns, net present value (NPV) and payback", columns, list(plants))


def return_notes(plants: Mapping[str, CashFlows]) -> Iterator[str]:
    """What each return is, and why any is not given."""
    yield RETURNS_NOTE
    for name, flows in plants.items():
        yield from (f"{flow.label} of {name}. {reason}" for flow in Flow if (reason := flows.returns(flow).reason))


def yearly_table(key: str, caption: str, flows: CashFlows, *first: Column) -> Table:
    def column(name: str) -> Column:
        return Column(name, YEARLY_LABELS[name], lambda year: getattr(flows, name)[year] / LAKH, "₹ lakh", 2)

    shown = [name for name in YEARLY_LABELS if name in ("revenue", "tax") or any(getattr(flows, name))]
    return Table(key, caption, [Column("year", "Year", str), *first, *map(column, shown)], range(len(flows.project)))


def running_total_chart(title: str, rows: Mapping[str, Iterable[float]]) -> charts.Chart:
    series = {
        name: [(year, total / LAKH) for year, total in enumerate(accumulate(rows[name]))]
        for name in list(rows)[:CHART_COLOURS]
    }
    return charts.lines(title, series, "Year", f"{title}, ₹ lakh")


def terms_table(terms: Schema, depreciation: Schema, *options: Schema | None) -> Table:
    parts = filter(None, (terms, depreciation, *options))
    given = {key: (each, getattr(part, key)) for part in parts for key, each in described(type(part)).items()}
    if given["method"][1] is not TaxMethod.DECLINING_BALANCE:
        del given["declining_percent"]
    rows = [
        (each.label, value.label if isinstance(value, Labelled) else with_unit(trimmed(value, 4), each.unit))
        for each, value in given.values()
        if isinstance(value, Labelled | int | float)
    ]
    columns = [
        Column("input", "Input", lambda row: row[0], width=40),
        Column("value", "Value", lambda row: row[1], width=40),
    ]
    return Table("terms", "Terms", columns, rows)
