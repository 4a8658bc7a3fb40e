import json
from collections.abc import Iterable, Iterator
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from core.backups.format import MANIFEST, Manifest, member_for, tables_in, to_json
from core.backups.releases import require_known_database
from core.errors import InputError
from core.locks import snapshot
from core.years import now


def back_up(path: Path) -> list[str]:
    """It can run while people work. Gives the uploads that could not be found, and so are not in it."""
    require_known_database()
    if path.exists():
        raise InputError.at(str(path), "This file exists. Choose another name, so that no backup is overwritten.")
    unfinished = path.with_name(f"{path.name}.unfinished")
    try:
        unfinished.touch(mode=0o600)  # it holds password hashes and sign-in secrets
        with snapshot(), ZipFile(unfinished, "w", ZIP_DEFLATED) as archive:
            missing = _fill(archive)
        unfinished.replace(path)
    except OSError as error:
        raise InputError.at(str(path), f"Cannot be written: {error.strerror}.") from None
    finally:
        if unfinished.is_file():
            unfinished.unlink()
    return missing


def back_up_before(change: str) -> Path:
    path: Path = settings.HOME / f"before-{change}-{now():%Y%m%d-%H%M%S-%f}.zip"
    back_up(path)
    return path


def _fill(archive: ZipFile) -> list[str]:
    # The tables as the database has them, so that a new release can back up before it migrates.
    loader = MigrationLoader(connection)
    applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
    tables, sums = tables_in(loader.project_state(applied).apps), dict[str, str]()

    def write(name: str, pieces: Iterable[bytes]) -> None:
        digest = sha256()
        with archive.open(name, "w", force_zip64=True) as member:
            for piece in pieces:
                member.write(piece)
                digest.update(piece)
        sums[name] = digest.hexdigest()

    columns = {label: [field.attname for field in model._meta.concrete_fields] for label, model in tables.items()}
    for label, model in tables.items():
        write(member_for(label), _lines(model._default_manager.order_by("pk").values_list(*columns[label])))
    paths = set(tables["uploads.upload"]._default_manager.values_list("file", flat=True))
    missing = sorted(path for path in paths if not default_storage.exists(path))
    for path in sorted(paths.difference(missing)):
        with default_storage.open(path) as file:
            write(f"uploads/{path}", file.chunks())
    said = {"version": version("niyamak"), "made_at": now().isoformat(), "demonstration": settings.DEMONSTRATION}
    manifest = Manifest(format=1, migrations=applied, columns=columns, sha256=sums, **said)
    archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return missing


def _lines(rows: Any) -> Iterator[bytes]:
    return (json.dumps(row, default=to_json).encode() + b"\n" for row in rows.iterator(200))
