"""Tables of transfers, and of what orders have directed."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.db.models import Q

from core.reports.model import Column, Table, money, own_page
from core.units import trimmed
from core.years import FinancialYear
from rpo.engine.vocabulary import to_mwh
from rpo.exports.columns import YEAR, energy, entity
from rpo.models import Direction, Entity
from rpo.selectors.as_of import NOW, AsOf
from rpo.selectors.law import adopted_law
from rpo.selectors.transfers import directions, transfers_of

CUTS = "Cuts in revenue requirement, which are no part of the fund"


def category_namer() -> Callable[[FinancialYear, str], str]:
    """It reads the law once, and only when it is first asked."""
    law = cache(adopted_law)

    def name(year: FinancialYear, key: str) -> str:
        span = law().span_of(year)
        return span.regime.names.get(key, key) if span else key

    return name


def transfers_table(found: Any, *, paged: bool = True) -> Table:
    name = category_namer()
    columns = [
        Column("number", "Number", link=own_page),
        YEAR,
        Column("giver", "From", lambda each: each.giver_name, width=42),
        Column("taker", "To", lambda each: each.taker_name, width=42),
        Column("ground", "Ground", lambda each: each.get_ground_display(), width=26),
        Column("category", "Category", lambda each: name(each.year, each.category)),
        energy("energy", "Energy", "kwh"),
        Column(
            "state",
            "Stage",
            lambda each: "Reversed" if each.is_reversed else "Counted",
            colour=lambda each: "red" if each.is_reversed else "green",
        ),
    ]
    return Table("transfers", "Transfers of surplus", columns, found, "None has been recorded.", paged=paged)


def directions_table(
    found: Any, caption: str = "Directions in orders", *, named: bool = True, paged: bool = True
) -> Table:
    name = category_namer()

    def figures(each: Direction) -> str:
        said = {key: f"{percent}%" for key, percent in each.percent.items()}
        said |= {key: f"{trimmed(to_mwh(kwh))} MWh" for key, kwh in each.kwh.items()}
        return "; ".join(f"{name(each.year, key)} {text}" for key, text in sorted(said.items()))

    columns = [
        Column("order", "Order in", lambda each: each.order.number, link=lambda each: own_page(each.order)),
        *([entity()] if named else []),
        YEAR,
        Column("effect", "Direction", lambda each: each.get_effect_display(), width=32),
        Column("figures", "By category", figures, width=44),
        money("cut", "Cut", lambda each: sum(each.paise.values()) if each.paise else None),
    ]
    return Table("directions", caption, columns, found, "No order has directed any.", paged=paged)


def transfer_and_direction_tables(whose: Entity, only: Q, as_of: AsOf = NOW) -> list[Table]:
    """Most entities have neither, so an empty one is left out."""
    found = [
        transfers_table(list(transfers_of(whose, as_of).filter(only)), paged=False),
        directions_table(list(directions(as_of).filter(only, entity=whose)), named=False, paged=False),
    ]
    return [table for table in found if table.records]
