from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from core.errors import InputError


class InputErrorMiddleware(MiddlewareMixin):
    """Bad input that no form was there to catch, such as a mistyped address, gets its explanation and not a 500."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, InputError):
            return render(request, "refused.html", {"problems": error.problems}, status=error.status)
        return None
