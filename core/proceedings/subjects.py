"""What differs from one kind of proceeding to another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, ClassVar

from django import forms

from core.accounts.models import User
from core.accounts.roles import Role
from core.documents.model import Block, Document
from core.documents.workbook import to_workbook
from core.errors import InputError, Problem
from core.proceedings.drafts import Draft
from core.proceedings.models import Order, Proceeding
from core.proceedings.workflow import HEARING, NOTICE
from core.schemas import S, Schema, parse_at
from core.web.structured import StructuredForm


class SectionForm(StructuredForm):
    """Override `build` to add fields that depend on the proceeding."""

    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, subject: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.subject = subject
        self.build()

    def build(self) -> None:
        pass


@dataclass(frozen=True)
class Section:
    """One page of a petition or, if `is_working`, of the staff's own work on it, which no party sees."""

    key: str
    label: str
    schema: type[Schema]
    form: type[SectionForm]
    intro: str = ""
    is_working: bool = False
    optional: bool = False


class Subject:
    """The first of `all_sections` opens a proceeding. A subject that is not public gives notice to its parties."""

    key: ClassVar[str]
    label: ClassVar[str]
    description: ClassVar[str]
    series: ClassVar[str]
    opened_by: ClassVar[tuple[Role, ...]]
    all_sections: ClassVar[Sequence[Section]]
    skips: ClassVar[frozenset[str]] = frozenset()
    is_public: ClassVar[bool] = True
    respondent_reviews_as: ClassVar[Role | None] = None  # where a respondent too may ask for a review

    do_not_call_in_templates = True  # a template lists the classes themselves

    def __init__(self, proceeding: Proceeding) -> None:
        self.proceeding = proceeding

    @property
    def may_skip(self) -> frozenset[str]:
        is_corrigendum = self.proceeding.amendment == Proceeding.Amendment.CORRIGENDUM
        return frozenset((NOTICE, HEARING)) if is_corrigendum else self.skips

    @property
    def sections(self) -> Sequence[Section]:
        return self.all_sections

    def has(self, key: str) -> bool:
        return key in self.proceeding.sections

    def said(self, key: str, schema: type[S]) -> S:
        return parse_at(key, schema, self.proceeding.sections.get(key, {}))

    def unfinished(self, *, working: bool) -> list[Section]:
        mine = (section for section in self.sections if section.is_working == working)
        return [section for section in mine if not (section.optional or self.has(section.key))]

    def matter(self) -> str:
        """The words after “In the matter of”."""
        raise NotImplementedError

    def problems_in(self, key: str) -> Iterator[Problem]:
        """What is wrong with a section that is sound by itself, given the other sections and the database."""
        yield from ()

    def problems_found_in(self, key: str) -> list[Problem]:
        """Like `problems_in`, where another section may have changed so that this one cannot even be read."""
        try:
            return list(self.problems_in(key))
        except InputError as error:
            return error.problems

    def saved(self, key: str) -> None:
        """Record whatever follows from a section, such as the respondents."""

    def petition(self, viewer: User | None) -> list[Block]:
        """The petition as it stands, as this person may see it. None is the public.

        In a public subject all the parties must see the same, since one copy is kept for them when the matter ends.
        """
        raise NotImplementedError

    def proposal(self) -> list[Block]:
        """What a public notice invites comments on."""
        return self.petition(None)

    def working(self) -> list[Block]:
        """What staff look at while they examine the petition."""
        return []

    def draft(self) -> Draft:
        """It must not depend on today's date: what the member issues is compared with what staff put up."""
        raise NotImplementedError

    def workbook(self, document: Document, created: datetime) -> bytes:
        return to_workbook(document, created)

    def lock(self) -> None:
        """Hold whatever the order rests on, while it is being issued."""

    def take_effect(self, order: Order) -> None:
        """Runs in the transaction that issues the order."""

    def links(self, viewer: User) -> list[tuple[str, str]]:
        """Other pages about this matter, as labels and addresses."""
        return []


SUBJECTS: dict[str, type[Subject]] = {}


def register(*subjects: type[Subject]) -> None:
    SUBJECTS.update({subject.key: subject for subject in subjects})


def subject_of(proceeding: Proceeding) -> Subject:
    return SUBJECTS[proceeding.subject](proceeding)
