"""Whole regulations: the list, one regulation's norms, and copying, importing, exporting and comparing them."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from core import datafiles
from core.accounts.access import SignedInRequest, allow, holds, public
from core.accounts.roles import COMMISSION, Role
from core.audit.selectors import history_of
from core.commission.selectors import commission_name
from core.web.downloads import download
from core.web.pages import ask, confirm_page, done, form_page
from tariffs.forms.register import ProjectRulesForm
from tariffs.forms.regulations import ChangeRegulationForm, CompareForm, CopyForm, ImportForm, RegulationForm
from tariffs.norms.technologies import TECHNOLOGIES
from tariffs.projects.eligibility import tests_for, words_of
from tariffs.selectors.regulations import comparison, in_order, regulation_file, regulation_for, visible_to
from tariffs.services import regulations as services

RECENT_CHANGES = 10


@public
def regulations(request: HttpRequest) -> HttpResponse:
    context = {
        "regulations": visible_to(request.user),
        "may_edit": holds(request.user, Role.STAFF),
    }
    return render(request, "regulations/list.html", context)


@public
def regulation(request: HttpRequest, slug: str) -> HttpResponse:
    found = regulation_for(request.user, slug)
    changes = history_of(found).exclude(action="file.downloaded")[:RECENT_CHANGES]
    context = {
        "regulation": found,
        "norms": in_order(found.norms.filter(tariff_class=None)),
        "rules": found.rules,
        "tests": [(words_of(name, test), test) for name, test in tests_for(found.rules, TECHNOLOGIES).items()],
        "may_edit": holds(request.user, Role.STAFF),
        "history": changes if holds(request.user, *COMMISSION) else None,
    }
    return render(request, "regulations/regulation.html", context)


@public
def export(request: HttpRequest, slug: str) -> HttpResponse:
    found = regulation_for(request.user, slug)
    return download(request, datafiles.to_yaml(regulation_file(found).to_data()), f"{slug}.yaml", found)


@public
def compare(request: HttpRequest) -> HttpResponse:
    asked = bool(request.GET.get("before") and request.GET.get("after"))
    form = CompareForm(request.GET if asked else None, initial=request.GET.dict())
    for side in ("before", "after"):
        form.fields[side].queryset = visible_to(request.user)  # type: ignore[attr-defined]
    found = ask(form, lambda data: comparison(request.user, data))
    return render(request, "regulations/compare.html", {"form": form, "comparison": found})


def _add_page(request: SignedInRequest, form: Any, title: str, button: str, **options: Any) -> HttpResponse:
    def add(data: dict[str, Any]) -> HttpResponse:
        added = services.import_regulation(request.user, data)
        return done(request, f"Added {added} as a draft.", added.get_absolute_url())

    return form_page(request, form, add, title, button, reverse("tariffs:regulations"), **options)


@allow(Role.STAFF)
def add(request: SignedInRequest) -> HttpResponse:
    intro = "This starts with no norms. It is usually quicker to copy a regulation and change what differs."
    return _add_page(
        request, RegulationForm, "Add a regulation", "Add", intro=intro, initial={"commission": commission_name()}
    )


@allow(Role.STAFF)
def import_file(request: SignedInRequest) -> HttpResponse:
    intro = "It is added as a draft. Give a short name only if the one in the file is already in use."
    return _add_page(request, ImportForm, "Import a regulation", "Import", intro=intro)


@allow(Role.STAFF)
def copy(request: SignedInRequest, slug: str) -> HttpResponse:
    original = regulation_for(request.user, slug)

    def make(data: dict[str, Any]) -> HttpResponse:
        made = services.copy_regulation(request.user, original, data)
        return done(
            request, "The copy is a draft. Change its norms and clauses, then publish it.", made.get_absolute_url()
        )

    intro = (
        "The copy has the same classes and norms, with their values unchanged and their years moved to its own first "
        "year. Notified tariffs, overrides and the dates of years that start late are not copied."
    )
    initial = {"commission": commission_name(), "first_year": original.first_year}
    return form_page(
        request,
        CopyForm,
        make,
        f"Copy {original}",
        "Make the copy",
        original.get_absolute_url(),
        initial=initial,
        intro=intro,
    )


@allow(Role.STAFF)
def change(request: SignedInRequest, slug: str) -> HttpResponse:
    found = regulation_for(request.user, slug)

    def save(data: dict[str, Any]) -> HttpResponse:
        return done(request, "Saved.", services.change_regulation(request.user, found, data).get_absolute_url())

    return form_page(
        request,
        ChangeRegulationForm,
        save,
        f"Particulars of {found}",
        back=found.get_absolute_url(),
        initial=vars(found),
    )


@allow(Role.STAFF)
def project_rules(request: SignedInRequest, slug: str) -> HttpResponse:
    found = regulation_for(request.user, slug)

    def save(data: dict[str, Any]) -> HttpResponse:
        services.set_project_rules(request.user, found, data)
        return done(request, "Saved.", found.get_absolute_url())

    return form_page(
        request,
        ProjectRulesForm,
        save,
        "Rules for project-specific petitions",
        back=found.get_absolute_url(),
        initial=found.project_rules,
        intro="A petition is due by the latest of the dates that these give. Leave blank what does not apply.",
        context={"caption": str(found)},
    )


@allow(Role.STAFF)
def delete(request: SignedInRequest, slug: str) -> HttpResponse:
    found = regulation_for(request.user, slug)

    def act() -> HttpResponse:
        services.delete_regulation(request.user, found)
        return done(request, f"Deleted {found}.", reverse("tariffs:regulations"))

    return confirm_page(
        request, act, f"Delete {found}?", "Its classes and norms go with it.", "Delete", found.get_absolute_url()
    )
