"""Testing what the database itself enforces."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Barrier

import pytest
from django.db import IntegrityError, connection, transaction


def assert_frozen(model):
    """Direct SQL can neither change nor remove the rows of this table."""
    table, before = model._meta.db_table, list(model.objects.values())
    assert before
    wholesale = (
        f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}"
        if connection.vendor == "sqlite"
        else f"TRUNCATE {table} CASCADE"
    )
    connection.check_constraints()  # PostgreSQL would otherwise refuse TRUNCATE for another reason
    for statement in (f"UPDATE {table} SET id = id", f"DELETE FROM {table}", wholesale):
        with pytest.raises(IntegrityError, match="frozen"), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)
    assert list(model.objects.values()) == before


@contextmanager
def thawed():
    """Lift the triggers that freeze records, as only someone who owns the database could."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            triggers = cursor.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
            before, after = [f"DROP TRIGGER {name}" for name, _ in triggers], [sql for _, sql in triggers]
        else:
            cursor.execute("SELECT DISTINCT tgrelid::regclass::text FROM pg_trigger WHERE NOT tgisinternal")
            tables = [table for (table,) in cursor.fetchall()]
            before, after = (
                [f"ALTER TABLE {table} {verb} TRIGGER USER" for table in tables] for verb in ("DISABLE", "ENABLE")
            )
        for statement in before:
            cursor.execute(statement)
        yield
        for statement in after:
            cursor.execute(statement)


def at_once(*jobs):
    """Run each job in its own thread and connection, all released together. A job that raises gives its error."""
    start = Barrier(len(jobs))

    def run(job):
        try:
            start.wait()
            return job()
        except Exception as error:
            return error
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def wait_until_in_the_way():
    """Until another connection to PostgreSQL waits for a lock that this one holds."""
    with connection.cursor() as cursor:
        for _ in range(3000):
            cursor.execute("SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))")
            if cursor.rowcount:
                return
            cursor.execute("SELECT pg_sleep(0.01)")
    raise AssertionError("Nothing came to wait.")
