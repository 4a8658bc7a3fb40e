"""Reading, copying, editing and adopting regimes."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from core import datafiles
from core.accounts.access import SignedInRequest, allow, holds, public
from core.accounts.roles import COMMISSION, Role
from core.reports.model import Column, Table, own_page
from core.reports.web import Action, View, main, other, workbook_of
from core.web.downloads import download, uploaded
from core.web.pages import ask, confirm_page, done, form_page
from core.years import FinancialYear
from rpo.exports.regimes import differences_table, dropped, regime_file, regime_tables, rule_facts
from rpo.forms.regimes import PARTS, AdoptionForm, CopyForm, ImportForm
from rpo.models import Adoption, StoredRegime
from rpo.selectors.law import adoptions, regimes_for
from rpo.services import law as services
from rpo.services.jobs import ask_for_job
from rpo.services.statewide import is_small_state
from rpo.services.trial import try_regime

MOST_TRIED_ON_A_PAGE = 1000
GAZETTE = "Check against the gazette before adopting"


def _found(request: HttpRequest, slug: str) -> StoredRegime:
    return get_object_or_404(regimes_for(request.user), slug=slug)


def _url(stored: StoredRegime, route: str, *more: str) -> str:
    return reverse(f"rpo:{route}", args=[stored.slug, *more])


def _warnings(stored: StoredRegime) -> list[str]:
    said = {
        "This edition has been corrected. It stays as it was, for what rests on it.": stored.corrected_by,
        f"{GAZETTE}.": stored.rules.check_against_gazette,
    }
    return [text for text, applies in said.items() if applies]


@public
def regimes(request: HttpRequest) -> HttpResponse:
    is_staff, adopted = holds(request.user, Role.STAFF), adoptions()

    def moves(each: Adoption) -> str:
        return "; ".join(
            f"{old.replace('_', '-')} to {each.regime.rules.names.get(new, new).lower()}"
            for old, new in each.carry_into.items()
        )

    spans = [
        Column("first_year", "From"),
        Column("regime", "Regime", link=lambda each: own_page(each.regime), width=60),
        Column("carry_into", "Shortfall brought in goes from", moves, width=40),
    ]
    if is_staff:
        spans.append(
            Column(
                "action",
                "Action",
                lambda each: f"Withdraw {each.first_year}",
                link=lambda each: reverse("rpo:withdraw-adoption", args=[each.first_year]),
            )
        )
    held = [
        Column("title", "Regime", link=own_page, width=60),
        Column("categories", "Categories", lambda each: ", ".join(one.name for one in each.rules.categories), width=40),
        Column(
            "note",
            "Note",
            lambda each: "Draft" if each.is_draft else next(iter(_warnings(each)), "").rstrip("."),
            width=36,
        ),
    ]
    parts = [
        Table(
            "adopted",
            "In force",
            spans,
            adopted,
            "None is adopted yet. Staff open a regime below and adopt it, or a copy of it.",
        ),
        Table("regimes", "All regimes", held, regimes_for(request.user)),
    ]
    lead = (
        "A regime is one law on the obligation: its base, categories, targets, certificates, carry-forward and "
        "penalty. Each runs until the next."
    )
    actions = [Action("Import a file", reverse("rpo:import-regime"))] if is_staff else []
    return View("Regimes", parts, lead=lead, actions=actions).render(request)


@public
def regime(request: HttpRequest, slug: str) -> HttpResponse:
    stored, actions = _found(request, slug), list[Action]()
    if holds(request.user, *COMMISSION):
        actions.append(
            main("Try it, and adopt it" if holds(request.user, Role.STAFF) else "Try it", _url(stored, "adopt"))
        )
    if holds(request.user, Role.STAFF):
        actions.append(other("Copy", _url(stored, "copy-regime")))
        if stored.is_draft:
            actions += [
                Action(f"Change {form.title.lower()}", _url(stored, "change-regime", part))
                for part, form in PARTS.items()
            ]
            actions.append(Action("Delete this draft", _url(stored, "delete-regime")))
    years = ", ".join(str(each.first_year) for each in stored.adoptions.all())
    corrected = [differences_table(stored.corrects.rules, stored.rules)] if stored.corrects else []
    if stored.corrected_by:
        actions.append(Action("See the corrected edition", stored.corrected_by.get_absolute_url()))
    return View(
        stored.title,
        [*corrected, *regime_tables(stored.rules)],
        trail=[("Regimes", reverse("rpo:regimes"))],
        tag="Draft" if stored.is_draft else f"Adopted from {years}" if years else "",
        colour="green" if years else "",
        lead=stored.rules.note,
        warnings=_warnings(stored),
        actions=[*actions, Action("Export as a file", _url(stored, "export-regime"))],
        facts=rule_facts(stored.rules),
    ).render(request)


@public
def export(request: HttpRequest, slug: str) -> HttpResponse:
    stored = _found(request, slug)
    return download(request, *regime_file(stored.rules), stored)


@allow(Role.STAFF)
def import_regime(request: SignedInRequest) -> HttpResponse:
    def add(data: dict[str, Any]) -> HttpResponse:
        stored = services.add_regime(request.user, datafiles.read(uploaded(data["file"])))
        return done(request, "It is imported as a draft.", stored.get_absolute_url())

    return form_page(request, ImportForm, add, "Import a regime", "Import", reverse("rpo:regimes"))


@allow(Role.STAFF)
def copy(request: SignedInRequest, slug: str) -> HttpResponse:
    stored = _found(request, slug)

    def make(data: dict[str, Any]) -> HttpResponse:
        return done(
            request,
            "The copy is a draft. Change what differs, then try it.",
            services.copy_regime(request.user, stored, data).get_absolute_url(),
        )

    return form_page(
        request, CopyForm, make, "Copy this regime", "Copy", stored.get_absolute_url(), context={"caption": stored}
    )


@allow(Role.STAFF)
def change(request: SignedInRequest, slug: str, part: str) -> HttpResponse:
    if part not in PARTS:
        raise Http404
    stored = _found(request, slug)

    def save(data: dict[str, Any]) -> HttpResponse:
        saved = services.change_regime(request.user, stored, data)
        if part == "categories" and (lost := dropped(stored.rules, saved.rules)):
            messages.warning(request, f"These named only a category that has gone, and went too: {'; '.join(lost)}.")
        if any(
            each.key not in stored.rules.keys and each.name not in stored.rules.names.values()
            for each in saved.rules.categories
        ):
            messages.warning(
                request, "A new category starts at 0%. Give its targets, then say which certificates meet it."
            )
            return redirect(_url(stored, "change-regime", "targets"))
        return done(request, f"Saved: {PARTS[part].title.lower()}.", stored.get_absolute_url())

    return form_page(
        request,
        partial(PARTS[part], regime=stored.rules),
        save,
        PARTS[part].title,
        back=stored.get_absolute_url(),
        initial={"version": stored.version},
        template="wide_form_page.html",
        context={"caption": stored},
    )


@allow(Role.STAFF)
def delete(request: SignedInRequest, slug: str) -> HttpResponse:
    stored = _found(request, slug)

    def act() -> HttpResponse:
        services.delete_regime(request.user, stored)
        return done(request, "The draft is deleted.", reverse("rpo:regimes"))

    return confirm_page(
        request, act, f"Delete “{stored}”?", "This cannot be undone.", "Delete the draft", stored.get_absolute_url()
    )


@allow(*COMMISSION)
def adopt(request: SignedInRequest, slug: str) -> HttpResponse:
    """The question is in the address, so that what is adopted is what was tried."""
    stored = _found(request, slug)
    form = AdoptionForm(request.GET or None, regime=stored.rules, adoptions=adoptions())

    def as_job(kind: str, adoption: dict[str, Any]) -> HttpResponse:
        asked = {"kind": kind, "regime": slug, "adoption": adoption, "map_every_category": True}
        return redirect(ask_for_job(request.user, asked))

    def at_once(adoption: dict[str, Any]) -> HttpResponse:
        adopted = services.adopt(request.user, stored, adoption, insist=True)
        said = f"It is adopted from {adopted.first_year}, and every entity is re-assessed."
        return done(request, said, reverse("rpo:regimes"))

    is_small = is_small_state()
    if request.method == "POST":
        kind = "trial" if "workbook" in request.POST else "adoption"
        act = at_once if is_small and kind == "adoption" else partial(as_job, kind)
        if response := ask(form, act):
            return response
    report = ask(
        form,
        partial(
            try_regime,
            request.user,
            stored,
            insist=True,
            most=None if "workbook" in request.GET else MOST_TRIED_ON_A_PAGE,
        ),
    )
    if report and "workbook" in request.GET:
        return download(request, workbook_of(report), f"trial-of-{slug}.xlsx", stored)
    view = View(
        "Try it before adopting",
        report.tables if report else (),
        trail=[("Regimes", reverse("rpo:regimes")), (stored.title, stored.get_absolute_url())],
        caption=stored.title,
        warnings=_warnings(stored),
        notes=report.notes if report else (),
    )
    may_adopt = request.user.has_role(Role.STAFF)
    return view.render(request, "rpo/adopt.html", form=form, report=report, may_adopt=may_adopt, is_small=is_small)


@allow(Role.STAFF)
def withdraw(request: SignedInRequest, year: FinancialYear) -> HttpResponse:
    adoption, back = get_object_or_404(Adoption, first_year=year), reverse("rpo:regimes")

    def act() -> HttpResponse:
        if not is_small_state():
            return redirect(ask_for_job(request.user, {"kind": "withdrawal", "first_year": year}))
        services.withdraw_adoption(request.user, year)
        return done(request, "The adoption is withdrawn, and every entity is re-assessed.", back)

    return confirm_page(
        request,
        act,
        f"Withdraw “{adoption.regime}” from {year}?",
        "The regime before it then runs on. Issued orders stay as they are.",
        "Withdraw it",
        back,
    )
