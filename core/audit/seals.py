"""The first format of seal: the hash of a frozen record, kept in the event that made it. They are now only checked."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from django.apps import apps
from django.db.models import Model, QuerySet

from core.audit.hashing import canonical, hashed
from core.constraints import AppendOnly

_BATCH = 500


def is_frozen(model: type[Model]) -> bool:
    return any(isinstance(constraint, AppendOnly) for constraint in model._meta.constraints)


def sealed_models() -> list[type[Model]]:
    """Events are frozen too, but their own chain covers them."""
    return [model for model in apps.get_models() if is_frozen(model) and model._meta.app_label != "audit"]


def seals_in(rows: QuerySet[Any]) -> Iterator[tuple[str, str]]:
    """Whatever is empty is left out, so this takes 0 and null for the same."""
    label = rows.model._meta.label_lower
    for row in rows.order_by().values().iterator(100):
        yield f"{label}:{row['id']}", hashed(canonical({name: value for name, value in row.items() if value}))


def seals_of(records: Iterable[Model]) -> dict[str, str]:
    """They are read back, so that what is hashed is what was stored."""
    keys, seals = defaultdict(list), dict[str, str]()
    for each in records:
        keys[type(each)].append(each.pk)
    for model, own in keys.items():
        for start in range(0, len(own), _BATCH):
            seals.update(seals_in(model._default_manager.filter(pk__in=own[start : start + _BATCH])))
    return seals


def frozen_dependants(record: Model) -> Iterator[Model]:
    """The frozen records of other tables that point at this one."""
    for model in sealed_models():
        for field in model._meta.concrete_fields:
            if field.related_model is type(record) and model is not type(record):
                yield from model._default_manager.filter(**{field.name: record}).only("pk")
