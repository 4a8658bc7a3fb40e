"""Keeping stored positions in step with the facts, and publishing them."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from hashlib import blake2b
from typing import Any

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
from rpo.engine.assessment import FIGURES, Assessment, Result, figures_of, total
from rpo.engine.calendar import Stage
from rpo.engine.law import Law
from rpo.models import CategoryPosition, Entity, Position, Publication
from rpo.models.positions import Status
from rpo.selectors.books import Book, Books, YearBook
from rpo.selectors.law import adoptions, years_of
from rpo.selectors.positions import positions, with_working

BATCH = 200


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


def _digest(columns: Mapping[str, Any], categories: Mapping[str, Result]) -> str:
    # Keys are sorted, since the two databases give JSON back in different orders.
    said = json.dumps([columns, list(map(figures_of, categories.values()))], sort_keys=True, default=str)
    return blake2b(said.encode(), digest_size=16).hexdigest()


def stale_positions() -> Iterator[Position]:
    """Stored positions that are not what the facts now give. There should be none."""
    adopted = adoptions()
    law, regimes = Law([each.span for each in adopted]), {each.first_year: each.regime_id for each in adopted}
    for batch in batches(Entity.objects.all()):
        derived = {
            (each["entity_id"], each["year"]): (each, results)
            for book in Books(law, batch)
            for each, results in _positions(book, regimes)
        }
        for stored in with_working(positions().filter(entity__in=batch)):
            columns, results = derived.get((stored.entity_id, stored.year), ({"id": None}, {}))
            kept = {each.category: figures_of(each) for each in stored.categories.all()}
            if any(getattr(stored, name) != value for name, value in columns.items()) or kept != {
                key: figures_of(each) for key, each in results.items()
            }:
                yield stored


def _store(books: Books, regimes: Mapping[FinancialYear, int]) -> int:
    stale = dict(positions().filter(entity__in=books.entities).order_by().values_list("digest", "pk"))
    fresh, moment = list[tuple[dict[str, Any], Mapping[str, Result]]](), now()
    for book in books:
        for columns, categories in _positions(book, regimes):
            digest = _digest(columns, categories)
            if stale.pop(digest, None) is None:
                fresh.append((columns | {"digest": digest}, categories))
    if stale:
        Position.objects.filter(pk__in=stale.values()).update(replaced_at=moment)
        CategoryPosition.objects.filter(position__in=stale.values()).update(replaced_at=moment)
    if fresh:
        # Rows of one year then lie together on disk, and summing the State reads far fewer pages.
        _insert(sorted(fresh, key=lambda each: each[0]["year"].start_year), moment)
    return max(len(fresh), len(stale))


def _insert(fresh: Sequence[tuple[dict[str, Any], Mapping[str, Result]]], moment: datetime) -> None:
    before = Position.objects.aggregate(last=Max("pk"))["last"] or 0
    names = [*fresh[0][0], "assessed_at"]
    rows = bulk.prepared(Position, names, ([*columns.values(), moment] for columns, _ in fresh))
    bulk.insert(Position, names, rows)
    keys = dict(Position.objects.filter(pk__gt=before).order_by().values_list("digest", "pk"))
    at = connection.ops.adapt_datetimefield_value(moment)
    categories = (
        (keys[columns["digest"]], columns["year"].start_year, at, key, *figures_of(result))
        for columns, results in fresh
        for key, result in results.items()
    )
    bulk.insert(CategoryPosition, ["position_id", "year", "assessed_at", "category", *FIGURES], categories)


def _positions(
    book: Book, regimes: Mapping[FinancialYear, int]
) -> Iterator[tuple[dict[str, Any], Mapping[str, Result]]]:
    rests_on_provisional = False
    for year, assessment in zip(book.years, book.assessments, strict=True):
        whole, span = total(assessment.categories.values()), assessment.rules.span
        is_provisional = rests_on_provisional or any(due.stage != Stage.VERIFIED for due in year.calendar)
        columns = {
            "entity_id": book.entity.pk,
            "year": year.facts.year,
            "regime_id": regimes[span.first_year],
            "kind": book.entity.kind,
            "basis": _basis(book, year, assessment),
            "consumption_kwh": year.facts.consumption_kwh,
            "outcome": (Status.PROVISIONAL if is_provisional else _outcome(whole)).value,
            "next_due_on": min((due.due_on for due in year.calendar if due.is_missing), default=None),
        }
        yield columns | dict(zip(FIGURES, figures_of(whole), strict=True)), assessment.categories
        rests_on_provisional = is_provisional and (assessment.rules.carries_by_itself or bool(year.facts.consented_kwh))


def _basis(book: Book, year: YearBook, assessment: Assessment) -> dict[str, Any]:
    span = assessment.rules.span
    always = {"facts": year.facts.to_data(), "calendar": [due.to_data() for due in year.calendar]}
    optional = {
        "regime_from": span.first_year.start_year,
        "carry_into": span.carry_into,
        "is_estimated": year.is_estimated,
        "opening_kwh": year is book.years[0] and book.entity.opening_kwh,
    }
    return always | {key: value for key, value in optional.items() if value}


def _outcome(whole: Result) -> Status:
    if whole.open_kwh:
        return Status.OPEN
    return Status.PENALISED if whole.penalised_kwh else Status.CARRIED if whole.carried_kwh else Status.COMPLIANT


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
