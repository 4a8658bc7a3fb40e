"""The few addresses that belong to no one app."""

import sys

from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.defaults import page_not_found
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.access import public
from core.accounts.models import User
from core.api.errors import is_for_the_api, refusal
from core.api.views import Endpoint, Reply
from core.commission.selectors import waiting_for as commission_work
from core.jobs.selectors import waiting_for as job_work
from core.proceedings import selectors as proceedings
from core.proceedings.models import Order
from rpo.selectors.waiting import waiting_for as rpo_work
from tariffs.selectors import regulations as regulation_selectors
from tariffs.selectors.reminders import waiting_for as tariff_work

WORK_LISTS = (commission_work, rpo_work, proceedings.waiting_for, tariff_work, job_work)
LATEST = 5


@public
def home(request: HttpRequest) -> HttpResponse:
    user = request.user
    waiting = [item for work_list in WORK_LISTS for item in work_list(user)] if isinstance(user, User) else []
    context = {
        "waiting": waiting,
        "notices": proceedings.open_for_comment()[:LATEST],
        "orders": Order.objects.listed()[:LATEST],
        "regulations": regulation_selectors.visible_to(user),
    }
    return render(request, "home.html", context)


@public
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "database unreachable"}, status=503)
    return JsonResponse({"status": "ok"})


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_for_the_api(request):
        return refusal("There is no such address. /api/docs/ lists them all.", 404)
    return page_not_found(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """It draws no menu, since the database may be what has failed."""
    is_outage = isinstance(sys.exception(), OperationalError | InterfaceError)
    status, message = 500, "Something went wrong. If it happens again, tell the administrator what you did and when."
    if is_outage:
        status, message = 503, "The database cannot be reached. Try again in a minute."
    if is_for_the_api(request):
        return refusal(message, status)
    return HttpResponse(render_to_string("500.html", {"message": message}), status=status)


class ApiLinks(Reply):
    description: str
    docs: str


class ApiRoot(Endpoint):
    @extend_schema(responses=ApiLinks, operation_id="root", tags=["me"])
    def get(self, request: Request) -> Response:
        """Where the API is described."""
        schema, docs = (request.build_absolute_uri(reverse(name)) for name in ("api-schema", "api-docs"))
        return ApiLinks(description=schema, docs=docs).response()
