from contextlib import suppress
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from rest_framework.exceptions import AuthenticationFailed

from core.api.authentication import TokenAuthentication
from core.api.errors import is_for_the_api, refusal
from core.errors import TooOften
from core.limits.marks import computes
from core.limits.services import take_turn
from core.web.visitors import network_of


class CalculatorLimitMiddleware(MiddlewareMixin):
    """It must come before the CSRF check, which reads the whole body."""

    def process_view(self, request: HttpRequest, view: Any, *args: Any) -> HttpResponse | None:
        if not computes(view, request.method):
            return None
        # The body is unread, so whatever could hold a file counts as one.
        if (request.content_type or "").startswith("multipart/"):
            kind, most = "uploads", settings.UPLOADS_A_MINUTE
        else:
            kind, most = "calculations", settings.CALCULATIONS_A_MINUTE
        if most and (wait := take_turn(f"{kind} of {_visitor(request)}", most)):
            return _refused(request, f"Too many {kind}: the calculators take {most:,} a minute from one visitor.", wait)
        return None


def _visitor(request: HttpRequest) -> str:
    user = request.user
    if is_for_the_api(request):
        # The endpoint looks at the token only later, and then explains a bad one.
        with suppress(AuthenticationFailed):
            user, _ = TokenAuthentication().authenticate(request) or (user, None)
    return f"user {user.pk}" if user.is_authenticated else network_of(request)


def _refused(request: HttpRequest, why: str, wait: int) -> HttpResponse:
    message = f"{why} Try again in {wait} second{'s' * (wait != 1)}."
    response: HttpResponse
    if is_for_the_api(request):
        response = refusal(message, TooOften.status)
    else:
        response = render(request, "429.html", {"message": message}, status=TooOften.status)
    response["Retry-After"] = wait
    add_never_cache_headers(response)
    return response
