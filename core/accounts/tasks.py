from celery import shared_task
from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.contrib.sessions.models import Session
from django.core.mail import EmailMessage
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from core.accounts.models import User
from core.commission.selectors import commission_name
from core.outbox import send_waiting
from core.years import now


def password_link(person: User) -> str:
    """It works once, and for three days."""
    who = urlsafe_base64_encode(str(person.pk).encode())
    path = reverse("accounts:choose-password", args=[who, default_token_generator.make_token(person)])
    return f"{settings.SITE_URL}{path}"


@shared_task
def send_password_links() -> int:
    """Each link is made here, so that it is never stored or queued."""
    return send_waiting(User.objects.filter(is_active=True), "awaits_link", _message)


def _message(person: User) -> EmailMessage:
    body = (
        f"Choose a password for the user name {person.username} here:\n\n{password_link(person)}\n\n"
        f"The link works once, and for three days. If you did not expect it, ignore it.\n\n{commission_name()}\n"
    )
    return EmailMessage("Choose your password for Niyamak", body, to=[person.email])


@shared_task
def clear_sessions() -> int:
    return Session.objects.filter(expire_date__lt=now()).delete()[0]
