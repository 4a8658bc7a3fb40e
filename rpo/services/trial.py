"""Who would fall short under a regime, worked out before it is adopted. Nothing is saved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import F

from core.accounts.models import User
from core.accounts.roles import COMMISSION
from core.reports.model import Column, Report, Table
from core.reports.workbook import Progress
from core.years import FinancialYear
from rpo.engine.assessment import Assessment, Facts, assess_year
from rpo.engine.facts import Sorter
from rpo.engine.law import Law
from rpo.engine.regime import Regime
from rpo.exports.columns import YEAR, energy, entity
from rpo.exports.regimes import differences_table
from rpo.models import Entity, StoredRegime
from rpo.selectors.books import Book, Books
from rpo.selectors.fresh import batches
from rpo.selectors.positions import positions
from rpo.services.law import naming_the_later_mapping, planned_adoption


@dataclass(frozen=True)
class Shortfall:
    entity: Entity
    year: FinancialYear
    now_kwh: int | None
    kwh: int
    by_category: Mapping[str, int]


def _shortfall(of: Entity, assessment: Assessment, now_kwh: int | None) -> Shortfall:
    names, results = assessment.rules.regime.names, assessment.categories
    by_name = {names[key]: result.shortfall_kwh for key, result in results.items()}
    return Shortfall(of, assessment.facts.year, now_kwh, assessment.whole.shortfall_kwh, by_name)


def _on_last_years_figures(book: Book, law: Law, year: FinancialYear, sorter: Sorter) -> Iterator[Shortfall]:
    last_ended = FinancialYear.current().shifted(-1)
    if year in (each.facts.year for each in book.years) or (
        year > last_ended.shifted(2) and not book.entity.obligated_until
    ):
        group, commissioned, _ = book.entity.standing
        facts = Facts(year, group=group, commissioning_date=commissioned)
        for each in book.years:
            for filed in each.filed.values() if each.facts.year == last_ended else ():
                sorter.add(facts, filed.counted[0] if filed.counted else ())
        yield _shortfall(book.entity, assess_year(facts.rules_under(law, book.entity.kind), facts, {}, {}), None)


def _table(key: str, caption: str, rows: list[Shortfall], *more: Column, paged: bool) -> Table:
    def category(name: str) -> Column:
        return energy(name, name, lambda each: each.by_category.get(name))

    rows = sorted(
        (each for each in rows if any(each.by_category.values()) or each.now_kwh),
        key=lambda each: (each.year, -each.kwh),
    )
    names = dict.fromkeys(name for each in rows for name in each.by_category)
    columns = [entity(), YEAR, *more, energy("shortfall", "Shortfall under it", "kwh"), *map(category, names)]
    return Table(key, caption, columns, rows, "Nobody would fall short.", paged=paged)


class Affected(NamedTuple):
    entity: Entity
    year: FinancialYear
    now_due_kwh: int
    now_kwh: int
    due_kwh: int
    kwh: int


def _affected_table(rows: list[Affected]) -> Table:
    columns = [
        entity(),
        YEAR,
        energy("now_due", "Due now"),
        energy("due", "Due under it"),
        energy("now", "Shortfall now"),
        energy("shortfall", "Shortfall under it", "kwh"),
    ]
    return Table("affected", "Whom it would affect", columns, rows, "No position's figures would change.", paged=True)


def _notes(regime: Regime) -> Iterator[str]:
    if regime.needs_plant_details:
        yield "A line with no commissioning date or capacity fits only a category that does not ask for it."
    if regime.exclusions:
        yield "Only the parts of consumption that a return gives are left out. A filer may revise an earlier return."
    members = {group.casefold() for group in Entity.objects.order_by().values_list("group", flat=True).distinct()}
    for group in regime.groups:
        if group.casefold() not in members:
            yield f"No entity is in the group “{group}” yet. Choose it in the details of each that belongs to it."


def try_regime(
    actor: User,
    stored: StoredRegime,
    data: Mapping[str, Any],
    *,
    insist: bool = False,
    most: int | None = None,
    progress: Progress | None = None,
) -> Report:
    """With `most`, it is tried on only so many entities: the first that were registered."""
    actor.require(*COMMISSION)
    entities, count = Entity.objects.all(), Entity.objects.count()
    if is_sample := most is not None and count > most:
        entities = entities.filter(pk__in=list(entities.order_by("pk").values_list("pk", flat=True)[:most]))
    (adoption, *_), law = planned_adoption(stored, data, insist=insist)
    first, current = adoption.first_year, FinancialYear.current()
    sorter, standing = Sorter(stored.rules.in_year(first)), positions().filter(year__gte=first, entity__in=entities)
    due = F("obligation_kwh") + F("brought_forward_kwh")
    now = {(key, year): figures for key, year, *figures in standing.values_list("entity", "year", due, "shortfall_kwh")}
    recorded, supposed, affected = list[Shortfall](), list[Shortfall](), list[Affected]()
    with naming_the_later_mapping(adoption):
        for done, book in enumerate(book for batch in batches(entities) for book in Books(law, batch)):
            if progress:
                progress(done / count)
            for each in (each for each in book.assessments if first <= each.facts.year <= current):
                was, whole = now.get((book.entity.pk, each.facts.year)), each.whole
                recorded.append(_shortfall(book.entity, each, was[1] if was else None))
                if was and was != [whole.due_kwh, whole.shortfall_kwh]:
                    affected.append(
                        Affected(book.entity, each.facts.year, was[0], was[1], whole.due_kwh, whole.shortfall_kwh)
                    )
            if first >= current:
                supposed += _on_last_years_figures(book, law, first, sorter)
    tables, notes = list[Table](), ["An entity that has filed nothing shows no shortfall."]
    if is_sample:
        notes.insert(
            0, f"This page covers only the first {most:,} of {count:,} entities. The workbook covers them all."
        )
    if first >= current:
        tables.append(_table("supposed", f"If {first} were like {current.shifted(-1)}", supposed, paged=True))
        notes.append("The year that is supposed is before any certificates, buyout or shortfall brought forward.")
    if first <= current:
        tables.append(
            _table("recorded", "On the returns as filed", recorded, energy("now", "Shortfall now"), paged=True)
        )
    if stored.corrects:
        tables = [_affected_table(affected), *tables, differences_table(stored.corrects.rules, stored.rules)]
    notes += _notes(stored.rules)
    return Report(f"Who would fall short under “{stored}”", tables, f"If it is adopted from {first}", notes)
