from typing import Any

import django_filters
from django.db.models import Model, Q, QuerySet

from core.audit.models import ChainHead, Event
from core.schemas import flattened
from core.web.forms import DateInput


class EventFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label="Person or words", method="_search")
    since = django_filters.DateFilter("at", "date__gte", label="From", widget=DateInput)
    until = django_filters.DateFilter("at", "date__lte", label="To", widget=DateInput)

    def _search(self, events: QuerySet[Event], name: str, words: str) -> QuerySet[Event]:
        return events.filter(Q(summary__icontains=words) | Q(actor_name__icontains=words) | Q(action=words))


def chain_head() -> ChainHead:
    return ChainHead.objects.first() or ChainHead()


def history_of(subject: Model) -> QuerySet[Event]:
    return Event.objects.filter(subject_type=subject._meta.label_lower, subject_id=subject.pk)


def changes_in(event: Event) -> list[tuple[str, Any, Any]]:
    """Each key that the event changed, with its value before and after. Other details count as new values."""
    details = dict(event.details)
    before = flattened(details.pop("before", None) or {})
    after = flattened((details.pop("after", None) or {}) | details)
    return [(key, before.get(key), after.get(key)) for key in before | after if before.get(key) != after.get(key)]
