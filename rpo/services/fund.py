"""Entries in the fund's ledger, and its audit."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.db.models import Sum
from pydantic import Field

from core.accounts.models import User
from core.accounts.roles import COMMISSION, Role
from core.audit.changes import audited
from core.audit.services import record
from core.errors import Conflict, InputError, Problem
from core.notifications.services import notify
from core.proceedings.drafts import digest
from core.schemas import Key, Line, Note, PastDay, Reason, Rupees, Schema, Statement, parse
from core.units import in_rupees, to_paise
from core.uploads.services import store
from core.years import FinancialYear, today, written
from rpo.engine.vocabulary import KWH_A_MWH, whole_certificates
from rpo.fund.accounts import POSTINGS, Account, EntryKind, Purpose
from rpo.fund.balances import balances, least_overpaid, lowest_bank_balance, statement
from rpo.models import Approval, AuditReport, Certification, Demand, Deposit, Entry
from rpo.models.deposits import DepositState
from rpo.models.orders import IN_FORCE
from rpo.selectors import fund as selectors
from rpo.selectors.as_of import AsOf
from rpo.selectors.entities import people_of
from rpo.services import deposits
from rpo.services.locks import Shared
from rpo.services.positions import changing_the_books


class Money(Schema):
    on: PastDay
    rupees: Annotated[Rupees, Field(gt=Decimal(0))]
    reference: Line
    narration: Note = ""

    def as_entry(self, actor: User, kind: EntryKind, **more: Any) -> Entry:
        sides = dict(zip(("debit", "credit"), POSTINGS.get(kind, ()), strict=False))
        said = self.model_dump(include={"on", "reference", "narration"})
        return Entry(kind=kind, paise=to_paise(self.rupees), by=actor, **said, **sides, **more)


class Receipt(Money):
    kind: Literal["interest", "brought_in"] = "interest"


class FundLot(deposits.Lot):
    demand: Key


class Spending(Money):
    """Buying certificates also needs the `lot`, and the demand whose shortfall it stands against."""

    lot: FundLot | None = None


class Reversal(Schema):
    """With no date it takes that of the mistake, or today's if that year is closed."""

    reason: Reason
    on: PastDay | None = None


class Certificate(Schema):
    """With `seen`, it is refused if the statement is no longer the one with that fingerprint."""

    opinion: Statement
    seen: str = ""


class AuditSummary(Schema):
    summary: Statement


def post(entry: Entry) -> Entry:
    """The only way into the ledger. Call it with the books held."""
    closed = selectors.closed_through()
    if closed and entry.on <= closed.last_day:
        raise InputError.at("on", f"The auditor has certified {closed}. Give a date after {written(closed.last_day)}.")
    if entry.credit == Account.BANK:
        lowest, day = lowest_bank_balance(selectors.movements(), entry.on)
        if lowest < entry.paise:
            raise InputError.at(
                "rupees", f"The fund holds only {in_rupees(lowest)} on {written(day)}, and cannot go below zero."
            )
    entry.save()
    summary = f"{entry}, {entry.title.lower()}: {in_rupees(entry.paise)}"
    record(entry.by, "fund.entered", summary, entry, entry, on=entry.on, reference=entry.reference)
    return entry


def _repeat_of(entry: Entry) -> Entry | None:
    """A second click finds the first one's entry. The same reference with other particulars is a mistake."""
    standing = Entry.objects.filter(kind=entry.kind, reverses=None, reversed_by=None, demand=entry.demand)
    if (earlier := standing.filter(reference__iexact=entry.reference).first()) is None:
        return None
    if (earlier.on, earlier.paise, earlier.debit) != (entry.on, entry.paise, entry.debit):
        raise InputError.at("reference", f"{earlier} has this reference. Check it, or reverse that entry first.")
    return earlier


def _payable(demand: Demand, on: date) -> int:
    """Money paid before an order reduced the penalty may be recorded after it, up to what was then demanded."""
    dues = selectors.demands().get(pk=demand.pk)
    demanded_then = -balances(selectors.movements(demand=demand, on__lte=on))[Account.PENALTIES]
    return max(dues.outstanding, demanded_then - dues.paid - dues.refunded, 0)


def record_payment(actor: User, demand: Demand, data: Mapping[str, Any]) -> Entry:
    actor.require(Role.AGENCY)
    entry = parse(Money, data).as_entry(actor, EntryKind.PAYMENT, demand=demand)
    with changing_the_books(Shared.FUND):
        if earlier := _repeat_of(entry):
            return earlier
        if entry.on < (ordered := demand.first_order.issued_on):
            raise InputError.at("on", f"This cannot be before the order, of {written(ordered)}.")
        if entry.paise > (outstanding := _payable(demand, entry.on)):
            raise InputError.at("rupees", f"Only {in_rupees(outstanding)} is outstanding on this demand.")
        text = f"The State Agency has recorded your payment of {in_rupees(entry.paise)} for {demand.year}."
        notify(people_of(demand.entity), text, demand.get_absolute_url())
        return post(entry)


