"""The window in which certificates and buyout may be deposited for a year."""

from collections.abc import Mapping
from typing import Any

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.services import record
from core.errors import InputError
from core.notifications.services import notify
from core.schemas import Day, Key, Reason, Schema, Year, parse
from core.years import today, written
from rpo.engine.law import Rules
from rpo.engine.vocabulary import EntityKind
from rpo.models import Entity, WindowExtension
from rpo.selectors.deposits import window_closes_on
from rpo.selectors.entities import entity_if_named, people_of
from rpo.selectors.law import adopted_law
from rpo.services.positions import changing_the_books


class WindowDetails(Schema):
    """With no entity, it is for all of them."""

    year: Year
    entity: Key | None = None
    closes_on: Day
    reason: Reason


def require_open_window(entity: Entity, rules: Rules) -> None:
    if (last_day := window_closes_on(entity.pk, rules)) and last_day < today():
        closed = f"Deposits for {rules.year} closed on {written(last_day)}."
        raise InputError.at("year", f"{closed} Give a later year, or ask the commission's staff to extend that date.")


def extend_window(actor: User, data: Mapping[str, Any]) -> WindowExtension:
    actor.require(Role.STAFF)
    details = parse(WindowDetails, data)
    entity = entity_if_named(details.entity)
    with changing_the_books(*filter(None, [entity])):
        rules = adopted_law().rules(details.year, entity.kind if entity else EntityKind.LICENSEE)
        if (last_day := window_closes_on(details.entity, rules)) is None:
            raise InputError.at("year", f"The regime of {details.year} sets no last day, so there is none to extend.")
        if details.closes_on <= last_day:
            raise InputError.at("closes_on", f"It closes on {written(last_day)} already. Give a later date.")
        made = WindowExtension.objects.create(
            entity=entity, year=details.year, closes_on=details.closes_on, reason=details.reason, by=actor
        )
        text = f"Certificates and buyout for {made.year} may now be deposited until {written(made.closes_on)}."
        if entity:
            notify(people_of(entity), text, entity.get_absolute_url())
        record(actor, "window.extended", f"For {entity or 'all entities'}: {text}", entity, made, reason=made.reason)
    return made
