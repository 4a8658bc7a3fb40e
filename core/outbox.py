"""Sending the email that rows of the database are flagged as waiting for."""

import logging
from collections.abc import Callable
from smtplib import SMTPDataError, SMTPRecipientsRefused
from typing import Any

from django.core import mail
from django.db.models import QuerySet

logger = logging.getLogger(__name__)


def send_waiting(rows: QuerySet[Any], flag: str, compose: Callable[[Any], mail.EmailMessage]) -> int:
    """If the mail server is down, they go on waiting for the next run."""
    waiting, sent = rows.filter(**{flag: True}).order_by("id"), 0
    if not waiting.exists():
        return sent
    try:
        with mail.get_connection() as server:
            for row in waiting:
                # Claiming it first keeps two workers from both sending it, without a lock while the server answers.
                if not waiting.filter(pk=row.pk).update(**{flag: False}):
                    continue
                try:
                    sent += _send(compose(row), server)
                except OSError:
                    rows.filter(pk=row.pk).update(**{flag: True})
                    raise
    except OSError as error:
        logger.warning("Email could not be sent, and will be tried again: %s", error)
    return sent


def _send(message: mail.EmailMessage, server: Any) -> int:
    """One that is refused for good is given up, or it would hold back all that are behind it."""
    try:
        return int(server.send_messages([message]))
    except (SMTPRecipientsRefused, SMTPDataError, ValueError) as error:
        if isinstance(error, SMTPDataError) and error.smtp_code < 500:
            raise
        logger.warning("An email to %r was refused: %s", message.to, error)
        return 0
