"""Changes that bear on every entity. They are checked against each one first, and filing goes on meanwhile."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from core.errors import Conflict
from core.reports.workbook import Progress
from rpo.models import Adoption, Entity
from rpo.selectors.books import Books
from rpo.selectors.fresh import BATCH, Assessor, batch_of, book_states
from rpo.selectors.law import adoptions
from rpo.services.locks import locked
from rpo.services.positions import mark_not_current, reassess

_MOST_ROUNDS = 5


def is_small_state() -> bool:
    """Re-assessing all of it is then no more than one batch."""
    return not Entity.objects.order_by()[BATCH : BATCH + 1].exists()


def bring_into_force() -> int | None:
    """Call it with the law held. Gives how many positions changed, or None if that is left to `catch_up`."""
    if is_small_state():
        return reassess(*Entity.objects.all())
    mark_not_current(Entity.objects.all())
    return None


class _Check:
    """Assessing an entity raises InputError if the law would not fit its records."""

    def __init__(self, planned: Iterable[Adoption]) -> None:
        self.assessor, self._checked = Assessor(planned), dict[int, object]()

    def unchecked(self) -> dict[int, object]:
        """Entities that are new or have filed since they were checked, each with its state."""
        states = book_states()
        every = ((key, states.get(key, ())) for key in Entity.objects.order_by("pk").values_list("pk", flat=True))
        return {key: state for key, state in every if self._checked.get(key) != state}

    def run(self, states: dict[int, object], progress: Progress | None = None) -> None:
        keys = list(states)
        for start in range(0, len(keys), BATCH):
            batch = batch_of(keys[start : start + BATCH])
            list(Books(self.assessor.law, batch))
            if progress:
                progress((start + len(batch)) / len(keys))
        self._checked |= states


@contextmanager
def changing_the_law(plan: Callable[[], Iterable[Adoption]], progress: Progress | None = None) -> Iterator[None]:
    """`plan` gives the adoptions as they would be. The body saves them, and calls `bring_into_force`."""
    if is_small_state():
        with locked():
            if is_small_state():  # a long list may have been imported while this waited
                yield
                return
    check = _Check(plan())
    check.run(check.unchecked(), progress)
    for _ in range(_MOST_ROUNDS):
        if len(since := check.unchecked()) <= BATCH // 4:
            break
        check.run(since)
    with locked():
        check.run(check.unchecked())
        yield
        if Assessor(adoptions()).key != check.assessor.key:
            raise Conflict.at("", "The law changed while this was being checked, so nothing has been saved. Try again.")
