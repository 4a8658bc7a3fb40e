"""The investor's view of a tariff in words, tables and charts."""

from collections.abc import Iterator, Mapping
from typing import Any

from core.reports.model import Column, Table
from core.units import grouped, round_half_up, rupees, trimmed
from core.web import charts
from tariffs.economics.cash_flows import CashFlows, Flow
from tariffs.economics.investor import InvestorCase, InvestorView
from tariffs.economics.project import salvage_percent
from tariffs.economics.returns import payback_years
from tariffs.economics.tariff_rows import added_costs
from tariffs.economics.tax_depreciation import TaxMethod
from tariffs.engine.case import Case
from tariffs.engine.inputs import input_for, label_of, position
from tariffs.engine.own_method import line_key
from tariffs.exports.studies import earnings, hybrids, lending, taxes
from tariffs.exports.studies.choice import why_not_decisive
from tariffs.exports.studies.live.investor import investor_workbook
from tariffs.exports.studies.outcome import Outcome, Study
from tariffs.norms.resolve import Basis
from tariffs.norms.shipped import shipped_cases

TITLE = "Investor's view"
_CHANGES_PERCENT = (-20, -10, -5, 5, 10, 20)
_EXAMPLES = {
    "Wind, Tripura, 2015-16": "tripura-2015-wind",
    "Solar PV, Tripura, 2015-16": "tripura-2015-solar-pv",
    "Biomass, Tripura, 2015-16": "tripura-2015-biomass",
}
_HYBRID = "An invented hybrid"


def shipped_inputs(name: str) -> dict[str, Any]:
    subject = shipped_cases()[name]
    caution = " (some norms are recalled: check against the order)" if subject.regulation.check_against_order else ""
    return {"name": name + caution, "case": subject.on_basis(Basis.NOTIFIED).case.to_data()}


class _Examples(Mapping[str, Mapping[str, Any]]):
    """Read when asked for, since every command would otherwise wait for the norms to load."""

    def __getitem__(self, label: str) -> Mapping[str, Any]:
        if label == _HYBRID:
            return {"name": label, "parts": [self[each] for each in list(_EXAMPLES)[:2]]}
        return shipped_inputs(_EXAMPLES[label]) | {"name": label}

    def __iter__(self) -> Iterator[str]:
        return iter([*_EXAMPLES, _HYBRID])

    def __len__(self) -> int:
        return len(_EXAMPLES) + 1


def _findings(view: InvestorView) -> Iterator[str]:
    flows, tariff, target = view.flows, rupees(view.tariff_per_kwh), f"{trimmed(view.target_percent)}%"
    equity = flows.returns(Flow.EQUITY)
    opening = f"At a levellised tariff of {tariff} a kWh,"
    if (percent := equity.decisive_percent) is None:
        worth = earnings.lakh(flows.npv(Flow.EQUITY, view.target_percent))
        yield f"{opening} the equity flows have a net present value of {worth} at {target}. {why_not_decisive(equity)}"
    else:
        verdict = "meets" if round_half_up(percent) >= round_half_up(view.target_percent) else "is below"
        yield f"{opening} equity earns {grouped(percent)}% after tax. That {verdict} the target of {target}."
    needed, reason = view.target_tariff
    if needed is None:
        yield reason or ""
    else:
        gap = round_half_up(needed) - round_half_up(view.tariff_per_kwh)
        difference = f", which is {rupees(abs(gap))} {'more' if gap > 0 else 'less'}" if gap else ""
        yield f"A levellised tariff of {rupees(needed)} a kWh would give {target}{difference}."
        if (there := view.flows_at(needed).returns(Flow.EQUITY)).percent is None:
            yield f"Read that tariff with care. {there.reason}"
    if (own := flows.capital - flows.loan) > 0:
        years = payback_years(flows.equity)
        back = "never comes back" if years is None else f"comes back in {grouped(years, 1)} years"
        yield f"The equity of {earnings.lakh(own)} {back}."
    if short := [year for year, flow in enumerate(flows.equity) if year and flow < 0]:
        yield f"The investor must find more cash in {len(short)} of the years, first in year {short[0]}."
    yield lending.finding(view.cover)
    yield from taxes.findings(view.flows)
    yield _assumptions(view)


def _assumptions(view: InvestorView) -> str:
    """The two that no tariff states."""
    terms = view.asked.depreciation
    method = {
        TaxMethod.MACRS: "by the MACRS table",
        TaxMethod.DECLINING_BALANCE: f"{trimmed(terms.declining_percent)}% a year of the written-down value",
        TaxMethod.STRAIGHT_LINE: "by the straight line",
    }
    return f"{_later_price(view)} Tax depreciation is {method[terms.method]}."


def _later_price(view: InvestorView) -> str:
    later, period = view.asked.later_price_per_kwh, view.project.tariff_period_years
    if period == view.project.life_years:
        return "The tariff runs for the whole life of the plant."
    price = "the same tariff" if later is None else f"{rupees(later)} a kWh"
    return f"After the {period} years of the tariff period, energy is sold at {price}."


def _method_notes(case: Case) -> Iterator[str]:
    paid_out, taxes = ("; ".join(label_of(line_key(name), case) for name in some) for some in added_costs(case))
    if paid_out:
        yield f"These lines of the method are running costs too: {paid_out}."
    if taxes:
        yield f"An allowance for income tax is revenue, and no cost, since the tax is worked out here: {taxes}."
    if case.tariff_shape == "yearly":
        yield "The tariff is each year's own cost. Another tariff moves every year's by the same amount."
    elif case.is_paid_yearly:
        part = "variable costs" if case.has("added_variable_lakh") else "fuel cost"
        yield f"The tariff is its levellised fixed part and that year's {part}. Another tariff moves the fixed part."


