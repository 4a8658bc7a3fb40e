import json
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import Model

from core.accounts.models import User
from core.audit.models import ChainHead, Event
from core.audit.seals import seals_of


def record(
    actor: User | None, action: str, summary: str, subject: Model | None = None, *made: Model, **details: Any
) -> Event:
    """Call this inside the transaction that makes the change, so that neither can exist without the other.

    It seals the frozen records that were `made`. Call it late: other changes wait from here until the commit.
    """
    event = Event(
        actor=actor,
        actor_name=f"{actor.name} ({actor.username})" if actor else "",
        action=action,
        summary=summary,
        subject_type=subject._meta.label_lower if subject else "",
        subject_id=subject.pk if subject else None,
        details=json.loads(json.dumps(details, cls=DjangoJSONEncoder)),
        seals=seals_of(made),
    )
    with transaction.atomic(savepoint=False):
        head, _ = ChainHead.objects.select_for_update().get_or_create(id=1)
        event.digest = event.digest_after(head.digest)
        event.save()
        ChainHead.objects.update(events=head.events + 1, digest=event.digest)
    return event


def record_download(user: object, filename: str, subject: Model | None = None) -> None:
    """A visitor's downloads are not recorded: anyone could then fill the trail."""
    if isinstance(user, User):
        record(user, "file.downloaded", f"Downloaded {filename}", subject)
