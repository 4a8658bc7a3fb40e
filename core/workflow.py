"""A workflow is one table of from-state, action, role and to-state."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied

from core.errors import Conflict


@dataclass(frozen=True)
class Transition:
    """`skips` names the stages that this row passes over. Only a record that may skip them all can take it."""

    source: str
    action: str
    by: str
    target: str
    skips: frozenset[str] = frozenset()


def rows(sources: str | Iterable[str], action: str, by: str, target: str, *skips: str) -> list[Transition]:
    each = [sources] if isinstance(sources, str) else sources
    return [Transition(source, action, by, target, frozenset(skips)) for source in each]


@dataclass(frozen=True)
class Workflow:
    table: list[Transition]

    def open_to(self, state: str, capacities: Collection[str], may_skip: Collection[str] = ()) -> dict[str, Transition]:
        """What someone who acts in these capacities can do now. Of two rows for one action, the first applies."""
        found: dict[str, Transition] = {}
        for row in self.table:
            if row.source == state and row.by in capacities and row.skips <= set(may_skip):
                found.setdefault(row.action, row)
        return found

    def choose(
        self, state: str, action: str, capacities: Collection[str], may_skip: Collection[str] = ()
    ) -> Transition:
        """Call this with the record locked, so that a second click finds the state already changed."""
        if not any(row.action == action and row.by in capacities for row in self.table):
            raise PermissionDenied("Your role does not allow this step.")
        if action not in (possible := self.open_to(state, capacities, may_skip)):
            raise Conflict.at("", "This step cannot be taken now. It may have been taken already. Nothing was changed.")
        return possible[action]
