from collections.abc import Iterator

from django.urls import reverse

from core.accounts.models import User
from core.accounts.roles import Role
from core.commission.models import Commission
from core.waiting import Waiting


def the_commission() -> Commission:
    """Before set-up, an unsaved one with a general name."""
    return Commission.objects.first() or Commission(name="State Electricity Regulatory Commission")


def commission_name() -> str:
    return the_commission().name


def waiting_for(user: User) -> Iterator[Waiting]:
    if not user.has_role(Role.ADMINISTRATOR):
        return
    if not the_commission().address:
        yield Waiting("Add the commission's address", "It heads every order.", reverse("commission:edit"))
    for role in (Role.STAFF, Role.MEMBER):
        if not User.objects.holding(role).exists():
            yield Waiting(
                f"Invite someone as {role.label.lower()}", "Nobody has this role.", reverse("accounts:add-person")
            )
