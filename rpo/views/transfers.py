"""Transfers of surplus."""

from functools import partial
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow
from core.reports.web import Action, View, other
from core.units import trimmed
from core.web.downloads import download
from core.web.pages import done, form_page
from core.years import FinancialYear, legal_date, written
from rpo.engine.vocabulary import to_mwh
from rpo.exports.surplus import category_namer, transfers_table
from rpo.forms.transfers import ReversalForm, TransferForm
from rpo.models import Transfer
from rpo.selectors.entities import READERS, entities_for, entity_for
from rpo.selectors.positions import position_of
from rpo.selectors.transfers import transfers_for
from rpo.services import transfers as services
from rpo.services.entities import REGISTRARS


def _found(request: SignedInRequest, pk: int) -> Transfer:
    return get_object_or_404(transfers_for(request.user), pk=pk)


@allow(*READERS)
def transfers(request: SignedInRequest) -> HttpResponse:
    table = transfers_table(transfers_for(request.user))
    lead = (
        "A year's surplus may pass to another member of a holding company, or to a successor. "
        "The State Agency or staff record it from the entity's position for that year."
    )
    return View(table.caption, [table], lead=lead).render(request)


@allow(*READERS)
def transfer(request: SignedInRequest, pk: int) -> HttpResponse:
    found, user = _found(request, pk), request.user
    reversal = getattr(found, "reversed_by", None)
    seen = entities_for(user).filter(pk__in=[each.pk for each in found.entities])
    actions = [Action(f"{each} in {found.year}", reverse("rpo:position", args=[each.pk, found.year])) for each in seen]
    if found.evidence:
        actions.append(Action(f"Evidence: {found.evidence}", reverse("rpo:transfer-evidence", args=[pk])))
    if user.has_role(*REGISTRARS) and not reversal:
        actions.insert(0, other("Reverse it", reverse("rpo:reverse-transfer", args=[pk])))
    facts = [
        ("For the year", str(found.year)),
        ("From", found.giver_name),
        ("To", found.taker_name),
        ("Ground", found.get_ground_display()),
        ("Category", category_namer()(found.year, found.category)),
        ("Energy", f"{trimmed(to_mwh(found.kwh))} MWh"),
        ("Remarks", found.remarks),
        ("Recorded", f"{written(legal_date(found.at))}, by {found.by}"),
        ("Reversed", reversal and f"{written(legal_date(reversal.at))}, by {reversal.number}: {reversal.remarks}"),
    ]
    trail = [("Transfers", reverse("rpo:transfers"))]
    tag = "Reversed" if reversal else ""
    return View(str(found), trail=trail, tag=tag, colour="red", actions=actions, facts=facts).render(request)


@allow(*READERS)
def evidence(request: SignedInRequest, pk: int) -> HttpResponse:
    found = _found(request, pk)
    if found.evidence is None:
        raise Http404
    return download(request, found.evidence.content(), found.evidence.name, found)


@allow(*REGISTRARS)
def add(request: SignedInRequest, pk: int, year: FinancialYear) -> HttpResponse:
    position = position_of(entity_for(request.user, pk), year)

    def record(data: dict[str, Any]) -> HttpResponse:
        file = data.pop("file", None)
        made = services.record_transfer(request.user, data, file)
        return done(request, f"Recorded as {made.number}.", made.get_absolute_url())

    banked = " A later year that has used it from the bank may then fall short." if position.banked_kwh else ""
    return form_page(
        request,
        partial(TransferForm, position=position),
        record,
        f"Record a transfer of surplus for {year}",
        "Record it",
        position.get_absolute_url(),
        intro=f"The energy then counts for the taker alone.{banked}",
        context={"caption": position.entity.name},
    )


@allow(*REGISTRARS)
def reverse_transfer(request: SignedInRequest, pk: int) -> HttpResponse:
    found = _found(request, pk)

    def record(data: dict[str, Any]) -> HttpResponse:
        services.reverse_transfer(request.user, found, data)
        return done(request, "The transfer is reversed.", found.get_absolute_url())

    intro = "The energy then counts for the giver again. The taker loses it, even if it has since used or passed it on."
    return form_page(
        request, ReversalForm, record, f"Reverse {found.number}", "Reverse it", found.get_absolute_url(), intro=intro
    )
