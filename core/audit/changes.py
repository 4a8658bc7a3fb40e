"""A change: one transaction that ends by sealing the rows that it wrote, and adding its events to the chain.

Signals tell of each save and delete. `QuerySet.update` and `bulk_create` send none, so use `update` and `create`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, TypeVar

from django.contrib.auth import get_user_model
from django.db import connection, transaction
from django.db.models import Model, QuerySet, signals

from core import bulk
from core.audit.coverage import APART, UNSEALED_COLUMNS, covered_labels, covered_models
from core.audit.models import ChainHead, Event
from core.audit.rows import apart, as_stored, hasher_of
from core.audit.runs import packed

M = TypeVar("M", bound=Model)


@dataclass
class Change:
    events: list[Event] = field(default_factory=list)
    before: dict[type[Model], dict[int, int]] = field(default_factory=lambda: defaultdict(dict))
    known: list[tuple[type[Model], dict[int, int]]] = field(default_factory=list)  # seals that need no reading back
    locks: list[tuple[int, int]] = field(default_factory=list)

    def seals(self) -> dict[str, Any]:
        found: dict[type[Model], dict[int, int]] = defaultdict(dict)
        read_back = [(model, dict(hasher_of(model).stored(list(rows)))) for model, rows in self.before.items()]
        for model, seals in (*self.known, *self.before.items(), *read_back):
            own = found[model]
            own.update({key: seal ^ own.get(key, 0) for key, seal in seals.items()} if own else seals)
        return {model._meta.label_lower: runs for model, seals in found.items() if (runs := packed(seals))}


_current: ContextVar[Change | None] = ContextVar("change", default=None)


def current_change() -> Change:
    if (change := _current.get()) is None:
        raise RuntimeError("This needs a change. Start one with `audited`.")
    return change


def locks_held() -> list[tuple[int, int]]:
    """For a caller to keep its locks in order. It is empty again when the change ends."""
    return change.locks if (change := _current.get()) else []


@contextmanager
def audited() -> Iterator[None]:
    """Use it as `transaction.atomic`. The chain is locked as the outermost one ends, so it is always the last lock."""
    if (outer := _current.get()) is not None:
        lists: tuple[list[Any], ...] = (outer.events, outer.known, outer.locks)
        lengths = [len(each) for each in lists]
        try:
            with transaction.atomic():
                yield
        except BaseException:
            for each, length in zip(lists, lengths, strict=True):
                del each[length:]
            raise
        return
    with transaction.atomic():
        token = _current.set(change := Change())
        try:
            yield
        finally:
            _current.reset(token)
        if seals := change.seals():
            change.events = change.events or [Event(action="records.sealed", summary=_summary(seals))]
            change.events[-1].seals = seals
        if change.events:
            _append(change.events)


def _summary(seals: dict[str, Any]) -> str:
    names = {model._meta.label_lower: model._meta.verbose_name_plural for model in covered_models()}
    return f"Sealed changes to {', '.join(str(names[label]) for label in seals)}"


def _append(events: Sequence[Event]) -> None:
    if connection.vendor == "postgresql":
        # Checking a foreign key locks the row that it points to. Left to the commit, that would come after the chain.
        # The events are not stored yet, so their actors are locked by hand.
        people = get_user_model()._meta.db_table
        actors = ", ".join({f"{event.actor_id or 0:d}" for event in events})
        connection.cursor().execute(
            "SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED; "
            f"SELECT FROM {people} WHERE id IN ({actors}) FOR KEY SHARE"
        )
    head, _ = ChainHead.objects.select_for_update().get_or_create(id=1)
    digest = head.digest
    for event in events:
        event.digest = digest = event.digest_after(digest)
    Event.objects.bulk_create(events)
    ChainHead.objects.update(events=head.events + len(events), digest=digest)


def _note(model: type[Model], keys: Iterable[int], *, are_new: bool = False) -> None:
    """Outside a change nothing is sealed, so `verify` will name the rows."""
    if (change := _current.get()) is None or model._meta.label_lower not in covered_labels():
        return
    before = change.before[model]
    if unseen := [key for key in keys if key not in before]:
        before |= dict.fromkeys(unseen, 0)
        before.update(() if are_new else hasher_of(model).stored(unseen, lock=True))


def changing(rows: QuerySet[Any]) -> None:
    """Call it before these rows are changed in a way that sends no signal."""
    _note(rows.model, rows.order_by().values_list("pk", flat=True))


def update(rows: QuerySet[Any], /, **values: Any) -> int:
    changing(rows)
    return rows.update(**values)


def added(rows: Iterable[M]) -> list[M]:
    rows = list(rows)
    for model in {type(each) for each in rows}:
        _note(model, [each.pk for each in rows if type(each) is model], are_new=True)
    return rows


def create(rows: Sequence[M]) -> list[M]:
    """`bulk_create` for rows of one model."""
    return added(type(rows[0])._default_manager.bulk_create(rows, batch_size=1000)) if rows else []


def insert(model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[int]:
    """Add very many rows, and give their keys. Each column but the key is given, as SQLite would hold it."""
    keys, names = bulk.next_keys(model, len(rows)), ["id", *columns]
    whole = [(key, *row) for key, row in zip(keys, rows, strict=True)]
    bulk.insert(model, names, whole)
    current_change().known.append((model, dict(zip(keys, hasher_of(model).hash_all(names, whole), strict=True))))
    return keys


def replace(model: type[Model], column: str, among: Sequence[int], moment: datetime) -> None:
    """End the span of each row that is not replaced yet, and has one of these values in that column."""
    keys = bulk.fill_in(model, APART, as_stored(moment), column, among)
    current_change().known.append((model, dict.fromkeys(keys, apart(as_stored(moment)))))


def _before_saving(sender: type[Model], instance: Model, update_fields: Any = None, **_: Any) -> None:
    is_sealed = update_fields is None or update_fields - {*UNSEALED_COLUMNS.get(sender._meta.label_lower, ())}
    if instance.pk is not None and is_sealed:
        _note(sender, [instance.pk])


def _saved(sender: type[Model], instance: Model, created: bool, **_: Any) -> None:
    if created:
        _note(sender, [instance.pk], are_new=True)


def _links(through: Any, instance: Model) -> QuerySet[Any]:
    side = next(each.name for each in through._meta.concrete_fields if each.related_model is type(instance))
    links: QuerySet[Any] = through.objects.filter(**{side: instance})
    return links


def _before_deleting(sender: type[Model], instance: Model, **_: Any) -> None:
    _note(sender, [instance.pk])
    for each in sender._meta.many_to_many:
        changing(_links(each.remote_field.through, instance))


def _linking(sender: type[Model], instance: Model, action: str, **_: Any) -> None:
    if _current.get() and action in ("pre_add", "pre_remove", "pre_clear", "post_add"):
        _note(sender, _links(sender, instance).values_list("pk", flat=True), are_new=action == "post_add")


def watch_models() -> None:
    for model in covered_models():
        if model._meta.auto_created:
            signals.m2m_changed.connect(_linking, model)
        else:
            signals.pre_save.connect(_before_saving, model)
            signals.post_save.connect(_saved, model)
            signals.pre_delete.connect(_before_deleting, model)
