"""The investment appraisal in words, tables and charts."""

from collections.abc import Iterator
from typing import Any

from core.reports.model import Column, Table
from core.units import grouped, trimmed
from core.web import charts
from tariffs.economics.appraisal.case import AppraisalCase, Plant
from tariffs.economics.appraisal.study import CHANGES_PERCENT, Appraisal, Scenario, Varied, appraise
from tariffs.economics.cash_flows import LAKH, Flow
from tariffs.economics.tax_depreciation import Definition, TaxMethod
from tariffs.exports.studies import earnings
from tariffs.exports.studies.choice import steps_table, why_not_decisive
from tariffs.exports.studies.facts import list_table
from tariffs.exports.studies.live.appraisal import appraisal_workbook
from tariffs.exports.studies.outcome import Outcome, Study

TITLE = "Investment appraisal"


def _plant(*values: Any) -> dict[str, Any]:
    return dict(zip(Plant.model_fields, values, strict=True))


EXAMPLE = {
    "life_years": 25,
    "debt_percent": 75,
    "loan_interest_percent": 14,
    "loan_years": 7,
    "income_tax_percent": 35,
    "tariff_escalation_percent": 5,
    "fuel_escalation_percent": 5,
    "om_escalation_percent": 2.5,
    "hurdle_percent": 14,
    "equity_hurdle_percent": 14,
    "depreciation": {"method": "macrs"},
    "plants": [
        _plant("Wind", 38_608_237.5, 1_752_000, 4.88, 738_650, 0),
        _plant("Solar PV", 175_139_790, 2_190_000, 7.68, 990_000, 0),
        _plant("Diesel", 33_340_310.19, 3_504_000, 13, 2_409_000, 37_723_052),
    ],
}


def _findings(appraisal: Appraisal) -> Iterator[str]:
    case, choice = appraisal.case, appraisal.choice
    if choice.name is None:
        yield f"Choose none. {choice.reason}"
    else:
        worth = appraisal.plants[choice.name].npv(Flow.PROJECT, case.hurdle_percent)
        hurdle = f"{trimmed(case.hurdle_percent)}%"
        yield f"Choose {choice.name}. At {hurdle}, the project's net present value is {earnings.lakh(worth)}."
        if worth < 0:
            yield f"It passes on its equity return alone: the project as a whole earns less than {hurdle}."
    required = f"the {trimmed(case.equity_hurdle_percent)}% required"
    for each in choice.screenings:
        if (percent := each.returns.decisive_percent) is None:
            verdict = f"By its net present value, it {'meets' if each.passes else 'falls short of'} {required}."
            yield f"Equity in {each.name}: {why_not_decisive(each.returns)} {verdict}"
        else:
            verdict = "meets" if each.passes else "is below"
            yield f"Equity in {each.name} earns {grouped(percent)}% after tax, which {verdict} {required}."
    yield from list(_turning_points(appraisal)) or [
        f"The answer stays the same when any one cost is up to {CHANGES_PERCENT[-1]}% higher or lower."
    ]


def _turning_points(appraisal: Appraisal) -> Iterator[str]:
    for varied, scenarios in appraisal.sensitivity.items():
        others = [each for each in scenarios if each.choice.name != appraisal.choice.name]
        for sign, word in ((-1, "lower"), (1, "higher")):
            if side := [each for each in others if each.change_percent * sign > 0]:
                nearest = min(side, key=lambda each: abs(each.change_percent))
                answer = f"the choice is {nearest.choice.name}" if nearest.choice.name else "no plant passes"
                yield f"With {varied.label} {trimmed(abs(nearest.change_percent))}% {word}, {answer}."


def _benefit_cost_table(appraisal: Appraisal) -> Table:
    worth = appraisal.benefit_cost_of
    columns = [
        Column("name", "Plant", str),
        Column("benefits", "Years of gain", lambda name: worth(name).benefits / LAKH, "₹ lakh", 2),
        Column("costs", "Outlay and years of loss", lambda name: worth(name).costs / LAKH, "₹ lakh", 2),
        Column("ratio", "Benefit/cost ratio", lambda name: worth(name).ratio, "", 2),
    ]
    caption = f"Benefit and cost: project flows, discounted at {trimmed(appraisal.case.hurdle_percent, 2)}%"
    return Table("benefit-cost", caption, columns, list(appraisal.plants))


