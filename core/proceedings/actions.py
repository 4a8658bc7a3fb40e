"""What each step of a proceeding is called, and what must be said to take it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field, StrictBool

from core.errors import Problem
from core.schemas import Day, Key, PastDay, Prose, Schema, Statement


class StepDetails(Schema):
    """With `version`, the step is refused if the proceeding has changed since that version was read."""

    version: Key | None = None
    remarks: Prose = ""


class Explained(StepDetails):
    remarks: Statement


class Filing(StepDetails):
    declaration: StrictBool = False

    def problems(self) -> Iterator[Problem]:
        if not self.declaration:
            yield Problem("declaration", "Confirm the declaration to file the petition.")


class Defects(Explained):
    last_date: Day | None = None


class Notice(StepDetails):
    on: PastDay
    last_date: Day

    def problems(self) -> Iterator[Problem]:
        if self.last_date < self.on:
            yield Problem("last_date", "The last date cannot come before the notice.")


class NewLastDate(Explained):
    last_date: Day


class Hearing(Explained):
    on: PastDay


class Issue(StepDetails):
    coram: Annotated[list[Key], Field(max_length=10)] = []


@dataclass(frozen=True)
class Action:
    """An `internal` step, with its remarks, is seen only within the commission.

    A step that `is_notice` sets a time running or decides the matter, so its email to each party is on the record.
    """

    key: str
    label: str
    done: str
    schema: type[StepDetails]
    internal: bool = False
    grave: bool = False
    is_notice: bool = False


ACTIONS = {
    action.key: action
    for action in (
        Action("file", "Check and file", "Petition filed", Filing),
        Action("open", "Open and number it", "Opened suo motu", StepDetails),
        Action("admit", "Admit", "Admitted", StepDetails),
        Action("raise_defects", "Raise defects", "Defects raised", Defects, is_notice=True),
        Action("cure", "File the corrected petition", "Defects cured", Explained),
        Action("give_notice", "Give notice", "Notice given", Notice, is_notice=True),
        Action("extend_notice", "Change the last date", "Last date changed", NewLastDate, is_notice=True),
        Action("record_hearing", "Record a hearing", "Hearing held", Hearing),
        Action("put_up", "Put up to the member", "Draft order put up", StepDetails, internal=True),
        Action("send_back", "Send back", "Draft order sent back", Explained, internal=True),
        Action("issue", "Issue the order", "Order issued", Issue, is_notice=True),
        Action("withdraw", "Withdraw", "Withdrawn", Explained, grave=True),
        Action("dismiss", "Dismiss", "Dismissed", Explained, grave=True, is_notice=True),
    )
}
