"""Where the State and each entity stand."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from core import datafiles
from core.accounts.access import SignedInRequest, allow
from core.accounts.models import User
from core.accounts.roles import COMMISSION, OVERSEERS, Role
from core.reports.model import Column, Table
from core.reports.web import Action, View, main, other
from core.units import grouped, trimmed
from core.web.downloads import download
from core.web.pages import confirm_page, done
from core.years import FinancialYear, today, written
from rpo.engine.figures import total
from rpo.exports import positions as tables
from rpo.exports import registers
from rpo.exports.columns import YEAR, energy
from rpo.exports.national import statement_url
from rpo.exports.positions import cautions
from rpo.exports.reports import ENTITY_STATEMENT, category_sums
from rpo.exports.surplus import transfer_and_direction_tables
from rpo.exports.working import notes_on, working_table
from rpo.forms.reports import YearChoiceForm
from rpo.models import Entity, Position
from rpo.models.orders import IN_FORCE
from rpo.selectors import positions as selectors
from rpo.selectors.as_of import NOW
from rpo.selectors.deposits import deposits, window_closes_on
from rpo.selectors.entities import READERS, acts_for, entity_for, is_own, own_entity
from rpo.selectors.fund import demands
from rpo.selectors.law import adopted_law, years_of
from rpo.services.entities import REGISTRARS
from rpo.services.jobs import ask_for_job
from rpo.services.positions import reassess_on_request
from rpo.services.statewide import is_small_state

LATEST_DEPOSITS = 10


@allow(*READERS)
def overview(request: SignedInRequest) -> HttpResponse:
    user, years, day = request.user, years_of(adopted_law()), today()
    if not user.has_role(*OVERSEERS):
        if own := own_entity(user):
            return redirect(own)
        lead = "Your organisation is not in the register of obligated entities. Ask the State Agency to add it."
        return View("Your position", lead=lead).render(request)
    if not years:
        lead = (
            "No regime is in force yet. Commission staff adopt one, and the State Agency then registers the entities."
        )
        return View(
            "The State's position", lead=lead, actions=[main("See the regimes", reverse("rpo:regimes"))]
        ).render(request)
    last_ended = max((each for each in years if each.last_day < day), default=years[-1])
    form = YearChoiceForm(request.GET or {"year": str(last_ended)}, years=years)
    year = FinancialYear.parse(form.to_data().get("year", str(last_ended))) if form.is_valid() else last_ended
    found = selectors.positions().filter(year=year)
    sums = category_sums(year, NOW)
    figures = [energy("due", "Due"), energy("shortfall", "Shortfall"), tables.OF_CONSUMPTION, tables.MET]
    figures += [energy("surplus", "Surplus"), *tables.outside_columns(found)]
    listed = tables.entities_table(
        selectors.listed(found), day, "Each entity", *figures, empty="No entity is registered for this year."
    )
    actions = [other("Reports and the audit pack", reverse("rpo:reports"))]
    if user.has_role(Role.STAFF) and year.last_day < day:
        url = f"{reverse('proceedings:start', args=['rpo-compliance'])}?year={year}"
        actions.insert(0, main("Open a compliance proceeding", url))
    if user.has_role(*REGISTRARS):
        actions.append(Action("Re-assess all", reverse("rpo:reassess")))
    counts = [
        (str(status.label), grouped(count, 0)) for status, count in selectors.status_counts(found, day).items() if count
    ]
    view = View(
        f"The State's position in {year}",
        [sums, listed],
        asks="Show",
        figures=counts,
        actions=actions,
        notes=tables.MEANINGS,
    )
    return view.render(request, form=form)


def _entity_actions(user: User, entity: Entity, found: Sequence[Position]) -> Iterator[Action]:
    def url(route: str, *more: object) -> str:
        return reverse(f"rpo:{route}", args=[entity.pk, *more])

    if found and acts_for(user, entity):
        missing = (due for each in found for due in each.calendar if due.is_missing and due.period.last_day < today())
        if due := next(missing, None):
            yield main(f"File the return for {due.period.label}", url("draft", due.period))
        yield other("Deposit certificates", url("add-lot"))
        if any(each.regime.rules.buyout_meets for each in found):
            yield other("Record a buyout", url("add-buyout"))
        if entity.is_licensee:
            yield other("File an estimate", url("estimate"))
    if found and found[-1].year == FinancialYear.current():
        yield other("Plan the year", url("plan", found[-1].year))
    if found:
        yield Action("Statement and workbook", f"{reverse('rpo:report', args=[ENTITY_STATEMENT])}?entity={entity.pk}")
        ended = [each.year for each in found if each.year.last_day < today()] or [found[-1].year]
        yield Action("National statement", statement_url(entity.pk, ended[-1]))
        yield Action("File to recompute it", url("case-file"))
    if entity.layouts.exists():
        yield Action("Answers about its sheet", url("layout"))
    if user.has_role(*REGISTRARS):
        yield Action("Change its details", url("change-entity"))
    if found and user.has_role(Role.STAFF):
        yield Action("Extend a deadline", url("extend"))
        banks = found[0].rules.regime.surplus_carried_years
        yield Action("Opening shortfall and surplus" if banks else "Opening shortfall", url("opening"))


def _applicability(entity: Entity, found: Sequence[Position]) -> str:
    plant = f", with a plant of {trimmed(entity.capacity_mw)} MW" if entity.capacity_mw else ""
    plant += f" from {written(entity.commissioning_date)}" if plant and entity.commissioning_date else ""
    until = f" to {written(entity.obligated_until)}" if entity.obligated_until else ""
    said = f"{entity.get_kind_display()}{plant}. Obligated from {written(entity.obligated_from)}{until}."
    said += f" Its target group is “{entity.group}”." if entity.group else ""
    said += f" Its holding company is {entity.holding_company}." if entity.holding_company else ""
    exempting = [span.regime for span in adopted_law().spans if entity.is_exempt_under(span.regime)]
    for regime in exempting:
        said += f" “{regime.title}” does not apply to a captive plant below {trimmed(regime.least_captive_mw or 0)} MW."
    return said if found or exempting else f"{said} No regime is in force for those years."


def _estimates_table(entity: Entity) -> Table:
    columns = [
        Column("receipt", "Receipt"),
        YEAR,
        energy("consumption", "Consumption"),
        energy("renewable", "Renewable energy planned"),
        Column("proof", "Proof", link=lambda each: reverse("rpo:estimate-proof", args=[entity.pk, each.pk]), width=30),
    ]
    return Table("estimates", "Yearly estimates", columns, entity.estimates.select_related("proof"))


@allow(*READERS)
def entity(request: SignedInRequest, pk: int) -> HttpResponse:
    entity, day = entity_for(request.user, pk), today()
    found = selectors.positions_of(entity)
    begun = [each for each in found if each.year.first_day <= day]
    latest = next((each for each in reversed(begun) if each.due_kwh), None)
    recent = selectors.calendar_of(begun[-2:], day)
    older = [due for due in selectors.calendar_of(begun[:-2], day) if due.is_missing]
    more = [
        registers.demands_table(list(demands().filter(entity=entity)), day, named=False, paged=False),
        registers.deposits_table(list(deposits().filter(entity=entity)[:LATEST_DEPOSITS]), named=False, paged=False),
        _estimates_table(entity),
        *transfer_and_direction_tables(entity, Q()),
    ]
    years = tables.years_table(found, day)  # a laptop has room for the base or for consumption, but not for both
    parts = [
        replace(years, columns=[each for each in years.columns if each.key != "consumption_mwh"]),
        *([tables.met_chart([str(each.year) for each in begun], begun, "Year")] if latest else []),
        tables.calendar_table(entity, recent + older, day, may_file=acts_for(request.user, entity)),
        *(table for table in more if table.records),
    ]
    figures = tables.headline(latest.assessment) if latest else []
    return View(
        entity.name,
        parts,  # type: ignore[arg-type]
        lead=_applicability(entity, found),
        figures=[(f"{figures[0][0]} in {latest.year}", figures[0][1]), *figures[1:]] if latest else [],
        actions=list(_entity_actions(request.user, entity, begun)),
        notes=[*tables.MEANINGS, "Open a year for its working and all its returns."] if found else [],
    ).render(request)


def _position_actions(user: User, position: Position) -> Iterator[Action]:
    entity, year = position.entity, position.year
    every = total(position.assessment.categories.values())

    def petition(label: str, subject: str, style: str = "") -> Action:
        whose = {} if is_own(user, entity) else {"entity": entity.name}
        return Action(label, reverse("proceedings:start", args=[subject], query={"year": str(year), **whose}), style)

    if every.gap_kwh and acts_for(user, entity) and today() <= (window_closes_on(entity.pk, position.rules) or today()):
        yield main("Deposit certificates", f"{reverse('rpo:add-lot', args=[entity.pk])}?year={year}")
    if is_own(user, entity) and every.undecided_kwh and not position.facts.ceases:
        yield petition("Ask to carry it forward", "carry-forward", "button secondary")
    yield other("National statement", statement_url(entity.pk, year))
    if entity.is_licensee and user.has_role(*COMMISSION):
        yield other("Publish this position", reverse("rpo:publish", args=[entity.pk, year]))
    if is_own(user, entity) or user.has_role(Role.STAFF):
        yield petition("Have its targets revised", "target-revision")
        if position.surplus_kwh:
            yield petition("Have its surplus certified", "surplus-certification")
    if user.has_role(*REGISTRARS):
        yield Action("Record a transfer", reverse("rpo:add-transfer", args=[entity.pk, year]))
    if user.has_role(Role.STAFF) and position.rules.window_closes_on:
        yield Action("Extend the window", reverse("rpo:extend-window", args=[entity.pk], query={"year": str(year)}))
    yield Action("Cost of closing the gap", reverse("rpo:plan", args=[entity.pk, year]))
    yield Action(
        "Workbook", f"{reverse('rpo:report-workbook', args=[ENTITY_STATEMENT])}?entity={entity.pk}&year={year}"
    )
    yield Action("File to recompute it", reverse("rpo:case-file", args=[entity.pk]))
    orders = [each.order for each in entity.consents.filter(IN_FORCE, year=year)]
    orders += [each.order for demand in entity.demands.filter(year=year) for each in demand.penalties.filter(IN_FORCE)]
    yield from (Action(str(order), order.get_absolute_url()) for order in orders)


@allow(*READERS)
def position(request: SignedInRequest, pk: int, year: FinancialYear) -> HttpResponse:
    entity, day = entity_for(request.user, pk), today()
    found = selectors.position_of(entity, year)
    assessment, names = found.assessment, found.regime.rules.names
    chart = tables.met_chart(
        [names[key] for key in assessment.categories], list(assessment.categories.values()), "Category"
    )
    calendar = tables.calendar_table(
        entity, selectors.calendar_of([found], day), day, may_file=acts_for(request.user, entity)
    )
    return View(
        f"Position in {year}",
        [
            working_table(assessment),
            *([chart] if found.due_kwh else []),
            *transfer_and_direction_tables(entity, Q(year=year)),
            calendar,
        ],
        trail=[(entity.name, entity.get_absolute_url())],
        caption=entity.name,
        tag=found.status.label,
        colour=tables.COLOURS.get(found.status, ""),
        lead=" ".join([f"Under the {found.regime}.", *notes_on(assessment), *tables.window_note(found)]),
        warnings=cautions(found),
        figures=tables.headline(assessment),
        actions=list(_position_actions(request.user, found)),
    ).render(request)


@allow(*READERS)
def case_file(request: SignedInRequest, pk: int) -> HttpResponse:
    entity = entity_for(request.user, pk)
    if not (found := selectors.positions_of(entity)):
        raise Http404
    return download(request, datafiles.to_json(selectors.case_file(found)), f"rpo-entity-{pk}.json", entity)


@allow(*READERS)
def estimate_proof(request: SignedInRequest, pk: int, estimate: int) -> HttpResponse:
    found = get_object_or_404(entity_for(request.user, pk).estimates, pk=estimate)
    return download(request, found.proof.content(), found.proof.name, found)


@allow(*REGISTRARS)
def reassess(request: SignedInRequest) -> HttpResponse:
    back = reverse("rpo:overview")

    def run() -> HttpResponse:
        if not is_small_state():
            return redirect(ask_for_job(request.user, {"kind": "reassessment"}))
        return done(
            request, f"All are re-assessed. Positions that changed: {reassess_on_request(request.user):,}.", back
        )

    intro = (
        "Positions follow every filing by themselves. This works them all out again, as a check or after an upgrade."
    )
    return confirm_page(request, run, "Re-assess every entity?", intro, "Re-assess", back)
