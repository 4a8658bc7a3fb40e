"""The tables of RPO orders."""

from collections.abc import Mapping, Sequence

from core.documents.model import Block, Table, figure, row, text
from core.units import from_paise, grouped
from rpo.engine.penalties import Levy
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import EntityKind, to_mwh
from rpo.exports.columns import NO_RATE
from rpo.models import Position

_SHOWN = {"due": "Due", "met": "Met", "shortfall": "Shortfall", "consented": "Under consent", "penalised": "Penalised"}


def mwh(kwh: int) -> str:
    return grouped(to_mwh(kwh), 3)


def amount(paise: int | None) -> str:
    return NO_RATE if paise is None else grouped(from_paise(paise))


def position_tables(found: Sequence[Position]) -> list[Block]:
    rows = [
        row(each.entity.name, each.regime.rules.names[key], *(mwh(getattr(result, f"{name}_kwh")) for name in _SHOWN))
        for each in found
        for key, result in each.assessment.categories.items()
        if result.shortfall_kwh
    ]
    columns = [text("Entity"), text("Category"), *(figure(label, "MWh") for label in _SHOWN.values())]
    missing = {
        each.entity.name: ", ".join(due.period.label for due in each.calendar if due.is_missing) for each in found
    }
    unfiled = [row(*each) for each in missing.items() if each[1]]
    tables = [
        Table(caption="Shortfalls", columns=columns, rows=rows),
        Table(caption="Returns not filed", columns=[text("Entity"), text("Period")], rows=unfiled),
    ]
    return [table for table in tables if table.rows]


def levies_table(
    found: Mapping[Position, Sequence[Levy]], regime: Regime, caption: str = "Penalties proposed"
) -> Table:
    levied = [(position, each) for position, own in found.items() for each in own if each.kwh]
    rows = [
        row(
            position.entity.name,
            regime.names[each.category],
            mwh(each.kwh),
            "Fixed" if each.is_fixed else amount(each.paise_per_mwh),
            amount(each.paise),
        )
        for position, each in levied
    ]
    amounts = [each.paise for _, each in levied]
    whole = None if None in amounts else sum(filter(None, amounts))
    rows.append(row("Total", "", mwh(sum(each.kwh for _, each in levied)), "", amount(whole), total=True))
    columns = [
        text("Entity"),
        text("Category"),
        figure("Units", "MWh"),
        figure("Rate", "₹/MWh"),
        figure("Penalty", "₹"),
    ]
    return Table(caption=caption, columns=columns, rows=rows)


def fines_table(fines: Sequence[tuple[str, int]]) -> Table:
    return Table(
        columns=[text("Entity"), figure("Fine", "₹")], rows=[row(name, amount(paise)) for name, paise in fines]
    )


def carry_note(regime: Regime) -> str:
    if EntityKind.LICENSEE not in regime.carried_without_consent_for:
        return "A shortfall is carried forward only with the Commission's consent."
    also = "as is one that is penalised" if regime.penalised_is_also_carried else "and one that is penalised is not"
    return f"A licensee's shortfall that is not penalised is carried to the next year, {also}."
