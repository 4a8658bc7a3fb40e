from textwrap import shorten

from celery import shared_task
from django.conf import settings
from django.core.mail import EmailMessage

from core.commission.selectors import commission_name
from core.notifications.models import Notification
from core.outbox import send_waiting


@shared_task
def send_email() -> int:
    return send_waiting(Notification.objects.select_related("user"), "awaits_email", _message)


def _message(notification: Notification) -> EmailMessage:
    body = f"{notification.text}\n\n{settings.SITE_URL}{notification.url}\n\n{commission_name()}\n"
    return EmailMessage(shorten(notification.text, 120, placeholder="…"), body, to=[notification.user.email])
