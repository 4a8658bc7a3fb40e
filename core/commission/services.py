from collections.abc import Mapping
from typing import Any

from django.conf import settings

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.changes import audited
from core.audit.services import record
from core.commission.models import Commission
from core.schemas import Line, Note, OptionalLine, Schema, parse


class CommissionDetails(Schema):
    name: Line
    local_name: OptionalLine = ""
    address: Note = ""
    place: OptionalLine = ""
    second_factor_roles: list[Role] = []


@audited()
def save_commission(actor: User | None, data: Mapping[str, Any]) -> Commission:
    if actor:
        actor.require(Role.ADMINISTRATOR)
    details = parse(CommissionDetails, data).model_dump(mode="json")
    before = Commission.objects.values(*details).first()
    commission, _ = Commission.objects.update_or_create(
        id=1, defaults=details | {"is_demonstration": settings.DEMONSTRATION}
    )
    record(actor, "commission.saved", "Saved the commission's details", commission, before=before, after=details)
    return commission
