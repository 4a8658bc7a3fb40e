"""What differs between the two databases when requests run at once."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from functools import partial
from itertools import islice
from typing import TypeVar
from zlib import crc32

from django.db import connection, connections, transaction

T = TypeVar("T")


def hold(name: str, *, shared: bool = False) -> None:
    """Lock something that is not one row, until the transaction ends. On SQLite, transactions take turns anyway."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock is held by a transaction. Start one first.")
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT pg_advisory_xact_lock{'_shared' if shared else ''}(%s)", [crc32(name.encode())])


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the whole database as it is at one moment, without keeping anyone waiting."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    else:
        connection.cursor().execute("BEGIN DEFERRED")  # Django's own would take the write lock
        try:
            yield
        finally:
            connection.cursor().execute("ROLLBACK")


@contextmanager
def impatient(milliseconds: int) -> Iterator[None]:
    """For a write that is not worth a long wait. On SQLite, any transaction keeps every other writer waiting."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute(f"PRAGMA busy_timeout = {milliseconds:d}")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual:d}")


def one_ahead(items: Iterator[T]) -> Iterator[T]:
    """On PostgreSQL, another connection reads and makes the next item while the caller waits for its writes."""
    if connection.vendor != "postgresql" or connection.in_atomic_block:
        yield from items
        return
    with ThreadPoolExecutor(1) as reader:
        make = partial(copy_context().run, lambda: list(islice(items, 1)))
        try:
            coming = reader.submit(make)
            while found := coming.result():
                coming = reader.submit(make)
                yield found[0]
        finally:
            reader.submit(connections.close_all)
