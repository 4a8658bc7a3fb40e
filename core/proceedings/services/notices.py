"""Emailing a legal notice to the parties, and recording whether the mail server took it."""

from typing import Any

from django.conf import settings

from core.accounts.models import Organisation, User
from core.audit.services import record
from core.notifications.models import Email
from core.notifications.services import notify
from core.proceedings.models import Dispatch, Step

Outcome = Dispatch.Outcome


def dispatch(step: Step, people: set[User], text: str) -> list[Dispatch]:
    """A row for each person, and one for each party that has nobody to tell. The caller seals them."""
    proceeding = step.proceeding
    emails = {each.user_id: each for each in notify(people, text, proceeding.get_absolute_url(), is_notice=True)}
    bodies = filter(None, [proceeding.petitioner, *proceeding.respondents.all()])
    parties: dict[int | None, Organisation] = {party.pk: party for party in bodies}
    why_not = Outcome.NO_ADDRESS if settings.SENDS_EMAIL else Outcome.NO_SERVER
    rows = [
        Dispatch(
            step=step,
            party=(party := parties.get(person.organisation_id)),
            person=person,
            addressee=f"{person}, {party}" if party else str(person),
            email=emails.get(person.pk),
            not_emailed="" if person.pk in emails else why_not,
        )
        for person in people
    ]
    rows += [
        Dispatch(step=step, party=parties[key], addressee=str(parties[key]), not_emailed=Outcome.NO_ACCOUNT)
        for key in parties.keys() - {person.organisation_id for person in people}
    ]
    return Dispatch.objects.bulk_create(sorted(rows, key=lambda row: (str(row.party or ""), row.addressee)))


def record_outcome(email: Email, **kwargs: Any) -> None:
    """The event is the record: the outbox's own row is not sealed, so no page relies on it."""
    if not email.is_notice:
        return
    sent = Dispatch.objects.select_related("step__proceeding").get(email=email)
    is_taken = email.state == Email.State.SENT
    verb = "took" if is_taken else "did not take"
    record(
        None,
        f"notice.{Outcome.TAKEN if is_taken else Outcome.NOT_TAKEN}",
        f"{sent.step.proceeding}: the mail server {verb} the email of “{sent.step}” to {sent.addressee}",
        sent,
        address=email.user.email,
        message_id=email.message_id,
        problem=email.problem,
    )
