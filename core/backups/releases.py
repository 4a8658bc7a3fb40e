"""Which release wrote a database or a backup, judged by its migrations."""

from collections.abc import Iterable, Sequence

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from core.backups.format import LEFT_OUT
from core.errors import InputError


def of_kept_apps(migrations: Iterable[Sequence[str]]) -> list[tuple[str, str]]:
    return sorted((app, name) for app, name in migrations if app not in LEFT_OUT)


def are_known(migrations: Iterable[Sequence[str]]) -> bool:
    on_disk = MigrationLoader(None).disk_migrations
    squashed = (key for migration in on_disk.values() for key in migration.replaces)
    return {*on_disk, *squashed}.issuperset(of_kept_apps(migrations))


def require_known_database() -> None:
    """An earlier release would not see a later one's tables, so its backup would not be whole."""
    if not are_known(MigrationRecorder(connection).applied_migrations()):
        advice = "Install that release again, or restore a backup into an empty database."
        raise InputError.at("", f"A later release has upgraded this database. {advice}")


def is_behind() -> bool:
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    return any(migration.app_label not in LEFT_OUT for migration, _ in plan)


def require_up_to_date() -> None:
    """A change that was sealed before the upgrade would leave every row of the first release unsealed for good."""
    if MigrationRecorder(connection).has_table() and is_behind():
        raise InputError.at("", "This database is of an earlier release. Run `niyamak upgrade` first.")
