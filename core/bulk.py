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


def next_keys(model: type[Model], count: int) -> list[int]:
    """Keys that no other row has had. On SQLite they must be used before the transaction ends."""
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            sequence = "(SELECT pg_get_serial_sequence(%s, 'id')::regclass)"
            cursor.execute(f"SELECT array(SELECT nextval({sequence}) FROM generate_series(1, %s))", [table, count])
            return list(cursor.fetchone()[0])
        cursor.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = %s", [table])
        (last,) = cursor.fetchone()
    return list(range(last + 1, last + count + 1))


def fill_in(model: type[Model], column: str, value: Any, by: str, among: Sequence[int]) -> list[int]:
    """Set a column where it is null and the column `by` has one of these values. Gives the keys of those rows."""
    table, column, by = map(connection.ops.quote_name, (model._meta.db_table, column, by))
    chosen = f"{by} IN ({', '.join(f'{each:d}' for each in among)}) AND {column} IS NULL"
    with connection.cursor() as cursor:
        cursor.execute(f"UPDATE {table} SET {column} = %s WHERE {chosen} RETURNING id", [value])
        return [key for (key,) in cursor.fetchall()]
