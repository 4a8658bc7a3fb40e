"""The effect of issued orders. Each runs in the transaction that issues its order, with the books held."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from core.proceedings.models import Order
from core.years import FinancialYear
from rpo.fund.accounts import POSTINGS, EntryKind
from rpo.models import Consent, Demand, Entity, Entry, Penalty
from rpo.services.fund import post
from rpo.services.positions import reassess


class Imposed(NamedTuple):
    entity: Entity
    kwh: dict[str, int]
    paise: dict[str, int]
    fine_paise: int


def raise_demands(order: Order, year: FinancialYear, imposed: Iterable[Imposed], due_on: date) -> None:
    """An amending order reverses what the earlier one demanded. What was paid stays on the same account."""
    first, touched = order.first, dict[int, Entity]()
    earlier = Entry.objects.filter(demand__first_order=first, kind=EntryKind.DEMAND, reverses=None, reversed_by=None)
    for entry in earlier:
        post(entry.reversal(order.issued_by, order.issued_on, f"Amended by the {order}."))
    for demand in Demand.objects.filter(first_order=first).select_related("entity__organisation"):
        touched[demand.entity_id] = demand.entity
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
