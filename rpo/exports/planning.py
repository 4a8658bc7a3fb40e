"""A filer's plan for the rest of a year."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

from core.errors import InputError
from core.reports.model import Column, Report, Table, money
from core.schemas import parse
from core.units import from_paise, in_rupees
from rpo.engine.assessment import Assessment
from rpo.engine.planning import Cost, Outlook, costs, projected
from rpo.exports.columns import energy
from rpo.exports.positions import window_note
from rpo.exports.working import working_table
from rpo.models import Position

NO_PRICE = "Give a price"


def plan_for(position: Position, data: Mapping[str, Any]) -> tuple[Assessment, Report]:
    outlook, entity = parse(Outlook, data), position.entity
    months = {due: len(entity.months_in(due.period)) for due in position.calendar}
    filed = sum(count for due, count in months.items() if not due.is_missing)
    if not (filed or position.is_estimated or outlook.consumption_mwh is not None):
        raise InputError.at(
            "consumption_mwh", "Nothing is filed for this year yet. Give the consumption that you expect."
        )
    year_end = projected(position.assessment, filed, sum(months.values()), outlook)
    found = costs(year_end, outlook)
    columns = [
        Column("way", "Way"),
        Column("what", "For", width=29),
        energy("quantity", "Quantity", "kwh"),
        Column("price", "Price", lambda each: each.paise_per_mwh and from_paise(each.paise_per_mwh), "₹/MWh", 2),
        money("cost", "Cost", "paise", NO_PRICE),
    ]
    tables = [
        Table("costs", "Ways to close the gap", columns, found, "There would be no gap to close."),
        replace(working_table(year_end), caption=f"Projected working for {position.year}"),
    ]
    basis = (
        f"Months filed: {filed} of {sum(months.values())}. "
        "The rest are taken to be like them, with no allowance for the seasons."
    )
    notes = [basis if filed else "No return is filed yet, so no renewable energy is counted.", *window_note(position)]
    return year_end, Report(f"Plan of {entity} for {position.year}", tables, _comparison(found), notes)


def _comparison(found: list[Cost]) -> str:
    ways = {way: [each.paise for each in own] for way, own in groupby(found, lambda each: each.way)}
    priced = sorted((sum(filter(None, paise)), way) for way, paise in ways.items() if None not in paise)
    told = [f"{way.lower()} {in_rupees(paise)}" for paise, way in priced]
    return f"From the cheapest: {'; '.join(told)}." if told else ""
