"""The register of obligated entities, and extensions of their deadlines."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from core.accounts.models import Organisation, User
from core.accounts.roles import Role
from core.audit.changes import create
from core.audit.services import record
from core.errors import Conflict, InputError, Problem, refuse
from core.notifications.services import notify
from core.schemas import Day, Key, Line, Note, OptionalLine, Reason, Schema, parse
from core.sheets.reading import Warn
from core.years import FinancialYear, written
from rpo.engine.calendar import Due
from rpo.engine.case import in_kwh, in_mwh
from rpo.engine.periods import PeriodText
from rpo.engine.regime import unknown_category
from rpo.engine.vocabulary import EntityKind, Megawatts, Mwh
from rpo.intake.entities_file import read_entities
from rpo.intake.lines import plain_mw
from rpo.models import Entity, Extension, Position
from rpo.models.entities import of_period
from rpo.selectors.books import Books
from rpo.selectors.entities import entity_if_named, organisations_named, people_of
from rpo.selectors.fresh import BATCH, batches
from rpo.selectors.law import adopted_law, groups
from rpo.selectors.positions import positions
from rpo.selectors.returns import is_counted
from rpo.services.locks import Shared, locked
from rpo.services.positions import catch_up, changing_the_books, mark_not_current, reassess
from rpo.services.statewide import bring_into_force

REGISTRARS = (Role.AGENCY, Role.STAFF)
_TAKEN = "This name is already in the register. Open that entry to change it."
_NO_CHANGE = "This changes no deadline. Check the period, and give a later date."
_KEPT = ("commissioning_date", "group", "holding_company")


class EntityDetails(Schema):
    """In a change, `commissioning_date`, `group` and `holding_company` stay as they are unless they are sent."""

    name: Line
    address: Note = ""
    kind: EntityKind
    capacity_mw: Megawatts | None = None
    obligated_from: Day
    obligated_until: Day | None = None
    commissioning_date: Day | None = None
    group: OptionalLine = ""
    holding_company: OptionalLine = ""

    def problems(self) -> Iterator[Problem]:
        if self.kind == EntityKind.CAPTIVE and self.capacity_mw is None:
            yield Problem(
                "capacity_mw", "Give the captive plant's capacity. It decides whether the obligation applies."
            )
        if self.obligated_until and self.obligated_until < self.obligated_from:
            yield Problem("obligated_until", "This cannot come before the start date.")


class OpeningShortfall(Schema):
    """`banked_mwh` is the surplus of the year before. It stays as it is unless it is sent."""

    mwh: dict[str, Mwh] = {}
    banked_mwh: dict[str, Mwh] = {}


class ExtensionDetails(Schema):
    """With no entity, it is for all of them."""

    period: PeriodText
    entity: Key | None = None
    due_on: Day
    reason: Reason


def details_of(entity: Entity) -> dict[str, Any]:
    own = {name: getattr(entity, name) for name in ("name", "kind", "obligated_from", "obligated_until", *_KEPT)}
    return own | {"address": entity.organisation.address, "capacity_mw": plain_mw(entity.capacity_mw)}


def _saved(data: Mapping[str, Any], entity: Entity | None = None) -> Entity:
    """A new entity joins the organisation of the same name, if the administrator has added one."""
    details = parse(EntityDetails, data)
    if details.group and not (entity and entity.group == details.group):
        details = details.model_copy(update={"group": _known_group(details.group)})
    named = organisations_named(details.name).select_related("entity").first()
    if named and (named.pk != entity.organisation_id if entity else hasattr(named, "entity")):
        raise InputError.at("name", _TAKEN)
    organisation = entity.organisation if entity else named or Organisation()
    organisation.name, organisation.address = details.name, details.address or ("" if entity else organisation.address)
    organisation.save()
    entity = _filled(entity or Entity(organisation=organisation), details)
    entity.save()
    return entity


def _filled(entity: Entity, details: EntityDetails) -> Entity:
    entity.kind, entity.capacity_watts = details.kind.value, details.capacity_mw and int(details.capacity_mw * 10**6)  # type: ignore[assignment]
    entity.obligated_from, entity.obligated_until = details.obligated_from, details.obligated_until
    for name in details.model_fields_set.intersection(_KEPT):
        setattr(entity, name, getattr(details, name))
    return entity


def _known_group(name: str) -> str:
    """A misspelt group would be given the general targets, and nobody would know."""
    known = groups()
    if found := next((each for each in known if each.casefold() == name.casefold()), None):
        return found
    advice = f"Use one of: {', '.join(known)}." if known else "Give it a table of targets in a regime first."
    raise InputError.at("group", f"No regime names this group. {advice}")


def _stranded_months(entity: Entity, before: Mapping[str, Any]) -> Iterator[Problem]:
    """A return counts whole, so energy that it gives for a month outside the obligation would still be assessed."""
    edges = {"obligated_from": entity.obligated_from, "obligated_until": entity.obligated_until}
    for field, day in edges.items():
        if day is None:
            continue
        edge = f"{day:%Y-%m}"
        for filed in filter(is_counted, entity.returns.filter(year=FinancialYear.of(day))):
            months = [line.month for line in filed.lines if line.energy_kwh]
            if any(line.whole_period and line.energy_kwh for line in filed.lines):
                months.append(min(f"{filed.period.last_day:%Y-%m}", str(before.get("obligated_until") or "9999")[:7]))
            if any(month < edge if field == "obligated_from" else month > edge for month in months):
                advice = "gives energy for months outside this date. Have it revised and verified first."
                yield Problem(field, f"The return for {filed.period.label} {advice}")


def save_entity(actor: User, data: Mapping[str, Any], entity: Entity | None = None) -> Entity:
    actor.require(*REGISTRARS)
    with locked(*filter(None, [entity]), Shared.NAMES):
        entity = entity and Entity.objects.get(pk=entity.pk)
        before, entity = entity and details_of(entity), _saved(data, entity)
        reassess(entity, are_new=not before)
        if before:
            refuse(_stranded_months(entity, before))
        summary = f"Changed {entity} in the register" if before else f"Registered {entity}"
        record(actor, "entity.saved", summary, entity, before=before, after=details_of(entity))
    return entity


def import_entities(actor: User, content: bytes, warn: Warn | None = None, *, wait: bool = True) -> list[Entity]:
    """All of them or none. `warn` is told of what the file holds that was not read.

    Without `wait`, the caller sees to `catch_up`, which gives the entities of a long list their first positions.
    """
    actor.require(*REGISTRARS)
    rows, warnings, register = list[EntityDetails](), list[Problem](), _Register()
    read_entities(content, lambda data: rows.append(register.checked(data)), warnings.append)
    with locked(Shared.NAMES):
        made = _Register().add(rows)
        keys = [each.pk for each in made]
        if len(made) > BATCH:
            mark_not_current(Entity.objects.filter(pk__range=(min(keys), max(keys))))
        else:
            reassess(*made, are_new=True)
        summary = f"Registered {len(made)} entities from a file"
        record(actor, "entity.imported", summary, names=list(map(str, made)), warnings=list(map(str, warnings)))
    if warn:
        for warning in warnings:
            warn(warning)
    if wait and len(made) > BATCH:
        catch_up()
    return made


class _Register:
    """The names that are taken, read once for a whole list."""

    def __init__(self) -> None:
        named = Organisation.objects.order_by().values_list("name", "pk", "entity")
        self._named = {name.lower(): (pk, entity) for name, pk, entity in named}
        self._group = cache(_known_group)

    def checked(self, data: Mapping[str, Any]) -> EntityDetails:
        details = parse(EntityDetails, data)
        if self._named.get(details.name.lower(), (None, None))[1]:
            raise InputError.at("name", _TAKEN)
        return details.model_copy(update={"group": self._group(details.group)}) if details.group else details

    def add(self, rows: list[EntityDetails]) -> list[Entity]:
        made, new = [], []
        for details in rows:
            pk, entity = self._named.get(details.name.lower(), (None, None))
            if entity:
                raise Conflict.at("", f"{details.name} has just been registered by someone else. Remove its row.")
            organisation = Organisation.objects.get(pk=pk) if pk else Organisation()
            organisation.name, organisation.address = details.name, details.address or organisation.address
            if pk:
                organisation.save()
            else:
                new.append(organisation)
            made.append(_filled(Entity(organisation=organisation), details))
        create(new)
        return create(made)


def set_opening_shortfall(actor: User, entity: Entity, data: Mapping[str, Any]) -> None:
    actor.require(Role.STAFF)
    said = parse(OpeningShortfall, data)
    with changing_the_books(entity):
        entity.refresh_from_db()
        if (first := positions().filter(entity=entity).first()) is None:
            raise InputError.at("", "This entity has no year of obligation to bring a shortfall into.")
        before, entity.opening_year = opening_of(entity), first.year
        entity.opening_kwh = _opening(first, "mwh", said.mwh)
        if "banked_mwh" in said.model_fields_set:
            entity.opening_banked_kwh = _opening(first, "banked_mwh", said.banked_mwh)
            if entity.opening_banked_kwh and not first.rules.regime.surplus_carried_years:
                raise InputError.at("banked_mwh", f"The regime of {first.year} banks no surplus. Leave this out.")
        entity.save()
        reassess(entity)
        after, summary = opening_of(entity), f"Set what {entity} brings into {first.year}"
        details = {"before": before["mwh"], "after": after["mwh"]}
        details |= {"banked_before": before["banked_mwh"], "banked_after": after["banked_mwh"]}
        record(actor, "entity.opening_set", summary, entity, **details)


def opening_of(entity: Entity) -> dict[str, dict[str, str]]:
    return {"mwh": in_mwh(entity.opening_kwh), "banked_mwh": in_mwh(entity.opening_banked_kwh)}


def _opening(first: Position, name: str, mwh: Mapping[str, Decimal]) -> dict[str, int]:
    kwh, rules = {key: amount for key, amount in in_kwh(mwh).items() if amount}, first.rules
    refuse(
        Problem(f"{name}.{key}", unknown_category(key, rules.percents)) for key in kwh if key not in rules.known_keys
    )
    return dict(rules.assessed(kwh))


def _moves_a_deadline(details: ExtensionDetails) -> bool:
    def calendars(books: Books) -> list[list[Due]]:
        return [year.calendar for book in books for year in book.years]

    law, obligated = (
        adopted_law(),
        Entity.objects.filter(pk__in=positions().filter(year=details.period.year).values("entity")),
    )
    return any(
        calendars(Books(law, batch)) != calendars(Books(law, batch).extended(details.period, details.due_on))
        for batch in batches(obligated)
    )


def extend_deadline(actor: User, data: Mapping[str, Any], *, wait: bool = True) -> Extension:
    """Without `wait`, the caller sees to `catch_up`."""
    actor.require(Role.STAFF)
    details = parse(ExtensionDetails, data)
    period, entity = details.period, entity_if_named(details.entity)
    if details.due_on <= period.last_day:
        raise InputError.at("due_on", f"Give a date after the period ends, on {written(period.last_day)}.")
    if not (entity or _moves_a_deadline(details)):
        raise InputError.at("due_on", _NO_CHANGE)
    with changing_the_books(*filter(None, [entity])):
        extension = Extension.objects.create(
            entity=entity, due_on=details.due_on, reason=details.reason, by=actor, **of_period(period)
        )
        if (reassess(entity) if entity else bring_into_force()) == 0:
            raise InputError.at("due_on", _NO_CHANGE)
        text = f"The return for {period.label} is now due by {written(details.due_on)}."
        record(
            actor,
            "deadline.extended",
            f"For {entity or 'all entities'}: {text}",
            entity,
            extension,
            reason=details.reason,
        )
        if entity:
            notify(people_of(entity), text, entity.get_absolute_url())
    if wait and not entity:
        catch_up()
    return extension
