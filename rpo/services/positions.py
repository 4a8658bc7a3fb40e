"""Keeping stored positions in step with the facts, and publishing them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple
from uuid import uuid4

from django.db import connection
from django.db.models import QuerySet

from core.accounts.models import User
from core.accounts.roles import COMMISSION, Role
from core.audit import changes
from core.audit.changes import audited
from core.audit.rows import as_stored, to_json
from core.audit.services import record
from core.errors import Conflict, InputError
from core.locks import one_ahead
from core.reports.workbook import Progress
from core.schemas import Schema, Year, parse
from core.years import now
from rpo.engine.figures import FIGURES, figures_of
from rpo.models import BookState, CategoryPosition, Entity, Position, Publication
from rpo.selectors.books import Books
from rpo.selectors.fresh import (
    BATCH,
    LATER,
    Assessor,
    Fresh,
    batch_of,
    batches,
    book_states,
    not_current,
    stored_digests,
    unlike_the_facts,
)
from rpo.selectors.law import adopted_law, adoptions, years_of
from rpo.selectors.positions import positions
from rpo.services.locks import Part, Shared, locked, take_the_books

__all__ = [
    "BATCH", "Fresh", "YearOnly", "batches", "changing_the_books", "open_years", "publish", "reassess", "reassess_all",
    "reassess_on_request", "stale_positions", "take_the_books", "unpublish",
]  # fmt: skip


class _Worked(NamedTuple):
    fingerprint: str
    positions: dict[str, Fresh]


def _worked(assessor: Assessor, books: Books, entities: Iterable[Entity]) -> dict[int, _Worked]:
    found = ((each, assessor.positions(books.book_of(each))) for each in entities)
    return {each.pk: _Worked(assessor.fingerprint(books, each, fresh), fresh) for each, fresh in found}


def reassess(*entities: Entity, are_new: bool = False) -> int:
    """Gives how many positions changed. Entities that this change has made need no lock: nobody else sees them."""
    if not (keys := sorted({entity.pk for entity in entities})):
        return 0
    with audited() if are_new else locked(*keys):
        assessor, changed = Assessor(adoptions()), 0
        for start in range(0, len(keys), BATCH):
            # They are read afresh, in case the register changed before the books were taken.
            batch = batch_of(keys[start : start + BATCH])
            changed += _store(_worked(assessor, Books(assessor.law, batch), batch))
    return changed


@contextmanager
def changing_the_books(*parts: Part) -> Iterator[None]:
    """An entity that is not yet current is re-assessed first, so that nothing is filed against a law that has gone."""
    with locked(*parts):
        if keys := [each.pk if isinstance(each, Entity) else each for each in parts if not isinstance(each, Shared)]:
            reassess(*not_current().filter(pk__in=keys))
        yield


def reassess_all(progress: Progress | None = None) -> int:
    return _reassess_in_turn(Entity.objects.all(), progress)


def catch_up(progress: Progress | None = None) -> int:
    """Re-assess the entities that are not current. What a killed run had done stays done."""
    return _reassess_in_turn(not_current(), progress)


class _Batch(NamedTuple):
    """`worked` is None if it could not be worked out whole."""

    entities: list[Entity]
    states: dict[int, tuple[bool, str]]
    worked: dict[int, _Worked] | None


def _reassess_in_turn(entities: QuerySet[Entity], progress: Progress | None) -> int:
    """Each batch is worked out with no lock held, and stored in a short change of its own."""
    count, done, changed, failures = entities.count(), 0, 0, list[InputError]()
    every = _worked_out(entities)
    for batch in one_ahead(every) if count > BATCH else every:
        if batch.worked:
            with locked(*batch.worked):
                # An entity that has filed meanwhile is re-assessed already. After a change of law, it is still marked.
                since = book_states(list(batch.worked))
                changed += _store(
                    {key: it for key, it in batch.worked.items() if since.get(key) == batch.states.get(key)}
                )
        for each in batch.entities if batch.worked is None else ():
            try:
                changed += reassess(each)
            except InputError as error:
                failures.append(error)
        done += len(batch.entities)
        if progress:
            progress(done / max(count, done))
    if failures:
        raise failures[0]
    return changed


def _keys_in_batches(entities: QuerySet[Entity]) -> Iterator[list[int]]:
    last = 0
    while keys := list(entities.filter(pk__gt=last).order_by("pk").values_list("pk", flat=True)[:BATCH]):
        yield keys
        last = keys[-1]


def _worked_out(entities: QuerySet[Entity]) -> Iterator[_Batch]:
    assessor = None
    for keys in _keys_in_batches(entities):
        states = book_states(keys)  # before the law and the facts, so that it shows any later change to them
        law = Assessor(adoptions())
        assessor = assessor if assessor and assessor.key == law.key else law  # which keeps what it has learnt
        batch = batch_of(keys)
        books, stored = Books(assessor.law, batch), stored_digests(keys)
        due = [it for it in batch if states.get(it.pk) != (True, assessor.fingerprint(books, it, stored[it.pk]))]
        try:
            worked = _worked(assessor, books, due)
        except InputError:  # a filing was half read, or one entity is at fault and must not hold back the rest
            worked = None
        yield _Batch(batch, states, worked)


def _store(worked: Mapping[int, _Worked]) -> int:
    stored, moment = stored_digests(list(worked)), now()
    stale = [pk for key, own in stored.items() for digest, pk in own.items() if digest not in worked[key].positions]
    fresh = [each for key, own in worked.items() for each in own.positions.items() if each[0] not in stored[key]]
    if stale:
        changes.replace(Position, "id", stale, moment)
        changes.replace(CategoryPosition, "position_id", stale, moment)
    if fresh:
        # Rows of one year then lie together on disk, and summing the State reads far fewer pages.
        _insert(sorted(fresh, key=lambda each: each[1].columns["year"].start_year), as_stored(moment))
    states = [BookState(entity_id=key, is_current=True, fingerprint=each.fingerprint) for key, each in worked.items()]
    BookState.objects.bulk_create(
        states, update_conflicts=True, unique_fields=["entity"], update_fields=["is_current", "fingerprint"]
    )
    return max(len(fresh), len(stale))


def _insert(fresh: Sequence[tuple[str, Fresh]], at: str) -> None:
    def as_held(columns: Mapping[str, Any]) -> Iterable[Any]:
        due_on = columns["next_due_on"]
        plain = {
            "year": columns["year"].start_year,
            "basis": to_json(columns["basis"]),
            "next_due_on": due_on and str(due_on),
        }
        return {**columns, **plain}.values()

    names = [*fresh[0][1].columns, *LATER, "digest", "assessed_at"]
    keys = changes.insert(
        Position, names, [(*as_held(each.columns), *each.later, digest, at) for digest, each in fresh]
    )
    categories = [
        (key, each.columns["year"].start_year, at, category, *figures_of(result))
        for key, (_, each) in zip(keys, fresh, strict=True)
        for category, result in each.categories.items()
    ]
    changes.insert(CategoryPosition, ["position_id", "year", "assessed_at", "category", *FIGURES], categories)


def mark_not_current(entities: QuerySet[Entity]) -> None:
    """`catch_up` then re-assesses them. Call it with their books held."""
    keys, values = entities.order_by().values("pk").query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {BookState._meta.db_table} (entity_id, is_current, fingerprint) "
            f"SELECT marked.*, %s, %s FROM ({keys}) marked WHERE true "
            "ON CONFLICT (entity_id) DO UPDATE "
            "SET is_current = excluded.is_current, fingerprint = excluded.fingerprint",
            [False, uuid4().hex, *values],
        )


def require_current(entities: QuerySet[Entity]) -> None:
    if count := entities.filter(book_state__is_current=False).count():
        whose = "An entity that this concerns is" if count == 1 else f"{count:,} entities that this concerns are"
        raise Conflict.at("", f"{whose} being re-assessed after a change of law. Try again when that has finished.")


def stale_positions() -> Iterator[Position]:
    """Stored positions that are not what the facts now give. There should be none, but for those that await it."""
    assessor = Assessor(adoptions())
    for batch in batches(Entity.objects.exclude(book_state__is_current=False)):
        if keys := unlike_the_facts(assessor, batch):
            yield from Position.objects.filter(pk__in=keys)


def open_years() -> int:
    """Positions run a year ahead, so this has a whole year in which to be run."""
    years = years_of(adopted_law(), with_coming=True)
    if len(years) < 2:
        return 0
    ahead = positions().filter(year=years[-1]).values("entity")
    behind = positions().filter(year__in=years[-3:-1]).exclude(entity__in=ahead).values("entity")
    return _reassess_in_turn(Entity.objects.filter(pk__in=behind, obligated_until=None), None)


def reassess_on_request(actor: User, progress: Progress | None = None) -> int:
    actor.require(Role.STAFF, Role.AGENCY)
    changed = reassess_all(progress)
    record(actor, "rpo.reassessed", f"Re-assessed every entity, and {changed} positions changed")
    return changed


class YearOnly(Schema):
    year: Year


def publish(actor: User, entity: Entity, data: Mapping[str, Any]) -> Publication:
    actor.require(*COMMISSION)
    year = parse(YearOnly, data).year
    with changing_the_books(entity):
        position = positions().filter(entity=entity, year=year).first()
        if position is None or not entity.is_licensee:
            raise InputError.at("year", "Only a distribution licensee's year of obligation can be published.")
        published, _ = Publication.objects.update_or_create(
            entity=entity, year=year, defaults={"position": position, "by": actor, "at": now()}
        )
        record(actor, "position.published", f"Published the position of {position}", entity, position=position.pk)
    return published


@audited()
def unpublish(actor: User, published: Publication) -> None:
    actor.require(*COMMISSION)
    record(actor, "position.unpublished", f"Took the position of {published} off the public page", published.entity)
    published.delete()
