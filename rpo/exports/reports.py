"""The reports that auditors and the commission read. Each can be had as it stood on an earlier date."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q, QuerySet
from django.http import Http404

from core.accounts.models import User
from core.accounts.roles import OVERSEERS
from core.errors import InputError
from core.reports.model import Column, Report, Table
from core.schemas import parse
from core.years import FinancialYear
from rpo.engine.regime import TOTAL
from rpo.exports import national, registers
from rpo.exports import positions as tables
from rpo.exports.asked import Asked, Question
from rpo.exports.columns import energy
from rpo.exports.money_reports import certificate_register, demands_and_dues, fund_statement
from rpo.exports.national import NATIONAL_STATEMENT
from rpo.exports.surplus import directions_table, transfer_and_direction_tables, transfers_table
from rpo.exports.working import notes_on, working_table
from rpo.models import Direction, Position, QuarterlyStatus
from rpo.models.positions import Status
from rpo.selectors import fund, positions
from rpo.selectors.as_of import AsOf
from rpo.selectors.deposits import deposits
from rpo.selectors.standing import not_current_notice
from rpo.selectors.transfers import directions, transfers


def entity_statement(asked: Asked) -> Report:
    entity, day = asked.entity, asked.as_of.day
    found = [each for each in positions.positions_of(entity, asked.as_of) if asked.question.year in (None, each.year)]
    own = Q(asked.in_years(), entity=entity)
    parts = [
        tables.years_table(found, day),
        *(replace(working_table(each.assessment), key=f"working_{each.year}") for each in found),
        tables.calendar_table(entity, positions.calendar_of(found, day), day, may_file=False),
        registers.deposits_table(deposits(asked.as_of).filter(own), named=False, in_full=True, paged=False),
        registers.demands_table(fund.demands(asked.as_of).filter(own), day, named=False, paged=False),
        *transfer_and_direction_tables(entity, asked.in_years(), asked.as_of),
    ]
    notes = (note for each in found for note in notes_on(each.assessment))
    return asked.report(f"Statement of {entity}", parts, *tables.MEANINGS, *notes)


def national_statement(asked: Asked) -> Report:
    """One entity's or, for someone who oversees them all and names none, each entity's total."""
    asked = replace(asked, question=asked.question.model_copy(update={"year": asked.one_year}))
    if not asked.question.entity and asked.user.has_role(*OVERSEERS):
        table = national.totals_table(positions.listed(asked.positions), asked.as_of.day)
        return asked.report("National statement", [table], "Open an entity for its own statement.", *national.NOTES[:3])
    entity = asked.entity
    if (found := positions.with_working(asked.positions.filter(entity=entity)).first()) is None:
        raise InputError.at("year", f"{entity} has no obligation in this year. Choose another.")
    assessment = found.assessment
    about = f"{tables.KINDS[found.kind]}, under the {found.regime}. {found.status_on(asked.as_of.day).label}."
    notes = (*tables.cautions(found), *notes_on(assessment), *national.unused_note(assessment), *national.NOTES)
    report = asked.report(f"National statement of {entity}", [national.statement_table(assessment)], *notes)
    return replace(report, subtitle=f"{about} {report.subtitle}")


def _overdue(asked: Asked) -> Column:
    def periods(position: Position) -> str:
        return ", ".join(due.period.label for due in position.calendar if due.is_overdue(asked.as_of.day))

    return Column("overdue", "Returns overdue", periods, width=30)


def _suggested_action(position: Position, asked: Asked) -> str:
    has_ended = position.year.last_day < asked.as_of.day
    advice = {
        "Call for the overdue returns.": position.next_due_on and position.next_due_on < asked.as_of.day,
        "Verify what is filed.": position.awaits_verification,
        "Open a compliance proceeding.": has_ended and (position.open_kwh or position.outcome == Status.OPEN),
        "Consider a penalty, if renewable energy was available.": (
            has_ended and not position.open_kwh and position.outcome != Status.OPEN and position.at_stake_paise != 0
        ),
        "Advise buying energy or certificates before the year ends.": not has_ended
        and (position.gap_kwh or position.undecided_outside_kwh),
        "Review the order, which now exceeds the shortfall.": position.ordered_in_excess_kwh,
        "Review what was certified or transferred, which now exceeds the surplus.": position.overdrawn_kwh,
    }
    return " ".join(text for text, applies in advice.items() if applies) or "None."


def _status_table(asked: Asked, found: QuerySet[Position]) -> Table:
    columns = [
        Column("status", "Status", lambda each: each[0].label, width=24),
        Column("entities", "Entities", lambda each: each[1], places=0),
    ]
    return Table(
        "statuses", "Entities by status", columns, list(positions.status_counts(found, asked.as_of.day).items())
    )


def quarterly_status(asked: Asked) -> Report:
    title, year, notes = "Quarterly status", asked.one_year, list[str]()
    if asked.question.filing:
        if (filed := QuarterlyStatus.objects.filter(pk=asked.question.filing).first()) is None:
            raise Http404
        title, year, notes = str(filed), filed.year, [f"The State Agency says: {filed.remarks}"]
        asked = replace(asked, as_of=AsOf(filed.at))
    asked = replace(asked, question=Question(year=year))
    action = Column("action", "Suggested action", lambda each: _suggested_action(each, asked), width=50)
    figures = (
        energy("due", "Due so far"),
        energy("shortfall", "Shortfall"),
        *tables.outside_columns(asked.positions),
        tables.MET,
        _overdue(asked),
        action,
    )
    listed = tables.entities_table(positions.listed(asked.positions), asked.as_of.day, "Each entity", *figures)
    return asked.report(
        title,
        [_status_table(asked, asked.positions), category_sums(year, asked.as_of), listed],
        *notes,
        *tables.MEANINGS,
    )


def category_sums(year: FinancialYear, as_of: AsOf) -> Table:
    regime = positions.regime_assessed_in(year, as_of)
    names = regime.rules.labels if regime else {}
    rows = sorted(positions.summed_by_category(year, as_of), key=lambda each: list(names).index(each.key))
    names |= {TOTAL: "Those who owe the total alone"}
    table = tables.sums_table("category", f"{year} by category", "Category", rows, names.__getitem__)
    return replace(table, key=f"categories_{year}")


def state_summary(asked: Asked) -> Report:
    years = positions.summed_by(asked.positions, "year")
    figures = {
        "consumption": "Consumption",
        "base": "Base",
        "obligation": "Obligation",
        "brought_forward": "Brought forward",
        "met": "Met",
    }
    figures |= {"shortfall": "Shortfall", "penalised": "Penalised", "carried": "Carried forward", "open": "Open"}
    figures |= {"surplus": "Surplus"}
    columns = [*tables.category_columns(asked.as_of.day), *(energy(*each) for each in figures.items())]
    by_category = [category_sums(each.key, asked.as_of) for each in years]
    count = sum(each.count for table in by_category for each in table.records)
    parts = [
        tables.sums_table("year", "The State by year", "Year", years),
        *by_category,
        Table(
            "entities",
            "Each entity",
            columns,
            tables.category_rows(asked.categories, "surplus"),
            paged=True,
            count=count,
        ),
    ]
    if asked.question.year:
        by_kind = positions.summed_by(asked.positions, "kind")
        parts.insert(-1, tables.sums_table("kind", "By kind of entity", "Kind", by_kind, tables.KINDS.__getitem__))
    return asked.report(
        "State summary", parts, *tables.MEANINGS, "A non-filer adds nothing to these sums, so read its status too."
    )


def defaulters(asked: Asked) -> Report:
    day = asked.as_of.day
    found = positions.listed(asked.positions.filter(positions.in_default(day)))
    figures = [_overdue(asked), energy("shortfall", "Shortfall"), energy("open", "Open"), tables.AT_STAKE]
    figures += tables.outside_columns(asked.positions)
    table = tables.entities_table(found, day, "Non-filers and defaulters", *figures, empty="Nobody is in default.")
    note = "A defaulter has a shortfall, in a year that has ended, that is neither penalised nor under consent."
    return asked.report(table.caption, [table], note)


def carry_forward_register(asked: Asked) -> Report:
    found = asked.categories.filter(Q(carried_kwh__gt=0) | Q(brought_forward_kwh__gt=0))
    figures = {"brought_forward": "Brought forward", "shortfall": "Shortfall", "penalised": "Penalised"}
    figures |= {"carried": "Carried forward", "consented": "Of which by consent"}
    columns = [*tables.category_columns(asked.as_of.day), *(energy(*each) for each in figures.items())]
    table = Table(
        "carried",
        "Carry-forward register",
        columns,
        tables.category_rows(found),
        "Nothing has been carried.",
        paged=True,
        count=found.count(),
    )
    regimes = (
        positions.regime_assessed_in(year, asked.as_of)
        for year in asked.positions.values_list("year", flat=True).distinct()
    )
    notes = (
        f"Under “{each}” a penalised unit is {'' if each.rules.penalised_is_also_carried else 'not '}also carried."
        for each in regimes
        if each
    )
    return asked.report(table.caption, [table], *notes)


def surplus_register(asked: Asked) -> Report:
    figures = {"sold": "Sold or certified", "transferred_in": "Transferred in", "transferred_out": "Transferred out"}
    figures |= {"surplus": "Surplus", "banked_used": "Banked, and used", "lapsed": "Lapsed", "banked": "In the bank"}
    found = asked.categories.filter(reduce(or_, (Q(**{f"{name}_kwh__gt": 0}) for name in figures)))
    columns = [*tables.category_columns(asked.as_of.day), *(energy(*each) for each in figures.items())]
    ordered = directions(asked.as_of).filter(asked.in_years()).exclude(effect=Direction.Effect.REVENUE_CUT)
    rows = tables.category_rows(found, *figures)
    parts = [
        Table("surplus", "Surplus", columns, rows, "Nobody has a surplus.", paged=True, count=found.count()),
        transfers_table(transfers(asked.as_of).filter(asked.in_years())),
        directions_table(ordered, "Orders on surplus and targets"),
    ]
    note = "Surplus is what is left after anything sold, certified or transferred, and after meeting other categories."
    return asked.report("Surplus register", parts, note)


@dataclass(frozen=True)
class Kind:
    title: str
    description: str
    build: Callable[[Asked], Report]
    is_of_one_year: bool = False
    is_for_filers: bool = False


ENTITY_STATEMENT = "entity-statement"
REPORTS = {
    ENTITY_STATEMENT: Kind(
        "Entity statement", "One entity's years, with the working of each figure.", entity_statement, is_for_filers=True
    ),
    NATIONAL_STATEMENT: Kind(
        "National statement",
        "An entity's year in MU, as the national Form D sets it out.",
        national_statement,
        is_of_one_year=True,
        is_for_filers=True,
    ),
    "quarterly-status": Kind(
        "Quarterly status", "Where each entity stands, with a suggested action.", quarterly_status, True
    ),
    "state-summary": Kind(
        "State summary", "Obligation, shortfall and penalty by year, category and entity.", state_summary
    ),
    "defaulters": Kind("Non-filers and defaulters", "Who is late with a return, or short.", defaulters),
    "carry-forward": Kind(
        "Carry-forward register", "What was carried, by itself or with consent.", carry_forward_register
    ),
    "surplus": Kind("Surplus register", "What was in surplus, banked, transferred or certified.", surplus_register),
    "certificates": Kind(
        "Certificate register", "Every lot and buyout payment, with its serials.", certificate_register
    ),
    "dues": Kind("Demands and dues", "Penalties ordered, paid and outstanding, by age.", demands_and_dues),
    "fund": Kind("Fund ledger and statement", "A year's receipts, spending and entries.", fund_statement, True),
}


def kind_for(user: User, key: str) -> Kind:
    if key not in REPORTS:
        raise Http404("There is no such report.")
    if not REPORTS[key].is_for_filers:
        user.require(*OVERSEERS)
    return REPORTS[key]


def report_for(
    user: User, key: str, data: Mapping[str, Any], otherwise: AsOf | None = None, notice: str = ""
) -> Report:
    """`otherwise` is the moment to use if no date is asked for, and `notice` says what was not current then."""
    kind, question = kind_for(user, key), parse(Question, data)
    as_of = otherwise if otherwise and not question.as_on else AsOf.close_of(question.as_on)
    if not otherwise:
        notice = not_current_notice(user, question.entity)  # first, in case the work ends while the report is drawn
    return with_notice(kind.build(Asked(user, question, as_of)), notice)


def with_notice(report: Report, notice: str) -> Report:
    return replace(report, notes=[notice, *report.notes]) if notice else report


def filename_of(key: str, data: Mapping[str, Any]) -> str:
    return "-".join([key, *map(str, parse(Question, data).to_data().values())]) + ".xlsx"
