"""Who would fall short under a regime, worked out before it is adopted. Nothing is saved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from core.accounts.models import User
from core.accounts.roles import COMMISSION
from core.reports.model import Column, Report, Table
from core.years import FinancialYear
from rpo.engine.assessment import Assessment, Facts, assess_year, total
from rpo.engine.facts import Sorter
from rpo.engine.law import Law
from rpo.exports.columns import YEAR, energy, entity
from rpo.models import Entity, StoredRegime
from rpo.selectors.books import Book, Books
from rpo.selectors.positions import positions
from rpo.services.law import planned_adoption
from rpo.services.positions import batches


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
    return Shortfall(of, assessment.facts.year, now_kwh, total(results.values()).shortfall_kwh, by_name)


def _on_last_years_figures(book: Book, law: Law, year: FinancialYear, sorter: Sorter) -> Iterator[Shortfall]:
    last_ended = FinancialYear.current().shifted(-1)
    if year in (each.facts.year for each in book.years) or (
        year > last_ended.shifted(2) and not book.entity.obligated_until
    ):
        facts = Facts(year)
        for each in book.years:
            for filed in each.filed.values() if each.facts.year == last_ended else ():
                sorter.add(facts, filed.counted[0] if filed.counted else ())
        yield _shortfall(book.entity, assess_year(law.rules(year, book.entity.kind), facts, {}, {}), None)


def _table(key: str, caption: str, rows: list[Shortfall], *more: Column, paged: bool) -> Table:
    def category(name: str) -> Column:
        return energy(name, name, lambda each: each.by_category.get(name))

    rows = sorted((each for each in rows if each.kwh or each.now_kwh), key=lambda each: (each.year, -each.kwh))
    names = dict.fromkeys(name for each in rows for name in each.by_category)
    columns = [entity(), YEAR, *more, energy("shortfall", "Shortfall under it", "kwh"), *map(category, names)]
    return Table(key, caption, columns, rows, "Nobody would fall short.", paged=paged)


def try_regime(actor: User, stored: StoredRegime, data: Mapping[str, Any]) -> Report:
    actor.require(*COMMISSION)
    (adoption, *_), law = planned_adoption(stored, data)
    first, current, sorter = adoption.first_year, FinancialYear.current(), Sorter(stored.rules)
    now = {
        (key, year): kwh
        for key, year, kwh in positions().filter(year__gte=first).values_list("entity", "year", "shortfall_kwh")
    }
    recorded, supposed = list[Shortfall](), list[Shortfall]()
    for book in (book for batch in batches(Entity.objects.all()) for book in Books(law, batch)):
        own = (each for each in book.assessments if first <= each.facts.year <= current)
        recorded += [_shortfall(book.entity, each, now.get((book.entity.pk, each.facts.year))) for each in own]
        if first >= current:
            supposed += _on_last_years_figures(book, law, first, sorter)
    tables, notes = list[Table](), ["An entity that has filed nothing shows no shortfall."]
    if first >= current:
        tables.append(_table("supposed", f"If {first} were like {current.shifted(-1)}", supposed, paged=True))
        notes.append("The first table is before any certificates, buyout or shortfall brought forward.")
    if first <= current:
        tables.append(
            _table("recorded", "On the returns as filed", recorded, energy("now", "Shortfall now"), paged=True)
        )
    if stored.rules.needs_plant_details:
        notes.append("A line with no commissioning date or capacity fits only a category that does not ask for it.")
    return Report(f"Who would fall short under “{stored}”", tables, f"If it is adopted from {first}", notes)
