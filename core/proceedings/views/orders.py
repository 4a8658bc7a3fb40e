"""The public register of orders."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from core.accounts.access import SignedInRequest, allow, public
from core.accounts.roles import PETITIONERS
from core.proceedings.forms import AmendmentForm
from core.proceedings.models import Order, OrderFile
from core.proceedings.selectors import OrderFilter, amendments_open_to, visible_to
from core.proceedings.services.editing import require_standing_to_amend, start_amendment
from core.web.downloads import download
from core.web.pages import done, form_page, page_of


@public
def register(request: HttpRequest) -> HttpResponse:
    found = OrderFilter(request.GET, Order.objects.listed())
    return render(request, "orders/register.html", {"form": found.form, "page": page_of(request, found.qs)})


@public
def order(request: HttpRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Order, slug=slug)
    context = {
        "order": found,
        "document": found.text,
        "may_amend": amendments_open_to(request.user, found),
        "sees_proceeding": visible_to(request.user).filter(pk=found.proceeding_id).exists(),
    }
    return render(request, "orders/order.html", context)


@public
def order_file(request: HttpRequest, slug: str, kind: str) -> HttpResponse:
    file = get_object_or_404(OrderFile, order__slug=slug, kind=kind)
    return download(request, bytes(file.content), str(file), file.order)


@allow(*PETITIONERS)
def amend(request: SignedInRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Order, slug=slug)
    require_standing_to_amend(request.user, found)

    def begin(data: dict[str, Any]) -> HttpResponse:
        proceeding = start_amendment(request.user, found, data)
        return done(request, "This draft starts from the earlier proceeding.", proceeding.get_absolute_url())

    return form_page(
        request,
        partial(AmendmentForm, kinds=amendments_open_to(request.user, found)),
        begin,
        f"Amend the order in {found.number}",
        "Start",
        found.get_absolute_url(),
        intro="The order stays as it is. A new order will name it and take its place.",
    )


app_name = "orders"
urlpatterns = [
    path("", register, name="register"),
    path("<slug:slug>/", order, name="order"),
    path("<slug:slug>.<slug:kind>", order_file, name="file"),
    path("<slug:slug>/amend/", amend, name="amend"),
]
