"""What waits for each person in the RPO books."""

from collections.abc import Iterator
from datetime import timedelta

from django.template.defaultfilters import pluralize
from django.urls import reverse

from core.accounts.models import User
from core.accounts.roles import Role
from core.proceedings.models import Proceeding
from core.proceedings.workflow import PENDING, State
from core.units import in_rupees
from core.waiting import Waiting
from core.years import FinancialYear, today, written
from rpo.engine.calendar import Stage
from rpo.engine.periods import Period
from rpo.models import (
    AccreditedProject,
    Adoption,
    Certification,
    Entity,
    Entry,
    LiveDeposit,
    QuarterlyStatus,
    WaitingReturn,
)
from rpo.models.agency import ChargeState, ProjectState
from rpo.models.deposits import DepositState
from rpo.models.entities import of_period
from rpo.selectors import fund
from rpo.selectors.agency import charges_for
from rpo.selectors.entities import own_entity
from rpo.selectors.law import adopted_law, corrections
from rpo.selectors.positions import in_default, positions
from rpo.selectors.returns import Filing

MOST_RETURNS = 6
ESTIMATE_ASKED_BEFORE = timedelta(120)


def waiting_for(user: User) -> Iterator[Waiting]:
    lists = {
        Role.OBLIGATED_ENTITY: _for_entity,
        Role.AGENCY: _for_agency,
        Role.STAFF: _for_staff,
        Role.AUDITOR: _for_auditor,
    }
    for role in user.roles:
        if role in lists:
            yield from lists[role](user)
    if user.organisation_id and user.has_role(Role.OBLIGATED_ENTITY, Role.GENERATOR):
        for charge in charges_for(user).filter(state=ChargeState.DUE)[:MOST_RETURNS]:
            detail = f"{charge}: {in_rupees(charge.paise)}, due by {written(charge.due_on)}."
            yield Waiting("Pay the State Agency's charge", detail, charge.get_absolute_url(), charge.due_on)


def _for_entity(user: User) -> Iterator[Waiting]:
    if (entity := own_entity(user)) is None:
        return
    day, found = today(), list(positions().filter(entity=entity))
    missing = [due for each in found for due in each.calendar if due.is_missing and due.period.last_day < day]
    for due in missing[:MOST_RETURNS]:
        verb = "Correct" if due.stage == Stage.RETURNED else "File"
        detail = f"It {'was' if due.due_on < day else 'is'} due by {written(due.due_on)}."
        yield Waiting(
            f"{verb} the RPO return for {due.period.label}",
            detail,
            reverse("rpo:draft", args=[entity.pk, due.period]),
            due.due_on,
        )
    for draft in entity.drafts.filter(is_agencys=False).defer("rows", "source"):
        if draft.period not in (due.period for due in missing) and Filing(user, entity, draft.period).is_open:
            yield Waiting(
                f"Finish the return for {draft.period.label}",
                "It is a draft, and is not filed.",
                draft.get_absolute_url(),
            )
    coming = FinancialYear.current().shifted(1)
    asks = entity.is_licensee and day >= coming.first_day - ESTIMATE_ASKED_BEFORE
    if asks and any(each.year == coming and not each.is_estimated for each in found):
        detail = "Give the consumption that you expect, and the renewable energy that you plan to buy."
        yield Waiting(f"File the estimate for {coming}", detail, reverse("rpo:estimate", args=[entity.pk]))
    for demand in fund.demands().filter(entity=entity):
        if demand.outstanding > 0:
            detail = f"{in_rupees(demand.outstanding)} is outstanding, due by {written(demand.due_on)}."
            yield Waiting(f"Pay the penalty for {demand.year}", detail, demand.get_absolute_url(), demand.due_on)
        if demand.fine_outstanding > 0:
            detail = f"{in_rupees(demand.fine_outstanding)} is outstanding, under section 142."
            yield Waiting(f"Pay the fine for {demand.year}", detail, demand.get_absolute_url())


def _counted(count: int, title: str, detail: str, url: str) -> Iterator[Waiting]:
    if count:
        yield Waiting(title.format(n=f"{count:,}", s=pluralize(count)), detail, url)


