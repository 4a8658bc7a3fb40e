"""Bank rates and price indices."""

from datetime import date
from typing import Any

from django.db.models import Count, Max, Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.defaultfilters import pluralize
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow, holds, public
from core.accounts.roles import Role
from core.reports.model import Column, Table, own_page
from core.reports.web import View, main
from core.web.downloads import download
from core.web.pages import done, form_page, warner
from tariffs.forms.series import ChangeSeriesForm, SeriesForm, UploadForm, ValuesForm
from tariffs.models import Series
from tariffs.selectors.regulations import series_file
from tariffs.services import series as services


@public
def series_list(request: HttpRequest) -> HttpResponse:
    months = "observations__month"
    every = Series.objects.annotate(first=Min(months), last=Max(months), months=Count(months)).order_by("kind", "name")
    columns = [
        Column("name", "Series", link=own_page, width=60),
        Column("kind", "Kind", lambda each: each.get_kind_display()),
        Column(
            "covers",
            "Covers",
            lambda each: f"{each.first:%b %Y} to {each.last:%b %Y}" if each.months else "No values yet",
            width=24,
        ),
        Column("months", "Months", places=0),
    ]
    table = Table(
        "series", "Rates and indices", columns, every, "There are none yet. Staff add each one that a norm depends on."
    )
    lead = (
        "Interest follows a bank's rate, and capital costs follow price indices. The norms read these monthly values."
    )
    actions = [main("Add a rate or index", reverse("tariffs:add-series"))] if holds(request.user, Role.STAFF) else []
    return View(table.caption, [table], lead=lead, actions=actions).render(request)


@public
def series(request: HttpRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Series, slug=slug)
    values = series_file(found).values
    years = sorted({month.year for month in values}, reverse=True)
    context = {
        "series": found,
        "months": [date(2000, month, 1) for month in range(1, 13)],
        "rows": [(year, [values.get(date(year, month, 1)) for month in range(1, 13)]) for year in years],
    }
    return render(request, "series/series.html", context | {"may_edit": holds(request.user, Role.STAFF)})


@public
def export(request: HttpRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Series, slug=slug)
    lines = ["Month,Value", *(f"{month:%Y-%m},{value:.12g}" for month, value in series_file(found).values.items())]
    return download(request, "\r\n".join([*lines, ""]), f"{slug}.csv", found)


@allow(Role.STAFF)
def edit(request: SignedInRequest, slug: str = "") -> HttpResponse:
    old = get_object_or_404(Series, slug=slug) if slug else None

    def save(data: dict[str, Any]) -> HttpResponse:
        saved = services.save_series(request.user, data, old)
        return done(request, f"Saved {saved}.", saved.get_absolute_url())

    if old:
        return form_page(request, ChangeSeriesForm, save, old.name, back=old.get_absolute_url(), initial=vars(old))
    return form_page(request, SeriesForm, save, "Add a rate or index", back=reverse("tariffs:series-list"))


def _changed(request: HttpRequest, found: Series, months: int) -> HttpResponse:
    return done(request, f"{months} month{pluralize(months)} changed.", found.get_absolute_url())


@allow(Role.STAFF)
def enter(request: SignedInRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Series, slug=slug)

    def save(data: dict[str, Any]) -> HttpResponse:
        return _changed(request, found, services.set_values(request.user, found, data))

    return form_page(request, ValuesForm, save, f"Enter values of {found}", back=found.get_absolute_url())


@allow(Role.STAFF)
def upload(request: SignedInRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Series, slug=slug)

    def save(data: dict[str, Any]) -> HttpResponse:
        return _changed(
            request, found, services.upload_values(request.user, found, data["file"].read(), warner(request))
        )

    intro = "The file's months replace the same months here. If any cell is faulty, nothing is saved."
    return form_page(
        request, UploadForm, save, f"Upload values of {found}", "Upload", found.get_absolute_url(), intro=intro
    )
