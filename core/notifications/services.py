from collections.abc import Iterable, Mapping
from typing import Any, Literal

from django.conf import settings

from core.accounts.models import User
from core.accounts.roles import Role
from core.accounts.tasks import send_password_links
from core.audit.changes import audited
from core.audit.services import record
from core.background import after_commit
from core.errors import Conflict
from core.notifications.models import Email, EmailQuerySet, Notification
from core.notifications.tasks import send_email
from core.outbox import queue
from core.schemas import Schema, parse
from core.years import now


class EmailRetry(Schema):
    state: Literal["waiting", "failed"]


def notify(
    people: Iterable[User], text: str, url: str, *, but: User | None = None, is_notice: bool = False
) -> list[Email]:
    """Call this inside the transaction that makes the change. No email leaves unless it commits."""
    made = Notification.objects.bulk_create(
        Notification(user=person, text=text, url=url) for person in set(people) - {but} if person
    )
    emails = queue((each for each in made if settings.SENDS_EMAIL and each.user.email), is_notice=is_notice)
    if emails:
        after_commit(send_email)
    return emails


def mark_read(user: User) -> None:
    user.notifications.filter(is_read=False).update(is_read=True)


@audited()
def retry_email(actor: User, email: Email) -> None:
    actor.require(Role.ADMINISTRATOR)
    if not _start_afresh(Email.objects.unsent().filter(pk=email.pk)):
        raise Conflict.at("", "This email has gone, or is being sent now.")
    record(actor, "email.retried", f"Had an email tried again: {email}", email, message_id=email.message_id)


@audited()
def retry_emails(actor: User, data: Mapping[str, Any]) -> int:
    actor.require(Role.ADMINISTRATOR)
    state = parse(EmailRetry, data).state
    if count := _start_afresh(Email.objects.filter(state=state)):
        record(actor, "email.retried", f"Had all {state} email tried again: {count} in all", state=state, count=count)
    return count


def _start_afresh(emails: EmailQuerySet) -> int:
    count = emails.not_in_hand().update(state=Email.State.WAITING, tries=0, due_at=now(), leased_until=None)
    if count:
        after_commit(send_password_links)
        after_commit(send_email)
    return count
