"""Saying which positions are not yet current."""

from core.accounts.access import holds
from core.accounts.models import User
from core.accounts.roles import OVERSEERS
from rpo.selectors.fresh import not_current

_NAMED = 5


def not_current_notice(user: object, entity: int | None = None) -> str:
    """A filer is told only of its own entity."""
    if not isinstance(user, User):
        return ""
    oversees = holds(user, *OVERSEERS)
    waiting = not_current() if oversees else not_current().filter(organisation=user.organisation_id or 0)
    if entity:
        waiting = waiting.filter(pk=entity)
    if not (names := list(waiting.order_by("pk").values_list("organisation__name", flat=True)[:_NAMED])):
        return ""
    more = waiting.count() - len(names)
    others = f" and {more:,} more, which the register lists under “Not yet current”" if more > 0 else ""
    return f"Positions are being re-assessed, and are not yet current for: {'; '.join(names)}{others}."
