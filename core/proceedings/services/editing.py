"""Starting a proceeding, and changing its sections, reasons and wording."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, cast

from django.core.exceptions import PermissionDenied
from django.http import Http404
from pydantic import Field

from core.accounts.models import User
from core.accounts.roles import COMMISSION, FILERS, Role
from core.audit.changes import audited
from core.audit.services import record
from core.errors import Conflict, InputError, Problem, refuse
from core.proceedings.composing import Composition
from core.proceedings.models import Order, Proceeding
from core.proceedings.selectors import Standing, amendments_open_to, role_to_amend
from core.proceedings.subjects import SUBJECTS, Section, subject_of
from core.proceedings.workflow import PENDING, State
from core.schemas import Key, Note, Prose, Reason, Schema, parse


class Versioned(Schema):
    """`version` is the proceeding's, as it was when this was read."""

    version: Key


class SectionChange(Versioned):
    data: dict[str, Any]


class ReasonsChange(Versioned):
    reasons: Annotated[dict[str, Note], Field(max_length=1000)] = {}


class WordingChange(Versioned):
    """Null goes back to the drafted words."""

    words: Prose | None = None


class AmendmentRequest(Schema):
    amendment: Proceeding.Amendment
    grounds: Reason


def locked(proceeding: Proceeding) -> Proceeding:
    if not Proceeding.objects.select_for_update().filter(pk=proceeding.pk).exists():
        raise Conflict.at("", "This draft has been deleted.")
    proceeding.refresh_from_db()
    return proceeding


def note_drafter(actor: User, proceeding: Proceeding) -> None:
    if actor.has_role(*COMMISSION):
        proceeding.drafters.add(actor)


@contextmanager
def _changing(
    actor: User, proceeding: Proceeding, part: str, version: int, may: Callable[[Standing], bool]
) -> Iterator[None]:
    """Two people may work on different parts at once, but not overwrite each other in one."""
    with audited():
        if not may(Standing(actor, locked(proceeding))):
            raise PermissionDenied("You cannot change this at the present stage of the proceeding.")
        changed_in, who = proceeding.changed_in.get(part, (0, ""))
        if changed_in > version:
            raise Conflict.at("", f"{who} changed this after you opened it, so your change has not been saved.")
        yield
        proceeding.version += 1
        proceeding.changed_in[part] = (proceeding.version, actor.name)
        proceeding.save()
        note_drafter(actor, proceeding)


def unsaved(actor: User, subject_key: str) -> Proceeding:
    if subject_key not in SUBJECTS:
        raise InputError.at("subject", f"Must be one of {', '.join(SUBJECTS)}.")
    roles = SUBJECTS[subject_key].opened_by
    actor.require(*roles)
    role = next(role for role in roles if actor.has_role(role))
    return Proceeding(subject=subject_key, opened_as=role, petitioner=actor.organisation if role in FILERS else None)


@audited()
def start(actor: User, subject_key: str, data: Mapping[str, Any]) -> Proceeding:
    """A draft, from the first section of its subject."""
    proceeding = unsaved(actor, subject_key)
    proceeding.save()
    _store(proceeding, subject_of(proceeding).all_sections[0], data)
    proceeding.save()
    note_drafter(actor, proceeding)
    record(actor, "proceeding.started", f"Started a draft petition: {subject_of(proceeding).label}", proceeding)
    return proceeding


def section_of(standing: Standing, key: str) -> Section:
    if found := next((section for section in standing.sections if section.key == key), None):
        return found
    raise Http404("This proceeding has no such section.")


def save_section(actor: User, proceeding: Proceeding, key: str, data: Mapping[str, Any]) -> None:
    section, change = section_of(Standing(actor, proceeding), key), parse(SectionChange, data)
    with _changing(actor, proceeding, key, change.version, lambda standing: standing.may_edit(section)):
        _store(proceeding, section, change.data)
        # The auditor reads what is filed or issued, so the content of a draft stays out of the trail.
        record(actor, "proceeding.section_saved", f"Saved “{section.label}” in {proceeding}", proceeding)


