from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from core.api.errors import is_for_the_api, refusal
from core.errors import InputError

Handler = Callable[[HttpRequest], HttpResponse]

# The pages have no scripts, so none is allowed.
_POLICY = {
    "default-src": "'none'",
    "style-src": "'self'",
    "img-src": "'self'",
    "font-src": "'self'",
    "connect-src": "'self'",
    "form-action": "'self'",
    "base-uri": "'none'",
    "frame-ancestors": "'none'",
}
_WITH_SCRIPTS = _POLICY | {"script-src": "'self'", "style-src": "'self' 'unsafe-inline'", "img-src": "'self' data:"}
_LARGEST_REQUEST = 41 * 2**20  # two files of the largest size, and the form around them


def _with_policy(view: Callable[..., Any], policy: dict[str, str]) -> Callable[..., Any]:
    header = "; ".join(f"{name} {sources}" for name, sources in policy.items())

    def answer(*args: Any, **kwargs: Any) -> Any:
        response = view(*args, **kwargs)
        response.setdefault("Content-Security-Policy", header)
        return response

    return answer


def content_security_policy(get_response: Handler) -> Handler:
    return _with_policy(get_response, _POLICY)


def with_own_scripts(view: Callable[..., Any]) -> Callable[..., Any]:
    """For the API's description alone, which is a library's page."""
    return wraps(view)(_with_policy(view, _WITH_SCRIPTS))


def limit_request_size(get_response: Handler) -> Handler:
    def answer(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if not (str(length).isdecimal() and int(length) > _LARGEST_REQUEST):
            return get_response(request)
        message = "The file is larger than 20 MB. Go back, and send a smaller one."
        if is_for_the_api(request):
            return refusal(message, 413)
        return HttpResponse(render_to_string("500.html", {"message": message}), status=413)

    return answer


class InputErrorMiddleware(MiddlewareMixin):
    """Bad input that no form was there to catch, such as a mistyped address, gets its explanation and not a 500."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, InputError):
            return render(request, "refused.html", {"problems": error.problems}, status=error.status)
        return None
