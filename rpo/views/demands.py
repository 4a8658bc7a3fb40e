"""What each entity owes under an order, and its payment."""

from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import OVERSEERS, Role
from core.reports.web import Action, View, main, other
from core.units import in_rupees
from core.web.pages import done, form_page
from core.years import today, written
from rpo.exports import registers
from rpo.exports.surplus import CUTS, directions_table
from rpo.forms import money as forms
from rpo.models import Direction, FinePayment
from rpo.selectors import fund as selectors
from rpo.selectors.deposits import deposits
from rpo.selectors.entities import READERS, seen_by
from rpo.selectors.transfers import directions
from rpo.services import fines
from rpo.services import fund as services
from rpo.views.fund import entered


@allow(*READERS)
def demands(request: SignedInRequest) -> HttpResponse:
    named = request.user.has_role(*OVERSEERS)
    found = selectors.DemandFilter(request.GET, selectors.demands_for(request.user))
    table = registers.demands_table(found.qs, today(), named=named)
    cuts = seen_by(request.user, directions().filter(effect=Direction.Effect.REVENUE_CUT))
    parts = (
        [replace(table, empty="No demand has been raised."), directions_table(cuts, CUTS, named=named)]
        if cuts.exists()
        else [table]
    )
    return View(table.caption, parts, asks="Search" if named else "").render(request, form=found.form)


def _standing(demand: Any) -> str:
    if demand.outstanding > 0:
        return f"Due by {written(demand.due_on)}. Pay the State Agency, which records each payment here."
    if demand.outstanding < 0:
        return "A later order has left this penalty overpaid. The State Agency refunds the excess from the fund."
    if demand.fine_outstanding > 0:
        return "Only the fine is outstanding. The State Agency records each payment here."
    return "Nothing is due." if demand.due_on else "A later order has set this penalty aside."


@allow(*READERS)
def demand(request: SignedInRequest, pk: int) -> HttpResponse:
    found: Any = get_object_or_404(selectors.demands_for(request.user), pk=pk)
    is_agency = request.user.has_role(Role.AGENCY)
    actions = []
    if is_agency and found.outstanding > 0:
        actions.append(main("Record a payment", reverse("rpo:pay", args=[pk])))
    if is_agency and found.outstanding < 0:
        actions.append(main("Record a refund", reverse("rpo:refund", args=[pk])))
    if is_agency and found.fine_outstanding > 0:
        actions.append(other("Record a payment of the fine", reverse("rpo:pay-fine", args=[pk])))
    if is_agency and found.outstanding <= 0 and found.first_order.replacement:
        actions.append(Action("Record an earlier payment", reverse("rpo:pay", args=[pk])))
    actions += [Action(str(each), each.get_absolute_url()) for each in found.orders]
    parts, facts = [registers.account_table(found)], []
    if found.fine or found.fine_paid:
        parts.append(registers.fine_payments_table(found, may_reverse=is_agency))
        left = "Fine paid in excess" if found.fine_outstanding < 0 else "Fine outstanding"
        facts = [
            ("Section 142 fine", f"{in_rupees(found.fine)}, which is no part of the fund"),
            ("Fine paid", in_rupees(found.fine_paid)),
            (left, in_rupees(abs(found.fine_outstanding))),
        ]
    if bought := list(deposits().filter(spending__demand=found)):
        parts.append(
            replace(
                registers.deposits_table(bought, named=False), caption="Certificates that the fund bought against it"
            )
        )
    figures = {
        "Demanded": found.demanded,
        "Paid, less refunds" if found.refunded else "Paid": found.paid,
        registers.OVERPAID if found.outstanding < 0 else "Outstanding": abs(found.outstanding),
    }
    return View(
        f"Penalty for {found.year}",
        parts,
        trail=[("Dues", reverse("rpo:demands"))],
        caption=found.entity.name,
        lead=_standing(found),
        figures=[(label, in_rupees(paise)) for label, paise in figures.items()],
        actions=actions,
        facts=facts,
    ).render(request)


@allow(Role.AGENCY)
def pay(request: SignedInRequest, pk: int) -> HttpResponse:
    found: Any = get_object_or_404(selectors.demands(), pk=pk)
    back = found.get_absolute_url()
    return form_page(
        request,
        forms.MoneyForm,
        lambda data: entered(request, services.record_payment(request.user, found, data), back),
        "Record a payment",
        "Record the payment",
        back,
        intro=f"{in_rupees(found.outstanding)} is outstanding. A part payment is allowed."
        if found.outstanding > 0
        else "Nothing is outstanding now. A payment that was made before an order reduced the penalty can be recorded.",
        context={"caption": str(found)},
    )


@allow(Role.AGENCY)
def refund(request: SignedInRequest, pk: int) -> HttpResponse:
    found: Any = get_object_or_404(selectors.demands(), pk=pk)
    back = found.get_absolute_url()
    return form_page(
        request,
        forms.MoneyForm,
        lambda data: entered(request, services.record_refund(request.user, found, data), back),
        "Record a refund",
        "Record the refund",
        back,
        intro=(
            f"{in_rupees(max(-found.outstanding, 0))} is paid in excess, and the fund holds "
            f"{in_rupees(selectors.bank_balance())}. The order that reduced the penalty is the commission's approval."
        ),
        context={"caption": str(found)},
    )


@allow(Role.AGENCY)
def pay_fine(request: SignedInRequest, pk: int) -> HttpResponse:
    found: Any = get_object_or_404(selectors.demands(), pk=pk)
    back = found.get_absolute_url()

    def record(data: dict[str, Any]) -> HttpResponse:
        paid = fines.record_payment(request.user, found, data)
        return done(request, f"Recorded: {in_rupees(paid.paise)} towards the fine.", back)

    return form_page(
        request,
        forms.MoneyForm,
        record,
        "Record a payment of the fine",
        "Record the payment",
        back,
        intro=f"{in_rupees(max(found.fine_outstanding, 0))} is outstanding. It stays out of the fund.",
        context={"caption": str(found)},
    )


@allow(Role.AGENCY)
def reverse_fine(request: SignedInRequest, pk: int) -> HttpResponse:
    paid = get_object_or_404(FinePayment, pk=pk)
    back = paid.demand.get_absolute_url()

    def record(data: dict[str, Any]) -> HttpResponse:
        fines.reverse(request.user, paid, data)
        return done(request, "The payment is reversed.", back)

    return form_page(
        request,
        forms.FineReversalForm,
        record,
        "Reverse a payment of the fine",
        "Reverse it",
        back,
        intro=f"{in_rupees(paid.paise)}, of {written(paid.on)}. It stays on record, and an opposite entry cancels it.",
        context={"caption": str(paid.demand), "grave": True},
    )
