"""The ways into the investor's view: from a generic tariff, an issued order or a petition."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from core.accounts.access import SignedInRequest, allow, public
from core.accounts.roles import COMMISSION
from core.proceedings.views.reading import working_standing
from tariffs.exports.studies.investor import STUDY
from tariffs.models import RegisteredTariff
from tariffs.selectors.register import cases_of
from tariffs.selectors.tariffs import GenericTariff
from tariffs.subjects.project import ProjectTariff
from tariffs.views.economics import study_page
from tariffs.views.tariffs import about_a_tariff, frame

_LONGEST_NAME = 200


def _inputs(name: str, case: Mapping[str, Any]) -> dict[str, Any]:
    return {"name": name[:_LONGEST_NAME], "case": case}


@about_a_tariff
def of_generic_tariff(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    basis = "what-if" if generic.changes else generic.basis.label.lower()
    name = f"{generic.subject.tariff_class.name}, {generic.subject.year}, {basis}"
    inputs = _inputs(name, generic.sourced.case.to_data())
    return study_page(request, STUDY, inputs, "tariffs/investor.html", **frame(request, generic))


@public
def of_tariff_in_force(request: HttpRequest, tariff: int) -> HttpResponse:
    found = get_object_or_404(RegisteredTariff, pk=tariff)
    order, cases = found.order, cases_of(found)
    # What the investor is paid is the tariff as published, to the paisa.
    paid = {"tariff_per_kwh": found.levellised} if len(cases) == 1 else {}
    about = f"The inputs are those of the order in {order.number}."
    if order.replacement:
        about += f" The order in {order.replacement.number} has since taken its place."
    return _of_parts(request, cases, paid, about, (str(order), order.get_absolute_url()))


@allow(*COMMISSION)
def of_petition(request: SignedInRequest, pk: int) -> HttpResponse:
    standing = working_standing(request, pk)
    if not isinstance(standing.subject, ProjectTariff):
        raise Http404("This is not a petition for a project's tariff.")
    cases = {each.name: each.tariff.case.to_data() for each in standing.subject.determined}
    about = "The inputs are those admitted so far."
    return _of_parts(request, cases, {}, about, (standing.proceeding.title, standing.proceeding.get_absolute_url()))


def _of_parts(
    request: HttpRequest, cases: Mapping[str, Any], terms: dict[str, Any], about: str, source: tuple[str, str]
) -> HttpResponse:
    shown = part if (part := request.GET.get("part", "")) in cases else next(iter(cases))
    others = [(name, f"?{urlencode({'part': name})}") for name in cases if name != shown]
    if others:
        about += " This is one part of a hybrid, at that part's own tariff."
    inputs = _inputs(shown, cases[shown]) | terms
    return study_page(request, STUDY, inputs, caption=shown, about=about, others=others, trail=[source])
