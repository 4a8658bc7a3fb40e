"""Accreditation, and the State Agency's charges."""

from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import FILERS, OVERSEERS, Role
from core.reports.model import Column, Table, money, own_page
from core.reports.web import View, main
from core.units import in_rupees, trimmed
from core.web.pages import done, form_page
from core.years import written
from rpo.exports.registers import COLOURS, state
from rpo.forms.money import ChargeForm, ChargeStepForm, ProjectForm
from rpo.forms.returns import DecisionForm
from rpo.models import AccreditedProject
from rpo.models.agency import PROJECT_WORKFLOW, ChargeState
from rpo.selectors.agency import APPLICANTS, capacities_of, charges_for, projects_for
from rpo.services import agency as services

_ACTIONS = {
    "accredit": "Accredit it",
    "refuse": "Refuse it",
    "withdraw": "Withdraw the application",
    "recommend": "Recommend it for registration",
    "revoke": "Revoke its accreditation",
}


@allow(*OVERSEERS, Role.GENERATOR)
def projects(request: SignedInRequest) -> HttpResponse:
    columns = [
        Column("name", "Project", link=own_page, width=40),
        Column("organisation", "Company", width=40),
        Column("technology", "Technology", lambda each: each.get_technology_display()),
        Column("capacity_mw", "Capacity", unit="MW", places=2),
        Column("number", "Number"),
        state(lambda each: each.get_state_display()),
    ]
    table = Table(
        "projects", "Accreditation", columns, projects_for(request.user), "No project has applied.", paged=True
    )
    label = "Enter a project" if request.user.has_role(Role.AGENCY) else "Ask for accreditation"
    actions = [main(label, reverse("rpo:add-project"))] if request.user.has_role(*APPLICANTS) else []
    lead = (
        "A project that means to sell certificates is accredited by the State Agency, which then recommends it for "
        "registration."
    )
    return View(table.caption, [table], lead=lead, actions=actions).render(request)


@allow(*APPLICANTS)
def add_project(request: SignedInRequest) -> HttpResponse:
    def apply(data: dict[str, Any]) -> HttpResponse:
        return done(
            request,
            "The application is recorded.",
            services.apply_for_accreditation(request.user, data).get_absolute_url(),
        )

    form = partial(ProjectForm, for_itself=not request.user.has_role(Role.AGENCY))
    return form_page(request, form, apply, "Application for accreditation", "Apply", reverse("rpo:projects"))


def _open_to(request: SignedInRequest, found: AccreditedProject) -> dict[str, str]:
    possible = PROJECT_WORKFLOW.open_to(found.state, capacities_of(request.user, found.organisation_id))
    return {key: _ACTIONS[key] for key in possible}


@allow(*OVERSEERS, Role.GENERATOR)
def project(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(projects_for(request.user), pk=pk)
    possible = _open_to(request, found)
    label = "Record a decision" if len(possible) > 1 else "".join(possible.values())
    facts = [
        ("Site", found.site),
        ("Plant", f"{found.get_technology_display()}, {trimmed(found.capacity_mw)} MW"),
        ("Commissioning", written(found.commissioning_date)),
        ("Accredited", found.accredited_on and f"{written(found.accredited_on)}, as {found.number}"),
        ("Recommended", found.recommended_on and written(found.recommended_on)),
        ("Remarks", found.remarks),
    ]
    return View(
        found.name,
        trail=[("Accreditation", reverse("rpo:projects"))],
        caption=found.organisation.name,
        tag=found.get_state_display(),
        colour=COLOURS.get(found.state, ""),
        actions=[main(label, reverse("rpo:project-step", args=[pk]))] if possible else [],
        facts=facts,
    ).render(request)


@allow(*APPLICANTS)
def project_step(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(projects_for(request.user), pk=pk)
    if not (possible := _open_to(request, found)):
        raise PermissionDenied("There is nothing that you can decide on this project now.")

    def move(data: dict[str, Any]) -> HttpResponse:
        services.move_project(request.user, found, data)
        return done(request, f"{found}: {found.get_state_display().lower()}.", found.get_absolute_url())

    form = partial(DecisionForm, actions=possible, internal=False)
    return form_page(request, form, move, found.name, "Record the decision", found.get_absolute_url())


@allow(*OVERSEERS, *FILERS)
def charges(request: SignedInRequest) -> HttpResponse:
    is_agency = request.user.has_role(Role.AGENCY)

    def url(each: Any) -> str:
        return reverse("rpo:charge-step", args=[each.pk]) if is_agency and each.state != ChargeState.CANCELLED else ""

    columns = [
        Column("description", "For", link=url, width=40),
        Column("organisation", "Payable by", width=40),
        money("amount", "Amount", "paise"),
        Column("due_on", "Due by"),
        state(lambda each: "Overdue" if each.is_overdue else each.get_state_display()),
        Column("paid_on", "Paid on"),
        Column("reference", "Reference or remarks", lambda each: each.remarks or each.reference, width=30),
    ]
    table = Table(
        "charges", "The State Agency's charges", columns, charges_for(request.user), "None has been raised.", paged=True
    )
    actions = [main("Raise a charge", reverse("rpo:add-charge"))] if is_agency else []
    return View(
        table.caption, [table], lead="These are paid to the agency, and are no part of the fund.", actions=actions
    ).render(request)


@allow(Role.AGENCY)
def add_charge(request: SignedInRequest) -> HttpResponse:
    back = reverse("rpo:charges")

    def add(data: dict[str, Any]) -> HttpResponse:
        return done(request, f"Raised: {services.raise_charge(request.user, data)}.", back)

    return form_page(request, ChargeForm, add, "Raise a charge", "Raise it", back)


@allow(Role.AGENCY)
def charge_step(request: SignedInRequest, pk: int) -> HttpResponse:
    found, back = get_object_or_404(charges_for(request.user), pk=pk), reverse("rpo:charges")

    def move(data: dict[str, Any]) -> HttpResponse:
        return done(request, f"{found}: {services.move_charge(request.user, found, data).state}.", back)

    intro = f"{in_rupees(found.paise)}, due by {written(found.due_on)}."
    return form_page(
        request, ChargeStepForm, move, str(found), "Record", back, intro=intro, context={"caption": found.organisation}
    )
