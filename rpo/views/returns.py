"""Submitted returns, and their verification."""

from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import OVERSEERS, Role
from core.reports.model import Column, Table
from core.reports.web import Action, View, main, other
from core.units import trimmed
from core.web.downloads import download
from core.web.pages import done, form_page
from core.years import legal_date, written
from rpo.engine.vocabulary import to_mwh
from rpo.exports.positions import headline
from rpo.exports.registers import COLOURS, returns_table
from rpo.exports.returns import return_report, return_workbook
from rpo.forms.returns import DecisionForm
from rpo.models import Return
from rpo.models.returns import ReturnState
from rpo.selectors.entities import READERS, acts_for
from rpo.selectors.positions import position_of
from rpo.selectors.returns import ReturnFilter, evidence_in, is_counted, returns_for
from rpo.services import returns as services


def _found(request: SignedInRequest, pk: int) -> Return:
    return get_object_or_404(returns_for(request.user), pk=pk)


@allow(*READERS)
def returns(request: SignedInRequest) -> HttpResponse:
    found = ReturnFilter(request.GET, returns_for(request.user).defer("totals", "evidence"))
    named = request.user.has_role(*OVERSEERS)
    actions = [] if named else [main("File a return", f"{reverse('rpo:overview')}#calendar")]
    return View("Returns", [returns_table(found.qs, named=named)], asks="Search", actions=actions).render(
        request, form=found.form
    )


def _evidence_table(filed: Return) -> Table:
    columns = [
        Column(
            "description",
            "Document",
            lambda each: each["description"],
            link=lambda each: reverse("rpo:evidence", args=[filed.pk, each["upload"]]),
            width=40,
        ),
        Column("name", "File", lambda each: each["name"], width=30),
        Column("line", "For", lambda each: each["line"] or "The whole return", width=40),
    ]
    return Table("evidence", "Evidence", columns, filed.evidence, "None is attached.")


@allow(*READERS)
def one_return(request: SignedInRequest, pk: int) -> HttpResponse:
    filed, user = _found(request, pk), request.user
    entity, verification, later = (
        filed.entity,
        getattr(filed, "verification", None),
        getattr(filed, "replaced_by", None),
    )
    position, actions = position_of(entity, filed.year), list[Action]()
    if filed.state == ReturnState.SUBMITTED and services.may_verify(user, filed):
        actions.append(main("Verify or return it", reverse("rpo:verify", args=[pk])))
    if acts_for(user, entity) and not later:
        actions.append(other("Revise it", reverse("rpo:draft", args=[entity.pk, filed.period])))
    actions += [
        Action(f"Position in {filed.year}", position.get_absolute_url()),
        Action("Workbook", reverse("rpo:return-workbook", args=[pk])),
    ]
    actions += [Action(f"Version {each.version}", each.get_absolute_url()) for each in (filed.replaces, later) if each]
    counted, deemed = is_counted(filed), sum(line.energy_kwh for line in filed.lines if line.deemed)
    (label, met), *figures = headline(position.assessment)
    facts = [
        ("Receipt", filed.receipt),
        ("Submitted", f"{written(legal_date(filed.at))}, by {filed.by}"),
        ("Declaration", filed.declaration),
        ("Reason for revising", filed.reason),
        ("Decided", verification and f"{written(legal_date(verification.at))}, by the State Agency"),
        ("Remarks", verification and verification.remarks),
        ("Internal remarks", verification and user.has_role(*OVERSEERS) and verification.internal_remarks),
        ("Deemed, not metered", deemed and f"{trimmed(to_mwh(deemed))} MWh"),
        ("SHA-256", filed.sha256),
    ]
    uncounted = (
        "It will replace the verified version once it is verified itself."
        if filed.state == ReturnState.SUBMITTED
        else "This version is not counted."
    )
    report = return_report(filed)
    return View(
        str(filed),
        [*report.tables, _evidence_table(filed)],
        trail=[(entity.name, entity.get_absolute_url())],
        caption=entity.name,
        tag=filed.state.label,
        colour=COLOURS.get(filed.state, ""),
        warnings=[*([] if counted else [uncounted]), *report.notes],
        figures=[(f"{label} in {filed.year}", met), *figures] if counted else [],
        actions=actions,
        facts=facts,
    ).render(request)


@allow(*READERS)
def workbook(request: SignedInRequest, pk: int) -> HttpResponse:
    filed = _found(request, pk)
    return download(request, *return_workbook(filed), filed)


@allow(*READERS)
def evidence(request: SignedInRequest, pk: int, upload: int) -> HttpResponse:
    filed = _found(request, pk)
    found = evidence_in(filed, upload)
    return download(request, found.content(), found.name, filed)


@allow(Role.AGENCY)
def verify(request: SignedInRequest, pk: int) -> HttpResponse:
    filed = _found(request, pk)

    def decide(data: dict[str, Any]) -> HttpResponse:
        made = services.verify(request.user, filed, data)
        return done(
            request,
            f"{filed.entity}, {filed.period.label}: {str(made).lower()}.",
            f"{reverse('rpo:returns')}?state=submitted",
        )

    return form_page(
        request,
        partial(DecisionForm, actions={"verify": "Verify it", "return": "Return it with remarks"}),
        decide,
        str(filed),
        "Record the decision",
        filed.get_absolute_url(),
        context={"caption": filed.entity.name},
    )
