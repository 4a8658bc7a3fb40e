"""Relaxing a provision, or removing a difficulty in applying it."""

from typing import Literal

from django import forms

from core.accounts.models import User
from core.accounts.roles import Role
from core.documents.model import Block, facts
from core.proceedings.drafts import Draft, Passage
from core.proceedings.subjects import Section, SectionForm, Subject
from core.proceedings.workflow import HEARING
from core.schemas import Line, Prose, Schema, Statement
from core.web.forms import paragraph

KINDS = {"relaxation": "Relaxation of", "difficulty": "Removal of a difficulty in"}
OUTCOMES = {"allowed": "Allowed", "partly_allowed": "Allowed in part", "refused": "Refused"}


class ReliefSought(Schema):
    kind: Literal["relaxation", "difficulty"]
    provision: Line
    relief: Statement
    grounds: Statement


class ReliefGiven(Schema):
    outcome: Literal["allowed", "partly_allowed", "refused"]
    reasons: Statement
    terms: Prose = ""


class ReliefSoughtForm(SectionForm):
    kind = forms.ChoiceField(
        label="What is asked for",
        widget=forms.RadioSelect,
        choices={"relaxation": "Relaxation of a provision", "difficulty": "Removal of a difficulty"},
    )
    provision = forms.CharField(
        help_text="The clause and its regulation, like Regulation 19 of the Tariff Regulations."
    )
    relief = paragraph(label="Relief sought")
    grounds = paragraph(rows=6)


class ReliefGivenForm(SectionForm):
    outcome = forms.ChoiceField(widget=forms.RadioSelect, choices=OUTCOMES)
    reasons = paragraph(rows=6)
    terms = paragraph(label="Terms and period of the relief", required=False)


class Relaxation(Subject):
    key = "relaxation"
    label = "Relaxation, or removal of a difficulty"
    description = "Set a provision aside for stated reasons, or settle a difficulty in applying it."
    series = "MP"
    opened_by = (Role.STAFF, Role.GENERATOR, Role.OBLIGATED_ENTITY, Role.AGENCY)
    skips = frozenset({HEARING})
    all_sections = (
        Section("relief", "Relief sought", ReliefSought, ReliefSoughtForm),
        Section("decision", "Proposed decision", ReliefGiven, ReliefGivenForm, is_working=True),
    )

    @property
    def sought(self) -> ReliefSought:
        return self.said("relief", ReliefSought)

    def matter(self) -> str:
        return f"{KINDS[self.sought.kind]} {self.sought.provision}"

    def petition(self, viewer: User | None) -> list[Block]:
        sought = self.sought
        return [facts([("Provision", sought.provision), ("Relief sought", sought.relief), ("Grounds", sought.grounds)])]

    def draft(self) -> Draft:
        sought, given = self.sought, self.said("decision", ReliefGiven)
        words = "This matter concerns {provision}. The relief sought is this: {relief}\n\nThe grounds are: {grounds}"
        outcome = OUTCOMES[given.outcome]
        return Draft(
            opening=[Passage("opening", "What is sought", words, sought.model_dump(exclude={"kind"}))],
            analysis=[Passage("reasons", "Reasons", "{reasons}", {"reasons": given.reasons})],
            operative=[
                Passage("outcome", "Outcome", "The relief is {outcome}, as follows.", {"outcome": outcome.lower()}),
                facts([("Provision", sought.provision), ("Outcome", outcome), ("Terms", given.terms)]),
            ],
            record={"sought": sought.to_data(), "given": given.to_data()},
        )
