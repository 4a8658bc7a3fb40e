"""The register of certificates and buyout payments."""

from datetime import date
from typing import TypedDict

import django_filters
from django.db.models import OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Coalesce
from django_stubs_ext import WithAnnotations

from core.accounts.models import User
from core.accounts.roles import Role
from rpo.engine.law import Rules
from rpo.models import Deposit, DepositDecision, WindowExtension
from rpo.models.deposits import DEPOSIT_WORKFLOW, DepositState
from rpo.selectors.as_of import NOW, AsOf
from rpo.selectors.entities import is_own, seen_by
from rpo.selectors.filters import YearFilter


class Decided(TypedDict):
    state: str


def deposits(as_of: AsOf = NOW) -> QuerySet[WithAnnotations[Deposit, Decided]]:
    last = DepositDecision.objects.filter(as_of.entered(), deposit=OuterRef("pk")).order_by("-id").values("outcome")
    found = Deposit.objects.filter(as_of.entered()).select_related("entity__organisation")
    return found.annotate(state=Coalesce(Subquery(last[:1]), Value(DepositState.DEPOSITED.value)))


def deposits_for(user: User) -> QuerySet[Deposit]:
    return seen_by(user, deposits())


def state_of(deposit: Deposit) -> DepositState:
    last = deposit.decisions.last()
    return DepositState(last.outcome) if last else DepositState.DEPOSITED


def capacities_in(user: User, deposit: Deposit) -> set[str]:
    """An officer who entered a deposit may withdraw it, but not verify it."""
    is_agency, entered = user.has_role(Role.AGENCY), deposit.by_id == user.pk
    held = {
        "agency": is_agency,
        "verifier": is_agency and not entered,
        "depositor": entered or is_own(user, deposit.entity),
    }
    return {capacity for capacity, has in held.items() if has}


def actions_on(user: User, deposit: Deposit) -> list[str]:
    return list(DEPOSIT_WORKFLOW.open_to(state_of(deposit), capacities_in(user, deposit)))


def window_closes_on(entity: int | None, rules: Rules) -> date | None:
    """The last day for this entity's deposits, with any extension. None where the regime sets no limit."""
    if (usual := rules.window_closes_on) is None:
        return None
    extensions = WindowExtension.objects.filter(Q(entity=None) | Q(entity=entity), year=rules.year)
    return max([usual, *extensions.values_list("closes_on", flat=True)])


class DepositFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label="Entity or number", method="_search")
    year = YearFilter()
    state = django_filters.ChoiceFilter(choices=DepositState.choices, empty_label="All", method="_state")

    def _search(self, found: QuerySet[Deposit], name: str, words: str) -> QuerySet[Deposit]:
        return found.filter(
            Q(entity__organisation__name__icontains=words) | Q(number__icontains=words) | Q(receipt=words)
        )

    def _state(self, found: QuerySet[Deposit], name: str, state: str) -> QuerySet[Deposit]:
        is_live = state in (DepositState.DEPOSITED, DepositState.ACCEPTED, DepositState.BOUGHT)
        return found.filter(live__state=state) if is_live else found.filter(decisions__outcome=state)
