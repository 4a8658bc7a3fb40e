"""The hash of a stored row, the same on either database.

It is the first 16 bytes of the SHA-256 of the row as JSON, with sorted keys, no spaces and ASCII escapes. A null or an
empty text is left out, so that a later release can add a column. A row that does not exist has the hash 0.
"""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, datetime
from functools import cache, lru_cache
from hashlib import sha256
from typing import Any

from django.db import connection
from django.db.models import Model

from core.audit.coverage import APART, UNSEALED_COLUMNS
from core.audit.hashing import canonical

_KEYS_AT_A_TIME = 900

to_json = json.JSONEncoder(sort_keys=True, separators=(",", ":"), check_circular=False, default=repr).encode
from_json = json.JSONDecoder(parse_float=lambda text: canonical(float(text))).decode


def as_stored(moment: datetime) -> str:
    """As SQLite holds it, in UTC."""
    return str(moment.astimezone(UTC).replace(tzinfo=None))


def as_held(column: str, *, is_moment: bool = False) -> str:
    """SQL that gives a column's value with no conversion by Django."""
    name = connection.ops.quote_name(column)
    return f"+{name}" if connection.vendor == "sqlite" else f"{name} AT TIME ZONE 'UTC'" if is_moment else name


def hash_of(said: Any) -> int:
    return int.from_bytes(sha256(to_json(said).encode()).digest()[:16])


@lru_cache(maxsize=256)
def apart(value: str | None) -> int:
    return 0 if value is None else hash_of({APART: value})


def _json(text: Any) -> Any:
    try:
        return [from_json(str(text))]
    except ValueError:
        return text


_READERS: dict[str, Callable[[Any], Any]] = {
    "BinaryField": lambda value: sha256(value).hexdigest() if isinstance(value, bytes | memoryview) else [value],
    "BooleanField": lambda value: int(value) if isinstance(value, bool) else value,
    "DateField": str,
    "DateTimeField": str,
    "FloatField": canonical,
    "JSONField": _json,
}


class RowHasher:
    """Values are taken as the database holds them, since Django would read some that differ as the same."""

    def __init__(self, model: type[Model]) -> None:
        self.label, self._table = model._meta.label_lower, model._meta.db_table
        unsealed = UNSEALED_COLUMNS.get(self.label, ())
        fields: list[Any] = [each for each in model._meta.concrete_fields if each.name not in unsealed]
        self.columns = [each.column for each in fields]
        self._moments = {each.column for each in fields if each.get_internal_type() == "DateTimeField"}
        # None of these is text, but SQLite would take an empty one there, and queries tell that from null.
        self._nullable = {each.column for each in fields if each.null}
        self._key = next(at for at, each in enumerate(fields) if each.primary_key)
        self._readers = [(each.column, read) for each in fields if (read := _READERS.get(each.get_internal_type()))]

    def hash(self, row: Iterable[tuple[str, Any]]) -> int:
        said = {name: value for name, value in row if value is not None and (value != "" or name in self._nullable)}
        for name, read in self._readers:
            if name in said:
                said[name] = read(said[name])
        return apart(said.pop(APART, None)) ^ hash_of(said)

    def hash_all(self, names: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[int]:
        """As `hash` gives them, but by column, which is several times quicker.

        The rows are not replaced, and hold no decimal number. Any JSON in them is written by `to_json`.
        """
        template, columns, readers = "", list[Sequence[Any]](), dict(self._readers)
        for name, values in sorted(zip(names, zip(*rows, strict=True), strict=True)):
            if set(map(type, values)) == {int}:
                template += f',"{name}":%d'
                columns.append(values)
                continue
            present, is_json = set(values) - {None, ""}, readers.get(name) is _json
            written = {value: f',"{name}":{f"[{value}]" if is_json else to_json(value)}' for value in present}
            template += "%s"
            columns.append([written.get(value, "") for value in values])
        texts = (f"{{{(template % row)[1:]}}}" for row in zip(*columns, strict=True))
        return [int.from_bytes(sha256(text.encode()).digest()[:16]) for text in texts]

    def stored(self, keys: Sequence[int], *, lock: bool = False) -> Iterator[tuple[int, int]]:
        """The key and hash of each of these rows that exists."""
        ending = " FOR NO KEY UPDATE" if lock and connection.vendor == "postgresql" else ""
        for start in range(0, len(keys), _KEYS_AT_A_TIME):
            some = keys[start : start + _KEYS_AT_A_TIME]
            yield from self._read(f"IN ({', '.join(['%s'] * len(some))})", some, ending)

    def every(self, at_a_time: int = 2000) -> Iterator[tuple[int, int]]:
        """In the order of their keys."""
        size, last = 20 if "content" in self.columns or "document" in self.columns else at_a_time, list[int]()
        while found := list(self._read("> %s" if last else "IS NOT NULL", last, f" LIMIT {size}")):
            yield from found
            last = [found[-1][0]]

    def _read(self, test: str, values: Sequence[int], ending: str) -> Iterator[tuple[int, int]]:
        quoted = connection.ops.quote_name
        names = ", ".join(as_held(each, is_moment=each in self._moments) for each in self.columns)
        key = quoted(self.columns[self._key])
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT {names} FROM {quoted(self._table)} WHERE {key} {test} ORDER BY {key}{ending}", values
            )
            rows = cursor.fetchall()
        return ((row[self._key], self.hash(zip(self.columns, row, strict=False))) for row in rows)


@cache
def hasher_of(model: type[Model]) -> RowHasher:
    return RowHasher(model)
