"""Depositing certificates and buyout payments, and deciding on them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import OVERSEERS
from core.reports.model import Column, Table
from core.reports.web import Action, View, main
from core.units import in_rupees, trimmed
from core.web.downloads import download
from core.web.forms import Form
from core.web.pages import done, form_page
from core.years import FinancialYear, legal_date, written
from rpo.engine.vocabulary import to_mwh
from rpo.exports.registers import COLOURS, deposits_table
from rpo.forms.money import BuyoutForm, LotForm
from rpo.forms.returns import DecisionForm
from rpo.models import Deposit
from rpo.models.deposits import DepositState
from rpo.selectors.deposits import DepositFilter, actions_on, deposits_for, state_of
from rpo.selectors.entities import ENTERERS, READERS, entity_for, own_entity
from rpo.selectors.positions import positions_of
from rpo.services import deposits as services

OWN_ENERGY = "The energy behind these must not count too. It should be certified, or given as sold as certificates."
_ACTIONS = {"accept": "Accept it", "reject": "Reject it", "withdraw": "Withdraw it", "cancel": "Cancel it"}


def _found(request: SignedInRequest, pk: int) -> Deposit:
    return get_object_or_404(deposits_for(request.user), pk=pk)


@allow(*READERS)
def deposits(request: SignedInRequest) -> HttpResponse:
    found, own = DepositFilter(request.GET, deposits_for(request.user)), own_entity(request.user)
    table = deposits_table(found.qs, named=not own)
    actions = [main("Deposit certificates", reverse("rpo:add-lot", args=[own.pk]))] if own else []
    return View(table.caption, [table], asks="Search", actions=actions).render(request, form=found.form)


def _deposit_page(
    request: SignedInRequest, pk: int, form: Callable[..., Form], service: Callable[..., Deposit], title: str
) -> HttpResponse:
    entity = entity_for(request.user, pk)
    years = {each.year: each.regime.rules for each in positions_of(entity) if each.year <= FinancialYear.current()}
    # Someone who comes from one year's position is offered only what counts in it.
    years = {year: regime for year, regime in years.items() if str(year) == request.GET.get("year")} or years

    def deposit(data: dict[str, Any]) -> HttpResponse:
        made = service(request.user, entity, data.pop("file"), data)
        return done(request, f"Deposited, with the receipt {made.receipt}.", made.get_absolute_url())

    return form_page(
        request,
        partial(form, years=years),
        deposit,
        title,
        "Deposit",
        entity.get_absolute_url(),
        initial={"year": request.GET.get("year")},
        intro="It counts once the State Agency accepts it.",
        context={"caption": entity.name},
    )


@allow(*ENTERERS)
def add_lot(request: SignedInRequest, pk: int) -> HttpResponse:
    return _deposit_page(request, pk, LotForm, services.deposit_lot, "Deposit a lot of certificates")


@allow(*ENTERERS)
def add_buyout(request: SignedInRequest, pk: int) -> HttpResponse:
    return _deposit_page(request, pk, BuyoutForm, services.deposit_buyout, "Record a buyout payment")


@allow(*READERS)
def deposit(request: SignedInRequest, pk: int) -> HttpResponse:
    found, user = _found(request, pk), request.user
    state, possible = state_of(found), actions_on(user, found)
    actions = [Action(f"Position in {found.year}", reverse("rpo:position", args=[found.entity_id, found.year]))]
    if found.evidence:
        actions.append(Action(f"Evidence: {found.evidence}", reverse("rpo:deposit-evidence", args=[pk])))
    if possible:
        label = _ACTIONS[possible[0]] if len(possible) == 1 else "Accept or reject it"
        actions.insert(
            0, Action(label, reverse("rpo:decide", args=[pk]), "button" if "accept" in possible else "button secondary")
        )
    columns = [Column("at", "Date"), Column("outcome", "Decision", str), Column("remarks", "Remarks", width=50)]
    if user.has_role(*OVERSEERS):
        columns.append(Column("internal_remarks", "Internal remarks", width=50))
    facts = [
        ("For the year", str(found.year)),
        (found.label, f"{found.certificates:,}" if found.certificates else f"{trimmed(to_mwh(found.kwh))} MWh"),
        ("Purchase certificate" if found.certificates else "Bank reference", found.number),
        ("Exchange or trader", found.seller),
        ("Serials", found.serials),
        ("Paid", f"{in_rupees(found.paise)}, on {written(found.paid_on)}"),
        ("Deposited", f"{written(legal_date(found.at))}, by {found.by}"),
    ]
    return View(
        str(found),
        [Table("decisions", "Decisions", columns, found.decisions.all(), "The State Agency has not decided yet.")],
        trail=[("Deposits", reverse("rpo:deposits"))],
        caption=found.entity.name,
        tag=state.label,
        colour=COLOURS.get(state, ""),
        warnings=[OWN_ENERGY] if found.is_self_retained and state == DepositState.DEPOSITED else [],
        actions=actions,
        facts=facts,
    ).render(request)


@allow(*READERS)
def evidence(request: SignedInRequest, pk: int) -> HttpResponse:
    found = _found(request, pk)
    if found.evidence is None:
        raise Http404
    return download(request, found.evidence.content(), found.evidence.name, found)


@allow(*ENTERERS)
def decide(request: SignedInRequest, pk: int) -> HttpResponse:
    found = _found(request, pk)
    possible = actions_on(request.user, found)
    if not possible:
        raise PermissionDenied("There is nothing that you can decide on this deposit now.")

    def record(data: dict[str, Any]) -> HttpResponse:
        return done(
            request, f"{found}: {str(services.decide(request.user, found, data)).lower()}.", found.get_absolute_url()
        )

    return form_page(
        request,
        partial(
            DecisionForm, actions={key: _ACTIONS[key] for key in possible}, internal=request.user.has_role(*OVERSEERS)
        ),
        record,
        str(found),
        "Record the decision",
        found.get_absolute_url(),
        context={"caption": found.entity.name},
    )
