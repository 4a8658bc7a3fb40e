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
from core.web.pages import done, form_page, page_of, warner
from tariffs.forms.series import ChangeSeriesForm, DailyUploadForm, DailyValueForm, SeriesForm, UploadForm, ValuesForm
from tariffs.models import Series
from tariffs.norms.series import period_in_words, period_key
from tariffs.selectors.regulations import series_file
from tariffs.services import series as services


def _covers(found: Any) -> str:
    if not found.months:
        return "No values yet"
    return " to ".join(period_in_words(day, daily=found.is_daily) for day in (found.first, found.last))


@public
def series_list(request: HttpRequest) -> HttpResponse:
    months = "observations__month"
    every = Series.objects.annotate(first=Min(months), last=Max(months), months=Count(months)).order_by("kind", "name")
    columns = [
        Column("name", "Series", link=own_page, width=60),
        Column("kind", "Kind", lambda each: each.get_kind_display()),
        Column("covers", "Covers", _covers, width=36),
        Column("months", "Values", places=0),
    ]
    table = Table(
        "series", "Rates and indices", columns, every, "There are none yet. Staff add each one that a norm depends on."
    )
    lead = "Interest follows a bank's rate, and capital costs follow price indices. The norms read these values."
    actions = [main("Add a rate or index", reverse("tariffs:add-series"))] if holds(request.user, Role.STAFF) else []
    return View(table.caption, [table], lead=lead, actions=actions).render(request)


@public
def series(request: HttpRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Series, slug=slug)
    values = series_file(found).values
    context: dict[str, Any] = {"series": found, "may_edit": holds(request.user, Role.STAFF)}
    if found.is_daily:
        context["days"] = page_of(request, sorted(values.items(), reverse=True))
    else:
        years = sorted({month.year for month in values}, reverse=True)
        context["months"] = [date(2000, month, 1) for month in range(1, 13)]
        context["rows"] = [(year, [values.get(date(year, month, 1)) for month in range(1, 13)]) for year in years]
    return render(request, "series/series.html", context)


@public
def export(request: HttpRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Series, slug=slug)
    lines = ["Date,Value" if found.is_daily else "Month,Value"]
    lines += (
        f"{period_key(day, daily=found.is_daily)},{value:.12g}" for day, value in series_file(found).values.items()
    )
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


def _changed(request: HttpRequest, found: Series, count: int) -> HttpResponse:
    noun = "date" if found.is_daily else "month"
    return done(request, f"{count} {noun}{pluralize(count)} changed.", found.get_absolute_url())


@allow(Role.STAFF)
def enter(request: SignedInRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Series, slug=slug)

    def save(data: dict[str, Any]) -> HttpResponse:
        return _changed(request, found, services.set_values(request.user, found, data))

    form = DailyValueForm if found.is_daily else ValuesForm
    return form_page(request, form, save, f"Enter values of {found}", back=found.get_absolute_url())


@allow(Role.STAFF)
def upload(request: SignedInRequest, slug: str) -> HttpResponse:
    found = get_object_or_404(Series, slug=slug)

    def save(data: dict[str, Any]) -> HttpResponse:
        return _changed(
            request, found, services.upload_values(request.user, found, data["file"].read(), warner(request))
        )

    form, periods = (DailyUploadForm, "dates") if found.is_daily else (UploadForm, "months")
    intro = f"The file's {periods} replace the same {periods} here. If any cell is faulty, nothing is saved."
    return form_page(request, form, save, f"Upload values of {found}", "Upload", found.get_absolute_url(), intro=intro)
