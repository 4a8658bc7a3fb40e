"""Ending old sessions, and holding back a session that still owes its code."""

from typing import Any
from urllib.parse import urlencode

from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.utils.deprecation import MiddlewareMixin

from core.accounts.second_factor import has_device, is_required_of
from core.api.errors import is_for_the_api, refusal
from core.years import now

_RENEWED_EVERY = 300  # seconds: renewing on every request would make every page a write
_BEFORE_THE_CODE = {"accounts:code", "accounts:set-up-code", "accounts:logout", "health"}


def start_clock(request: HttpRequest) -> None:
    request.session["started"] = request.session["renewed"] = now().timestamp()


class SignInMiddleware(MiddlewareMixin):
    def process_view(self, request: Any, *args: Any) -> HttpResponse | None:
        if not request.user.is_authenticated:
            return None
        moment, session = now().timestamp(), request.session
        if moment - session.get("started", 0) > settings.SESSION_LONGEST.total_seconds():
            auth.logout(request)
            messages.warning(request, "Your session has ended. Sign in again.")
            return None
        if moment - session["renewed"] > _RENEWED_EVERY:
            session["renewed"] = moment
        request.is_private = True
        if request.resolver_match.view_name in _BEFORE_THE_CODE or request.user.is_verified():
            return None
        if not ((has_one := has_device(request.user)) or is_required_of(request.user)):
            return None
        if is_for_the_api(request):
            return refusal("Give your sign-in code first.", 403)
        page = reverse("accounts:code" if has_one else "accounts:set-up-code")
        return redirect(f"{page}?{urlencode({'next': request.get_full_path()})}")

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if getattr(request, "is_private", False) or "Authorization" in request.headers:
            patch_cache_control(response, private=True, no_cache=True)
        return response
