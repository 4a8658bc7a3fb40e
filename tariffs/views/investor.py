"""The ways into the investor's view: from a generic tariff, an issued order or a petition."""

from collections.abc import Mapping
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from core.accounts.access import SignedInRequest, allow, public
from core.accounts.roles import COMMISSION
from core.limits.marks import calculator
from tariffs.exports.studies.investor import STUDY
from tariffs.models import RegisteredTariff
from tariffs.selectors import investor
from tariffs.selectors.tariffs import GenericTariff
from tariffs.subjects.project import under_examination
from tariffs.views.economics import study_page
from tariffs.views.tariffs import about_a_tariff, frame


@about_a_tariff
def of_generic_tariff(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    return study_page(request, STUDY, investor.of_generic(generic), "tariffs/investor.html", **frame(request, generic))


@public
@calculator
def of_tariff_in_force(request: HttpRequest, tariff: int) -> HttpResponse:
    found = get_object_or_404(RegisteredTariff, pk=tariff)
    order = found.order
    about = f"The inputs are those of the order in {order.number}."
    if order.replacement:
        about += f" The order in {order.replacement.number} has since taken its place."
    parts = investor.of_registered(found)
    whole = investor.registered_as_one_project(found, parts)
    return _of_parts(request, parts, whole, about, (str(order), order.get_absolute_url()))


@allow(*COMMISSION)
def of_petition(request: SignedInRequest, pk: int) -> HttpResponse:
    petition = under_examination(request.user, pk)
    source = (petition.proceeding.title, petition.proceeding.get_absolute_url())
    parts = petition.investor_inputs()
    whole = investor.as_one_project(petition.project.name, parts)
    return _of_parts(request, parts, whole, "The inputs are those admitted so far.", source)


def _of_parts(
    request: HttpRequest,
    parts: Mapping[str, investor.Inputs],
    whole: investor.Inputs | None,
    about: str,
    source: tuple[str, str],
) -> HttpResponse:
    links = {name: f"?{urlencode({'part': name})}" for name in parts}
    if whole and "whole" in request.GET:
        inputs, caption = whole, whole["name"]
        about += " This is the whole hybrid, as one project."
        others = [(f"{name} alone", url) for name, url in links.items()]
    else:
        caption = part if (part := request.GET.get("part", "")) in parts else next(iter(parts))
        inputs, others = parts[caption], [(name, url) for name, url in links.items() if name != caption]
        if whole:
            about += " This is one part of a hybrid, at that part's own tariff."
            others.insert(0, ("The hybrid as one project", "?whole=1"))
    return study_page(request, STUDY, inputs, caption=caption, about=about, others=others, trail=[source])
