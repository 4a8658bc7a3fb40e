"""How one year's position is reached, step by step, with the clause for each."""

from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from core.reports.model import Column, Figure, Table
from core.units import from_paise, places_for, trimmed
from rpo.engine.assessment import Assessment
from rpo.engine.figures import Result
from rpo.engine.law import Rules
from rpo.engine.regime import TOTAL
from rpo.engine.vocabulary import KWH_A_MWH, EntityKind, Item, percent, to_mwh
from rpo.exports.columns import NO_RATE
from rpo.intake.lines import item_name

SELF_RETAINED = (
    "More certificates are self-retained than this year's energy sold or certified. "
    "Check that the energy behind them is not counted as well."
)
_ALL = "all "  # a category may itself be called “all”


class Step(NamedTuple):
    label: str
    figures: list[Any]
    basis: str
    is_total: bool = False


def _columns(assessment: Assessment) -> dict[str, tuple[str, Result]]:
    """The categories within the total, their sum if there are several, and then those outside it."""
    labels, outside = assessment.rules.regime.labels, assessment.rules.outside
    found = {key: (labels[key], each) for key, each in assessment.categories.items() if key not in outside}
    if len(found) > 1:
        found[_ALL] = ("All", assessment.whole)
    return found | {key: (labels[key], assessment.categories[key]) for key in outside}


def working_table(assessment: Assessment) -> Table:
    shown = _columns(assessment)
    columns = [
        Column("step", "Step", lambda step: step.label, width=44),
        *(
            Column(key.strip(), name, _figure_at(index), places=3, width=20)
            for index, (key, (name, _)) in enumerate(shown.items())
        ),
        Column("basis", "How, and under what", width=70),
    ]
    steps = list(_steps(assessment, {key: result for key, (_, result) in shown.items()}))
    return Table("working", f"Working for {assessment.facts.year}", columns, steps, is_total=lambda step: step.is_total)


def _figure_at(index: int) -> Callable[[Step], Any]:
    return lambda step: step.figures[index]


def _cited(how: str, clause: str) -> str:
    return f"{how} ({clause})" if clause else how


def _base_steps(assessment: Assessment, width: int) -> Iterator[Step]:
    rules, parts = assessment.rules, assessment.parts

    def step(label: str, kwh: int, how: str, *, bold: bool = False) -> Step:
        return Step(f"{label}, MWh", [to_mwh(kwh)] * width, how, bold)

    yield step(
        "Consumption",
        assessment.facts.consumption_kwh,
        "The whole, as the returns give or build it" if parts else "The base for every category",
    )
    for part in parts:
        how = "It stays in the base: the regime does not leave it out for this entity"
        if part.percent:
            left_out = f"{trimmed(part.percent)}% is left out, which is {trimmed(to_mwh(part.excluded_kwh))} MWh"
            how = _cited(left_out, rules.exclusions[part.key].clause)
        yield step(item_name(Item.PART, part.key, rules.regime), part.kwh, how)
    if parts:
        yield step("Base", assessment.base_kwh, "Consumption − what is left out", bold=True)


def _whose_target(rules: Rules) -> str:
    if rules.is_exempt:
        return _cited("None, since the plant is below the least capacity", rules.regime.clauses.obligated)
    said = [rules.regime.clauses.target]
    if rules.table:
        said = [_cited(f"The table “{rules.table.name}”", rules.table.clause or said[0])]
    if rules.revised:
        said.append(f"Revised by order: {', '.join(rules.regime.names[key].lower() for key in sorted(rules.revised))}")
    return ". ".join(filter(None, said))


