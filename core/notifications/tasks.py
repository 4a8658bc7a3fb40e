import logging
from smtplib import SMTPRecipientsRefused
from textwrap import shorten

from celery import shared_task
from django.conf import settings
from django.core import mail

from core.commission.selectors import commission_name
from core.notifications.models import Notification

logger = logging.getLogger(__name__)


@shared_task
def send_email() -> int:
    """Send what waits. If the mail server is down, it goes on waiting for the next run."""
    waiting, sent = Notification.objects.filter(awaits_email=True), 0
    if not waiting.exists():
        return sent
    try:
        with mail.get_connection() as server:
            for notification in waiting.select_related("user").order_by("id"):
                sent += _send(notification, server)
    except OSError as error:
        logger.warning("Email could not be sent, and will be tried again: %s", error)
    return sent


def _send(notification: Notification, server: object) -> int:
    # Claiming it first keeps two workers from both sending it, without holding a lock while the server answers.
    this = Notification.objects.filter(pk=notification.pk)
    if not this.filter(awaits_email=True).update(awaits_email=False):
        return 0
    body = f"{notification.text}\n\n{settings.SITE_URL}{notification.url}\n\n{commission_name()}\n"
    subject = shorten(notification.text, 120, placeholder="…")
    try:
        return mail.send_mail(subject, body, None, [notification.user.email], connection=server)
    except (SMTPRecipientsRefused, ValueError):
        logger.warning("The email address of %s was refused.", notification.user.username)
        return 0
    except OSError:
        this.update(awaits_email=True)
        raise