def _sensitivity_table(varied: Varied, scenarios: list[Scenario]) -> Table:
    def column(number: int, name: str, flow: Flow) -> Column:
        return earnings.return_column(f"{flow}_{number}", f"{name}: {flow}", lambda row: row.plants[name].returns(flow))

    def change(row: Scenario) -> str:
        return f"{'+' * (row.change_percent > 0)}{trimmed(row.change_percent)}%" if row.change_percent else "As given"

    names = list(enumerate(scenarios[0].plants, start=1))
    columns = [
        Column("change", "Change", change, width=10),
        *(column(number, name, flow) for flow in (Flow.EQUITY, Flow.PROJECT) for number, name in names),
        Column("choice", "Choice", lambda row: row.choice.name or "None"),
    ]
    caption = f"Returns if {varied.label} changes"
    return Table(varied.value, caption, columns, scenarios, is_total=lambda row: not row.change_percent)


def _charts(appraisal: Appraisal) -> dict[str, charts.Chart]:
    equity = {name: flows.equity for name, flows in appraisal.plants.items()}
    drawn = {"returns": earnings.running_total_chart("Running total of the equity flow", equity)}
    for varied, scenarios in appraisal.sensitivity.items():
        series = {
            name: [
                (each.change_percent, percent)
                for each in scenarios
                if (percent := each.plants[name].returns(Flow.EQUITY).percent) is not None
            ]
            for name in list(equity)[: earnings.CHART_COLOURS]
        }
        if any(series.values()):
            title = f"Equity return if {varied.label} changes"
            drawn[varied.value] = charts.lines(title, series, f"Change in {varied.label}, %", "Equity return, %")
    return drawn


def _inputs(case: AppraisalCase) -> list[Table]:
    return [
        list_table("plants", "Plants, at the prices of year 0", case.plants),
        earnings.terms_table(case, case.depreciation),
    ]


def _notes(case: AppraisalCase) -> Iterator[str]:
    yield (
        "The capital is spent in year 0, and every other flow comes at the end of its year. Prices have already risen "
        "once by year 1. The loan is repaid in level yearly payments."
    )
    yield earnings.TAX_NOTE
    if case.debt_percent and case.loan_interest_percent == case.hurdle_percent == case.equity_hurdle_percent:
        yield "The two net present values are equal, because the loan costs exactly the return that is required."
    method, definition = case.depreciation.method, case.depreciation.definition
    if definition is Definition.C and method is TaxMethod.DECLINING_BALANCE:
        yield "The tax allowance is halved in year 1 only."
    elif definition is Definition.C:
        yield "The tax allowance is halved in every year, so only half of the cost is ever written off."
    elif definition in (Definition.B, Definition.D, Definition.E) and method is TaxMethod.MACRS:
        yield "MACRS allows no salvage, so the whole cost is written off."
    elif definition in (Definition.D, Definition.E) and method is TaxMethod.DECLINING_BALANCE:
        yield "Under this definition the balance declines at 6% a year, whatever rate is given."


def work_out(case: AppraisalCase) -> Outcome:
    appraisal = appraise(case)
    reasoning = [steps_table(appraisal), *(_sensitivity_table(*each) for each in appraisal.sensitivity.items())]
    notes = [*earnings.return_notes(appraisal.plants), *_notes(case)]
    return Outcome(
        TITLE,
        appraisal.to_data(),
        list(_findings(appraisal)),
        [
            earnings.returns_table(appraisal.plants, case.hurdle_percent, case.equity_hurdle_percent),
            _benefit_cost_table(appraisal),
            *reasoning,
        ],
        _inputs(case),
        notes,
        warnings=[each.message for each in case.warnings],
        charts=lambda: _charts(appraisal),
        live_workbook=lambda: appraisal_workbook(TITLE, appraisal, notes, reasoning),
        workings=[
            earnings.yearly_table(f"years-{number}", f"Yearly flows of {name}", flows)
            for number, (name, flows) in enumerate(appraisal.plants.items(), start=1)
        ],
    )


STUDY = Study(
    "appraisal",
    TITLE,
    "What does each plant earn after tax, and which is the best to build?",
    AppraisalCase,
    work_out,
    {"Wind, solar and diesel plants of 1 MW, from Al-Sumaiti et al. (2020)": EXAMPLE},
)
