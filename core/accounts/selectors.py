import django_filters
from django.db.models import Q, QuerySet

from core.accounts.models import User


class PersonFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label="Name, user name or organisation", method="_search")

    def _search(self, people: QuerySet[User], name: str, words: str) -> QuerySet[User]:
        return people.filter(
            Q(name__icontains=words) | Q(username__icontains=words) | Q(organisation__name__icontains=words)
        )


class OrganisationFilter(django_filters.FilterSet):
    search = django_filters.CharFilter("name", "icontains", label="Name")
