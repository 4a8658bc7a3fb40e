import django_filters

from core.notifications.models import UNSENT, Email


class EmailFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=[(each.value, each.label) for each in UNSENT], empty_label="All")
    to = django_filters.CharFilter("user__email", "icontains", label="Address")


def unsent_counts() -> dict[str, int]:
    return {state.value: Email.objects.filter(state=state).count() for state in UNSENT}
