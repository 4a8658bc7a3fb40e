"""A backup is a zip: manifest.json, a file of JSON lines for each table, and the uploads."""

from base64 import b64decode, b64encode
from collections.abc import Callable
from datetime import date
from typing import Any, Literal

from django.apps.registry import Apps
from django.db import models

from core.schemas import Schema

MANIFEST = "manifest.json"
# What is made afresh, or is of use only to a running server.
LEFT_OUT = {"auth", "axes", "contenttypes", "jobs", "limits", "sessions"}


class Manifest(Schema):
    """`migrations` lets a later release rebuild these very tables, load them, and then bring them up to date."""

    format: Literal[1]
    version: str
    made_at: str
    demonstration: bool
    migrations: list[tuple[str, str]]
    columns: dict[str, list[str]]
    sha256: dict[str, str]


def tables_in(apps: Apps) -> dict[str, type[models.Model]]:
    every = apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in every if model._meta.app_label not in LEFT_OUT}


def member_for(label: str) -> str:
    return f"tables/{label}.jsonl"


def to_json(value: Any) -> str:
    """For what JSON has no form of."""
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else str(value)


def reader_for(field: Any) -> Callable[[Any], Any]:
    if isinstance(field, models.BinaryField):
        return b64decode
    return (lambda value: value) if isinstance(field, models.JSONField) else field.to_python
