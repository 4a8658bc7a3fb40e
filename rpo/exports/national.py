"""The national statement, after Form D: the year itself, the window, and the final position, in MU."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any, NamedTuple

from django.db.models import QuerySet
from django.urls import reverse

from core.reports.model import Cell, Column, Computed, Figure, Table, reader
from core.units import places_for, round_half_up, trimmed
from rpo.engine.assessment import Assessment
from rpo.engine.figures import Result
from rpo.engine.regime import TOTAL
from rpo.engine.vocabulary import KWH_A_MWH, Item
from rpo.exports.positions import outside_columns, status
from rpo.intake.lines import item_name
from rpo.models import Position

NATIONAL_STATEMENT = "national-statement"
NOTES = (
    "One MU is 1,000 MWh. A deficit has a minus sign. Percentages are of the base.",
    "All the certificates and buyout that count for the year are in the window, whenever they were paid for.",
    "The total sets one category's surplus against another's deficit. What is still owed is the shortfall.",
    "In the workbook, the statement is formulas over the figures at its foot. What moves between categories, and which "
    "category a certificate meets, are values, since they follow the regime's order of use.",
)
# What makes up compliance in the year itself, each with its sign.
_ENERGY = {
    "energy": ("+", "Generated and bought"),
    "sold": ("-", "Less sold or certified as certificates"),
    "transferred_in": ("+", "Transferred in"),
    "transferred_out": ("-", "Less transferred out"),
    "banked_used": ("+", "Banked surplus used"),
    "offset_in": ("+", "Surplus from another category"),
    "offset_out": ("-", "Less surplus to another category"),
}
_WINDOW = {"bought": "Certificates bought", "self_retained": "Certificates self-retained", "buyout": "Buyout"}


def to_mu(kwh: int) -> Decimal:
    return Decimal(kwh).scaleb(-6)


class Share(NamedTuple):
    """One column's figures."""

    key: str
    percent: Decimal
    result: Result


@dataclass(frozen=True)
class Row:
    """In a formula, {key} is another row of the same column, and {key*} is that row in the total's column.

    A row with no `value` is a heading. One that `is_summed` adds up its categories for the total.
    """

    key: str
    label: str
    value: Callable[[Share], Decimal | None] | None = None
    formula: str = ""
    is_summed: bool = True
    is_percent: bool = False
    in_total_only: bool = False


def _mu(name: str) -> Callable[[Share], Decimal]:
    return lambda each: to_mu(getattr(each.result, f"{name}_kwh"))


def _position_rows(stage: str, assessment: Assessment, complied: str, formula: str) -> Iterator[Row]:
    """The year itself and the final position have the same rows."""
    base, is_final, places = assessment.base_kwh, stage == "final", _percent_places(assessment)

    def repeated(key: str, otherwise: str = "") -> str:
        return f"{{year_{key}}}" if is_final else otherwise

    def with_percent(key: str, label: str, kwh: Callable[[Result], int], formula: str) -> Iterator[Row]:
        label = f"Final {label.lower()}" if is_final else label
        yield Row(f"{stage}_{key}", f"{label}, MU", lambda each: to_mu(kwh(each.result)), formula)
        yield Row(
            f"{stage}_{key}_percent",
            f"{label}, %",
            lambda each: round_half_up(Decimal(100 * kwh(each.result)) / base, places) if base else None,
            f'IF({{{stage}_base}}=0,"",ROUND(100*{{{stage}_{key}}}/{{{stage}_base}},{places}))',
            is_summed=False,
            is_percent=True,
        )

    left_out = "".join(f"-ROUND({{part_{n}*}}*{{share_{n}*}}/100,6)" for n in range(len(assessment.parts)))
    yield Row(f"{stage}_base", "Base, MU", lambda _: to_mu(base), repeated("base", "{consumption*}" + left_out), False)
    yield Row(f"{stage}_rate", "Target, %", attrgetter("percent"), repeated("rate"), is_percent=True)
    target = repeated("target", "ROUND({year_base}*{year_rate}/100,6)")
    yield Row(f"{stage}_target", "Target, MU", _mu("obligation"), target)
    due = f"-{{{stage}_target}}"
    if any(each.brought_forward_kwh for each in assessment.categories.values()):
        yield Row(f"{stage}_brought", "Shortfall brought forward, MU", _mu("brought_forward"), repeated("brought"))
        due += f"-{{{stage}_brought}}"
    met = attrgetter(complied)
    yield from with_percent("met", "Compliance", met, formula)
    yield from with_percent("gap", "Surplus or deficit", lambda each: met(each) - each.due_kwh, f"{{{stage}_met}}{due}")


