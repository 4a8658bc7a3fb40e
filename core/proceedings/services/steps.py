"""Moving a proceeding from one state to the next."""

from collections.abc import Callable, Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.changes import audited
from core.audit.services import record
from core.errors import Conflict, InputError, Problem, refuse
from core.notifications.services import notify
from core.numbering.services import next_number
from core.proceedings.actions import ACTIONS
from core.proceedings.composing import Composition
from core.proceedings.exports import petition_today
from core.proceedings.models import Dispatch, Proceeding, Step
from core.proceedings.selectors import Standing, parties_to, sections_as_filed
from core.proceedings.services.editing import locked, note_drafter, require_amendable
from core.proceedings.services.issuing import issue
from core.proceedings.services.notices import dispatch
from core.proceedings.subjects import Subject, subject_of
from core.proceedings.workflow import PENDING, WORKFLOW, State
from core.schemas import parse
from core.years import today, written


@audited()
def take_step(actor: User, proceeding: Proceeding, action: str, data: Mapping[str, Any]) -> Step:
    if action not in ACTIONS:
        raise Http404("There is no such step.")
    standing = Standing(actor, locked(proceeding))
    transition = WORKFLOW.choose(proceeding.state, action, standing.capacities, standing.subject.may_skip)
    if action == "issue" and standing.drafted_it:
        raise PermissionDenied("You worked on this draft, so another member must issue it.")
    details = parse(ACTIONS[action].schema, data)
    if details.version not in (None, proceeding.version):
        raise Conflict.at("", "The proceeding changed after you opened this page, so the step has not been taken.")

    step = Step(proceeding=proceeding, action=action, by=actor)
    for name, value in details.model_dump(include={"on", "last_date", "remarks"}).items():
        setattr(step, name, value)
    if step.on < (proceeding.filed_on or step.on):
        raise InputError.at("on", f"This cannot be before the filing, on {written(proceeding.filed_on or step.on)}.")
    if _repeats_the_last(step):
        raise Conflict.at("", "This has been recorded already.")
    if transition.target not in PENDING:
        _end(standing.subject, step)
    if action == "issue":
        issue(actor, proceeding, getattr(details, "coram", []))
    elif action in _EFFECTS:
        _EFFECTS[action](standing.subject, step)
    step.save()
    proceeding.state, proceeding.version = transition.target, proceeding.version + 1
    proceeding.save()
    dispatches = _announce(proceeding, step)
    record(actor, f"proceeding.{action}", f"{proceeding}: {step}", proceeding, step, *dispatches)
    return step


def _repeats_the_last(step: Step) -> bool:
    """The workflow cannot tell, for a step such as a further hearing that leaves the state as it was."""
    last = step.proceeding.steps.values("action", "on", "last_date", "remarks").last()
    return last is not None and all(getattr(step, name) == value for name, value in last.items())


def filing_problems(subject: Subject) -> list[Problem]:
    if unfinished := subject.unfinished(working=False):
        return [Problem("", f"Fill in “{section.label}” first.") for section in unfinished]
    return [
        Problem("", f"{section.label}: {problem.message}")
        for section in subject.sections
        if subject.has(section.key) and not section.is_working
        for problem in subject.problems_found_in(section.key)
    ]


def _freeze_petition(subject: Subject, step: Step) -> None:
    refuse(filing_problems(subject))
    said = subject.proceeding.sections
    step.record = {
        "sections": {each.key: said[each.key] for each in subject.sections if each.key in said and not each.is_working},
        "papers": list(subject.proceeding.papers.values_list("upload__sha256", flat=True)),
    }


def _file(subject: Subject, step: Step) -> None:
    proceeding = subject.proceeding
    if proceeding.amends:
        require_amendable(proceeding.amends)
    _freeze_petition(subject, step)
    proceeding.number, proceeding.filed_on = next_number(subject.series), today()


def _cure(subject: Subject, step: Step) -> None:
    _freeze_petition(subject, step)
    subject.proceeding.matter = subject.matter()
    for key in step.record["sections"]:
        subject.saved(key)


def _give_notice(subject: Subject, step: Step) -> None:
    subject.proceeding.last_date, subject.proceeding.is_public = step.last_date, subject.is_public
    _require_time_to_answer(step)
    if subject.is_public:
        step.record = {"proposal": [block.model_dump() for block in subject.proposal()]}


def _extend_notice(subject: Subject, step: Step) -> None:
    if not subject.proceeding.last_date:
        raise InputError.at("", "No notice has been given, so there is no last date to change.")
    _require_time_to_answer(step)
    subject.proceeding.last_date = step.last_date


def _record_hearing(subject: Subject, step: Step) -> None:
    notice = subject.proceeding.steps.filter(action="give_notice").first()
    if notice and step.on < notice.on:
        raise InputError.at("on", f"This cannot be before the notice, on {written(notice.on)}.")


def _require_time_to_answer(step: Step) -> None:
    if step.last_date and step.last_date < today():
        raise InputError.at("last_date", "This date has passed, so nobody could answer. Give today or a later date.")


def obstacles_to_putting_up(composition: Composition) -> list[Problem]:
    last_date, found = composition.proceeding.last_date, list[Problem]()
    if last_date and today() < last_date:
        advice = "Put the order up on or after that day, or change the last date."
        found.append(Problem("", f"The notice runs until {written(last_date)}. {advice}"))
    return found + [
        Problem("", f"{each.title}: {each.detail if each.blocks else 'record a reason under Checks.'}")
        for each in composition.unsettled
    ]


def _put_up(subject: Subject, step: Step) -> None:
    composition = Composition(subject.proceeding)
    refuse(obstacles_to_putting_up(composition))
    step.record = {"fingerprint": composition.fingerprint}
    note_drafter(step.by, subject.proceeding)


def _end(subject: Subject, step: Step) -> None:
    proceeding = subject.proceeding
    if proceeding.state == State.DEFECTIVE:
        proceeding.sections = sections_as_filed(proceeding)
    if subject.is_public:
        # Worked out afresh, it would follow later norms and no longer agree with the order.
        step.record = {"petition": [block.model_dump() for block in petition_today(subject_of(proceeding), step.by)]}


_EFFECTS: dict[str, Callable[[Subject, Step], None]] = {
    "file": _file,
    "open": _file,
    "raise_defects": lambda _, step: _require_time_to_answer(step),
    "cure": _cure,
    "give_notice": _give_notice,
    "extend_notice": _extend_notice,
    "record_hearing": _record_hearing,
    "put_up": _put_up,
}


def _announce(proceeding: Proceeding, step: Step) -> list[Dispatch]:
    parties = set() if step.is_internal else set(parties_to(proceeding))
    people = list(parties)
    if proceeding.state == State.PUT_UP:
        people += User.objects.holding(Role.MEMBER)
    elif not step.by.has_role(Role.STAFF):
        people += User.objects.holding(Role.STAFF)
    until = f" The last date is {written(step.last_date)}." if step.last_date else ""
    text = f"{proceeding} ({subject_of(proceeding).label}): {str(step).lower()}.{until}"
    is_notice = ACTIONS[step.action].is_notice
    notify(set(people) - parties if is_notice else people, text, proceeding.get_absolute_url(), but=step.by)
    return dispatch(step, parties, text) if is_notice else []
