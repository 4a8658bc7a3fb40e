"""The tariff table of a regulation and year, and the pages that read one tariff."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps
from itertools import groupby
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from core import datafiles
from core.accounts.access import View, holds, public
from core.accounts.roles import Role
from core.errors import InputError
from core.limits.marks import calculator
from core.web.downloads import download
from core.years import FinancialYear
from tariffs.engine.figures import FIGURES
from tariffs.engine.working import explain
from tariffs.exports import charts
from tariffs.exports.generic import generic_workbook
from tariffs.exports.tables import components, yearly_table
from tariffs.models import TariffClass
from tariffs.norms.resolve import Basis
from tariffs.selectors.regulations import regulation_for
from tariffs.selectors.tariffs import GenericTariff, generic_tariff, read_basis, tariff_table

TABS = (
    ("", "Tariff"),
    ("assumptions/", "Assumptions"),
    ("years/", "Yearly table"),
    ("bridge/", "Text and notified"),
    ("what-if/", "What-if"),
    ("sensitivity/", "Sensitivity"),
    ("range/", "Range"),
    ("solve/", "Work backwards"),
    ("investor/", "Investor's view"),
)


@public
def choose_year(request: HttpRequest, slug: str) -> HttpResponse:
    regulation = regulation_for(request.user, slug)
    chosen = next((year for year in regulation.years if str(year) == request.GET.get("year")), regulation.first_year)
    return redirect("tariffs:table", slug, chosen)


@public
@calculator
def table(request: HttpRequest, slug: str, year: FinancialYear) -> HttpResponse:
    regulation = regulation_for(request.user, slug)
    rows = tariff_table(regulation, year)
    context = {
        "regulation": regulation,
        "year": year,
        "tariff_year": regulation.details.tariff_year(year),
        "rows": rows,
        "recalled": any(row.in_force.subject.has_recalled_norms for row in rows),
        "any_first_year": any(
            each and not each.is_levellised for each in (row.in_force.subject.notified for row in rows)
        ),
        "any_unexplained": any(row.in_force.strays_from_print for row in rows),
        "any_notified": any(row.in_force.subject.notified for row in rows),
        "any_computed": any(not row.by_the_text.problems for row in rows),
        "any_fuel": any(not row.in_force.problems and row.in_force.tariff.levellised.variable for row in rows),
        "any_added": any(not row.in_force.problems and row.in_force.tariff.levellised.added_variable for row in rows),
        "lacking": list(dict.fromkeys(problem for row in rows for problem in row.in_force.problems)),
        "project_specific": regulation.classes.filter(route=TariffClass.Route.PROJECT_SPECIFIC),
    }
    return render(request, "tariffs/table.html", context)


@public
@calculator
def table_workbook(request: HttpRequest, slug: str, year: FinancialYear) -> HttpResponse:
    regulation, basis = regulation_for(request.user, slug), read_basis(request.GET)
    tariffs = [row.on_basis(basis) for row in tariff_table(regulation, year)]
    ending = f"-{basis}" if any(each.subject.notified for each in tariffs) else ""
    return download(request, generic_workbook(tariffs), f"{slug}-{year}{ending}.xlsx", regulation)


def frame(request: HttpRequest, generic: GenericTariff) -> dict[str, Any]:
    """What every page of a tariff shows around its own content."""
    tabs = [(generic.path + tail, label) for tail, label in TABS if generic.subject.notified or tail != "bridge/"]
    shared = {"generic": generic, "regulation": generic.regulation, "subject": generic.subject, "tabs": tabs}
    return shared | {"may_edit": holds(request.user, Role.STAFF)}


def tariff_page(request: HttpRequest, generic: GenericTariff, template: str, **context: Any) -> HttpResponse:
    return render(request, f"tariffs/{template}.html", frame(request, generic) | context)


def about_a_tariff(view: Callable[..., HttpResponse]) -> View:
    """Find the tariff for a view. Where a norm is lacking, say which and go no further."""

    @public
    @calculator
    @wraps(view)
    def find(request: HttpRequest, slug: str, year: FinancialYear, class_slug: str, **rest: Any) -> HttpResponse:
        generic = generic_tariff(request.user, slug, year, class_slug, request.GET)
        try:
            generic.by_the_norms  # noqa: B018
        except InputError as error:
            return tariff_page(request, generic, "lacking", problems=error.problems)
        if generic.problems and not request.path.endswith("/what-if/"):
            return redirect(f"{generic.path}what-if/?{request.GET.urlencode()}")
        return view(request, generic, **rest)

    return find


@about_a_tariff
def summary(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    tariff = generic.tariff
    chart = charts.components_chart(tariff)
    return tariff_page(request, generic, "summary", tariff=tariff, components=components(tariff), chart=chart)


@about_a_tariff
def assumptions(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    grouped = groupby(generic.sourced.assumptions, lambda each: each.input.heading)
    return tariff_page(request, generic, "assumptions", sections=[(heading, list(rows)) for heading, rows in grouped])


@about_a_tariff
def years(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    tariff = generic.tariff
    tables = {
        name: yearly_table(tariff, getattr(tariff, name)) for name in ("years", "benefit_years", "financial_years")
    }
    return tariff_page(request, generic, "years", **tables)


@about_a_tariff
def working(request: HttpRequest, generic: GenericTariff, figure: str, of_year: int | None = None) -> HttpResponse:
    try:
        found = explain(generic.tariff, figure, of_year)
    except InputError as error:
        raise Http404(str(error)) from None
    sources = {each.key: each for each in generic.sourced.assumptions}
    terms = [(term, sources.get(term.key) if term.is_input else None) for term in found.terms]
    rows = [(row["year"], [(column, row[column.key]) for column in found.columns]) for row in found.rows]
    return tariff_page(request, generic, "working", working=found, terms=terms, rows=rows, linked=FIGURES)


@about_a_tariff
def bridge(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    subject = generic.subject
    if not subject.notified:
        return redirect(generic.path)
    found = subject.bridge()
    # The steps are levellised, so a gap in year 1's tariff cannot be one of them.
    as_notified = replace(generic, basis=Basis.NOTIFIED, typed={})
    unexplained = as_notified.unexplained if subject.notified.is_levellised else 0
    ends_in_print = subject.notified.is_levellised and not unexplained
    chart = charts.bridge_chart(found, "By the text", "As notified" if ends_in_print else "With the departures")
    return tariff_page(request, generic, "bridge", bridge=found, chart=chart, unexplained=unexplained)


@about_a_tariff
def workbook(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    return download(request, generic_workbook([generic]), f"{generic.file_stem}.xlsx", generic.regulation)


@about_a_tariff
def case_file(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    return download(
        request, datafiles.to_json(generic.sourced.case.to_data()), f"{generic.file_stem}.json", generic.regulation
    )