def _steps(assessment: Assessment, columns: Mapping[str, Result]) -> Iterator[Step]:
    rules, facts, clauses = assessment.rules, assessment.facts, assessment.rules.regime.clauses
    results, base = list(columns.values()), "base" if facts.parts_kwh else "consumption"

    def step(label: str, read: Callable[[Result], Any], how: str, clause: str = "", *, bold: bool = False) -> Step:
        return Step(label, list(map(read, results)), _cited(how, clause), bold)

    def mwh(
        label: str, name: str, how: str, clause: str = "", *, bold: bool = False, always: bool = True
    ) -> list[Step]:
        shown = always or any(getattr(result, f"{name}_kwh") for result in results)
        made = step(f"{label}, MWh", lambda result: to_mwh(getattr(result, f"{name}_kwh")), how, clause, bold=bold)
        return [made] if shown else []

    def in_percent(share: Decimal | None) -> Figure | None:
        return None if share is None else Figure(share, 2)

    def amount(paise: int | None) -> Figure | str:
        return NO_RATE if paise is None else Figure(from_paise(paise), 2)

    targets = [rules.percents.get(key, rules.regime.total_of(rules.percents)) for key in columns]
    places = places_for(targets, 2)
    yield from _base_steps(assessment, len(columns))
    yield Step("Target, %", [Figure(each, places) for each in targets], _whose_target(rules))
    yield from mwh("Obligation", "obligation", f"{base.capitalize()} × target, to the kWh")
    yield from mwh("Brought forward", "brought_forward", "Carried from last year", clauses.carry_forward)
    yield from mwh("Due", "due", "Obligation + brought forward", bold=True)
    yield from mwh("Generated and bought", "energy", "Own generation, and purchases", clauses.energy)
    certified = trimmed(to_mwh(sum(facts.certified_kwh.values())))
    how = "Counted by whoever bought them" + (f". Orders certified {certified} MWh" if facts.certified_kwh else "")
    yield from mwh("Less sold as certificates", "sold", how, always=False)
    yield from mwh("Transferred in", "transferred_in", "Another entity's surplus", clauses.transfers, always=False)
    yield from mwh("Less transferred out", "transferred_out", "Counted by the taker", clauses.transfers, always=False)
    yield from mwh(
        "Bought at pooled cost", "pooled_cost", "Shown, and never counted", clauses.pooled_cost, always=False
    )
    years = rules.regime.surplus_carried_years
    banks = bool(years or assessment.bank)
    how = "From earlier years in the same category, oldest first"
    yield from mwh("Banked surplus used", "banked_used", how, clauses.banking, always=banks)
    yield from mwh("Certificates used", "certificates", "One certificate is 1 MWh", clauses.certificates)
    yield from mwh("Of which self-retained", "self_retained", "Issued for its own generation", always=False)
    yield from mwh("Surplus received", "offset_in", "Energy from another category", clauses.surplus, always=False)
    yield from mwh("Surplus given", "offset_out", "Energy above what is due here", clauses.surplus, always=False)
    yield from mwh("Buyout used", "buyout", "Paid to the central fund", clauses.buyout, always=False)
    yield from mwh("Met", "met", "At most what is due", bold=True)
    yield from mwh("Shortfall", "shortfall", "Due − met", bold=True)
    yield from mwh("Of which penalised", "penalised", "By an order", clauses.penalty)
    by_itself = rules.carries_by_itself and not facts.ceases
    usually = "Even if it is penalised" if rules.regime.penalised_is_also_carried else "Unless it is penalised"
    why = (usually, clauses.carry_forward) if by_itself else ("Only with consent", clauses.consent)
    yield from mwh("Of which carried forward", "carried", *why)
    yield from mwh("Of which open", "open", "Neither penalised nor carried yet")
    yield from mwh("This year's shortfall", "own_shortfall", "Obligation − met, without what was brought forward")
    yield from mwh("Cumulative shortfall", "cumulative_shortfall", "Shortfall + what is still open from earlier years")
    how = "Energy above what is due, less what met other categories" + ("" if years else ". It is not carried")
    yield from mwh("Surplus", "surplus", how, bold=True)
    yield from mwh("Banked surplus that lapses", "lapsed", "It can be used no later", clauses.banking, always=False)
    how = f"A surplus can be used for {years} more year{'s' * (years != 1)}" if years else "Under the earlier regime"
    yield from mwh("Banked for next year", "banked", how, clauses.banking, always=banks)
    yield step(
        "% of consumption" + " in the base" * bool(facts.parts_kwh),
        lambda result: in_percent(percent(result.achieved_kwh, assessment.base_kwh)),
        f"Energy counted, with certificates and buyout used, ÷ {base}",
    )
    yield step("% of obligation met", lambda result: in_percent(result.percent_met), "Met ÷ due")
    rates = [None if key == _ALL else amount(rules.penalty_paise_per_mwh.get(key)) for key in columns]
    yield Step("Penalty rate, ₹/MWh", rates, f"On the year's last day. {clauses.penalty}".strip())
    how = "On the penalised units" + (", as a cut in the revenue requirement" if rules.penalty_is_revenue_cut else "")
    yield step("Penalty ordered, ₹", lambda result: amount(result.penalty_paise), how)
    yield step(
        "Penalty at stake, ₹",
        lambda result: amount(result.at_stake_paise),
        "Shortfall that is neither penalised nor under consent × rate",
    )


