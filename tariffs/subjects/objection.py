"""A beneficiary's objection to an exchange-rate claim."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Annotated

from pydantic import BeforeValidator, Field

from core.accounts.models import Organisation, User
from core.accounts.roles import Role
from core.documents.model import Annexure, Block, Table, facts, figure, row, text
from core.errors import InputError, Problem
from core.proceedings.drafts import Draft, Finding, Passage
from core.proceedings.models import Order
from core.proceedings.subjects import Section, Subject
from core.proceedings.workflow import NOTICE
from core.schemas import Key, Schema, Statement, exact
from core.units import grouped, rupees, to_paise
from tariffs.exports.exchange import statement_blocks
from tariffs.forms.register import ObjectionForm, RulingForm
from tariffs.models import ExchangeRuling, ExchangeStatement


class Objection(Schema):
    statement: Key
    grounds: Statement


class Ruling(Schema):
    allowed_rupees: Annotated[Decimal, Field(ge=-(10**13), le=10**13), BeforeValidator(exact(2))]
    reasons: Statement


class ExchangeObjection(Subject):
    key = "exchange-objection"
    label = "Objection to an exchange-rate claim"
    description = "Object to the hedging cost or exchange variation that a generating company has claimed from you."
    series = "MP"
    opened_by = (Role.OBLIGATED_ENTITY,)
    skips = frozenset({NOTICE})
    is_public = False
    respondent_reviews_as = Role.GENERATOR
    all_sections = (
        Section("objection", "Objection", Objection, ObjectionForm),
        Section("ruling", "Amount to allow", Ruling, RulingForm, is_working=True),
    )

    @property
    def objector(self) -> Organisation | None:
        return self.proceeding.original.petitioner

    @property
    def sections(self) -> Sequence[Section]:
        """A company that seeks a review gives its own grounds, and cannot rewrite the objection."""
        is_objectors = self.proceeding.petitioner == self.objector
        return [section for section in self.all_sections if is_objectors or section.is_working]

    @property
    def objection(self) -> Objection:
        return self.said("objection", Objection)

    @cached_property
    def statement(self) -> ExchangeStatement:
        against = ExchangeStatement.objects.filter(beneficiary=self.objector)
        if found := against.filter(pk=self.objection.statement).first():
            return found
        raise InputError.at("statement", "No such statement has been filed against you.")

    def matter(self) -> str:
        return f"Objection to the exchange-rate claim of {self.statement.tariff} for {self.statement.year}"

    def problems_in(self, key: str) -> Iterator[Problem]:
        if key == "ruling" and self.said(key, Ruling).allowed_rupees > self.statement.recoverable_rupees:
            yield Problem("allowed_rupees", f"At most the {rupees(self.statement.recoverable_rupees)} claimed.")

    def saved(self, key: str) -> None:
        if key == "objection":
            self.proceeding.respondents.set([self.statement.company])

    def petition(self, viewer: User | None) -> list[Block]:
        return [facts([("Grounds of the objection", self.objection.grounds)]), *statement_blocks(self.statement)]

    def draft(self) -> Draft:
        statement, ruling = self.statement, self.said("ruling", Ruling)
        figures = {"claim": rupees(statement.recoverable_rupees), "year": str(statement.year)}
        opening = "The company claims {claim} for {year}. The beneficiary objects on these grounds: {grounds}"
        amounts = row(str(statement.tariff), grouped(statement.recoverable_rupees), grouped(ruling.allowed_rupees))
        findings = [Finding("Notice of the hedge", statement.caution)] if statement.caution else []
        if hasattr(statement, "replaced_by"):
            findings.append(Finding("A later statement", "The company has since replaced this statement."))
        return Draft(
            opening=[Passage("opening", "The objection", opening, figures | {"grounds": self.objection.grounds})],
            analysis=[Passage("reasons", "Reasons", "{reasons}", {"reasons": ruling.reasons})],
            operative=[
                Passage("decision", "Amount allowed", "The amount allowed for {year} is as follows.", figures),
                Table(columns=[text("Project"), figure("Claimed", "₹"), figure("Allowed", "₹")], rows=[amounts]),
            ],
            annexures=[Annexure(title="Annexure: the statement", blocks=statement_blocks(statement))],
            findings=findings,
            record={"claim": statement.claim, "ruling": ruling.to_data()},
        )

    def take_effect(self, order: Order) -> None:
        allowed = to_paise(self.said("ruling", Ruling).allowed_rupees)
        ExchangeRuling.objects.create(statement=self.statement, order=order, allowed_paise=allowed)
