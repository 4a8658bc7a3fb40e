"""Keeping stored positions in step with the facts, and publishing them."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from hashlib import blake2b
from operator import attrgetter
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import Max, QuerySet

from core import bulk
from core.accounts.models import User
from core.accounts.roles import COMMISSION, Role
from core.audit.services import record
from core.errors import InputError
from core.locks import hold
from core.schemas import Schema, Year, parse
from core.years import FinancialYear, now
from rpo.engine.assessment import Assessment
from rpo.engine.calendar import Stage
from rpo.engine.figures import FIGURES, Result, figures_of
from rpo.engine.law import Law
from rpo.models import CategoryPosition, Entity, Position, Publication
from rpo.models.positions import Status
from rpo.selectors.books import Book, Books, YearBook
from rpo.selectors.law import adoptions, years_of
from rpo.selectors.positions import positions, with_working

BATCH = 200
# The figures that the first release stored, and the columns that have come since. The surplus leads those.
_FIRST = FIGURES[: FIGURES.index("surplus_kwh")]
_LATER = (*FIGURES[len(_FIRST) :], "excluded_kwh", "undecided_outside_kwh")
_first_figures, _later_figures = attrgetter(*_FIRST), attrgetter(*FIGURES[len(_FIRST) + 1 :])
# Keys are sorted, since the two databases give JSON back in different orders.
_as_json = json.JSONEncoder(sort_keys=True, default=str, check_circular=False).encode


def take_the_books() -> None:
    """One lock covers every change to returns, deposits and the fund. They are short, and cannot then deadlock."""
    hold("rpo")


@contextmanager
def changing_the_books() -> Iterator[None]:
    with transaction.atomic():
        take_the_books()
        yield


def batches(entities: QuerySet[Entity]) -> Iterator[list[Entity]]:
    last = 0
    while batch := list(entities.filter(pk__gt=last).select_related("organisation").order_by("pk")[:BATCH]):
        yield batch
        last = batch[-1].pk


def reassess(*entities: Entity) -> int:
    """They are read afresh, in case the register changed before the books were taken."""
    keys = [entity.pk for entity in entities]
    groups = (Entity.objects.filter(pk__in=keys[start : start + BATCH]) for start in range(0, len(keys), BATCH))
    return _reassess(list(group.select_related("organisation")) for group in groups)


def reassess_all() -> int:
    return _reassess(batches(Entity.objects.all()))


def _reassess(groups: Iterable[list[Entity]]) -> int:
    """Gives how many positions changed. One that comes out as before is left alone."""
    with changing_the_books():
        adopted = adoptions()
        law, regimes = Law([each.span for each in adopted]), {each.first_year: each.regime_id for each in adopted}
        return sum(_store(Books(law, batch), regimes) for batch in groups)


class Fresh(NamedTuple):
    """A position as the facts now give it. `later` holds the values of the `_LATER` columns."""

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


def stale_positions() -> Iterator[Position]:
    """Stored positions that are not what the facts now give. There should be none."""
    adopted = adoptions()
    law, regimes = Law([each.span for each in adopted]), {each.first_year: each.regime_id for each in adopted}
    for batch in batches(Entity.objects.all()):
        derived = {
            (each.columns["entity_id"], each.columns["year"]): each
            for book in Books(law, batch)
            for each in _positions(book, regimes)
        }
        for stored in with_working(positions().filter(entity__in=batch)):
            columns, later, results = derived.get((stored.entity_id, stored.year), Fresh({"id": None}, (), {}))
            columns |= zip(_LATER, later, strict=False)
            kept = {each.category: figures_of(each) for each in stored.categories.all()}
            if any(getattr(stored, name) != value for name, value in columns.items()) or kept != {
                key: figures_of(each) for key, each in results.items()
            }:
                yield stored


def _store(books: Books, regimes: Mapping[FinancialYear, int]) -> int:
    stale = dict(positions().filter(entity__in=books.entities).order_by().values_list("digest", "pk"))
    fresh, moment = list[tuple[str, Fresh]](), now()
    for book in books:
        for each in _positions(book, regimes):
            if stale.pop(digest := each.digest(), None) is None:
                fresh.append((digest, each))
    if stale:
        Position.objects.filter(pk__in=stale.values()).update(replaced_at=moment)
        CategoryPosition.objects.filter(position__in=stale.values()).update(replaced_at=moment)
    if fresh:
        # Rows of one year then lie together on disk, and summing the State reads far fewer pages.
        _insert(sorted(fresh, key=lambda each: each[1].columns["year"].start_year), moment)
    return max(len(fresh), len(stale))


def _insert(fresh: Sequence[tuple[str, Fresh]], moment: datetime) -> None:
    before = Position.objects.aggregate(last=Max("pk"))["last"] or 0
    names = [*fresh[0][1].columns, *_LATER, "digest", "assessed_at"]
    rows = ([*each.columns.values(), *each.later, digest, moment] for digest, each in fresh)
    bulk.insert(Position, names, bulk.prepared(Position, names, rows))
    keys = dict(Position.objects.filter(pk__gt=before).order_by().values_list("digest", "pk"))
    at = connection.ops.adapt_datetimefield_value(moment)
    categories = (
        (keys[digest], each.columns["year"].start_year, at, key, *figures_of(result))
        for digest, each in fresh
        for key, result in each.categories.items()
    )
    bulk.insert(CategoryPosition, ["position_id", "year", "assessed_at", "category", *FIGURES], categories)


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


def open_years() -> int:
    """Positions run a year ahead, so this has a whole year in which to be run."""
    years = years_of(Law([each.span for each in adoptions()]), with_coming=True)
    if len(years) < 2:
        return 0
    ahead = positions().filter(year=years[-1]).values("entity")
    behind = positions().filter(year__in=years[-3:-1]).exclude(entity__in=ahead).values("entity")
    return _reassess(batches(Entity.objects.filter(pk__in=behind, obligated_until=None)))


def reassess_on_request(actor: User) -> int:
    actor.require(Role.STAFF, Role.AGENCY)
    with changing_the_books():
        changed = reassess_all()
        record(actor, "rpo.reassessed", f"Re-assessed every entity, and {changed} positions changed")
    return changed


class YearOnly(Schema):
    year: Year


def publish(actor: User, entity: Entity, data: Mapping[str, Any]) -> Publication:
    actor.require(*COMMISSION)
    year = parse(YearOnly, data).year
    with changing_the_books():
        position = positions().filter(entity=entity, year=year).first()
        if position is None or not entity.is_licensee:
            raise InputError.at("year", "Only a distribution licensee's year of obligation can be published.")
        published, _ = Publication.objects.update_or_create(
            entity=entity, year=year, defaults={"position": position, "by": actor, "at": now()}
        )
        record(actor, "position.published", f"Published the position of {position}", entity, position=position.pk)
    return published


@transaction.atomic
def unpublish(actor: User, published: Publication) -> None:
    actor.require(*COMMISSION)
    record(actor, "position.unpublished", f"Took the position of {published} off the public page", published.entity)
    published.delete()