def _notes_on_targets(assessment: Assessment) -> Iterator[str]:
    rules, facts = assessment.rules, assessment.facts
    regime, own = rules.regime, rules.own_target
    replaced = {*(own.percent if own else ()), *rules.revised}
    general = [] if TOTAL in replaced else [key for key in regime.keys if key not in replaced]
    if general and rules.target.year != facts.year:
        yield f"{facts.year} has no target of its own, so it takes that of {rules.target.year}."
    if own and own.year != facts.year:
        yield f"This entity's own targets are those of {own.year}, which run on."
    if recalled := [regime.names[key].lower() for key in general if key in rules.target.recalled]:
        yield f"These targets are recalled, and were not read in a source: {', '.join(recalled)}."
    by_date = any(each.goes_by_date and each.row_for(rules.year) for each in regime.target_tables)
    if by_date and rules.kind == EntityKind.CAPTIVE and not facts.commissioning_date:
        yield "Captive plants have targets by commissioning date, but this plant's is not given, so those do not apply."
    if rules.outside:
        yield "A category outside the total takes energy that counts in another too, and is in no sum of energy."


def notes_on(assessment: Assessment) -> list[str]:
    """What a reader must know to follow this year's figures."""
    rules, facts, notes = assessment.rules, assessment.facts, list(_notes_on_targets(assessment))
    whole = assessment.whole
    if rules.regime.check_against_gazette:
        notes.append("This regime comes from summaries, and is still to be checked against the gazette.")
    if rules.needs_declaration and facts.surplus_is_saleable:
        notes.append("The filer has not declared that its surplus could not be sold, so none meets another category.")
    if whole.penalised_kwh and rules.carries_by_itself:
        also = "is also carried forward" if rules.regime.penalised_is_also_carried else "is not also carried forward"
        notes.append(f"Under this regime's setting, a penalised unit {also}.")
    if whole.ordered_in_excess_kwh:
        excess = trimmed(to_mwh(whole.ordered_in_excess_kwh))
        notes.append(f"Orders now cover {excess} MWh more than the shortfall. They count only up to the shortfall.")
    if sum(facts.self_retained.values()) * KWH_A_MWH > sum(facts.sold_kwh.values()):
        notes.append(SELF_RETAINED)
    if facts.certified_kwh and sum(facts.sold_kwh.values()) > sum(facts.certified_kwh.values()):
        notes.append("Energy given as sold as certificates is taken off as well as that which orders certified.")
    if whole.overdrawn_kwh:
        excess = trimmed(to_mwh(whole.overdrawn_kwh))
        notes.append(f"{excess} MWh more was certified or transferred than the surplus now is. It is still taken off.")
    if any(each.last_usable < facts.year.start_year for each in assessment.bank):
        notes.append("This regime banks no surplus, so the opening balance cannot be used.")
    if None in (whole.at_stake_paise, whole.penalty_paise):
        notes.append("There is no penalty rate for this year. The commission fixes one in any penalty order.")
    if facts.ceases:
        notes.append("The obligation ends in this year, so nothing can be carried forward.")
    return notes
