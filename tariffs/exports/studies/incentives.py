"""The study of incentives, in words, tables and a chart."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from core.reports.model import Column, Table
from core.units import grouped, rupees, trimmed, with_unit
from core.web.charts import Chart, diverging_bars
from tariffs.economics.incentives import (
    Combination,
    Incentive,
    IncentiveCase,
    Moratorium,
    Threshold,
    ranked,
    soft_loan_cost,
    thresholds,
)
from tariffs.economics.quantities import warnings_of
from tariffs.exports.studies.facts import facts_of, facts_table
from tariffs.exports.studies.outcome import Outcome, Study

TREATMENTS = {
    Moratorium.IGNORED: "Only shortens the repayment",
    Moratorium.CAPITALISED: "Interest is added to the loan",
    Moratorium.INTEREST_PAID: "Interest is paid as it falls due",
}
_NAMES = {
    Incentive.SUBSIDY: "subsidy",
    Incentive.SOFT_LOAN: "soft loan",
    Incentive.DEPRECIATION: "depreciation",
    Incentive.CAPITAL_GAINS: "capital gains relief",
    Incentive.DEDUCTIBLE_INTEREST: "deductible loan interest",
}
_RATES = {
    Incentive.SUBSIDY: "Subsidy that is worth as much as",
    Incentive.DEPRECIATION: "Income tax rate at which depreciation equals",
    Incentive.CAPITAL_GAINS: "Capital gains tax rate at which its relief equals",
}
_NOTES = (
    "The effective cost is what the buyer pays less the tax that is saved, both at their present value.",
    "Depreciation means writing off the whole cost, net of any subsidy, in the first year. "
    "Each tax relief assumes that the buyer has enough taxable income or gains to use it.",
    "Capital gains relief is only on the buyer's own money, so adding a soft loan to it can raise the cost.",
    "Deductible loan interest is for a commercial loan, and is never combined with another incentive.",
)


def work_out(case: IncentiveCase) -> Outcome:
    by_treatment = {treatment: ranked(case, treatment) for treatment in Moratorium}
    combinations, break_even = by_treatment[case.moratorium], thresholds(case)
    costs = {key: {each.equation: each.effective_cost for each in found} for key, found in by_treatment.items()}
    offered = [each for each in combinations if each.rank]
    tables = [_ranking(case, offered), _thresholds(break_even)]
    if case.moratorium_years:
        tables.append(_treatments(offered, costs))
    return Outcome(
        title=f"Incentives: {case.name}" if case.name else "Incentives",
        data={
            "capital_cost": case.capital_cost,
            "moratorium": case.moratorium,
            "soft_loan_cost_per_rupee": soft_loan_cost(case, case.moratorium),
            "combinations": [
                asdict(each) | {"effective_cost_by_moratorium": {key: costs[key][each.equation] for key in costs}}
                for each in combinations
            ],
            "thresholds": [asdict(each) for each in break_even],
        },
        findings=list(_findings(case, offered)),
        tables=tables,
        inputs=[facts_table("inputs", "Inputs", facts_of(case, TREATMENTS))],
        notes=[*_NOTES, *(f"{_label(each)} is not ranked. {each.reason}" for each in combinations if each.reason)],
        warnings=[*warnings_of(case), *_below_nothing(offered[0])],
        charts=lambda: {"ranking": _chart(offered)},
    )


def _words(combination: Combination) -> str:
    *others, last = (_NAMES[each] for each in combination.incentives)
    return f"{', '.join(others)} and {last}" if others else last


def _label(combination: Combination) -> str:
    return _words(combination).capitalize()


def _findings(case: IncentiveCase, offered: Sequence[Combination]) -> Iterator[str]:
    def result(each: Combination) -> str:
        return f"{rupees(each.effective_cost or 0, 0)}, a saving of {grouped(each.saving_percent or 0, 1)}%"

    def saves(each: Combination) -> float:
        return round(each.saving or 0, 2)

    best, alone = offered[0], [each for each in offered if len(each.incentives) == 1]
    yield f"With no incentive, the buyer pays {rupees(case.capital_cost, 0)}."
    if saves(best) <= 0:
        yield "On these terms, no incentive lowers that cost."
    else:
        yield f"The effective cost is lowest with {_words(best)}: {result(best)}."
        if alone[0] is not best:
            yield f"The best single incentive is {_words(alone[0])}: {result(alone[0])}."
    for each in alone:
        if saves(each) < 0:
            yield (
                f"{_label(each)} is no incentive here. The loan costs {rupees(-saves(each), 0)} more than paying "
                f"cash, at a discount rate of {trimmed(case.discount_percent)}%."
            )
    if case.moratorium_years and case.moratorium is Moratorium.IGNORED:
        yield (
            f"The moratorium of {with_unit(trimmed(case.moratorium_years), 'years')} is taken only to shorten the "
            "repayment. A lender would defer the instalments and charge interest: a table gives those costs too."
        )


def _below_nothing(best: Combination) -> Iterator[str]:
    if round(best.effective_cost or 0, 2) < 0:
        yield "The tax relief is more than the buyer pays, so an effective cost is below zero. Check the tax rates."


def _ranking(case: IncentiveCase, offered: Sequence[Combination]) -> Table:
    cash = Combination("", (), None, case.capital_cost, 0, 0)
    columns = [
        Column("incentives", "Incentives", lambda each: "No incentive" if each is cash else _label(each), width=54),
        Column("rank", "Rank", places=0, width=8),
        Column("effective_cost", "Effective cost", unit="₹", places=0),
        Column("saving", "Saving", unit="₹", places=0),
        Column("saving_percent", "Saving", unit="% of the cost", places=1),
    ]
    rows = sorted([*offered, cash], key=lambda each: round(each.effective_cost or 0, 2))
    return Table("ranking", "Effective cost, lowest first", columns, rows, is_total=lambda each: each is cash)


def _thresholds(found: Sequence[Threshold]) -> Table:
    def question(each: Threshold) -> str:
        article = "" if each.matches is Incentive.DEDUCTIBLE_INTEREST else "the "
        return f"{_RATES[each.incentive]} {article}{_NAMES[each.matches]}"

    columns = [Column("threshold", "Threshold", question, width=58), Column("percent", "Rate", unit="%", places=2)]
    if any(each.reason for each in found):
        columns.append(Column("reason", "Why there is none", lambda each: each.reason or "", width=62))
    return Table("thresholds", "Break-even thresholds", columns, found)


def _treatments(offered: Sequence[Combination], costs: dict[Moratorium, dict[str, float | None]]) -> Table:
    def column(treatment: Moratorium) -> Column:
        return Column(treatment, TREATMENTS[treatment], lambda each: costs[treatment][each.equation], "₹", 0, width=20)

    return Table(
        "moratorium",
        "Effective cost under each treatment of the moratorium",
        [Column("incentives", "Incentives", _label, width=54), *map(column, Moratorium)],
        [each for each in offered if Incentive.SOFT_LOAN in each.incentives],
    )


def _chart(offered: Sequence[Combination]) -> Chart:
    savings = [each.saving_percent or 0 for each in offered]
    series = {"Saves": [max(each, 0) for each in savings]}
    if min(savings) < 0:
        series["Costs more than paying cash"] = [min(each, 0) for each in savings]
    labels = [_label(each) for each in offered]
    return diverging_bars("Saving under each combination", labels, series, "Saving, % of the capital cost")


_COMMON = {"discount_percent": 10, "capital_gains_percent": 90, "capital_gains_tax_percent": 30}
_DOMESTIC = _COMMON | {
    "subsidy_percent": 40,
    "soft_loan_percent": 80,
    "soft_loan_interest_percent": 5,
    "loan_years": 5,
    "income_tax_percent": 30,
    "commercial_loan_percent": 90,
    "commercial_loan_interest_percent": 15,
}
_INDUSTRIAL = _COMMON | {
    "subsidy_percent": 25,
    "soft_loan_percent": 85,
    "soft_loan_interest_percent": 8.5,
    "loan_years": 10,
    "moratorium_years": 2,
    "income_tax_percent": 40,
}
_SYSTEMS = (
    ("Domestic solar water heater", 22_000, _DOMESTIC),
    ("Solar home lighting", 17_000, _DOMESTIC),
    ("Industrial solar water heater", 12_800_000, _INDUSTRIAL),
    ("Solar dryer", 1_624_000, _INDUSTRIAL),
)

STUDY = Study(
    key="incentives",
    title="Worth of incentives",
    question="What is a subsidy, a soft loan or a tax relief worth to the buyer, alone and together?",
    schema=IncentiveCase,
    work_out=work_out,
    examples={name: {"name": name, "capital_cost": cost, **terms} for name, cost, terms in _SYSTEMS},
)
