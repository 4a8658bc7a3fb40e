from typing import Any

from django.db.models import Model

from core.accounts.models import User
from core.audit.models import Event


def record(actor: User | None, action: str, summary: str, subject: Model | None = None, **details: Any) -> Event:
    """Call this inside the transaction that makes the change, so that neither can exist without the other."""
    return Event.objects.create(
        actor=actor,
        actor_name=f"{actor.name} ({actor.username})" if actor else "",
        action=action,
        summary=summary,
        subject_type=subject._meta.label_lower if subject else "",
        subject_id=subject.pk if subject else None,
        details=details,
    )


def record_download(user: object, filename: str, subject: Model | None = None) -> None:
    """A visitor's downloads are not recorded: anyone could then fill the trail."""
    if isinstance(user, User):
        record(user, "file.downloaded", f"Downloaded {filename}", subject)