def _notes(view: InvestorView) -> Iterator[str]:
    cases = view.asked.cases
    yield from hybrids.notes(view)
    yield (
        "Generation, costs and the loan are the tariff's own yearly rows. The capital, less any subsidy, is spent in "
        "year 0, and every other flow comes at the end of its year."
    )
    yield (
        "Running costs are O&M, other costs and interest on working capital. Working capital is wholly borrowed, as "
        "the tariff assumes, so the investor neither puts it in nor gets it back. It stays the same at any tariff."
    )
    yield from dict.fromkeys(note for case in cases for note in _method_notes(case))
    if any(view.project.rows.incentive):
        yield "Revenue includes the government incentive."
    if any(case.accelerated_depreciation for case in cases):
        yield "The benefit of accelerated depreciation is not taken off the tariff."
    salvage = "each part's salvage value"
    if not view.parts:
        salvage = f"the salvage value of {trimmed(salvage_percent(view.tariff))}%"
    yield f"Tax depreciation stops at {salvage}. {earnings.TAX_NOTE}"
    yield from taxes.notes(view.flows)
    if view.cover.by_year:
        yield lending.NOTE


def _tariffs_table(tried: list[tuple[str, float, CashFlows]]) -> Table:
    def column(flow: Flow) -> Column:
        return earnings.return_column(f"{flow}_irr", flow.label, lambda row: row[2].returns(flow))

    columns = [
        Column("change", "Tariff", lambda row: row[0], width=20),
        Column("tariff", "Levellised", lambda row: row[1], "₹/kWh", 2),
        *map(column, (Flow.EQUITY, Flow.PROJECT)),
        *lending.summary_columns(lambda row: row[2]),
    ]
    return Table("tariffs", "Returns at other tariffs", columns, tried, is_total=lambda row: "%" not in row[0])


def _tried(view: InvestorView) -> list[tuple[str, float, CashFlows]]:
    tariffs = {"As it stands": view.tariff_per_kwh}
    for change in _CHANGES_PERCENT:
        tariffs[f"{abs(change)}% {'higher' if change > 0 else 'lower'}"] = view.tariff_per_kwh * (1 + change / 100)
    if (needed := view.target_tariff[0]) is not None:
        tariffs["For the target"] = needed
    return [(label, tariff, view.flows_at(tariff)) for label, tariff in sorted(tariffs.items(), key=lambda row: row[1])]


def _charts(view: InvestorView, tried: list[tuple[str, float, CashFlows]]) -> dict[str, charts.Chart]:
    rows = {"Equity flow": view.flows.equity, "Project flow": view.flows.project}
    drawn = {"returns": earnings.running_total_chart("Running total", rows)}
    found = ((tariff, flows.returns(Flow.EQUITY).percent) for _, tariff, flows in tried)
    if points := [(tariff, percent) for tariff, percent in found if percent is not None]:
        series = {"Equity return": points, "Target": [(tried[end][1], view.target_percent) for end in (0, -1)]}
        drawn["tariffs"] = charts.lines("Equity return by tariff", series, "Levellised tariff, ₹/kWh", "Return, %")
    if len(view.cover.by_year) > 1:
        drawn["cover"] = lending.chart(view.cover)
    return drawn


def _inputs(view: InvestorView) -> list[Table]:
    asked = view.asked
    terms = earnings.terms_table(view.filled_in, asked.depreciation, asked.minimum_alternate_tax, asked.tax_holiday)

    def table(key: str, caption: str, case: Case) -> Table:
        values = case.values
        norms = [
            (input_for(key, case).label_and_name, input_for(key, case).show(values[key]))
            for key in sorted(values, key=position)
        ]
        return Table(key, caption, terms.columns, norms)

    if asked.case:
        return [terms, table("case", "Inputs of the tariff", asked.case)]
    numbered = enumerate(asked.parts, start=1)
    return [terms, *(table(f"part-{number}", f"Inputs of {part.name}", part.case) for number, part in numbered)]


def work_out(asked: InvestorCase) -> Outcome:
    view = InvestorView(asked)
    name, prices, tried = asked.name or "The plant", [None, *view.prices(view.tariff_per_kwh)], _tried(view)
    title = f"{TITLE}: {asked.name}" if asked.name else TITLE
    notes = [*earnings.return_notes({name: view.flows}), *_notes(view)]
    price = Column("price", "Price", prices.__getitem__, "₹/kWh", 2)
    others, inputs = _tariffs_table(tried), _inputs(view)
    returns = earnings.returns_table({name: view.flows}, view.project.discount_rate_percent, view.target_percent)
    parts = [hybrids.table(view)] if view.parts else []
    cover = [lending.table(view.cover)] if view.cover.by_year else []
    tax = [taxes.table(view.flows)] if view.flows.has_tax_options else []
    return Outcome(
        title,
        view.to_data(),
        list(_findings(view)),
        [returns, *parts, others, *cover],
        inputs,
        notes,
        warnings=[each.message for each in view.warnings],
        charts=lambda: _charts(view, tried),
        live_workbook=lambda: investor_workbook(title, view, notes, [*parts, others, *inputs[1:]]),
        workings=[earnings.yearly_table("years", "Yearly flows", view.flows, price), *tax],
    )


STUDY = Study(
    "investor",
    TITLE,
    "What does an investor earn at a tariff, and which tariff would give a target return?",
    InvestorCase,
    work_out,
    _Examples(),
)
