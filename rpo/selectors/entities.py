"""Who sees which entities, and who acts for them."""

from typing import TypeVar

import django_filters
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet, Value
from django.db.models.functions import Lower
from django.db.models.lookups import Exact
from django.shortcuts import get_object_or_404

from core.accounts.models import Organisation, User
from core.accounts.roles import OVERSEERS, Role
from core.errors import InputError
from rpo.engine.vocabulary import EntityKind
from rpo.models import Entity

M = TypeVar("M", bound=Model)

READERS: tuple[Role, ...] = (*OVERSEERS, Role.OBLIGATED_ENTITY)
ENTERERS: tuple[Role, ...] = (Role.OBLIGATED_ENTITY, Role.AGENCY)


def seen_by(user: User, records: QuerySet[M], organisation: str = "entity__organisation") -> QuerySet[M]:
    """The one place that keeps a filer to its own records."""
    if user.has_role(*OVERSEERS):
        return records
    return records.filter(**{organisation: user.organisation_id}) if user.organisation_id else records.none()


def entities_for(user: User) -> QuerySet[Entity]:
    return seen_by(user, Entity.objects.select_related("organisation"), "organisation")


def entity_for(user: User, pk: int) -> Entity:
    return get_object_or_404(entities_for(user), pk=pk)


def entity_if_named(pk: int | None) -> Entity | None:
    """For an act that is for all entities when it names none."""
    entity = Entity.objects.filter(pk=pk or 0).first()
    if pk and not entity:
        raise InputError.at("entity", "There is no such entity.")
    return entity


def own_entity(user: User) -> Entity | None:
    return entities_for(user).first() if user.has_role(Role.OBLIGATED_ENTITY) else None


def is_own(user: User, entity: Entity) -> bool:
    return user.has_role(Role.OBLIGATED_ENTITY) and user.organisation_id == entity.organisation_id


def acts_for(user: User, entity: Entity) -> bool:
    return is_own(user, entity) or user.has_role(Role.AGENCY)


def require_acting_for(user: User, entity: Entity) -> None:
    if not acts_for(user, entity):
        raise PermissionDenied("Only the entity itself, or the State Agency for it, can do this.")


def people_of(entity: Entity) -> QuerySet[User]:
    return User.objects.holding(Role.OBLIGATED_ENTITY).filter(organisation=entity.organisation_id)


class EntityFilter(django_filters.FilterSet):
    search = django_filters.CharFilter("organisation__name", "icontains", label="Name")
    kind = django_filters.ChoiceFilter(choices=EntityKind.choices(), empty_label="All")
    positions = django_filters.ChoiceFilter(
        label="Positions", choices=[("not_current", "Not yet current")], empty_label="All", method="_not_current"
    )

    def _not_current(self, entities: QuerySet[Entity], name: str, chosen: str) -> QuerySet[Entity]:
        return entities.filter(book_state__is_current=False)


def organisations_named(name: str) -> QuerySet[Organisation]:
    """In any case of letters. Unlike `iexact`, this uses the unique index."""
    return Organisation.objects.filter(Exact(Lower("name"), Lower(Value(name))))
