"""Email that waits in the database until the mail server takes it. Any number of workers may send at once."""

import logging
from collections.abc import Callable, Iterable
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit
from uuid import uuid4

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import F, QuerySet
from django.dispatch import Signal
from django.utils.encoding import punycode

from core.accounts.models import User
from core.notifications.models import Email, EmailQuerySet, Notification
from core.notifications.smtp import MailServer, Refusal, Unreachable
from core.years import now

logger = logging.getLogger(__name__)

# A worker that holds a message for this long is taken to be dead, and the message goes again.
LEASE = timedelta(minutes=5)
LONGEST_WAIT = timedelta(hours=1)
MOST_TRIES = 100  # about four days

# Sent once with an `email` that was taken or has failed, in the transaction that says so.
settled = Signal()


def queue(rows: Iterable[Notification | User], *, is_notice: bool = False) -> list[Email]:
    """Call this in the transaction that makes the change, then give the task that sends them to `after_commit`."""
    host = punycode(urlsplit(settings.SITE_URL).hostname or "localhost")
    return Email.objects.bulk_create(
        Email(
            user=_recipient(row),
            source=row._meta.label_lower,
            source_id=row.pk,
            is_notice=is_notice,
            message_id=f"<{uuid4().hex}@{host}>",
        )
        for row in rows
    )


def send_waiting(rows: QuerySet[Any], flag: str, compose: Callable[[Any], EmailMessage]) -> int:
    """Send what is due for these rows. Each message is composed as it leaves, so its words are never stored."""
    _queue_flagged(rows, flag)
    if not settings.SENDS_EMAIL:
        return 0
    emails, sent = Email.objects.filter(source=rows.model._meta.label_lower), 0
    with MailServer() as server:
        while email := _lease(emails):
            try:
                server.send(_message(email, rows, compose), is_secret=email.kind == Email.Kind.PASSWORD_LINK)
            except Refusal as refusal:
                logger.warning("The email %s was not taken: %s", email.message_id, refusal)
                _refused(email, refusal)
                if isinstance(refusal, Unreachable):
                    _put_off(emails, refusal)
                    break
            else:
                # Whoever holds the lease by now, the server has the message.
                _settle(Email.objects.unsent(), email, Email.State.SENT)
                sent += 1
    return sent


def _recipient(row: Notification | User) -> User:
    return row if isinstance(row, User) else row.user


def _queue_flagged(rows: QuerySet[Any], flag: str) -> None:
    """The first release kept waiting mail as a flag on the row."""
    flagged = rows.filter(**{flag: True}).order_by("id")
    for row in flagged:
        with transaction.atomic():
            if flagged.filter(pk=row.pk).update(**{flag: False}):
                queue([row])


def _lease(emails: EmailQuerySet) -> Email | None:
    """No lock is held while the mail server answers. Of two workers that pick one message, one update succeeds."""
    while email := emails.due().select_related("user").order_by("due_at", "id").first():
        unchanged = emails.due().filter(pk=email.pk, tries=email.tries)
        email.tries, email.leased_until = email.tries + 1, now() + LEASE
        if unchanged.update(tries=email.tries, leased_until=email.leased_until):
            return email
    return None


def _message(email: Email, rows: QuerySet[Any], compose: Callable[[Any], EmailMessage]) -> EmailMessage:
    if row := rows.filter(pk=email.source_id).first():
        email.user = _recipient(row)  # so that the address on record is the one that was used
    if not email.user.is_active:
        raise Refusal("This person's access has ended.", is_final=True)
    if not email.user.email:
        raise Refusal("This person has no email address.", is_final=True)
    if row is None:
        raise Refusal("There is no longer anything to send.", is_final=True)
    message = compose(row)
    message.extra_headers["Message-ID"] = email.message_id
    return message


def _wait_after(tries: int) -> timedelta:
    return min(timedelta(minutes=1 << min(tries - 1, 10)), LONGEST_WAIT)


def _refused(email: Email, refusal: Refusal) -> None:
    still_ours = Email.objects.filter(pk=email.pk, state=Email.State.WAITING, leased_until=email.leased_until)
    if refusal.is_final:
        _settle(still_ours, email, Email.State.FAILED, str(refusal))
    elif email.tries >= MOST_TRIES:
        _settle(still_ours, email, Email.State.FAILED, f"Given up after {email.tries} tries. {refusal}")
    else:
        still_ours.update(leased_until=None, due_at=now() + _wait_after(email.tries), problem=str(refusal))


def _put_off(emails: EmailQuerySet, refusal: Unreachable) -> None:
    """One failure to connect counts as a try for all that is due, so an outage costs one timeout and not one each."""
    for tries in set(emails.due().filter(tries__lt=MOST_TRIES - 1).values_list("tries", flat=True)):
        with transaction.atomic():
            alike = emails.due().filter(tries=tries).select_for_update(skip_locked=True).values("pk")
            Email.objects.filter(pk__in=alike).update(
                tries=F("tries") + 1, leased_until=None, due_at=now() + _wait_after(tries + 1), problem=str(refusal)
            )
    while email := _lease(emails.filter(tries__gte=MOST_TRIES - 1)):
        _refused(email, refusal)


@transaction.atomic
def _settle(among: EmailQuerySet, email: Email, state: Email.State, problem: str = "") -> None:
    email.state, email.problem = state, problem
    if among.filter(pk=email.pk).update(state=state, problem=problem, leased_until=None):
        settled.send(Email, email=email)
