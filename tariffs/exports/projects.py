"""A project's petition and its examination, as tables."""

from collections.abc import Iterator, Sequence

from core.documents.model import Row, Table, figure, row, text
from core.units import grouped, trimmed
from core.years import written
from tariffs.engine.figures import FIGURES, figures_of
from tariffs.engine.hybrid import combined
from tariffs.engine.tariff import Levellised, compute
from tariffs.norms.resolve import SET_ASIDE
from tariffs.projects.claim import COST_HEADS, Financing
from tariffs.projects.eligibility import Result
from tariffs.projects.examination import Plant

_LAKH = "₹ lakh"


def _headed(plants: Sequence[Plant]) -> Iterator[tuple[Plant, list[Row]]]:
    for plant in plants:
        yield plant, [Row(cells=[plant.name], style="section")] if len(plants) > 1 else []


def eligibility_table(results: Sequence[Result]) -> Table:
    return Table(
        caption="Eligibility",
        columns=[text("Test"), text("Clause"), text("Stated"), text("Result")],
        rows=[row(each.test, each.clause, each.found, "Met" if each.passed else "Not met") for each in results],
    )


def costs_table(plants: Sequence[Plant], *, admitted: bool) -> Table:
    rows = list[Row]()
    for plant, heading in _headed(plants):
        heads = [head for head in COST_HEADS if plant.claimed_lakh(head)]
        claimed, allowed = (sum(map(amount, heads)) for amount in (plant.claimed_lakh, plant.admitted_lakh))
        subsidy, admitted_subsidy = plant.claimed_lakh("subsidy"), plant.admitted_lakh("subsidy")
        lines = [
            *((COST_HEADS[head], plant.claimed_lakh(head), plant.admitted_lakh(head), head) for head in heads),
            ("Capital cost", claimed, allowed, ""),
            ("Less capital subsidy", subsidy, admitted_subsidy, "subsidy"),
            ("Net of subsidy", claimed - subsidy, allowed - admitted_subsidy, ""),
        ]
        rows += heading
        for label, asked, given, head in lines:
            reason = plant.admitted_costs[head].reason if head in plant.admitted_costs else ""
            rows.append(row(label, grouped(asked), *([grouped(given), reason] if admitted else []), total=not head))
    more = [figure("Admitted", _LAKH), text("Reason")] if admitted else []
    return Table(caption="Capital cost", columns=[text("Head"), figure("Claimed", _LAKH), *more], rows=rows)


def financing_table(financing: Financing, net_lakh: float) -> Table:
    foreign = [
        (
            f"Equity of {each.currency} {trimmed(each.amount)} on {written(each.invested_on)}, "
            f"at ₹{trimmed(each.rupees_per_unit)}",
            each.lakh,
        )
        for each in financing.foreign_equity
    ]
    lines = [("Equity in rupees", financing.rupee_equity_lakh), *foreign, ("Debt", net_lakh - financing.equity_lakh)]
    return Table(
        caption="Financing",
        columns=[text("Source"), figure("Amount", _LAKH), figure("Share", "%")],
        rows=[
            *(row(label, grouped(lakh), grouped(100 * lakh / net_lakh)) for label, lakh in lines),
            row("Capital cost, net of subsidy", grouped(net_lakh), grouped(100), total=True),
        ],
    )


def norm_in_words(plant: Plant, key: str) -> str:
    if key not in plant.norms:
        return "No norm"
    source = plant.sources.get(key)
    words = f"{plant.input_for(key).show(plant.norms[key])} ({source.citation if source else 'the method'})"
    return f"{words}; {SET_ASIDE}" if key in plant.set_aside else words


def inputs_table(plants: Sequence[Plant], *, admitted: bool) -> Table:
    rows = list[Row]()
    for plant, heading in _headed(plants):
        rows += heading
        for key in plant.keys(admitted=admitted):
            described = plant.input_for(key)
            given = [described.show(plant.admitted.case.values.get(key))] if admitted else []
            rows.append(
                row(described.label, described.show(plant.claimed.values.get(key)), norm_in_words(plant, key), *given)
            )
    columns = ["Input", "Claimed", "Normative", *(["Admitted"] if admitted else [])]
    return Table(caption="Inputs", columns=list(map(text, columns)), rows=rows)


def tariffs_table(plants: Sequence[Plant], *, admitted: bool) -> Table:
    sides = {"Claimed": [compute(plant.claimed) for plant in plants]}
    if admitted:
        sides["Normative"] = [compute(plant.comparison.normative) for plant in plants]
        sides["Admitted"] = [plant.admitted for plant in plants]
    used = {part.key for side in sides.values() for each in side for part in figures_of(Levellised, each.case)}
    totals = [combined(side) for side in sides.values()]
    return Table(
        caption="Levellised tariff" + (", weighted by net generation" if len(plants) > 1 else ""),
        columns=[text("Component"), *(figure(label, "₹/kWh") for label in sides)],
        rows=[
            row(part.label, *(grouped(getattr(total, key)) for total in totals), total=part.is_total)
            for key, part in FIGURES.items()
            if key in used
        ],
    )
