"""Accreditation, the agency's charges, and its quarterly status."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from core.accounts.models import Organisation, User
from core.accounts.roles import COMMISSION, FILERS, Role
from core.audit.services import record
from core.errors import InputError, Problem
from core.notifications.services import notify
from core.numbering.services import next_number
from core.schemas import Day, Key, Line, Note, OptionalLine, PastDay, Rupees, Schema, Statement, parse
from core.units import rupees, to_paise
from core.years import today, written
from rpo.engine.periods import PeriodText
from rpo.engine.vocabulary import NEVER_RENEWABLE, Megawatts, Technology
from rpo.models import AccreditedProject, Charge, QuarterlyStatus
from rpo.models.agency import CHARGE_WORKFLOW, PROJECT_WORKFLOW, ChargeState, ProjectState
from rpo.models.entities import of_period
from rpo.selectors.agency import capacities_of
from rpo.selectors.entities import organisations_named
from rpo.services.locks import Shared
from rpo.services.positions import changing_the_books

_STANDING = (ProjectState.APPLIED, ProjectState.ACCREDITED, ProjectState.RECOMMENDED)


class ProjectDetails(Schema):
    """The agency names the company. A company applies for itself."""

    company: OptionalLine = ""
    name: Line
    site: Line
    technology: Technology
    capacity_mw: Megawatts
    commissioning_date: Day

    def problems(self) -> Iterator[Problem]:
        if self.technology in NEVER_RENEWABLE:
            yield Problem("technology", "Only a renewable project can be accredited. Choose its technology.")


class ProjectStep(Schema):
    action: Literal["accredit", "refuse", "withdraw", "recommend", "revoke"]
    remarks: Note = ""

    def problems(self) -> Iterator[Problem]:
        if self.action in ("refuse", "revoke") and not self.remarks:
            yield Problem("remarks", "Give the reason. The company sees it.")


class ChargeDetails(Schema):
    organisation: Key
    description: Line
    rupees: Annotated[Rupees, Field(gt=Decimal(0))]
    due_on: Day


class ChargeStep(Schema):
    action: Literal["pay", "cancel"]
    paid_on: PastDay | None = None
    reference: OptionalLine = ""
    remarks: Note = ""

    def problems(self) -> Iterator[Problem]:
        needed = ("paid_on", "reference") if self.action == "pay" else ("remarks",)
        yield from (Problem(name, "Fill this in.") for name in needed if not getattr(self, name))


class StatusDetails(Schema):
    period: PeriodText
    remarks: Statement


def _people_of(organisation: int) -> Any:
    return User.objects.holding(*FILERS).filter(organisation=organisation)


def _company(actor: User, name: str) -> Organisation:
    if not actor.has_role(Role.AGENCY) and actor.organisation:
        return actor.organisation
    if not name:
        raise InputError.at("company", "Give the name of the generating company.")
    return organisations_named(name).first() or Organisation.objects.create(name=name)


def apply_for_accreditation(actor: User, data: Mapping[str, Any]) -> AccreditedProject:
    actor.require(Role.GENERATOR, Role.AGENCY)
    details = parse(ProjectDetails, data)
    with changing_the_books(Shared.NAMES):
        company = _company(actor, details.company)
        if AccreditedProject.objects.filter(
            organisation=company, name__iexact=details.name, state__in=_STANDING
        ).exists():
            raise InputError.at("name", "This project is already in the register.")
        project = AccreditedProject.objects.create(
            organisation=company,
            capacity_watts=int(details.capacity_mw * 10**6),
            by=actor,
            **details.model_dump(exclude={"company", "capacity_mw"}),
        )
        text = f"{company} asks for the accreditation of {project}"
        notify(User.objects.holding(Role.AGENCY), f"{text}.", project.get_absolute_url(), but=actor)
        record(actor, "accreditation.applied", text, project, after=details.to_data())
    return project


def move_project(actor: User, project: AccreditedProject, data: Mapping[str, Any]) -> AccreditedProject:
    step = parse(ProjectStep, data)
    with changing_the_books(Shared.NAMES):
        project.refresh_from_db()
        project.state = PROJECT_WORKFLOW.choose(
            project.state, step.action, capacities_of(actor, project.organisation_id)
        ).target
        project.remarks = step.remarks
        if step.action == "accredit":
            project.number, project.accredited_on = next_number("ACC"), today()
        elif step.action == "recommend":
            project.recommended_on = today()
        project.save()
        text = f"{project}: {project.get_state_display().lower()}"
        notify(_people_of(project.organisation_id), f"{text}.", project.get_absolute_url(), but=actor)
        record(actor, f"accreditation.{project.state}", text, project, remarks=step.remarks)
    return project


def raise_charge(actor: User, data: Mapping[str, Any]) -> Charge:
    actor.require(Role.AGENCY)
    details = parse(ChargeDetails, data)
    said = {"paise": to_paise(details.rupees), **details.model_dump(include={"description", "due_on"})}
    if (payer := Organisation.objects.filter(pk=details.organisation).first()) is None:
        raise InputError.at("organisation", "There is no such organisation.")
    with changing_the_books(Shared.NAMES):
        charge, is_new = Charge.objects.get_or_create(
            organisation=payer, state=ChargeState.DUE, **said, defaults={"by": actor}
        )
        if is_new:
            text = f"The State Agency charges {rupees(details.rupees)}, due by {written(details.due_on)}: {charge}."
            notify(_people_of(payer.pk), text, charge.get_absolute_url())
            record(actor, "charge.raised", f"Charged {payer}: {charge}", charge, after=details.to_data())
    return charge


def move_charge(actor: User, charge: Charge, data: Mapping[str, Any]) -> Charge:
    step = parse(ChargeStep, data)
    with changing_the_books(Shared.NAMES):
        charge.refresh_from_db()
        charge.state = CHARGE_WORKFLOW.choose(
            charge.state, step.action, capacities_of(actor, charge.organisation_id)
        ).target
        for name, value in step.model_dump(exclude={"action"}, exclude_defaults=True).items():
            setattr(charge, name, value)
        charge.save()
        record(
            actor,
            f"charge.{charge.state}",
            f"{charge.organisation}, {charge}: {charge.state}",
            charge,
            after=step.to_data(),
        )
    return charge


def file_status(actor: User, data: Mapping[str, Any]) -> QuarterlyStatus:
    actor.require(Role.AGENCY)
    details = parse(StatusDetails, data)
    if not details.period.quarter or today() <= details.period.last_day:
        raise InputError.at("period", "Give a quarter that has ended, like 2018-19:Q1.")
    with changing_the_books(Shared.NAMES):
        same = QuarterlyStatus.objects.filter(remarks=details.remarks, at__date=today(), **of_period(details.period))
        if earlier := same.first():
            return earlier
        filed = QuarterlyStatus.objects.create(
            number=next_number("QS"), remarks=details.remarks, by=actor, **of_period(details.period)
        )
        notify(User.objects.holding(*COMMISSION), f"The State Agency has filed: {filed}.", filed.get_absolute_url())
        record(actor, "quarterly_status.filed", f"Filed: {filed}", filed, filed)
    return filed
