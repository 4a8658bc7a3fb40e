"""Keeping what an entity has said about its own sheet."""

from collections.abc import Iterable, Mapping
from typing import Any

from core.accounts.models import User
from core.audit.services import record
from core.errors import Problem, refuse
from core.schemas import parse
from rpo.intake.answers import MOST_ANSWERS, Answer, Key, Layout, merged
from rpo.models import Entity, StoredLayout
from rpo.selectors.entities import require_acting_for
from rpo.selectors.returns import layout_of
from rpo.services.positions import changing_the_books


def save_layout(actor: User, entity: Entity, data: Mapping[str, Any]) -> None:
    """These answers replace all the others."""
    require_acting_for(actor, entity)
    answers = parse(Layout, data).answers
    refuse(
        Problem(f"answers.{number}.about", "This is asked afresh of each file, and is not kept. Leave it out.")
        for number, answer in enumerate(answers, 1)
        if not answer.is_lasting
    )
    with changing_the_books(entity):
        _store(actor, entity, merged(answers))


def change_answers(actor: User, entity: Entity, answers: Iterable[Answer], forgotten: Iterable[Key] = ()) -> None:
    """Past the limit, the oldest are forgotten, and are asked again if they are ever needed."""
    require_acting_for(actor, entity)
    gone = set(forgotten)
    with changing_the_books(entity):
        every = merged(layout_of(entity).answers, (answer for answer in answers if answer.is_lasting))
        _store(actor, entity, [answer for answer in every if answer.key not in gone][-MOST_ANSWERS:])


def _store(actor: User, entity: Entity, answers: list[Answer]) -> None:
    if answers != layout_of(entity).answers:
        stored = StoredLayout.objects.create(entity=entity, answers=[each.to_data() for each in answers], by=actor)
        record(actor, "layout.saved", f"Changed the answers about the sheet of {entity}", entity, stored)