def _store(proceeding: Proceeding, section: Section, data: Mapping[str, Any]) -> None:
    proceeding.sections = proceeding.sections | {section.key: parse(section.schema, data).to_data()}
    subject = subject_of(proceeding)
    refuse(subject.problems_in(section.key))
    matter = subject.matter()
    if proceeding.state != State.DEFECTIVE:  # others see the title and the parties, so these wait for the cure
        proceeding.matter = matter
        subject.saved(section.key)


def record_reasons(actor: User, proceeding: Proceeding, data: Mapping[str, Any]) -> None:
    """Reasons that are not sent stay as they are. An empty one is removed."""
    change = parse(ReasonsChange, data)
    with _changing(actor, proceeding, "reasons", change.version, lambda standing: standing.may_work):
        keys = {finding.key for finding in Composition(proceeding).findings if not finding.blocks}
        stale = "This is no longer a finding of the checks. Open them again."
        refuse(Problem(f"reasons.{key}", stale) for key in change.reasons if key not in keys)
        proceeding.reasons = {key: text for key, text in (proceeding.reasons | change.reasons).items() if text}
        record(actor, "proceeding.reasons_recorded", f"Recorded reasons in {proceeding}", proceeding)


def reword(actor: User, proceeding: Proceeding, key: str, data: Mapping[str, Any]) -> None:
    change = parse(WordingChange, data)
    with _changing(actor, proceeding, f"wording.{key}", change.version, lambda standing: standing.may_work):
        passage = next((each for each in Composition(proceeding).passages if each.key == key), None)
        if passage is None:
            raise Http404("The draft order has no such paragraph.")
        proceeding.wording.pop(key, None)
        if change.words not in (None, passage.words):
            if fault := passage.fault_in(change.words or ""):
                raise InputError.at("words", fault)
            proceeding.wording[key] = change.words
        record(actor, "proceeding.reworded", f"Reworded “{passage.label}” in {proceeding}", proceeding)


@audited()
def discard(actor: User, proceeding: Proceeding) -> None:
    if not Standing(actor, locked(proceeding)).may_petition or proceeding.state != State.DRAFT:
        raise PermissionDenied("Only its author can delete a petition, and only before it is filed.")
    record(actor, "proceeding.discarded", "Deleted a draft petition", proceeding)
    proceeding.delete()


def require_standing_to_amend(actor: User, order: Order) -> None:
    if not actor.has_role(Role.STAFF) and not amendments_open_to(actor, order):
        raise PermissionDenied("Only commission staff, or a party that may seek a review, can ask to amend an order.")


def require_amendable(order: Order) -> None:
    locked(order.proceeding)
    if other := order.amending_proceedings.filter(state__in=(*PENDING, State.ISSUED)).first():
        raise Conflict.at("", f"{other} already amends this order. Work on that, or amend the order that it leads to.")


@audited()
def start_amendment(actor: User, order: Order, data: Mapping[str, Any]) -> Proceeding:
    """A new draft that starts from all that the earlier proceeding held."""
    require_standing_to_amend(actor, order)
    asked, earlier = parse(AmendmentRequest, data), order.proceeding
    require_amendable(order)
    if asked.amendment not in amendments_open_to(actor, order):
        raise InputError.at("amendment", "A party may ask for a review. Only staff move a corrigendum.")
    role = cast(Role, role_to_amend(actor, order))
    proceeding = Proceeding.objects.create(
        opened_as=role,
        petitioner=actor.organisation if role in FILERS else earlier.petitioner,
        amends=order,
        **asked.to_data(),
        **{key: getattr(earlier, key) for key in ("subject", "matter", "sections", "reasons", "wording")},
    )
    parties = {earlier.petitioner, *earlier.respondents.all()}
    proceeding.respondents.set(each for each in parties if each and each != proceeding.petitioner)
    # The earlier words are carried over, so whoever wrote them has drafted this order too.
    proceeding.drafters.set(earlier.drafters.all())
    note_drafter(actor, proceeding)
    record(actor, "proceeding.started", f"Started a {asked.amendment} of the {order}", proceeding)
    return proceeding
