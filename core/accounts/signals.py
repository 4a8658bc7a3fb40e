"""Signing in and out goes into the audit trail."""

from typing import Any

import axes.signals  # noqa: F401 (its receivers must run before these)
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
def _refused(credentials: dict[str, str], request: HttpRequest | None = None, **kwargs: Any) -> None:
    is_locked = getattr(request, "axes_locked_out", False)
    # Axes turns away a try during a lockout uncounted. Nor is it recorded, or anyone could fill the trail.
    if is_locked and not getattr(request, "axes_failures_since_start", None):
        return
    # An unknown name is not kept: it is often a password typed in the wrong box, and the trail cannot be edited.
    if not (user := User.objects.filter(username=credentials.get("username", "").lower()).first()):
        return
    if request and request.resolver_match and request.resolver_match.view_name == "accounts:change-password":
        record(user, "account.old_password_refused", "Gave a wrong password when asked for the old one", user)
    else:
        record(None, "account.sign_in_refused", f"Refused a sign-in as {user.username}", user)
    if is_locked:
        record(None, "account.locked", f"Locked {user.username} at one network address, for wrong passwords", user)
