"""The parts of a regulation: its classes, norms and notified tariffs."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow, holds, public
from core.accounts.roles import Role
from core.schemas import columns_of, parse_attributes
from core.web.pages import confirm_page, done, form_page
from core.years import FinancialYear
from tariffs.engine.cautions import doubts_about
from tariffs.engine.own_method import line_name
from tariffs.forms.norms import ChooseInputForm, DepartureForm, NormForm
from tariffs.forms.regulations import ClassForm, NotifiedForm
from tariffs.models import Norm, NotifiedTariff, Regulation
from tariffs.norms.schema import NotifiedFile
from tariffs.selectors.regulations import class_for, in_order, regulation_file, regulation_for
from tariffs.services import norms as services


@public
def tariff_class(request: HttpRequest, slug: str, class_slug: str) -> HttpResponse:
    found = class_for(request.user, slug, class_slug)
    context = {"regulation": found.regulation, "class": found, "norms": in_order(found.norms.all())}
    return render(request, "regulations/class.html", context | {"may_edit": holds(request.user, Role.STAFF)})


@allow(Role.STAFF)
def edit_class(request: SignedInRequest, slug: str, class_slug: str = "") -> HttpResponse:
    regulation = regulation_for(request.user, slug)
    old = get_object_or_404(regulation.classes, slug=class_slug) if class_slug else None

    def save(data: dict[str, Any]) -> HttpResponse:
        saved = services.save_class(request.user, regulation, data, old)
        return done(request, f"Saved {saved}.", saved.get_absolute_url())

    title, back = old.name if old else "Add a class", (old or regulation).get_absolute_url()
    return form_page(request, ClassForm, save, title, back=back, initial=vars(old) if old else {})


@allow(Role.STAFF)
def delete_class(request: SignedInRequest, slug: str, class_slug: str) -> HttpResponse:
    found = class_for(request.user, slug, class_slug)

    def act() -> HttpResponse:
        services.delete_class(request.user, found)
        return done(request, f"Removed {found}.", found.regulation.get_absolute_url())

    consequence = "Its own norms and notified tariffs go with it."
    return confirm_page(request, act, f"Remove {found}?", consequence, "Remove", found.get_absolute_url())


@allow(Role.STAFF)
def add_norm(request: SignedInRequest, slug: str) -> HttpResponse:
    """`key` and `class` say which norm. `year` comes from a tariff's page, and `override` asks for a reason."""
    regulation, query = regulation_for(request.user, slug), request.GET
    if not query.get("key"):

        def choose(data: dict[str, Any]) -> HttpResponse:
            return redirect(reverse("tariffs:add-norm", args=[slug], query=query.dict() | data))

        form = partial(ChooseInputForm, regulation=regulation)
        return form_page(request, form, choose, "Add a norm", "Continue", regulation.get_absolute_url())
    initial = {
        "tariff_class": query.get("class"),
        "from_year": query.get("year", regulation.first_year),
        "to_year": query.get("year"),
    }
    if line_name(query["key"]):  # an override starts from the line as it stands, with what it adds to
        lines = regulation.norms.filter(
            Q(tariff_class=None) | Q(tariff_class__slug=query.get("class")), key=query["key"]
        )
        initial["value"] = lines.values_list("value", flat=True).last()
    return _norm_page(request, regulation, query["key"], initial | {"clause": query.get("clause")})


@allow(Role.STAFF)
def change_norm(request: SignedInRequest, slug: str, pk: int) -> HttpResponse:
    norm = get_object_or_404(regulation_for(request.user, slug).norms, pk=pk)
    initial = columns_of(norm.details) | {"tariff_class": norm.tariff_class and norm.tariff_class.slug}
    return _norm_page(request, norm.regulation, norm.key, initial, norm)


