"""Signing in and out goes into the audit trail."""

from typing import Any

from django.contrib.auth import user_logged_in, user_logged_out, user_login_failed
from django.dispatch import receiver
from django.http import HttpRequest

from core.accounts.middleware import start_clock
from core.accounts.models import User
from core.audit.services import record


@receiver(user_logged_in)
def _signed_in(user: User, request: HttpRequest, **kwargs: Any) -> None:
    start_clock(request)
    record(user, "account.signed_in", "Signed in", user)


@receiver(user_logged_out)
def _signed_out(user: User | None, **kwargs: Any) -> None:
    if user:
        record(user, "account.signed_out", "Signed out", user)


@receiver(user_login_failed)
def _refused(credentials: dict[str, str], **kwargs: Any) -> None:
    # An unknown name is not kept: it is often a password typed in the wrong box, and the trail cannot be edited.
    if user := User.objects.filter(username=credentials.get("username", "").lower()).first():
        record(None, "account.sign_in_refused", f"Refused a sign-in as {user.username}", user)
