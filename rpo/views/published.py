"""What the commission has chosen to show the public."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow, holds, public
from core.accounts.roles import COMMISSION
from core.reports.web import Action, View
from core.web.pages import confirm_page, done
from core.years import FinancialYear, written
from rpo.exports.positions import COLOURS, MEANINGS, published_table
from rpo.exports.working import notes_on, working_table
from rpo.selectors.entities import entity_for
from rpo.selectors.positions import publications
from rpo.services import positions as services


@public
def published(request: HttpRequest) -> HttpResponse:
    table = published_table(publications())
    lead = (
        "How each distribution licensee has met its renewable purchase obligation, as the commission has published it."
    )
    if holds(request.user, *COMMISSION):
        lead += " To publish a year, open the licensee's position."
    return View(table.caption, [table], lead=lead, notes=MEANINGS).render(request)


@public
def one_published(request: HttpRequest, pk: int, year: FinancialYear) -> HttpResponse:
    found = get_object_or_404(publications(), entity=pk, year=year)
    assessment, may_withdraw = found.position.assessment, holds(request.user, *COMMISSION)
    return View(
        f"Compliance in {year}",
        [replace(working_table(assessment), caption="Working")],
        trail=[("Published compliance", reverse("rpo:published"))],
        caption=found.entity.name,
        tag=found.status.label,
        colour=COLOURS.get(found.status, ""),
        lead=" ".join(
            [f"As it stood on {written(found.day)}, under the {found.position.regime}.", *notes_on(assessment)]
        ),
        actions=[Action("Take it off the public page", reverse("rpo:unpublish", args=[pk, year]))]
        if may_withdraw
        else [],
    ).render(request)


@allow(*COMMISSION)
def publish(request: SignedInRequest, pk: int, year: FinancialYear) -> HttpResponse:
    entity = entity_for(request.user, pk)

    def act() -> HttpResponse:
        return done(
            request, "It is published.", services.publish(request.user, entity, {"year": year}).get_absolute_url()
        )

    consequence = "Anyone can then read its working as it stands now. Later changes show only if you publish it again."
    return confirm_page(
        request,
        act,
        f"Publish the position of {entity} in {year}?",
        consequence,
        "Publish",
        reverse("rpo:position", args=[pk, year]),
    )


@allow(*COMMISSION)
def unpublish(request: SignedInRequest, pk: int, year: FinancialYear) -> HttpResponse:
    found = get_object_or_404(publications(), entity=pk, year=year)

    def act() -> HttpResponse:
        services.unpublish(request.user, found)
        return done(request, "It is no longer public.", reverse("rpo:published"))

    return confirm_page(
        request,
        act,
        f"Take {found} off the public page?",
        "You can publish it again.",
        "Take it off",
        found.get_absolute_url(),
    )