def _for_agency(user: User) -> Iterator[Waiting]:
    if not Entity.objects.exists():
        yield Waiting(
            "Register the obligated entities", "Add them one by one, or from a spreadsheet.", reverse("rpo:entities")
        )
        return
    returns = WaitingReturn.objects.count()
    yield from _counted(
        returns,
        "Verify {n} return{s}",
        "Each year stays provisional until then.",
        f"{reverse('rpo:returns')}?state=submitted",
    )
    lots = LiveDeposit.objects.filter(state=DepositState.DEPOSITED).count()
    yield from _counted(
        lots, "Decide on {n} deposit{s}", "They count only once accepted.", f"{reverse('rpo:deposits')}?state=deposited"
    )
    projects = AccreditedProject.objects.filter(state=ProjectState.APPLIED).count()
    yield from _counted(
        projects,
        "Decide on {n} application{s} for accreditation",
        "From generating companies.",
        reverse("rpo:projects"),
    )
    overpaid = fund.demands().filter(first_order__amended_by__isnull=False, outstanding__lt=0)
    for demand in overpaid[:MOST_RETURNS]:
        detail = f"An order has left {in_rupees(-demand.outstanding)} paid in excess for {demand.year}."
        yield Waiting(f"Refund {demand.entity}", detail, demand.get_absolute_url())
    quarter = Period.last_ended(today())
    if not QuarterlyStatus.objects.filter(**of_period(quarter)).exists():
        detail = "Read the figures, and add what you suggest to the commission."
        yield Waiting(f"File the quarterly status for {quarter.label}", detail, reverse("rpo:file-status"))


def _for_staff(user: User) -> Iterator[Waiting]:
    if not Adoption.objects.exists():
        yield Waiting(
            "Adopt an RPO regime", "No return can be filed until its targets are in force.", reverse("rpo:regimes")
        )
        return
    for corrected in corrections():
        detail = "A regime that you have adopted has a corrected edition. See what differs, and whom it would affect."
        yield Waiting(f"Consider “{corrected}”", detail, corrected.get_absolute_url())
    for gap in adopted_law().unmapped():
        since = gap.span.first_year
        url = f"{reverse('rpo:adopt', args=[gap.span.regime.slug])}?first_year={since}"
        detail = "Until then, a return that would leave something to carry in it cannot be filed."
        yield Waiting(f"Say where “{gap.old.names[gap.key]}” goes in {since}", detail, url)
    year = FinancialYear.current().shifted(-1)
    taken_up = Proceeding.objects.filter(subject="rpo-compliance", sections__scope__year=str(year))
    if not taken_up.filter(state__in=(*PENDING, State.DRAFT, State.ISSUED)).exists():
        count = positions().filter(in_default(today()), year=year).count()
        url = f"{reverse('proceedings:start', args=['rpo-compliance'])}?year={year}"
        yield from _counted(
            count, f"Open the compliance proceeding for {year}", f"Entities in default: {count:,}.", url
        )
    for each in positions().filter(ordered_in_excess_kwh__gt=0).select_related("entity__organisation")[:MOST_RETURNS]:
        detail = "An order now covers more than the shortfall. Consider a review."
        yield Waiting(f"Look at {each}", detail, each.get_absolute_url())
    for each in positions().filter(overdrawn_kwh__gt=0).select_related("entity__organisation")[:MOST_RETURNS]:
        detail = "More has been certified or transferred than the surplus now is, so the entity falls short."
        yield Waiting(f"Look at the surplus of {each}", detail, each.get_absolute_url())


def _for_auditor(user: User) -> Iterator[Waiting]:
    closed = Certification.objects.values_list("year", flat=True).first()
    unaudited = Entry.objects.filter(on__gt=closed.last_day) if closed else Entry.objects.all()
    if (first := unaudited.first()) and (year := FinancialYear.of(first.on)) < FinancialYear.current():
        detail = "Certifying it closes the year to further entries."
        yield Waiting(f"Certify the fund's statement for {year}", detail, reverse("rpo:fund-year", args=[year]))
