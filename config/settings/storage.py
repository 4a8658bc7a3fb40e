"""Where an installation keeps its data."""

import json
import os
import secrets
from pathlib import Path
from typing import Any

import dj_database_url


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
