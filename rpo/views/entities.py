"""The register of obligated entities."""

from functools import partial
from typing import Any

from django.http import HttpResponse
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import OVERSEERS, Role
from core.errors import InputError
from core.reports.model import Column, Table, own_page
from core.reports.web import Action, View, main, other
from core.web.downloads import download, uploaded
from core.web.pages import done, form_page, warner
from core.years import FinancialYear, written
from rpo.forms.entities import EntityForm, EstimateForm, ExtensionForm, OpeningForm, SpreadsheetForm, WindowForm
from rpo.intake.entities_file import entities_template
from rpo.selectors.entities import ENTERERS, EntityFilter, entities_for, entity_for
from rpo.selectors.law import adopted_law
from rpo.selectors.positions import positions
from rpo.services import entities as services
from rpo.services.entities import REGISTRARS
from rpo.services.jobs import catching_up
from rpo.services.returns import file_estimate
from rpo.services.window import extend_window


@allow(*OVERSEERS)
def entities(request: SignedInRequest) -> HttpResponse:
    found, actions = EntityFilter(request.GET, entities_for(request.user)), list[Action]()
    columns = [
        Column("name", "Name", link=own_page, width=50),
        Column("kind", "Kind", lambda each: each.get_kind_display(), width=29),
        Column("capacity_mw", "Captive capacity", unit="MW", places=2),
        Column("obligated_from", "Obligated from"),
        Column("obligated_until", "Until"),
    ]
    if request.user.has_role(*REGISTRARS):
        actions = [
            main("Register an entity", reverse("rpo:add-entity")),
            other("Import a list", reverse("rpo:import-entities")),
        ]
    if request.user.has_role(Role.STAFF):
        actions.append(Action("Extend a deadline for all", reverse("rpo:extend-all")))
        if any(span.regime.window_days_after_year is not None for span in adopted_law().spans):
            actions.append(Action("Extend the window for all", reverse("rpo:extend-window-all")))
    empty = "None is registered yet. The State Agency or staff add them."
    if request.GET:
        empty = "None matches. Try fewer letters." if request.GET.get("search") else "There is none."
    table = Table("entities", "Obligated entities", columns, found.qs, empty, paged=True)
    return View(table.caption, [table], asks="Search", actions=actions).render(request, form=found.form)


@allow(*REGISTRARS)
def edit(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    entity = entity_for(request.user, pk) if pk else None

    def save(data: dict[str, Any]) -> HttpResponse:
        saved = services.save_entity(request.user, data, entity)
        return done(request, f"Saved {saved}.", saved.get_absolute_url())

    return form_page(
        request,
        EntityForm,
        save,
        f"Change {entity}" if entity else "Register an entity",
        back=entity.get_absolute_url() if entity else reverse("rpo:entities"),
        initial=services.details_of(entity) if entity else {},
        intro="" if entity else "The administrator can then invite the people who file for it.",
    )


def _after_catching_up(request: SignedInRequest, url: str) -> str:
    return job.get_absolute_url() if (job := catching_up(request.user)) else url


@allow(*REGISTRARS)
def import_entities(request: SignedInRequest) -> HttpResponse:
    back = reverse("rpo:entities")

    def add(data: dict[str, Any]) -> HttpResponse:
        added = services.import_entities(request.user, uploaded(data["file"]), warner(request), wait=False)
        return done(request, f"Entities registered: {len(added):,}.", _after_catching_up(request, back))

    return form_page(
        request,
        SpreadsheetForm,
        add,
        "Import a list of entities",
        "Import",
        back,
        intro=(
            "It needs the columns Name, Kind and Obligated from, and Capacity for a captive user. "
            "If any cell is faulty, nothing is saved."
        ),
        context={"links": [("Download the template", reverse("rpo:entities-template"))]},
    )


@allow(*REGISTRARS)
def template(request: SignedInRequest) -> HttpResponse:
    return download(request, entities_template(), "obligated-entities.xlsx")


@allow(Role.STAFF)
def opening(request: SignedInRequest, pk: int) -> HttpResponse:
    entity = entity_for(request.user, pk)
    if (first := positions().filter(entity=entity).first()) is None:
        raise InputError.at("", "This entity has no year of obligation to bring a shortfall into.")

    def save(data: dict[str, Any]) -> HttpResponse:
        services.set_opening_shortfall(request.user, entity, data)
        return done(request, f"The opening {what} is saved.", entity.get_absolute_url())

    regime = first.rules.regime
    banks = bool(regime.surplus_carried_years or entity.opening_banked_kwh)
    what = "balance" if banks else "shortfall"
    return form_page(
        request,
        partial(OpeningForm, names={key: regime.names[key] for key in first.rules.percents}, banks=banks),
        save,
        f"Shortfall brought into {first.year}",
        back=entity.get_absolute_url(),
        initial=services.opening_of(entity),
        intro="What was carried forward from the years before these books begin.",
        context={"caption": entity.name},
    )


@allow(Role.STAFF)
def extend(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    entity = entity_for(request.user, pk) if pk else None
    back = entity.get_absolute_url() if entity else reverse("rpo:entities")

    def save(data: dict[str, Any]) -> HttpResponse:
        made = services.extend_deadline(request.user, data | {"entity": pk}, wait=False)
        said = f"The return for {made.period.label} is now due by {written(made.due_on)}."
        return done(request, said, back if entity else _after_catching_up(request, back))

    return form_page(
        request, ExtensionForm, save, "Extend a deadline", "Extend", back, context={"caption": entity or "All entities"}
    )


@allow(Role.STAFF)
def window(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    entity = entity_for(request.user, pk) if pk else None
    back = entity.get_absolute_url() if entity else reverse("rpo:entities")

    def save(data: dict[str, Any]) -> HttpResponse:
        made = extend_window(request.user, data | {"entity": pk})
        return done(request, f"Deposits for {made.year} now close on {written(made.closes_on)}.", back)

    return form_page(
        request,
        WindowForm,
        save,
        "Extend the window for certificates and buyout",
        "Extend",
        back,
        initial={"year": request.GET.get("year")},
        context={"caption": entity or "All entities"},
    )


@allow(*ENTERERS)
def estimate(request: SignedInRequest, pk: int) -> HttpResponse:
    entity, year = entity_for(request.user, pk), FinancialYear.current()

    def file(data: dict[str, Any]) -> HttpResponse:
        filed = file_estimate(request.user, entity, data.pop("file"), data)
        return done(request, f"The estimate is filed. Its receipt is {filed.receipt}.", entity.get_absolute_url())

    return form_page(
        request,
        partial(EstimateForm, years=[year, year.shifted(1)]),
        file,
        "File a yearly estimate",
        "File the estimate",
        entity.get_absolute_url(),
        initial={"year": str(year.shifted(1))},
        intro="It stands as the year's consumption until the first return is filed.",
        context={"caption": entity.name},
    )
