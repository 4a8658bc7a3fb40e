"""The effect of issued orders. Each runs in the transaction that issues its order, with the books held."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, NamedTuple

from core.proceedings.models import Order
from core.years import FinancialYear
from rpo.engine.penalties import Levy
from rpo.fund.accounts import POSTINGS, EntryKind
from rpo.models import Consent, Demand, Direction, Entity, Entry, Penalty
from rpo.services.fund import post
from rpo.services.positions import reassess


class Imposed(NamedTuple):
    entity: Entity
    kwh: dict[str, int]
    paise: dict[str, int]
    fine_paise: int

    @classmethod
    def of(cls, entity: Entity, levies: Iterable[Levy], fine_paise: int) -> "Imposed":
        levied = {each.category: each for each in levies if each.kwh}
        kwh = {key: each.kwh for key, each in levied.items()}
        return cls(entity, kwh, {key: each.paise or 0 for key, each in levied.items()}, fine_paise)


def raise_demands(
    order: Order, year: FinancialYear, imposed: Iterable[Imposed], due_on: date, cuts: Iterable[Imposed] = ()
) -> None:
    """An amending order reverses what the earlier one demanded. What was paid stays on the same account.

    `cuts` are penalties that come off a revenue requirement, and so raise no demand.
    """
    first, touched = order.first, dict[int, Entity]()
    earlier = Entry.objects.filter(demand__first_order=first, kind=EntryKind.DEMAND, reverses=None, reversed_by=None)
    for entry in earlier:
        post(entry.reversal(order.issued_by, order.issued_on, f"Amended by the {order}."))
    for demand in Demand.objects.filter(first_order=first).select_related("entity__organisation"):
        touched[demand.entity_id] = demand.entity
    for cut in Direction.objects.filter(order=order.amends_id or 0).select_related("entity"):
        touched[cut.entity_id] = cut.entity
    for each in cuts:
        said = {"order": order, "entity": each.entity, "year": year, "kwh": each.kwh, "paise": each.paise}
        Direction.objects.create(effect=Direction.Effect.REVENUE_CUT, **said)
        touched[each.entity.pk] = each.entity
    debit, credit = POSTINGS[EntryKind.DEMAND]
    for each in imposed:
        demand, _ = Demand.objects.get_or_create(first_order=first, entity=each.entity, year=year)
        Penalty.objects.create(
            order=order, demand=demand, kwh=each.kwh, paise=each.paise, fine_paise=each.fine_paise, due_on=due_on
        )
        if paise := sum(each.paise.values()):
            said = {"on": order.issued_on, "reference": order.number, "by": order.issued_by, "demand": demand}
            post(Entry(kind=EntryKind.DEMAND, debit=debit, credit=credit, paise=paise, **said))
        touched[each.entity.pk] = each.entity
    reassess(*touched.values())


def give_consent(order: Order, entity: Entity, year: FinancialYear, kwh: Mapping[str, int]) -> None:
    Consent.objects.create(order=order, entity=entity, year=year, kwh={key: each for key, each in kwh.items() if each})
    reassess(entity)


def direct(order: Order, entity: Entity, year: FinancialYear, effect: str, **figures: Mapping[str, Any]) -> None:
    """An order with no figures directs nothing, but it may end what the order that it amends directed."""
    if any(figures.values()):
        Direction.objects.create(order=order, entity=entity, year=year, effect=effect, **figures)
    reassess(entity)
