from collections.abc import Iterator

from django.conf import settings
from django.db import connection
from django.urls import reverse

from core.accounts.models import User
from core.accounts.roles import Role
from core.commission.models import Commission
from core.errors import InputError
from core.waiting import Waiting


def the_commission() -> Commission:
    """Before set-up, an unsaved one with a general name."""
    return Commission.objects.first() or Commission(name="State Electricity Regulatory Commission")


def commission_name() -> str:
    return the_commission().name


def is_set_up() -> bool:
    return Commission._meta.db_table in connection.introspection.table_names() and Commission.objects.exists()


def require_set_up() -> None:
    if not is_set_up():
        raise InputError.at(
            "", f"Nothing is set up here. Run `niyamak {'demo' if settings.DEMONSTRATION else 'init'}` first."
        )


def require_own_kind_of_data() -> None:
    """The demonstration's accounts share one printed password, so they must never open a real installation."""
    if Commission.objects.filter(is_demonstration=not settings.DEMONSTRATION).exists():
        kinds = (
            ("real data", "the demonstration") if settings.DEMONSTRATION else ("a demonstration", "a real installation")
        )
        raise InputError.at("", "This database holds {}, and cannot be used as {}.".format(*kinds))


def waiting_for(user: User) -> Iterator[Waiting]:
    if not user.has_role(Role.ADMINISTRATOR):
        return
    if not the_commission().address:
        yield Waiting("Add the commission's address", "It heads every order.", reverse("commission:edit"))
    for role in (Role.STAFF, Role.MEMBER, Role.AGENCY, Role.AUDITOR):
        if not User.objects.holding(role).exists():
            yield Waiting(
                f"Invite someone as {role.label.lower()}", "Nobody has this role.", reverse("accounts:add-person")
            )
