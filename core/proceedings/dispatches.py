"""What became of each legal notice of a proceeding, as the audit trail has it."""

from typing import Any

import django_filters
from django.db.models import CharField, Count, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.functions import Coalesce, NullIf, Substr

from core.accounts.roles import FILERS
from core.audit.models import Event
from core.proceedings.models import Dispatch
from core.proceedings.selectors import Standing


class DispatchFilter(django_filters.FilterSet):
    search = django_filters.CharFilter("addressee", "icontains", label="Person or party")
    outcome = django_filters.ChoiceFilter(choices=Dispatch.Outcome.choices, label="Email", empty_label="All")


def dispatches_for(standing: Standing) -> QuerySet[Any]:
    """Newest step first. A party sees only its own, and the public none."""
    user, rows = standing.user, Dispatch.objects.filter(step__proceeding=standing.proceeding)
    if user is None or standing.is_public:
        rows = rows.none()
    elif not standing.reads_whole_file:
        ours = Q(party=user.organisation_id) if user.organisation_id and user.has_role(*FILERS) else Q()
        rows = rows.filter(Q(person=user) | ours, step__in=standing.steps)
    last = Event.objects.filter(subject_type=Dispatch._meta.label_lower, subject_id=OuterRef("pk")).order_by("-id")[:1]
    recorded = Substr(Subquery(last.values("action")), len("notice.") + 1)
    waiting = Value(Dispatch.Outcome.WAITING.value)
    return (
        rows.select_related("step", "email__user")
        .defer("step__record")
        .annotate(
            outcome=Coalesce(NullIf("not_emailed", Value("")), recorded, waiting, output_field=CharField()),
            settled_at=Subquery(last.values("at")),
            recorded=Subquery(last.values("details")),
        )
        .order_by("-step_id", "id")
    )


def outcomes_of(dispatches: QuerySet[Any]) -> dict[Dispatch.Outcome, int]:
    counts = dict(dispatches.order_by().values_list("outcome").annotate(Count("pk")))
    return {outcome: counts[outcome] for outcome in Dispatch.Outcome if outcome in counts}


def facts_of(dispatch: Any) -> dict[str, Any]:
    """One of `dispatches_for`, for a page or the API. Until there is an event, the outbox says how it stands."""
    said = dispatch.recorded or {}
    if not said and (email := dispatch.email):
        said = {"address": email.user.email, "message_id": email.message_id, "problem": email.problem}
    return {key: said.get(key, "") for key in ("address", "message_id", "problem")} | {
        "id": dispatch.pk,
        "step": dispatch.step,
        "addressee": dispatch.addressee,
        "outcome": Dispatch.Outcome(dispatch.outcome),
        "settled_at": dispatch.settled_at,
    }
