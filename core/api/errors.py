"""Every refusal has one shape: {"errors": [{"field": ..., "message": ...}]}."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, JsonResponse
from rest_framework.response import Response
from rest_framework.views import exception_handler

from core.api.views import Reply
from core.errors import InputError, Problem


class Refusal(Reply):
    errors: list[Problem]


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RequestDataTooBig):
        error = InputError.at("", "The request is larger than 5 MB. Send a long return as a spreadsheet.")
    if isinstance(error, InputError):
        return Refusal(errors=error.problems).response(error.status)
    response = exception_handler(error, context)
    if response is not None:
        response.data = Refusal(errors=list(_problems(response.data))).model_dump()
    return response


def is_for_the_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def refusal(message: str, status: int) -> JsonResponse:
    """For a request that never reaches an endpoint."""
    return JsonResponse(Refusal(errors=[Problem("", message)]).model_dump(), status=status)


def _problems(detail: Any, field: str = "") -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _problems(inner, field if key in ("detail", "non_field_errors") else f"{field}.{key}".strip("."))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _problems(inner, field)
    else:
        yield Problem(field, str(detail))
