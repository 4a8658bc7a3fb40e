"""Positions as the facts now give them, before they are stored."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from hashlib import blake2b
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from django.db.models import QuerySet

from core.years import FinancialYear
from rpo.engine.assessment import Assessment
from rpo.engine.calendar import Stage
from rpo.engine.figures import FIGURES, Result, figures_of
from rpo.engine.law import Law
from rpo.models import Adoption, BookState, CategoryPosition, Entity
from rpo.models.positions import Status
from rpo.selectors.books import Book, Books, YearBook
from rpo.selectors.law import years_of
from rpo.selectors.positions import positions

BATCH = 200
# The figures that the first release stored, and the columns that have come since. The surplus leads those.
_FIRST = FIGURES[: FIGURES.index("surplus_kwh")]
LATER = (*FIGURES[len(_FIRST) :], "excluded_kwh", "undecided_outside_kwh")
_first_figures, _later_figures = attrgetter(*_FIRST), attrgetter(*FIGURES[len(_FIRST) + 1 :])
# Keys are sorted, since the two databases give JSON back in different orders.
_as_json = json.JSONEncoder(sort_keys=True, default=str, check_circular=False).encode


def batch_of(keys: Iterable[int]) -> list[Entity]:
    return list(Entity.objects.filter(pk__in=keys).select_related("organisation").order_by("pk"))


def batches(entities: QuerySet[Entity]) -> Iterator[list[Entity]]:
    last = 0
    while batch := list(entities.filter(pk__gt=last).select_related("organisation").order_by("pk")[:BATCH]):
        yield batch
        last = batch[-1].pk


class Fresh(NamedTuple):
    """A position as the facts now give it. `later` holds the values of the `LATER` columns."""

    columns: dict[str, Any]
    later: tuple[int, ...]
    categories: Mapping[str, Result]

    def digest(self) -> str:
        """Later figures count only where there are some, so that a position without them keeps its digest.

        The surplus is left out altogether, since the first release's figures settle it.
        """
        results = self.categories.values()
        said: list[Any] = [self.columns, list(map(_first_figures, results))]
        if any(map(any, later := [self.later[1:], *map(_later_figures, results)])):
            said.append(later)
        return blake2b(_as_json(said).encode(), digest_size=16).hexdigest()


@cache
def _code() -> str:
    """Any change to the code that derives a position must have every entity worked out again."""
    package = Path(__file__).parents[1]
    files = [
        *sorted(package.glob("engine/*.py")),
        *sorted(package.glob("selectors/*.py")),
        *sorted(package.glob("models/*.py")),
    ]
    return blake2b(b"".join(each.read_bytes() for each in files)).hexdigest()


class Assessor:
    """Works out positions under one set of adoptions."""

    def __init__(self, adopted: Iterable[Adoption]) -> None:
        adopted = sorted(adopted, key=attrgetter("first_year"))
        self.law = Law([each.span for each in adopted])
        self.regimes = {each.first_year: each.regime_id for each in adopted}
        said = [(each.first_year, each.regime_id, each.regime.document, each.carry_into) for each in adopted]
        self.key = blake2b(_as_json([_code(), said, years_of(self.law, with_coming=True)]).encode()).hexdigest()

    def fingerprint(self, books: Books, entity: Entity, digests: Iterable[str]) -> str:
        return blake2b(f"{self.key}{books.records_of(entity)}{sorted(digests)}".encode(), digest_size=16).hexdigest()

    def positions(self, book: Book) -> dict[str, Fresh]:
        return {each.digest(): each for each in _positions(book, self.regimes)}


def stored_digests(entities: Iterable[int]) -> dict[int, dict[str, int]]:
    """For each entity, the key of each current position by its digest."""
    found: dict[int, dict[str, int]] = defaultdict(dict)
    for entity, digest, key in positions().filter(entity__in=entities).order_by().values_list("entity", "digest", "pk"):
        found[entity][digest] = key
    return found


def unlike_the_facts(assessor: Assessor, batch: Sequence[Entity]) -> list[int]:
    """The keys of current positions that have any other figure than a fresh assessment gives."""
    every = (each for book in Books(assessor.law, batch) for each in _positions(book, assessor.regimes))
    fresh = {(each.columns["entity_id"], each.columns["year"]): each for each in every}
    stored, kept = positions().filter(entity__in=batch).order_by(), defaultdict[int, dict[str, Any]](dict)
    for row in CategoryPosition.objects.filter(position__in=stored).values_list("position", "category", *FIGURES):
        kept[row[0]][row[1]] = row[2:]
    names = [*next(iter(fresh.values())).columns, *LATER] if fresh else ["entity_id", "year"]

    def holds(key: int, *values: Any) -> bool:
        if (each := fresh.get((values[0], values[1]))) is None:
            return False
        categories = {category: figures_of(result) for category, result in each.categories.items()}
        return values == (*each.columns.values(), *each.later) and kept[key] == categories

    return [row[0] for row in stored.values_list("pk", *names) if not holds(*row)]


def book_states(entities: Iterable[int] | None = None) -> dict[int, tuple[bool, str]]:
    states = BookState.objects.all() if entities is None else BookState.objects.filter(entity__in=entities)
    return {key: (is_current, said) for key, is_current, said in states.values_list("pk", "is_current", "fingerprint")}


def not_current() -> QuerySet[Entity]:
    return Entity.objects.filter(book_state__is_current=False)


def _positions(book: Book, regimes: Mapping[FinancialYear, int]) -> Iterator[Fresh]:
    rests_on_provisional = False
    for year, assessment in zip(book.years, book.assessments, strict=True):
        facts, rules, results = year.facts, assessment.rules, assessment.categories
        is_provisional = rests_on_provisional or any(due.stage != Stage.VERIFIED for due in year.calendar)
        columns = {
            "entity_id": book.entity.pk,
            "year": facts.year,
            "regime_id": regimes[rules.span.first_year],
            "kind": book.entity.kind,
            "basis": _basis(book, year, assessment),
            "consumption_kwh": facts.consumption_kwh,
            "outcome": (Status.PROVISIONAL if is_provisional else _outcome(results.values())).value,
            "next_due_on": min((due.due_on for due in year.calendar if due.is_missing), default=None),
        }
        figures = figures_of(assessment.whole)
        columns.update(zip(_FIRST, figures, strict=False))
        excluded = facts.consumption_kwh - assessment.base_kwh
        undecided_outside = sum(results[key].undecided_kwh for key in rules.outside) if rules.outside else 0
        yield Fresh(columns, (*figures[len(_FIRST) :], excluded, undecided_outside), results)
        passes_on = rules.carries_by_itself or facts.consented_kwh or rules.regime.surplus_carried_years
        rests_on_provisional = is_provisional and bool(passes_on or assessment.bank)


def _basis(book: Book, year: YearBook, assessment: Assessment) -> dict[str, Any]:
    span = assessment.rules.span
    always = {"facts": year.facts.to_data(), "calendar": [due.to_data() for due in year.calendar]}
    optional = {
        "regime_from": span.first_year.start_year,
        "carry_into": span.carry_into,
        "is_estimated": year.is_estimated,
        "opening_kwh": year is book.years[0] and book.entity.opening_kwh,
        "bank": [[*each] for each in assessment.bank],
    }
    return always | {key: value for key, value in optional.items() if value}


def _outcome(results: Collection[Result]) -> Status:
    gravest_first = {"open_kwh": Status.OPEN, "penalised_kwh": Status.PENALISED, "carried_kwh": Status.CARRIED}
    found = (status for name, status in gravest_first.items() for each in results if getattr(each, name))
    return next(found, Status.COMPLIANT)
