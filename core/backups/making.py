import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from core.backups.encryption import encrypt, recipients
from core.backups.format import MANIFEST, Manifest, member_for, tables_in, to_json
from core.backups.releases import require_known_database
from core.backups.zipping import Member, zipped
from core.errors import InputError
from core.locks import snapshot
from core.years import now


def standing_keys() -> Sequence[str]:
    """The public keys that every backup is encrypted to. Only a real installation has any."""
    return getattr(settings, "BACKUP_KEYS", ())


def back_up(path: Path, keys: Sequence[str] = ()) -> list[str]:
    """It can run while people work. Gives the uploads that could not be found, and so are not in it."""
    readers, missing = recipients(dict.fromkeys([*keys, *standing_keys()]), "--encrypt-to"), list[str]()
    require_known_database()
    if path.exists():
        raise InputError.at(str(path), "This file exists. Choose another name, so that no backup is overwritten.")
    unfinished = path.with_name(f"{path.name}.unfinished")
    try:
        unfinished.touch(mode=0o600)  # it holds password hashes and sign-in secrets
        with unfinished.open("wb") as file, snapshot(), closing(zipped(_members(missing))) as pieces:
            if readers:
                encrypt(pieces, file, readers)
            else:
                file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        unfinished.replace(path)
    except OSError as error:
        raise InputError.at(str(path), f"Cannot be written: {error.strerror}.") from None
    finally:
        if unfinished.is_file():
            unfinished.unlink()
    return missing


def back_up_before(change: str) -> Path:
    kind = "zip.age" if standing_keys() else "zip"
    path: Path = settings.HOME / f"before-{change}-{now():%Y%m%d-%H%M%S-%f}.{kind}"
    back_up(path)
    return path


def _members(missing: list[str]) -> Iterator[Member]:
    # The tables as the database has them, so that a new release can back up before it migrates.
    loader = MigrationLoader(connection)
    applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
    tables, sums = tables_in(loader.project_state(applied).apps), dict[str, str]()

    def summed(name: str, pieces: Iterable[bytes]) -> Iterator[bytes]:
        digest = sha256()
        for piece in pieces:
            digest.update(piece)
            yield piece
        sums[name] = digest.hexdigest()

    columns = {label: [field.attname for field in model._meta.concrete_fields] for label, model in tables.items()}
    for label, model in tables.items():
        name, rows = member_for(label), model._default_manager.order_by("pk").values_list(*columns[label])
        yield name, summed(name, _lines(rows))
    paths = set(tables["uploads.upload"]._default_manager.values_list("file", flat=True))
    missing += sorted(path for path in paths if not default_storage.exists(path))
    for path in sorted(paths.difference(missing)):
        with default_storage.open(path) as file:
            yield f"uploads/{path}", summed(f"uploads/{path}", file.chunks())
    said = {"version": version("niyamak"), "made_at": now().isoformat(), "demonstration": settings.DEMONSTRATION}
    manifest = Manifest(format=1, migrations=applied, columns=columns, sha256=sums, **said)
    yield MANIFEST, [manifest.model_dump_json(indent=1).encode()]


def _lines(rows: Any) -> Iterator[bytes]:
    return (json.dumps(row, default=to_json).encode() + b"\n" for row in rows.iterator(200))
