import json
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from hashlib import file_digest
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from core import bulk
from core.backups.encryption import decrypt, is_encrypted
from core.backups.format import MANIFEST, Manifest, member_for, reader_for, tables_in
from core.backups.releases import are_known, of_kept_apps
from core.errors import InputError
from core.schemas import parse

_BATCH = 500


@contextmanager
def opened(path: Path, identity: Path | None = None) -> Iterator[tuple[ZipFile, Manifest]]:
    """Every part is checked before anything is changed."""
    with ExitStack() as files:
        try:
            archive = files.enter_context(ZipFile(files.enter_context(_plain(path, identity))))
            manifest = _checked(archive)
        except OSError as error:
            raise InputError.at(str(path), f"Cannot be read: {error.strerror}.") from None
        except (BadZipFile, KeyError, ValueError, EOFError, RuntimeError, zlib.error):
            message = "This is not a Niyamak backup, or it is damaged. Use another copy."
            raise InputError.at(str(path), message) from None
        yield archive, manifest


@contextmanager
def _plain(path: Path, identity: Path | None) -> Iterator[IO[bytes]]:
    with path.open("rb") as file:
        if not is_encrypted(file):
            yield file
            return
        if not identity:
            advice = "Add --identity FILE, naming the file that holds its secret key."
            raise InputError.at(str(path), f"This backup is encrypted. {advice}")
        # A zip is read out of order, so it needs a file. This one has no name, and goes even if we are killed.
        with TemporaryFile(dir=settings.HOME, buffering=0) as plain:
            try:
                decrypt(file, plain, identity)
            except OSError as error:
                advice = f"It needs as much free space in {settings.HOME} as its own size."
                raise InputError.at(str(path), f"Cannot be decrypted: {error.strerror}. {advice}") from None
            yield plain


def _checked(archive: ZipFile) -> Manifest:
    said = json.loads(archive.read(MANIFEST))
    if said["format"] != 1 or not are_known(said["migrations"]):
        raise InputError.at("", f"This backup is from a later release, {said['version']}. Upgrade Niyamak first.")
    manifest = parse(Manifest, said)
    if manifest.demonstration != settings.DEMONSTRATION:
        kind, advice = ("the demonstration", "Add") if manifest.demonstration else ("a real installation", "Leave out")
        raise InputError.at("", f"This is a backup of {kind}, and can be restored only as that. {advice} --demo.")
    for name in {*manifest.sha256, *map(member_for, manifest.columns)}:
        with archive.open(name) as member:
            if file_digest(member, "sha256").hexdigest() != manifest.sha256[name] or ".." in name.split("/"):  # type: ignore[call-overload]
                raise ValueError(name)
    return manifest


def restore(archive: ZipFile, manifest: Manifest) -> None:
    """It replaces every table, in one transaction. The caller then migrates."""
    for name in manifest.sha256:
        if name.startswith("uploads/"):
            path = name.removeprefix("uploads/")
            if default_storage.get_available_name(path) != path:  # an object store replaces a file in one step
                default_storage.delete(path)
            with archive.open(name) as member:
                default_storage.save(path, File(member))
    with connection.constraint_checks_disabled(), transaction.atomic():
        _drop_own_tables()
        executor = MigrationExecutor(connection)
        latest = dict(of_kept_apps(manifest.migrations))
        tables = tables_in(executor.migrate(list(latest.items())).apps)
        if connection.vendor == "postgresql":
            # Adding a column makes its key immediate for the rest of the transaction, and tables load in any order.
            connection.cursor().execute("SET CONSTRAINTS ALL DEFERRED")
        for label, columns in manifest.columns.items():
            with archive.open(member_for(label)) as lines:
                _load(tables[label], columns, lines)
        connection.check_constraints()
        with connection.cursor() as cursor:
            for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                cursor.execute(statement)


def _drop_own_tables() -> None:
    own = {*connection.introspection.django_table_names(), "django_migrations"}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in own.intersection(connection.introspection.table_names()):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _load(model: Any, columns: list[str], lines: Any) -> None:
    readers = [reader_for(model._meta.get_field(name)) for name in columns]
    rows = (
        [None if value is None else read(value) for read, value in zip(readers, json.loads(line), strict=True)]
        for line in lines
    )
    while batch := list(islice(rows, _BATCH)):
        bulk.insert(model, columns, bulk.prepared(model, columns, batch))
