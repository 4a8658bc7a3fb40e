"""How one year's position is reached, step by step, with the clause for each."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from core.reports.model import Column, Figure, Table
from core.units import from_paise, trimmed
from rpo.engine.assessment import Assessment, Result, total
from rpo.engine.vocabulary import percent, to_mwh
from rpo.exports.columns import NO_RATE


class Step(NamedTuple):
    label: str
    figures: list[Any]
    basis: str
    is_total: bool = False


def working_table(assessment: Assessment) -> Table:
    names = assessment.rules.regime.names
    heads = [(key, names[key]) for key in assessment.categories]
    heads += [("all", "All")] if len(heads) > 1 else []
    columns = [
        Column("step", "Step", lambda step: step.label, width=44),
        *(Column(key, name, _figure_at(index), places=3, width=20) for index, (key, name) in enumerate(heads)),
        Column("basis", "How, and under what", width=70),
    ]
    steps = list(_steps(assessment, len(heads)))
    return Table("working", f"Working for {assessment.facts.year}", columns, steps, is_total=lambda step: step.is_total)


def _figure_at(index: int) -> Callable[[Step], Any]:
    return lambda step: step.figures[index]


def _steps(assessment: Assessment, width: int) -> Iterator[Step]:
    rules, facts, clauses = assessment.rules, assessment.facts, assessment.rules.regime.clauses
    results = [*assessment.categories.values(), total(assessment.categories.values())][:width]

    def step(label: str, read: Callable[[Result], Any], how: str, clause: str = "", *, bold: bool = False) -> Step:
        return Step(label, list(map(read, results)), f"{how} ({clause})" if clause else how, bold)

    def mwh(
        label: str, name: str, how: str, clause: str = "", *, bold: bool = False, always: bool = True
    ) -> list[Step]:
        shown = always or any(getattr(result, f"{name}_kwh") for result in results)
        made = step(f"{label}, MWh", lambda result: to_mwh(getattr(result, f"{name}_kwh")), how, clause, bold=bold)
        return [made] if shown else []

    def in_percent(part: int, whole: int) -> Figure | None:
        return None if (found := percent(part, whole)) is None else Figure(found, 2)

    def amount(paise: int | None) -> Figure | str:
        return NO_RATE if paise is None else Figure(from_paise(paise), 2)

    targets = [*rules.percents.values(), sum(rules.percents.values())][:width]
    places = max(2, *(len(trimmed(target).partition(".")[2]) for target in targets))
    yield step("Consumption, MWh", lambda _: to_mwh(facts.consumption_kwh), "The base for every category")
    yield Step("Target, %", [Figure(each, places) for each in targets], clauses.target)
    yield from mwh("Obligation", "obligation", "Consumption × target, to the kWh")
    yield from mwh("Brought forward", "brought_forward", "Carried from last year", clauses.carry_forward)
    yield from mwh("Due", "due", "Obligation + brought forward", bold=True)
    yield from mwh("Generated and bought", "energy", "Own generation, and purchases", clauses.energy)
    yield from mwh("Less sold as certificates", "sold", "Counted by whoever bought them", always=False)
    yield from mwh(
        "Bought at pooled cost", "pooled_cost", "Shown, and never counted", clauses.pooled_cost, always=False
    )
    yield from mwh("Certificates used", "certificates", "One certificate is 1 MWh", clauses.certificates)
    yield from mwh("Surplus received", "offset_in", "Energy from another category", clauses.surplus, always=False)
    yield from mwh("Surplus given", "offset_out", "Energy above what is due here", clauses.surplus, always=False)
    yield from mwh("Buyout used", "buyout", "Paid to the central fund", clauses.buyout, always=False)
    yield from mwh("Met", "met", "At most what is due. An excess is not carried.", bold=True)
    yield from mwh("Shortfall", "shortfall", "Due − met", bold=True)
    yield from mwh("Of which penalised", "penalised", "By an order", clauses.penalty)
    by_itself = rules.carries_by_itself and not facts.ceases
    how = ("Unless it is penalised", clauses.carry_forward) if by_itself else ("Only with consent", clauses.consent)
    yield from mwh("Of which carried forward", "carried", *how)
    yield from mwh("Of which open", "open", "Neither penalised nor carried yet")
    yield from mwh("This year's shortfall", "own_shortfall", "Obligation − met, without what was brought forward")
    yield from mwh("Cumulative shortfall", "cumulative_shortfall", "Shortfall + what is still open from earlier years")
    yield step(
        "% of consumption",
        lambda result: in_percent(result.achieved_kwh, facts.consumption_kwh),
        "Energy counted, with certificates and buyout used, ÷ consumption",
    )
    yield step("% of obligation met", lambda result: in_percent(result.met_kwh, result.due_kwh), "Met ÷ due")
    rates = [amount(rules.penalty_paise_per_mwh.get(key)) for key in assessment.categories]
    yield Step("Penalty rate, ₹/MWh", [*rates, None][:width], f"On the year's last day. {clauses.penalty}".strip())
    yield step("Penalty ordered, ₹", lambda result: amount(result.penalty_paise), "On the penalised units")
    yield step(
        "Penalty at stake, ₹",
        lambda result: amount(result.at_stake_paise),
        "Shortfall that is neither penalised nor under consent × rate",
    )


def notes_on(assessment: Assessment) -> list[str]:
    """What a reader must know to follow this year's figures."""
    rules, facts, notes = assessment.rules, assessment.facts, list[str]()
    whole = total(assessment.categories.values())
    if rules.target.year != facts.year:
        notes.append(f"{facts.year} has no target of its own, so it takes that of {rules.target.year}.")
    if rules.regime.check_against_gazette:
        notes.append("This regime comes from summaries, and is still to be checked against the gazette.")
    if rules.surplus.needs_declaration and facts.surplus_is_saleable:
        notes.append("The filer has not declared that its surplus could not be sold, so none meets another category.")
    if whole.penalised_kwh and rules.carries_by_itself:
        also = "is also carried forward" if rules.regime.penalised_is_also_carried else "is not also carried forward"
        notes.append(f"Under this regime's setting, a penalised unit {also}.")
    if whole.ordered_in_excess_kwh:
        excess = trimmed(to_mwh(whole.ordered_in_excess_kwh))
        notes.append(f"Orders now cover {excess} MWh more than the shortfall. They count only up to the shortfall.")
    if None in (whole.at_stake_paise, whole.penalty_paise):
        notes.append("There is no penalty rate for this year. The commission fixes one in any penalty order.")
    if facts.ceases:
        notes.append("The obligation ends in this year, so nothing can be carried forward.")
    return notes
