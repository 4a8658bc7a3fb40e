"""Going over the chain and the sealed tables."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from hashlib import sha256
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import Model

from core.audit.coverage import covered_models
from core.audit.hashing import EVENT_COLUMNS
from core.audit.models import Event
from core.audit.rows import as_held, from_json, hasher_of, to_json
from core.audit.runs import Expected
from core.audit.seals import seals_in

ACCEPTED = "records.accepted"
_EVENTS_AT_A_TIME = 500  # one can hold the seals of thousands of rows


def raw_events(columns: str, where: str = "") -> Iterator[tuple[Any, ...]]:
    """The key and these columns, in order, several times faster than as models."""
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT id, {columns} FROM {Event._meta.db_table} {where} ORDER BY id")
        while rows := cursor.fetchmany(_EVENTS_AT_A_TIME):
            yield from rows


def chain() -> Iterator[tuple[int, str, bool]]:
    """Each event's key and digest, and whether that follows from its content and the digest before it."""
    previous = ""
    columns = (as_held(each, is_moment=each == "at") for each in ("digest", *EVENT_COLUMNS))
    for key, digest, *values in raw_events(", ".join(columns)):
        said = dict(zip(EVENT_COLUMNS, values, strict=False))
        try:
            at = said["at"] if isinstance(said["at"], datetime) else datetime.fromisoformat(said["at"])
            said["at"] = f"{at.isoformat(timespec='microseconds')}+00:00"
            said["details"], said["seals"] = from_json(said["details"]), from_json(said["seals"])
        except (AttributeError, TypeError, ValueError):
            said = {}
        yield key, digest, digest == sha256(to_json([previous, said]).encode()).hexdigest()
        previous = digest


class Broken(NamedTuple):
    """`mend` is the seal that would make the row as it stands the one that is expected, or 0 if none can."""

    model: type[Model]
    key: int
    what: str
    mend: int

    @property
    def address(self) -> str:
        return f"{self.model._meta.label_lower}:{self.key}"

    def __str__(self) -> str:
        if self.what == "has been removed":
            return f"The record {self.address} has been removed."
        return f"{str(self.model._meta.verbose_name).capitalize()} {self.key} ({self.address}) {self.what}."


def _event_seals() -> Iterator[tuple[str, Any]]:
    for _, seals in raw_events("seals", "WHERE seals <> '{}'"):
        try:
            yield from from_json(seals).items()
        except (AttributeError, TypeError, ValueError):
            continue  # the chain shows that this event was altered


def broken_seals() -> Iterator[Broken]:
    """A row that has a seal of the first format must hold to that too, and so can be given twice."""
    expected: dict[str, Expected] = defaultdict(Expected)
    first: dict[str, dict[int, bytes]] = defaultdict(dict)
    for name, seal in _event_seals():
        label, _, key = name.partition(":")
        try:
            if key:
                first[label].setdefault(int(key), bytes.fromhex(seal)[:16])  # the earliest stands
            else:
                expected[label].add(seal)
        except (TypeError, ValueError):
            continue
    for model in covered_models():
        label = model._meta.label_lower
        yield from _broken_in(model, expected.pop(label, Expected()), first.pop(label, {}))


def _broken_in(model: type[Model], expected: Expected, first: dict[int, bytes]) -> Iterator[Broken]:
    for key, found in hasher_of(model).every():
        if (wanted := expected.take(key)) != found:
            yield Broken(model, key, "has been altered" if wanted else "was added with no event", wanted ^ found)
    for key, wanted in expected.left():
        yield Broken(model, key, "has been removed", wanted)
    for name, seal in seals_in(model._default_manager.filter(pk__lte=max(first))) if first else ():
        key = int(name.partition(":")[2])
        if first.pop(key, None) not in (None, bytes.fromhex(seal)[:16]):
            yield Broken(model, key, "has been altered", 0)
    yield from (Broken(model, key, "has been removed", 0) for key in first)
