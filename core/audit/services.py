import json
from collections.abc import Collection
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model

from core.accounts.models import User
from core.audit.changes import added, audited, current_change
from core.audit.checking import ACCEPTED, broken_seals
from core.audit.models import Event
from core.errors import InputError
from core.locks import snapshot


def record(
    actor: User | None, action: str, summary: str, subject: Model | None = None, *made: Model, **details: Any
) -> Event:
    """Call this inside the change that it tells of, so that neither can exist without the other.

    The event joins the chain as that change ends. `made` are new rows that it should seal, and has not seen being made.
    """
    event = Event(
        actor=actor,
        actor_name=f"{actor.name} ({actor.username})" if actor else "",
        action=action,
        summary=summary,
        subject_type=subject._meta.label_lower if subject else "",
        subject_id=subject.pk if subject else None,
        details=json.loads(json.dumps(details, cls=DjangoJSONEncoder)),
    )
    with audited():
        added(made)
        current_change().events.append(event)
    return event


def record_download(user: object, filename: str, subject: Model | None = None) -> None:
    """A visitor's downloads are not recorded: anyone could then fill the trail."""
    if isinstance(user, User):
        record(user, "file.downloaded", f"Downloaded {filename}", subject)


def accept_as_they_stand(addresses: Collection[str], reason: str) -> None:
    """For altered records that cannot be put back. They are sealed anew, and `verify` tells of it ever after."""
    if not reason.strip():
        raise InputError.at("--reason", "Say who decided to accept these records, and why.")
    with snapshot():
        found = [each for each in broken_seals() if each.address in addresses]
    mendable = {each.address for each in found} - {each.address for each in found if not each.mend}
    if unknown := sorted(set(addresses) - mendable):
        raise InputError.at(unknown[0], "This is not a record that `verify` names and that can be sealed anew.")
    with audited():
        current_change().known.extend((each.model, {each.key: each.mend}) for each in found)
        summary = f"Accepted {', '.join(each.address for each in found)} as altered: {reason.strip()}"
        record(None, ACCEPTED, summary, faults=list(map(str, found)))
