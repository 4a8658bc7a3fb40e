"""A lock on something that is not one row, held until the transaction ends."""

from zlib import crc32

from django.db import connection


def hold(name: str) -> None:
    """SQLite needs nothing here: its IMMEDIATE transactions already take turns."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock is held by a transaction. Start one first.")
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [crc32(name.encode())])
