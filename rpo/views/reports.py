"""Reports as pages and workbooks, the quarterly status, and the audit pack."""

from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import OVERSEERS, Role
from core.errors import InputError, Problem
from core.jobs.models import Job
from core.reports.web import View, main, other
from core.web.downloads import download
from core.web.pages import ask, done, form_page
from core.years import FinancialYear, today
from rpo.engine.periods import Period
from rpo.exports.reports import ENTITY_STATEMENT, REPORTS, kind_for, report_for
from rpo.forms.reports import QuestionForm, StatusForm, YearChoiceForm
from rpo.models import QuarterlyStatus
from rpo.selectors.entities import READERS
from rpo.selectors.fund import fund_years
from rpo.selectors.law import adopted_law, years_of
from rpo.services import agency
from rpo.services.reports import ask_for_audit_pack, workbook_or_job

LATEST_STATUSES = 8


def _years() -> list[FinancialYear]:
    return sorted({*years_of(adopted_law()), *fund_years()})


@allow(*OVERSEERS)
def reports(request: SignedInRequest) -> HttpResponse:
    last_ended = FinancialYear.current().shifted(-1)

    def url(key: str) -> str:
        year = FinancialYear.current() if key == "quarterly-status" else last_ended
        return (
            reverse("rpo:entities") if key == ENTITY_STATEMENT else f"{reverse('rpo:report', args=[key])}?year={year}"
        )

    context = {
        "reports": [(kind, url(key)) for key, kind in REPORTS.items()],
        "form": YearChoiceForm(years=_years(), initial={"year": str(last_ended)}),
        "statuses": QuarterlyStatus.objects.all()[:LATEST_STATUSES],
        "may_file": request.user.has_role(Role.AGENCY),
    }
    return render(request, "rpo/reports.html", context)


def _form(request: SignedInRequest, key: str) -> QuestionForm:
    kind = kind_for(request.user, key)
    return QuestionForm(request.GET, years=_years(), blank="" if kind.is_of_one_year else "All years")


@allow(*READERS)
def report(request: SignedInRequest, key: str) -> HttpResponse:
    form = _form(request, key)
    found = ask(form, partial(report_for, request.user, key))
    trail = [("Reports", reverse("rpo:reports"))] if request.user.has_role(*OVERSEERS) else []
    if found is None:
        return View(REPORTS[key].title, trail=trail, asks="Show").render(request, form=form)
    actions = [
        other("Download the workbook", f"{reverse('rpo:report-workbook', args=[key])}?{request.GET.urlencode()}")
    ]
    is_filed = "filing" in form.to_data()
    if key == "quarterly-status" and request.user.has_role(Role.AGENCY) and not is_filed:
        actions.insert(0, main("File it with the commission", reverse("rpo:file-status")))
    view = View(
        found.title,
        found.tables,
        trail,
        lead=f"{found.subtitle}.",
        asks="" if is_filed else "Show",
        actions=actions,
        notes=found.notes,
    )
    return view.render(request, form=form)


@allow(*READERS)
def workbook(request: SignedInRequest, key: str) -> HttpResponse:
    form = _form(request, key)
    if not form.is_valid():
        raise InputError(Problem(name, " ".join(map(str, errors))) for name, errors in form.errors.items())
    made = workbook_or_job(request.user, key, form.to_data())
    return redirect(made) if isinstance(made, Job) else download(request, *made)


@allow(*OVERSEERS)
@require_POST
def audit_pack(request: SignedInRequest) -> HttpResponse:
    return redirect(ask_for_audit_pack(request.user, {"year": request.POST.get("year", "")}))


@allow(Role.AGENCY)
def file_status(request: SignedInRequest) -> HttpResponse:
    quarter = Period.last_ended(today())

    def file(data: dict[str, Any]) -> HttpResponse:
        filed = agency.file_status(request.user, data)
        return done(request, f"Filed as {filed.number}.", filed.get_absolute_url())

    return form_page(
        request,
        StatusForm,
        file,
        "File the quarterly status",
        "File it",
        reverse("rpo:reports"),
        initial={"period": str(quarter)},
        intro="The commission gets your remarks, with the year's figures as they stand now.",
        context={
            "links": [
                ("Read the figures first", f"{reverse('rpo:report', args=['quarterly-status'])}?year={quarter.year}")
            ]
        },
    )
