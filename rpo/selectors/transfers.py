"""Surplus that has left an entity's year, or could: by a transfer, or by an order that certifies it."""

from collections.abc import Iterator, Mapping

from django.db.models import Exists, OuterRef, Q, QuerySet

from core.accounts.models import User
from core.errors import Problem
from core.units import trimmed
from rpo.engine.calendar import Stage
from rpo.engine.regime import unknown_category
from rpo.engine.vocabulary import to_mwh
from rpo.models import Direction, Entity, Position, Transfer
from rpo.selectors.as_of import NOW, AsOf
from rpo.selectors.entities import seen_by


def transfers(as_of: AsOf = NOW) -> QuerySet[Transfer]:
    """Each with `is_reversed`. The rows that reverse them are left out."""
    entered = Transfer.objects.filter(as_of.entered())
    found = entered.filter(reverses=None).select_related("giver__organisation", "taker__organisation")
    return found.annotate(is_reversed=Exists(entered.filter(reverses=OuterRef("pk"))))


def transfers_for(user: User) -> QuerySet[Transfer]:
    return seen_by(user, transfers(), "giver__organisation") | seen_by(user, transfers(), "taker__organisation")


def transfers_of(entity: Entity, as_of: AsOf = NOW) -> QuerySet[Transfer]:
    return transfers(as_of).filter(Q(giver=entity) | Q(taker=entity))


def directions(as_of: AsOf = NOW) -> QuerySet[Direction]:
    """Those in force."""
    found = Direction.objects.filter(as_of.in_force()).select_related("entity__organisation", "order")
    return found.defer("order__document", "order__words")


def free_surplus(position: Position, set_aside_kwh: Mapping[str, int] | None = None) -> dict[str, int]:
    """By category. `set_aside_kwh` was certified by an order that is being amended, and so is free again."""
    again = position.rules.assessed(set_aside_kwh or {})
    return {
        key: max(each.surplus_kwh + again.get(key, 0) - each.overdrawn_kwh, 0)
        for key, each in position.assessment.categories.items()
    }


def unsettled(position: Position) -> Iterator[Problem]:
    if periods := [due.period.label for due in position.calendar if due.stage != Stage.VERIFIED]:
        advice = f"Have these returns filed and verified first: {', '.join(periods)}."
        yield Problem("year", f"The surplus of {position.year} is not settled. {advice}")


def beyond_surplus(free_kwh: Mapping[str, int], key: str, kwh: int) -> str:
    """What is wrong with taking this much out of a category, if anything."""
    if key not in free_kwh:
        return unknown_category(key, free_kwh)
    if kwh > free_kwh[key]:
        return f"The surplus here is {trimmed(to_mwh(free_kwh[key]))} MWh. Give no more than that."
    return ""
