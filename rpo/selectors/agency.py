"""Accredited projects, and the agency's charges."""

from django.db.models import QuerySet

from core.accounts.models import User
from core.accounts.roles import Role
from rpo.models import AccreditedProject, Charge
from rpo.selectors.entities import seen_by

APPLICANTS = (Role.GENERATOR, Role.AGENCY)


def projects_for(user: User) -> QuerySet[AccreditedProject]:
    return seen_by(user, AccreditedProject.objects.select_related("organisation"), "organisation")


def charges_for(user: User) -> QuerySet[Charge]:
    return seen_by(user, Charge.objects.select_related("organisation"), "organisation")


def capacities_of(user: User, organisation: int) -> set[str]:
    is_company = user.has_role(Role.GENERATOR) and user.organisation_id == organisation
    return {capacity for capacity, has in {"agency": user.has_role(Role.AGENCY), "company": is_company}.items() if has}
