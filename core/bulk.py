"""Adding very many rows of plain values, several times faster than `bulk_create`."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.models import CharField, ForeignKey, IntegerField, Model


def prepared(model: type[Model], columns: Sequence[str], rows: Iterable[list[Any]]) -> Iterator[list[Any]]:
    """Turns dates, years and JSON into what the database takes. Numbers and text need nothing."""
    fields = enumerate(map(model._meta.get_field, columns))
    special: Any = [(at, field) for at, field in fields if not isinstance(field, IntegerField | CharField | ForeignKey)]
    database = connections[DEFAULT_DB_ALIAS]
    for row in rows:
        for at, field in special:
            row[at] = field.get_db_prep_save(row[at], database)
        yield row


def insert(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    quoted = connection.ops.quote_name
    target = f"{quoted(model._meta.db_table)} ({', '.join(map(quoted, columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", list(rows))
