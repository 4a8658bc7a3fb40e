"""The locks on the RPO books. They are taken in one order, so that two changes cannot wait for each other.

The order is: a proceeding, the law, entities by key, those of `Shared` as they are listed, a counter, the audit chain.
Every change shares the lock on the law, and a change of law takes it alone.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto

from django.db import connection

from core.audit.changes import audited, locks_held
from core.locks import hold
from rpo.models import Entity


class Shared(Enum):
    """What no single entity owns."""

    NAMES = auto()  # of organisations, and the State Agency's other registers
    FUND = auto()
    CERTIFICATES = auto()


Part = Entity | int | Shared
_EVERYTHING, _LAW = (-2, 0), (-1, 0)


def _rank(part: Part) -> tuple[int, int]:
    return (part.value, 0) if isinstance(part, Shared) else (0, part if isinstance(part, int) else part.pk)


def take_the_books(*parts: Part) -> None:
    """An entity may be given by its key. With no part, this takes the law, and so everything."""
    held = locks_held()
    if _EVERYTHING in held:
        return
    ranks = set(map(_rank, parts))
    wanted = sorted(({_LAW, *ranks} if parts else {_EVERYTHING}).difference(held))
    if wanted and held and wanted[0] < held[-1]:
        raise RuntimeError("These locks are out of order. Take them all at the start of the change.")
    if wanted[:1] in ([_EVERYTHING], [_LAW]):
        hold("rpo", shared=bool(parts))
    if (keys := [key for rank, key in wanted if rank == 0]) and connection.vendor == "postgresql":
        list(Entity.objects.filter(pk__in=keys).order_by("pk").select_for_update(no_key=True).values_list("pk"))
    for rank, _ in wanted:
        if rank > 0:
            hold(f"rpo.{Shared(rank).name.lower()}")
    held += wanted


@contextmanager
def locked(*parts: Part) -> Iterator[None]:
    with audited():
        take_the_books(*parts)
        yield
