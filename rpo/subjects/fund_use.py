"""The State Agency's request for approval to spend from the fund."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Annotated

from django.db.models import Q
from django.urls import reverse
from pydantic import Field

from core.accounts.models import User
from core.accounts.roles import OVERSEERS, Role
from core.documents.model import Block, Table, facts, figure, row, text
from core.errors import InputError, Problem
from core.proceedings.drafts import Draft, Finding, Passage
from core.proceedings.models import Order
from core.proceedings.subjects import Section, Subject
from core.proceedings.workflow import HEARING, NOTICE
from core.schemas import Day, Key, Rupees, Schema, Statement
from core.units import grouped, in_rupees, rupees, to_paise
from core.years import today, written
from rpo.forms.petitions import ApprovalForm, ProposalForm
from rpo.fund.accounts import Purpose
from rpo.models import Approval
from rpo.selectors import fund
from rpo.services.locks import Shared, take_the_books


class Proposal(Schema):
    purpose: Purpose
    rupees: Annotated[Rupees, Field(gt=Decimal(0))]
    description: Statement


class Sanction(Schema):
    """An amount of 0 refuses the proposal."""

    rupees: Rupees
    officer: Key
    valid_until: Day | None = None
    reasons: Statement


class FundUse(Subject):
    key = "fund-use"
    label = "Use of the RPO fund"
    description = "Ask for approval to buy certificates, or to pay for evacuation lines or other renewable development."
    series = "RPO"
    opened_by = (Role.AGENCY,)
    skips = frozenset({NOTICE, HEARING})
    is_public = False
    all_sections = (
        Section("proposal", "Proposal", Proposal, ProposalForm),
        Section("approval", "Amount to approve", Sanction, ApprovalForm, is_working=True),
    )

    @property
    def proposed(self) -> Proposal:
        return self.said("proposal", Proposal)

    @property
    def sanction(self) -> Sanction:
        return self.said("approval", Sanction)

    @cached_property
    def officer(self) -> User:
        if found := User.objects.holding(Role.AGENCY).filter(pk=self.sanction.officer).first():
            return found
        raise InputError.at("officer", "Choose a serving officer of the State Agency.")

    @property
    def spent_paise(self) -> int:
        """Under the order being amended."""
        return (
            fund.approvals().filter(order=self.proceeding.amends_id or 0).values_list("spent", flat=True).first() or 0
        )

    def matter(self) -> str:
        return f"Use of the renewable purchase obligation fund for {self.proposed.purpose.label.lower()}"

    def problems_in(self, key: str) -> Iterator[Problem]:
        if key == "proposal" and self.proceeding.amends and self.spent_paise:
            if self.proposed.purpose != FundUse(self.proceeding.amends.proceeding).proposed.purpose:
                yield Problem("purpose", "Money has been spent for the earlier purpose. Make a new proposal instead.")
        elif key == "approval" and self.officer:
            if self.sanction.rupees > self.proposed.rupees:
                yield Problem("rupees", f"At most the {rupees(self.proposed.rupees)} that is asked for.")
            elif to_paise(self.sanction.rupees) < self.spent_paise:
                yield Problem("rupees", f"{in_rupees(self.spent_paise)} has been spent already.")
            until, asked_on = self.sanction.valid_until, self.proceeding.filed_on
            if until and asked_on and until < asked_on and not self.proceeding.amends:
                yield Problem("valid_until", f"This is before the request itself, of {written(asked_on)}.")

    def petition(self, viewer: User | None) -> list[Block]:
        proposed = self.proposed
        return [
            facts(
                [
                    ("Purpose", proposed.purpose.label),
                    ("Amount", rupees(proposed.rupees)),
                    ("Proposal", proposed.description),
                ]
            )
        ]

    @property
    def uncommitted_paise(self) -> int:
        usable = fund.approvals().filter(Q(valid_until=None) | Q(valid_until__gte=self.proceeding.filed_on or today()))
        return fund.bank_balance() - sum(
            usable.exclude(order=self.proceeding.amends_id or 0).values_list("left", flat=True)
        )

    def working(self) -> list[Block]:
        held = {"At the bank": fund.bank_balance(), "Not promised by another approval": self.uncommitted_paise}
        return [facts([(label, in_rupees(paise)) for label, paise in held.items()], "The fund")]

    def draft(self) -> Draft:
        proposed, sanction = self.proposed, self.sanction
        until = f"until {written(sanction.valid_until)}" if sanction.valid_until else "until it is spent"
        figures = {
            "purpose": proposed.purpose.label.lower(),
            "asked": rupees(proposed.rupees),
            "proposal": proposed.description,
        }
        figures |= {"approved": rupees(sanction.rupees), "officer": self.officer.name, "validity": until}
        decision = (
            "The Commission approves {approved} for {purpose}, and empowers {officer} to spend it. "
            "This holds {validity}."
        )
        short = to_paise(sanction.rupees) - self.spent_paise > max(self.uncommitted_paise, 0)
        detail = "The fund holds less than this, after other approvals. Nothing can be spent until it is there."
        return Draft(
            opening=[
                Passage(
                    "opening",
                    "What is sought",
                    "The State Agency asks to spend {asked} on {purpose}: {proposal}",
                    figures,
                )
            ],
            analysis=[Passage("reasons", "Reasons", "{reasons}", {"reasons": sanction.reasons})],
            operative=[
                Passage("approval", "Approval", decision, figures)
                if sanction.rupees
                else Passage("refusal", "Refusal", "Approval is refused."),
                Table(
                    columns=[text("Purpose"), figure("Asked for", "₹"), figure("Approved", "₹")],
                    rows=[row(proposed.purpose.label, grouped(proposed.rupees), grouped(sanction.rupees))],
                ),
            ],
            findings=[Finding("More than the fund holds", detail)] if short else [],
            record={"proposal": proposed.to_data(), "approval": sanction.to_data()},
        )

    def lock(self) -> None:
        take_the_books(Shared.FUND)

    def take_effect(self, order: Order) -> None:
        if self.sanction.rupees:
            said = {
                "paise": to_paise(self.sanction.rupees),
                "officer": self.officer,
                "valid_until": self.sanction.valid_until,
            }
            Approval.objects.create(order=order, first_order=order.first, purpose=self.proposed.purpose, **said)

    def links(self, viewer: User) -> list[tuple[str, str]]:
        return [("The fund", reverse("rpo:fund"))] if viewer.has_role(*OVERSEERS) else []
