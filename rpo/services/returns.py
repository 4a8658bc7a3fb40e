"""Submitting and verifying returns, and filing a licensee's estimate."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import islice
from typing import Any, Literal

from django.core.exceptions import PermissionDenied
from django.core.files import File
from pydantic import StrictBool

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.services import record
from core.errors import Conflict, InputError, Problem, refuse
from core.notifications.services import notify
from core.numbering.services import next_number
from core.schemas import Note, Schema, Year, parse
from core.uploads.services import store
from core.years import FinancialYear, today, written
from rpo.engine.vocabulary import BUILDS_CONSUMPTION, Item, Mwh, to_kwh
from rpo.models import Entity, Estimate, Return, Verification, WaitingReturn
from rpo.models.entities import of_period
from rpo.models.returns import RETURN_WORKFLOW
from rpo.selectors.books import book_of
from rpo.selectors.entities import people_of, require_acting_for
from rpo.selectors.law import adopted_law
from rpo.selectors.returns import Filing
from rpo.services.drafts import Version, line_faults, opened, require_version
from rpo.services.positions import changing_the_books, reassess

DECLARATION = "I am authorised to file this return, and it is true and complete to the best of my knowledge."
UNSOLD = "Any surplus energy could not be sold as certificates."


class Submission(Schema):
    """`surplus_could_not_be_sold` is needed where the regime lets a surplus meet another category only then."""

    version: Version | None = None
    declaration: StrictBool = False
    surplus_could_not_be_sold: StrictBool | None = None
    reason: Note = ""


class Verdict(Schema):
    action: Literal["verify", "return"]
    remarks: Note = ""
    internal_remarks: Note = ""

    def problems(self) -> Iterator[Problem]:
        if self.action == "return" and not self.remarks:
            yield Problem("remarks", "Say what the filer must correct.")


class EstimateDetails(Schema):
    """Renewable energy above consumption is usually a slip of unit, so it needs `exceeds_consumption`."""

    year: Year
    consumption_mwh: Mwh
    renewable_mwh: Mwh
    exceeds_consumption: bool = False

    def problems(self) -> Iterator[Problem]:
        if self.renewable_mwh > self.consumption_mwh and not self.exceeds_consumption:
            advice = "Check that both are in MWh. If they are right, confirm them."
            yield Problem("renewable_mwh", f"This is more than the consumption. {advice}")


def obstacles(filing: Filing) -> Iterator[Problem]:
    """What keeps the draft from being submitted, whatever is declared."""
    draft, last_day = filing.draft, min(filing.period.last_day, filing.entity.obligated_until or date.max)
    if today() <= last_day:
        yield Problem("", f"The period runs until {written(last_day)}. Submit the return after that day.")
    if not any(total[0] in (Item.CONSUMPTION, *BUILDS_CONSUMPTION) for total in draft.totals):
        yield Problem("", "Add a line for consumption. If there was none, give it as 0.")
    # The regime or the entity's dates may have changed since the lines were saved.
    for fault in islice(line_faults(filing, draft.lines), 20):
        yield Problem("", f"Line {fault.field.split('.')[1]}: {fault.message}")
    for key in filing.supposing(draft.totals)[0].oversold:
        name = filing.rules.regime.names[key].lower()
        yield Problem("", f"More {name} energy is sold as certificates than was generated and bought this year.")


def _unsaid(filing: Filing, said: Submission) -> Iterator[Problem]:
    if filing.asks_about_surplus and said.surplus_could_not_be_sold is None:
        yield Problem("surplus_could_not_be_sold", "Answer this. It decides whether a surplus meets another category.")
    if filing.latest and not said.reason:
        yield Problem("reason", "This revises an earlier return. Give the reason.")
    if not said.declaration:
        yield Problem("declaration", "Confirm the declaration to submit the return.")


def submit(filing: Filing, data: Mapping[str, Any]) -> Return:
    said, actor, entity = parse(Submission, data), filing.user, filing.entity
    with changing_the_books(entity):
        filing.forget()
        draft, latest = opened(filing).draft, filing.latest
        if draft.pk is None:
            if latest:
                raise Conflict.at("", f"This return is already submitted, with the receipt {latest.receipt}.")
            raise InputError.at("", "There is no draft to submit. Upload or type its lines first.")
        require_version(draft, said.version)
        refuse([*obstacles(filing), *_unsaid(filing, said)])
        unsold = filing.asks_about_surplus and said.surplus_could_not_be_sold
        filed = Return(
            entity=entity,
            **of_period(filing.period),
            **{name: getattr(draft, name) for name in ("rows", "totals", "evidence", "source")},
            version=latest.version + 1 if latest else 1,
            receipt=next_number("RET"),
            declaration=f"{DECLARATION} {UNSOLD}" if unsold else DECLARATION,
            surplus_is_saleable=filing.asks_about_surplus and not unsold,
            replaces=latest,
            reason=said.reason,
            by=actor,
        )
        filed.sha256 = filed.fingerprint()
        filed.save()
        draft.delete()
        WaitingReturn.objects.filter(filed=latest.pk if latest else 0).delete()
        WaitingReturn.objects.create(filed=filed)
        reassess(entity)
        notify(people_of(entity), f"{filed}: received. The receipt is {filed.receipt}.", filed.get_absolute_url())
        record(
            actor,
            "return.submitted",
            f"Submitted for {entity}: {filed}",
            filed,
            filed,
            receipt=filed.receipt,
            sha256=filed.sha256,
        )
    return filed


def may_verify(actor: User, filed: Return) -> bool:
    return actor.has_role(Role.AGENCY) and filed.by_id != actor.pk


def verify(actor: User, filed: Return, data: Mapping[str, Any]) -> Verification:
    actor.require(Role.AGENCY)
    if not may_verify(actor, filed):
        raise PermissionDenied("You entered this return, so another officer must verify it.")
    verdict = parse(Verdict, data)
    with changing_the_books(filed.entity_id):
        filed = Return.objects.defer("rows", "source").get(pk=filed.pk)
        outcome = RETURN_WORKFLOW.choose(filed.state, verdict.action, {"agency"}).target
        made = Verification.objects.create(
            filed=filed, outcome=outcome, by=actor, **verdict.model_dump(exclude={"action"})
        )
        WaitingReturn.objects.filter(filed=filed).delete()
        reassess(filed.entity)
        notify(people_of(filed.entity), f"{filed}: {str(made).lower()}.", filed.get_absolute_url())
        record(actor, f"return.{outcome}", f"{filed.entity}, {filed}: {str(made).lower()}", filed, made)
    return made


def file_estimate(actor: User, entity: Entity, proof: File, data: Mapping[str, Any]) -> Estimate:
    require_acting_for(actor, entity)
    if not entity.is_licensee:
        raise InputError.at("", "Only a distribution licensee files an estimate.")
    details = parse(EstimateDetails, data)
    figures = {"consumption_kwh": to_kwh(details.consumption_mwh), "renewable_kwh": to_kwh(details.renewable_mwh)}
    with changing_the_books(entity):
        years = [each.facts.year for each in book_of(adopted_law(), entity).years]
        if details.year not in years or details.year < FinancialYear.current():
            raise InputError.at("year", "Give the present or the coming year, in which the licensee is obligated.")
        upload, last = store(actor, proof), entity.estimates.filter(year=details.year).first()
        if last and last.proof.sha256 == upload.sha256 and all(getattr(last, key) == figures[key] for key in figures):
            return last
        estimate = entity.estimates.create(
            year=details.year, proof=upload, receipt=next_number("EST"), by=actor, **figures
        )
        reassess(entity)
        record(actor, "estimate.filed", f"Filed for {entity}: {estimate}", estimate, estimate, **figures)
    return estimate
