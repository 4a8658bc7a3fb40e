"""Payments of fines under section 142, which never enter the fund's ledger."""

from collections.abc import Mapping
from typing import Any

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.services import record
from core.errors import Conflict, InputError
from core.notifications.services import notify
from core.schemas import Reason, Schema, parse
from core.units import in_rupees, to_paise
from core.years import written
from rpo.models import Demand, FinePayment
from rpo.selectors.entities import people_of
from rpo.selectors.fund import demands
from rpo.services.fund import Money
from rpo.services.locks import Shared
from rpo.services.positions import changing_the_books


class FineReversal(Schema):
    reason: Reason


def record_payment(actor: User, demand: Demand, data: Mapping[str, Any]) -> FinePayment:
    actor.require(Role.AGENCY)
    said = parse(Money, data)
    paise = to_paise(said.rupees)
    with changing_the_books(Shared.FUND):
        standing = demand.fine_payments.filter(reverses=None, reversed_by=None)
        if earlier := standing.filter(reference__iexact=said.reference).first():
            if (earlier.on, earlier.paise) != (said.on, paise):
                raise InputError.at("reference", "Another payment has this reference. Check it, or reverse that one.")
            return earlier
        if paise > (outstanding := max(demands().get(pk=demand.pk).fine_outstanding, 0)):
            raise InputError.at("rupees", f"Only {in_rupees(outstanding)} of the fine is outstanding.")
        if said.on < (ordered := demand.penalties.filter(fine_paise__gt=0)[0].order.issued_on):
            raise InputError.at("on", f"This cannot be before the order, of {written(ordered)}.")
        text = f"The State Agency has recorded your payment of {in_rupees(paise)} towards the fine for {demand.year}."
        notify(people_of(demand.entity), text, demand.get_absolute_url())
        made = demand.fine_payments.create(paise=paise, by=actor, **said.model_dump(exclude={"rupees"}))
        return _recorded(made, "fine.paid")


def reverse(actor: User, mistake: FinePayment, data: Mapping[str, Any]) -> FinePayment:
    actor.require(Role.AGENCY)
    reason = parse(FineReversal, data).reason
    with changing_the_books(Shared.FUND):
        if mistake.reverses_id:
            raise InputError.at("", "This is itself a reversal. Record the payment afresh.")
        if FinePayment.objects.filter(reverses=mistake).exists():
            raise Conflict.at("", "This payment has been reversed already.")
        same = {name: getattr(mistake, name) for name in ("demand", "on", "paise", "reference")}
        made = FinePayment.objects.create(reverses=mistake, narration=reason, by=actor, **same)
        return _recorded(made, "fine.reversed")


def _recorded(made: FinePayment, action: str) -> FinePayment:
    summary = f"{made.demand.entity}, {made.demand.year}: {str(made).lower()}, {in_rupees(made.paise)}"
    record(made.by, action, summary, made.demand, made, on=made.on, reference=made.reference)
    return made
