"""Hashes that come out the same on either database, and that an outsider can recompute."""

import json
from datetime import UTC, datetime
from decimal import Decimal
from hashlib import sha256
from typing import Any


def canonical(value: Any) -> Any:
    """Plain JSON. A whole float becomes an integer, as PostgreSQL may make it."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, dict):
        return {key: canonical(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [canonical(each) for each in value]
    if isinstance(value, float):
        return int(Decimal(repr(value))) if value.is_integer() else value
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="microseconds")
    return sha256(value).hexdigest() if isinstance(value, bytes | memoryview) else str(value)


def hashed(value: Any) -> str:
    return sha256(json.dumps(value, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


# Stored trails depend on these names, so none may be added or removed.
EVENT_COLUMNS = ("at", "actor_id", "actor_name", "action", "summary", "subject_type", "subject_id", "details", "seals")


def content_of(event: Any) -> dict[str, Any]:
    return {name: canonical(getattr(event, name)) for name in EVENT_COLUMNS}


def digest_of(event: Any, previous: str) -> str:
    return hashed([previous, content_of(event)])
