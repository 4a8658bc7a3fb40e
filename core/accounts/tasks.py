import logging

from celery import shared_task
from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.contrib.sessions.models import Session
from django.core.mail import send_mail
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from core.accounts.models import User
from core.commission.selectors import commission_name
from core.years import now

logger = logging.getLogger(__name__)


def password_path(person: User) -> str:
    """It works once, and for three days."""
    who = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("accounts:choose-password", args=[who, default_token_generator.make_token(person)])


@shared_task
def send_password_link(pk: int) -> None:
    """The link is made here, so that it is never stored or queued."""
    person = User.objects.get(pk=pk)
    body = (
        f"Choose a password for the user name {person.username} here:\n\n{settings.SITE_URL}{password_path(person)}\n\n"
        f"The link works once, and for three days. If you did not expect it, ignore it.\n\n{commission_name()}\n"
    )
    try:
        send_mail("Choose your password for Niyamak", body, None, [person.email])
    except OSError as error:
        logger.warning("The password link for %s could not be emailed: %s", person.username, error)


@shared_task
def clear_sessions() -> int:
    return Session.objects.filter(expire_date__lt=now()).delete()[0]
