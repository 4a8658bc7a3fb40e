"""The lines of a return, their totals, and what a revision changed."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from core.reports.model import Column, Table
from rpo.engine.facts import categories_of, consumption_in
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import BUILDS_CONSUMPTION, Item, Technology
from rpo.exports.columns import energy
from rpo.intake.lines import Change, Line, Total, item_name

_ORDER = list(dict.fromkeys([Item.CONSUMPTION, *BUILDS_CONSUMPTION, Item.PART, *Item]))


def _technology(key: str | None) -> str:
    return Technology(key).label if key else ""


def _counts_as(regime: Regime, item: str, *plant: str | None) -> str:
    if item in (Item.CONSUMPTION, Item.PART):
        return ""
    if item in BUILDS_CONSUMPTION:
        return "Consumption" if BUILDS_CONSUMPTION[item] > 0 else "Less from consumption"
    names = " and ".join(
        regime.names[key].lower() if index else regime.names[key]
        for index, key in enumerate(categories_of(regime, *plant))
    )
    if not names or item == Item.AT_POOLED_COST:
        return "Not counted"
    return f"Less from {names.lower()}" if item == Item.SOLD else names


def totals_table(totals: Iterable[Total], regime: Regime | None) -> Table:
    ordered, sums = sorted(totals, key=lambda each: _ORDER.index(each[0])), Counter[tuple[str, str, str]]()
    if (found := consumption_in(ordered)).built_kwh is not None and not found.stated_kwh:
        sums["Consumption, as built below", "", ""] = found.kwh
    for item, source, commissioned, capacity_mw, kwh in ordered:
        counts_as = _counts_as(regime, item, source, commissioned, capacity_mw) if regime else ""
        sums[item_name(item, source, regime), "" if item == Item.PART else _technology(source), counts_as] += kwh
    columns = [
        Column("item", "Item", lambda each: each[0][0], width=28),
        Column("technology", "Technology", lambda each: each[0][1], width=22),
        *([Column("category", "Counts as", lambda each: each[0][2], width=22)] if regime else []),
        energy("energy", "Energy", lambda each: each[1]),
    ]
    return Table("totals", "Totals", columns, list(sums.items()), "There are no lines yet.")


def _marks(line: Line) -> str:
    return ", ".join(
        text for text, is_so in (("many small plants", line.many_plants), ("deemed", line.deemed)) if is_so
    )


def lines_table(lines: Sequence[Line], regime: Regime | None = None, cells: Sequence[str] = ()) -> Table:
    def commissioned(line: Line) -> date | str:
        return date.fromisoformat(line.commissioning_date) if line.commissioning_date else ""

    def technology(line: Line) -> str:
        return _technology(line.technology) + (f" ({marks})" if (marks := _marks(line)) else "")

    plant = [
        Column("commissioning_date", "Commissioned", lambda each: commissioned(each[1])),
        Column("capacity_mw", "Capacity", lambda each: Decimal(mw) if (mw := each[1].capacity_mw) else "", "MW", 3),
    ]
    columns = [
        Column("line", "Line", lambda each: str(each[0]), width=8),
        Column("month", "Month", lambda each: each[1].when),
        Column("item", "Item", lambda each: item_name(each[1].item, each[1].part, regime), width=30),
        Column("technology", "Technology", lambda each: technology(each[1]), width=30),
        Column("counterparty", "Counterparty", lambda each: each[1].counterparty, width=34),
        *(plant if any(line.commissioning_date or line.capacity_mw for line in lines) else []),
        energy("energy", "Energy", lambda each: each[1].energy_kwh),
        Column("reference", "Reference", lambda each: each[1].reference, width=20),
        *([Column("cell", "Cell", lambda each: cells[each[0] - 1], width=14)] if any(cells) else []),
    ]
    return Table("lines", "Lines", columns, list(enumerate(lines, 1)), "There are no lines yet.", paged=True)


def changes_table(changes: Sequence[Change], against: str) -> Table:
    def described(change: Change) -> str:
        line = change.line
        plant = (
            line.capacity_mw and f"{line.capacity_mw} MW",
            line.commissioning_date and f"from {line.commissioning_date}",
        )
        return ", ".join(filter(None, (str(line), *plant, _marks(line))))

    columns = [
        Column("line", "Line", described, width=80),
        energy("before", "Before"),
        energy("after", "Now"),
        energy("change", "Change", lambda each: (each.after_kwh or 0) - (each.before_kwh or 0)),
    ]
    return Table("changes", f"What changed from {against}", columns, changes, "No line has changed.")