def _norm_page(
    request: SignedInRequest, regulation: Regulation, key: str, initial: dict[str, Any], old: Norm | None = None
) -> HttpResponse:
    described = old.input if old and old.name else regulation_file(regulation).input_for(key)
    is_override = "override" in request.GET or bool(old and old.override_reason)

    def page_of(norm: Norm) -> str:
        owner = norm.tariff_class
        if (
            "year" in request.GET
            and owner
            and owner.route == owner.Route.GENERIC
            and norm.from_year in regulation.years
        ):
            return reverse(
                "tariffs:assumptions", args=[regulation.slug, norm.from_year, owner.slug], query={"basis": "text"}
            )
        return (owner or regulation).get_absolute_url()

    def save(data: dict[str, Any]) -> HttpResponse:
        norm = services.save_norm(request.user, regulation, data, old)
        for doubt in doubts_about(key, norm.value) if norm.value is not None else ():
            messages.warning(request, f"{described.label}: {doubt.message}")
        return done(request, f"Saved {norm}.", page_of(norm))

    return form_page(
        request,
        partial(NormForm, regulation=regulation, described=described, is_override=is_override),
        save,
        f"Override: {described.label}" if is_override else described.label,
        back=page_of(old) if old else regulation.get_absolute_url(),
        initial=initial,
        template="regulations/norm_form.html",
        context={"regulation": regulation, "norm": old},
    )


@allow(Role.STAFF)
def delete_norm(request: SignedInRequest, slug: str, pk: int) -> HttpResponse:
    norm = get_object_or_404(regulation_for(request.user, slug).norms, pk=pk)
    back = (norm.tariff_class or norm.regulation).get_absolute_url()

    def act() -> HttpResponse:
        services.delete_norm(request.user, norm)
        return done(request, f"Removed {norm}.", back)

    return confirm_page(
        request, act, f"Remove {norm}?", f"{norm.details.in_words}. {norm.details.span}.", "Remove", back
    )


def _notified(
    request: HttpRequest, slug: str, class_slug: str, year: FinancialYear
) -> tuple[NotifiedTariff, dict[str, Any]]:
    found = get_object_or_404(class_for(request.user, slug, class_slug).notified, year=year)
    return found, columns_of(parse_attributes(NotifiedFile, found))


@allow(Role.STAFF)
def record_notified(request: SignedInRequest, slug: str, class_slug: str) -> HttpResponse:
    owner = class_for(request.user, slug, class_slug)

    def save(data: dict[str, Any]) -> HttpResponse:
        old = owner.notified.filter(year=data["year"]).first()
        saved = services.save_notified(request.user, owner, data | {"departures": old.departures if old else []})
        return done(request, f"Recorded {saved}.", owner.get_absolute_url())

    intro = (
        "For a tariff that was notified outside Niyamak. Entering a year again corrects it, and keeps its departures."
    )
    return form_page(
        request, NotifiedForm, save, f"Record a notified tariff for {owner}", back=owner.get_absolute_url(), intro=intro
    )


@allow(Role.STAFF)
def delete_notified(request: SignedInRequest, slug: str, class_slug: str, year: FinancialYear) -> HttpResponse:
    found, _ = _notified(request, slug, class_slug, year)
    back = found.tariff_class.get_absolute_url()

    def act() -> HttpResponse:
        services.delete_notified(request.user, found)
        return done(request, f"Removed {found}.", back)

    return confirm_page(request, act, f"Remove {found}?", "Its departures go with it.", "Remove", back)


@allow(Role.STAFF)
def add_departure(request: SignedInRequest, slug: str, class_slug: str, year: FinancialYear) -> HttpResponse:
    found, details = _notified(request, slug, class_slug, year)
    back = found.tariff_class.get_absolute_url()

    def save(departure: dict[str, Any]) -> HttpResponse:
        services.save_notified(
            request.user, found.tariff_class, details | {"departures": [*found.departures, departure]}
        )
        return done(request, "Recorded the departure.", back)

    form = partial(DepartureForm, own=regulation_file(found.tariff_class.regulation).method_inputs.values())
    return form_page(request, form, save, f"Add a departure to {found}", back=back)


@allow(Role.STAFF)
def delete_departure(
    request: SignedInRequest, slug: str, class_slug: str, year: FinancialYear, number: int
) -> HttpResponse:
    found, details = _notified(request, slug, class_slug, year)
    if not 1 <= number <= len(found.departures):
        raise Http404
    back, removed = found.tariff_class.get_absolute_url(), details["departures"].pop(number - 1)

    def act() -> HttpResponse:
        services.save_notified(request.user, found.tariff_class, details)
        return done(request, "Removed the departure.", back)

    return confirm_page(request, act, "Remove this departure?", removed["what"], "Remove", back)