def record_refund(actor: User, demand: Demand, data: Mapping[str, Any]) -> Entry:
    """Only an amending order leaves a demand overpaid, and that order is the commission's approval of the refund."""
    actor.require(Role.AGENCY)
    entry = parse(Money, data).as_entry(actor, EntryKind.REFUND, demand=demand)
    with changing_the_books(Shared.FUND):
        if earlier := _repeat_of(entry):
            return earlier
        if entry.paise > (overpaid := max(-selectors.demands().get(pk=demand.pk).outstanding, 0)):
            raise InputError.at("rupees", f"Only {in_rupees(overpaid)} is paid in excess on this demand.")
        overpaid, day = least_overpaid(selectors.movements(demand=demand), entry.on)
        if entry.paise > overpaid:
            advice = "Date the refund no earlier than the order that reduced the penalty."
            raise InputError.at("on", f"Only {in_rupees(overpaid)} was paid in excess on {written(day)}. {advice}")
        text = f"The State Agency has recorded a refund to you of {in_rupees(entry.paise)} for {demand.year}."
        notify(people_of(demand.entity), text, demand.get_absolute_url())
        return post(entry)


def record_receipt(actor: User, data: Mapping[str, Any]) -> Entry:
    actor.require(Role.AGENCY)
    receipt = parse(Receipt, data)
    entry = receipt.as_entry(actor, EntryKind(receipt.kind))
    with changing_the_books(Shared.FUND):
        return _repeat_of(entry) or post(entry)


def require_empowered(actor: User, approval: Approval) -> None:
    if not actor.has_role(Role.AGENCY) or actor.pk != approval.officer_id:
        raise PermissionDenied(f"The commission has empowered {approval.officer}, and nobody else, to spend this.")


def spend(actor: User, approval: Approval, data: Mapping[str, Any]) -> Entry:
    require_empowered(actor, approval)
    spending = parse(Spending, data)
    if (spending.lot is None) == (approval.purpose == Purpose.CERTIFICATES):
        raise InputError.at("lot", "Give the lot if, and only if, the approval is for buying certificates.")
    demand = _demand_of(spending.lot) if spending.lot else None
    with changing_the_books(*([demand.entity_id] if demand else []), Shared.FUND, Shared.CERTIFICATES):
        sides = {"debit": approval.purpose, "credit": Account.BANK}
        entry = spending.as_entry(actor, EntryKind.SPENDING, approval=approval, demand=demand, **sides)
        if earlier := _repeat_of(entry):
            return earlier
        _require_within(approval, entry)
        lot = _checked_lot(spending.lot, demand, entry) if spending.lot and demand else None
        post(entry)
        if lot:
            lot.spending = entry
            try:
                deposits.enter(lot, DepositState.BOUGHT)
            except InputError as error:
                raise InputError(Problem(f"lot.{each.field}", each.message) for each in error.problems) from None
            deposits.move(actor, lot, DepositState.BOUGHT)
    return entry


def _require_within(approval: Approval, entry: Entry) -> None:
    if (current := selectors.approvals().filter(pk=approval.pk).first()) is None:
        raise Conflict.at("", "A later order has replaced this approval. Spend under that one.")
    if entry.on < (approved := approval.order.issued_on) and not _was_approved_earlier(approval, entry):
        raise InputError.at("on", f"The approval must come first, and is dated {written(approved)}.")
    if approval.valid_until and entry.on > approval.valid_until:
        raise InputError.at("on", f"The approval lapsed on {written(approval.valid_until)}.")
    if entry.paise > current.left:
        raise InputError.at("rupees", f"Only {in_rupees(max(current.left, 0))} is left of this approval.")


def _was_approved_earlier(approval: Approval, entry: Entry) -> bool:
    """By the version in force on the entry's date, since an amendment does not approve what came before it."""
    versions = Approval.objects.filter(first_order=approval.first_order_id, purpose=approval.purpose)
    then = versions.filter(AsOf.close_of(entry.on).in_force()).first()
    if then is None or entry.on > (then.valid_until or entry.on):
        return False
    spent = Entry.objects.filter(
        approval__in=versions, on__lt=then.order.replacement.issued_on, reverses=None, reversed_by=None
    )
    return sum(spent.values_list("paise", flat=True)) + entry.paise <= then.paise


def _demand_of(lot: FundLot) -> Demand:
    if demand := Demand.objects.filter(pk=lot.demand).first():
        return demand
    raise InputError.at("lot.demand", "There is no such demand.")


