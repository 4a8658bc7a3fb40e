"""Where an installation keeps its data."""

import json
import os
import re
import secrets
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from core.errors import InputError


def home() -> Path:
    return Path(os.environ.get("NIYAMAK_HOME") or "~/.niyamak").expanduser().resolve()


def prepared(folder: Path) -> Path:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SystemExit(
            f"Cannot use {folder}: {error.strerror}. Set NIYAMAK_HOME to a folder you can write."
        ) from None
    return folder


def kept_secret(path: Path, length: int) -> str:
    """A random secret, made on first use and readable by its owner alone."""
    if not path.exists():
        # Linking a finished file into place lets processes that start together agree on one secret.
        draft = path.with_name(f"{path.name}.{secrets.token_hex(8)}")
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(length))
        try:
            path.hardlink_to(draft)
        except FileExistsError:
            pass
        except OSError:  # a file system without links
            draft.replace(path)
        draft.unlink(missing_ok=True)
    return path.read_text().strip()


def backend(described: str) -> dict[str, Any]:
    try:
        chosen = json.loads(described)
        return {"BACKEND": chosen["BACKEND"], "OPTIONS": chosen.get("OPTIONS", {})}
    except (ValueError, KeyError, TypeError):
        raise SystemExit(
            'NIYAMAK_STORAGE is not understood. Write it like {"BACKEND": "...", "OPTIONS": {}}.'
        ) from None


def object_store(url: str) -> dict[str, Any]:
    """The keys are settings of their own, since a secret key often holds what an address cannot."""
    try:
        parts = urlsplit(url)
        bucket, _, folder = parts.path.strip("/").partition("/")
        is_plain = re.fullmatch(r"https?://[A-Za-z0-9.:\[\]-]+(/[\w-][\w.-]*)+/?", url, re.ASCII)
        if not is_plain or not parts.hostname or parts.port == 0:
            raise ValueError
    except ValueError:
        raise SystemExit(
            "NIYAMAK_S3_URL is not understood. Write it like https://store.example.org/bucket, with the keys in "
            "NIYAMAK_S3_ACCESS_KEY and NIYAMAK_S3_SECRET_KEY."
        ) from None
    access, secret, region, authority = (
        os.environ.get(f"NIYAMAK_S3_{name}", "").strip() for name in ("ACCESS_KEY", "SECRET_KEY", "REGION", "CA_FILE")
    )
    if not (access and secret):  # boto3 would go looking for some
        raise SystemExit("NIYAMAK_S3_URL needs the store's keys. Set NIYAMAK_S3_ACCESS_KEY and NIYAMAK_S3_SECRET_KEY.")
    if not re.fullmatch(r"[A-Za-z0-9-]*", region):
        raise SystemExit("NIYAMAK_S3_REGION is not understood. Write it like ap-south-1, or leave it empty.")
    if authority and not Path(authority).is_file():
        raise SystemExit("NIYAMAK_S3_CA_FILE names no file. Give the full path of a PEM file, or leave it empty.")
    place = {"endpoint_url": f"{parts.scheme}://{parts.netloc}", "bucket_name": bucket, "location": folder}
    account = {"access_key": access, "secret_key": secret, "region_name": region or "us-east-1"}
    return {
        "BACKEND": "core.uploads.object_store.ObjectStore",
        "OPTIONS": {**place, **account, "verify": authority or None},
    }


def uploads() -> dict[str, Any] | None:
    """None means the data folder."""
    url, described = os.environ.get("NIYAMAK_S3_URL", "").strip(), os.environ.get("NIYAMAK_STORAGE")
    if url and described:
        raise SystemExit("NIYAMAK_S3_URL and NIYAMAK_STORAGE both say where uploads go. Leave one of them empty.")
    if url:
        return object_store(url)
    return backend(described) if described else None


def backup_keys() -> list[str]:
    """Checked at every start, or a mistake would first show in the middle of an upgrade."""
    if keys := os.environ.get("NIYAMAK_BACKUP_KEYS", "").replace(",", " ").split():
        from core.backups.encryption import recipients

        try:
            recipients(keys, "NIYAMAK_BACKUP_KEYS")
        except InputError as error:
            raise SystemExit(str(error)) from None
    return keys


def database(folder: Path, url: str = "") -> dict[str, Any]:
    """The database that `url` names, or SQLite in `folder`."""
    chosen: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "niyamak.sqlite3"}
    if url:
        try:
            chosen = dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
        except ValueError:
            raise SystemExit(
                "DATABASE_URL is not understood. Write it like postgres://user:password@host/name."
            ) from None
    if chosen["ENGINE"].endswith("sqlite3"):
        # IMMEDIATE takes the write lock as a transaction starts, which is SQLite's stand-in for row locks.
        chosen["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
    elif chosen["ENGINE"].endswith("postgresql"):
        chosen["OPTIONS"] = {"connect_timeout": 5, **chosen.get("OPTIONS", {})}
    else:
        raise SystemExit("DATABASE_URL must name a PostgreSQL or SQLite database.")
    return chosen