def _rows(assessment: Assessment) -> Iterator[Row]:
    results, regime = assessment.categories.values(), assessment.rules.regime
    energy = [key for key in _ENERGY if key == "energy" or any(getattr(each, f"{key}_kwh") for each in results)]
    yield Row("", "The year itself")
    terms = "".join(f"{_ENERGY[key][0]}{{{key}}}" for key in energy)
    yield from _position_rows("year", assessment, "by_energy_kwh", terms.removeprefix("+"))
    yield Row("", "The window")
    yield from (Row(key, f"{label}, MU", _mu(key)) for key, label in _WINDOW.items())
    yield Row("", "The final position")
    yield from _position_rows("final", assessment, "achieved_kwh", "{year_met}+{bought}+{self_retained}+{buyout}")
    yield Row("shortfall", "Shortfall, MU", _mu("shortfall"), "MAX(-{final_gap},0)")

    def given(key: str, label: str, value: Decimal, *, is_percent: bool = False) -> Row:
        return Row(key, label, lambda _: value, is_summed=False, is_percent=is_percent, in_total_only=True)

    yield Row("", "Behind the base and the compliance")
    yield given("consumption", "Consumption, MU", to_mu(assessment.facts.consumption_kwh))
    for number, part in enumerate(assessment.parts):
        yield given(f"part_{number}", f"{item_name(Item.PART, part.key, regime)}, MU", to_mu(part.kwh))
        yield given(f"share_{number}", "Share of that left out, %", part.percent, is_percent=True)
    yield from (Row(key, f"{_ENERGY[key][1]}, MU", _mu(key)) for key in energy)


def _shares(assessment: Assessment) -> list[Share]:
    """The categories within the total, the total, and then those outside it."""
    rules = assessment.rules
    own = [Share(key, rules.percents[key], each) for key, each in assessment.categories.items() if key != TOTAL]
    whole = Share(TOTAL, rules.regime.total_of(rules.percents), assessment.whole)
    return sorted([*own, whole], key=lambda each: each.key in rules.outside)


def _percent_places(assessment: Assessment) -> int:
    return places_for([*assessment.rules.percents.values(), *(each.percent for each in assessment.parts)], 2)


def statement_table(assessment: Assessment) -> Table:
    rows, shares, labels = list(_rows(assessment)), _shares(assessment), assessment.rules.regime.labels
    numbers = {row.key: number for number, row in enumerate(rows)}
    total_at = [each.key for each in shares].index(TOTAL) + 1
    in_mu = (row.value(each) or 0 for row in rows if row.value and not row.is_percent for each in shares)
    mu_places = places_for(in_mu, 3)
    percent_places = _percent_places(assessment)

    def cell(row: Row, column: int) -> Cell:
        if row.value is None or (row.in_total_only and column != total_at):
            return ""
        if (value := row.value(shares[column - 1])) is None:
            return None
        places, own = percent_places if row.is_percent else mu_places, numbers[row.key]
        if row.is_summed and column == total_at > 1:
            return Computed(value, places, f"SUM([{own},1]:[{own},{column - 1}])")
        formula = re.sub(
            r"\{(\w+)(\*?)\}", lambda at: f"[{numbers[at[1]]},{total_at if at[2] else column}]", row.formula
        )
        return Computed(value, places, formula) if formula else Figure(value, places)

    def column(index: int, key: str) -> Column:
        return Column(key, labels[key], lambda row: cell(row, index), places=mu_places, width=17)

    columns = [
        Column("particulars", "Particulars", attrgetter("label"), width=44),
        *(column(index, each.key) for index, each in enumerate(shares, 1)),
    ]
    return Table(
        "statement", f"Statement for {assessment.facts.year}", columns, rows, is_total=lambda row: not row.value
    )


def unused_note(assessment: Assessment) -> Sequence[str]:
    facts, results = assessment.facts, assessment.categories.values()
    deposited = KWH_A_MWH * sum(facts.certificates.values()) + facts.buyout_kwh
    unused = deposited - sum(each.certificates_kwh + each.buyout_kwh for each in results)
    return (
        [f"A further {trimmed(to_mu(unused))} MU of certificates and buyout was deposited, and not used."]
        if unused
        else []
    )


def statement_url(entity: int, year: object) -> str:
    return f"{reverse('rpo:report', args=[NATIONAL_STATEMENT])}?entity={entity}&year={year}"


def totals_table(found: QuerySet[Position], day: date) -> Table:
    """The total's column of each entity's statement."""

    def mu(key: str, label: str, kwh: str | Callable[[Any], int] = "") -> Column:
        read = reader(kwh or f"{key}_kwh")
        return Column(f"{key}_mu", label, lambda each: to_mu(read(each)), "MU", 3, width=14)

    columns = [
        Column("entity", "Entity", link=lambda each: statement_url(each.entity_id, each.year), width=42),
        status(day),
        mu("base", "Base"),
        mu("due", "Target, with any brought forward"),
        mu("compliance", "Compliance in the year", "by_energy_kwh"),
        *(mu(key, label) for key, label in _WINDOW.items()),
        mu("final", "Final surplus or deficit", lambda each: each.achieved_kwh - each.due_kwh),
        mu("shortfall", "Shortfall"),
        *outside_columns(found),
    ]
    return Table("entities", "Each entity's total", columns, found, "No entity was obligated.", paged=True)
