"""The ledger, demands and approvals."""

from datetime import date
from typing import Any, TypedDict

import django_filters
from django.db.models import BigIntegerField, Case, F, OuterRef, QuerySet, Subquery, Sum, When
from django.db.models.functions import Coalesce
from django_stubs_ext import WithAnnotations

from core.accounts.models import User
from core.years import FinancialYear
from rpo.fund.accounts import Account, EntryKind
from rpo.fund.balances import Movement, balances
from rpo.models import Approval, Certification, Demand, Entry, FinePayment, Penalty
from rpo.selectors.as_of import NOW, AsOf
from rpo.selectors.entities import seen_by
from rpo.selectors.filters import YearFilter

_NET = Sum(Case(When(reverses=None, then=F("paise")), default=-F("paise")))


class Dues(TypedDict):
    """Sums are in paise, and `paid` is net of refunds. A demand that a later order has set aside has no due date."""

    number: str
    demanded: int
    refunded: int
    paid: int
    outstanding: int
    due_on: Any
    fine: int
    fine_paid: int
    fine_outstanding: int


class Spent(TypedDict):
    spent: int
    left: int


def entries(as_of: AsOf = NOW) -> QuerySet[Entry]:
    return Entry.objects.filter(as_of.entered())


def ledger(as_of: AsOf = NOW) -> QuerySet[Entry]:
    return entries(as_of).select_related("demand__entity__organisation", "reversed_by")


def movements(as_of: AsOf = NOW, **only: Any) -> list[Movement]:
    daily = entries(as_of).filter(**only).order_by("on").values_list("on", "kind", "debit", "credit")
    return [
        Movement(on, kind, debit, credit, int(paise)) for on, kind, debit, credit, paise in daily.annotate(Sum("paise"))
    ]


def bank_balance() -> int:
    return balances(movements())[Account.BANK]


def _net(found: QuerySet[Entry] | QuerySet[FinePayment], by: str) -> Any:
    return Coalesce(
        Subquery(found.order_by().values(by).annotate(net=_NET).values("net")), 0, output_field=BigIntegerField()
    )


def demands(as_of: AsOf = NOW) -> QuerySet[WithAnnotations[Demand, Dues]]:
    own = entries(as_of).filter(demand=OuterRef("pk"))
    penalty = Penalty.objects.filter(as_of.in_force(), demand=OuterRef("pk"))
    found = Demand.objects.filter(first_order__issued_on__lte=as_of.day).select_related("entity__organisation")
    return found.annotate(
        number=F("first_order__number"),
        demanded=_net(own.filter(kind=EntryKind.DEMAND), "demand"),
        refunded=_net(own.filter(kind=EntryKind.REFUND), "demand"),
        paid=_net(own.filter(kind=EntryKind.PAYMENT), "demand") - F("refunded"),
        outstanding=F("demanded") - F("paid"),
        due_on=Subquery(penalty.values("due_on")[:1]),
        fine=Coalesce(Subquery(penalty.values("fine_paise")[:1]), 0, output_field=BigIntegerField()),
        fine_paid=_net(FinePayment.objects.filter(as_of.entered(), demand=OuterRef("pk")), "demand"),
        fine_outstanding=F("fine") - F("fine_paid"),
    )


def demands_for(user: User, as_of: AsOf = NOW) -> QuerySet[WithAnnotations[Demand, Dues]]:
    return seen_by(user, demands(as_of))


def penalised_demands() -> QuerySet[Demand]:
    """Those with units that the fund could buy certificates against."""
    with_units = Penalty.objects.filter(NOW.in_force()).exclude(kwh={})
    return Demand.objects.filter(penalties__in=with_units).select_related("entity__organisation")


class DemandFilter(django_filters.FilterSet):
    search = django_filters.CharFilter("entity__organisation__name", "icontains", label="Entity")
    year = YearFilter()


def approvals(as_of: AsOf = NOW, through: date = date.max) -> QuerySet[WithAnnotations[Approval, Spent]]:
    """Those in force, leaving out any order or spending that is dated after `through`."""
    spending = entries(as_of).filter(approval__first_order=OuterRef("first_order"), on__lte=through)
    in_force = AsOf.close_of(min(as_of.day, through)).in_force()
    found = Approval.objects.filter(in_force).select_related("officer", "order")
    spent = _net(spending, "approval__first_order")
    return found.defer("order__document", "order__words").annotate(spent=spent, left=F("paise") - F("spent"))


def closed_through() -> FinancialYear | None:
    return Certification.objects.values_list("year", flat=True).first()


def fund_years() -> list[FinancialYear]:
    first = Entry.objects.values_list("on", flat=True).first()
    return list(
        (FinancialYear.of(first) if first else FinancialYear.current().shifted(-1)).through(FinancialYear.current())
    )