def _checked_lot(lot: FundLot, demand: Demand, entry: Entry) -> Deposit:
    rules = deposits.rules_for(demand.entity, demand.year)
    if lot.certificate_type not in rules.certificates:
        raise InputError.at("lot.certificate_type", deposits.unknown_type(rules))
    deposit = lot.as_deposit(rules, entity=demand.entity, by=entry.by)
    meets = rules.certificates[lot.certificate_type]
    penalised = sum(rules.assessed(each.kwh).get(key, 0) for each in demand.penalties.filter(IN_FORCE) for key in meets)
    alike = [kind for kind, keys in rules.certificates.items() if set(keys) & set(meets)]
    bought = Deposit.objects.filter(spending__demand=demand, live__isnull=False, certificate_type__in=alike)
    room = whole_certificates(penalised) - (bought.aggregate(kwh=Sum("kwh"))["kwh"] or 0) // KWH_A_MWH
    if lot.count > room:
        raise InputError.at("lot.count", f"The penalised shortfall leaves room for {max(room, 0):,} of this type.")
    if entry.paise < deposit.paise:
        raise InputError.at("rupees", f"The certificates alone cost {in_rupees(deposit.paise)}. Check both figures.")
    return deposit


def reverse(actor: User, mistake: Entry, data: Mapping[str, Any]) -> Entry:
    actor.require(Role.AGENCY)
    asked, lots = parse(Reversal, data), Deposit.objects.filter(spending=mistake)
    with changing_the_books(*lots.values_list("entity", flat=True), Shared.FUND, Shared.CERTIFICATES):
        if not mistake.is_reversible:
            raise InputError.at("", "A demand is changed only by an order, and a reversal only by a fresh entry.")
        if Entry.objects.filter(reverses=mistake).exists():
            raise Conflict.at("", "This entry has been reversed already.")
        closed = selectors.closed_through()
        on = asked.on or (today() if closed and mistake.on <= closed.last_day else mistake.on)
        if on < mistake.on:
            raise InputError.at("on", f"This cannot be before the entry itself, of {written(mistake.on)}.")
        if mistake.kind == EntryKind.PAYMENT:
            _require_unrefunded(mistake, on)
        if lot := lots.first():
            deposits.move(actor, lot, DepositState.CANCELLED, remarks=asked.reason)
        try:
            return post(mistake.reversal(actor, on, asked.reason))
        except InputError as error:
            raise InputError(
                Problem("on" if each.field == "on" else "", each.message) for each in error.problems
            ) from None


def _require_unrefunded(payment: Entry, on: date) -> None:
    """Otherwise the fund would have given back more than was overpaid."""
    refunds = Entry.objects.filter(demand=payment.demand, kind=EntryKind.REFUND, reverses=None, reversed_by=None)
    for refund in refunds.filter(on__gte=payment.on):
        held = balances(selectors.movements(demand=payment.demand, on__lte=max(on, refund.on)))
        if -held[Account.DUES] < payment.paise:
            raise InputError.at("", f"{refund} is a refund that rests on this payment. Reverse that entry first.")


def figures_of(year: FinancialYear) -> dict[str, int]:
    return {line.key: line.paise for line in statement(selectors.movements(), year)}


def fingerprint_of(year: FinancialYear) -> str:
    return digest(figures_of(year), Entry.objects.filter(on__lte=year.last_day).count())[:16]


def certify(actor: User, year: FinancialYear, data: Mapping[str, Any]) -> Certification:
    actor.require(Role.AUDITOR)
    said = parse(Certificate, data)
    with changing_the_books(Shared.FUND):
        if today() <= year.last_day:
            raise InputError.at("", f"{year} runs until {written(year.last_day)}. Certify it after that day.")
        if Certification.objects.filter(year=year).exists():
            raise Conflict.at("", f"{year} has been certified already.")
        if said.seen not in ("", fingerprint_of(year)):
            raise Conflict.at("", "An entry was made after you opened the statement. Read it again before certifying.")
        made = Certification.objects.create(year=year, statement=figures_of(year), opinion=said.opinion, by=actor)
        told = User.objects.holding(Role.AGENCY, *COMMISSION)
        notify(told, f"The auditor has certified the fund for {year}, which closes it.", made.get_absolute_url())
        record(actor, "fund.certified", f"Certified the fund's statement for {year}", made, made, **made.statement)
    return made


@audited()
def file_audit_report(actor: User, year: FinancialYear, file: File, data: Mapping[str, Any]) -> AuditReport:
    actor.require(Role.AUDITOR)
    summary, upload = parse(AuditSummary, data).summary, store(actor, file)
    if AuditReport.objects.filter(year=year, upload__sha256=upload.sha256).exists():
        raise InputError.at("file", "This report has been filed already.")
    report = AuditReport.objects.create(year=year, summary=summary, upload=upload, by=actor)
    notify(User.objects.holding(Role.AGENCY, *COMMISSION), f"Filed: {report}.", report.get_absolute_url())
    record(actor, "fund.audit_reported", f"Filed: {report}", report, report, sha256=upload.sha256)
    return report
