"""Revising one entity's targets for a year, on its petition or suo motu."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from core.accounts.models import User
from core.accounts.roles import Role
from core.documents.model import Block, Paragraph, Table, facts, figure, row, text
from core.errors import Problem
from core.proceedings.drafts import Draft, Finding, Passage
from core.proceedings.models import Order
from core.proceedings.subjects import Section
from core.proceedings.workflow import HEARING
from core.schemas import Schema, Statement
from core.units import grouped, places_for, trimmed
from rpo.engine.case import year_data
from rpo.engine.law import Rules
from rpo.engine.regime import TOTAL
from rpo.engine.vocabulary import Percent
from rpo.forms.petitions import TargetsAllowedForm, TargetsSoughtForm, WhoseYearForm
from rpo.models import Direction
from rpo.selectors.transfers import directions
from rpo.services.orders import direct
from rpo.subjects.one_year import AboutOneYear, WhoseYear


class TargetsSought(Schema):
    """It names the categories to change, or `total` alone."""

    percent: dict[str, Percent] = {}
    grounds: Statement


class TargetsAllowed(Schema):
    """With no targets, the revision is refused."""

    percent: dict[str, Percent] = {}
    reasons: Statement


class TargetRevision(AboutOneYear):
    key = "target-revision"
    label = "Revision of an RPO target"
    description = "Change one entity's targets for one year."
    opened_by = (Role.OBLIGATED_ENTITY, Role.STAFF)
    skips = frozenset({HEARING})
    all_sections = (
        Section("year", "Year", WhoseYear, WhoseYearForm),
        Section("request", "Targets proposed", TargetsSought, TargetsSoughtForm, "The public will see this."),
        Section("revision", "Targets to order", TargetsAllowed, TargetsAllowedForm, is_working=True),
    )

    @property
    def unrevised(self) -> Rules:
        return replace(self.position.rules, revised={})

    @property
    def sought(self) -> TargetsSought:
        return self.said("request", TargetsSought)

    @property
    def allowed(self) -> TargetsAllowed:
        return self.said("revision", TargetsAllowed)

    def matter(self) -> str:
        return f"Revision of the renewable purchase obligation of {self.position.entity} for {self.year}"

    def problems_in(self, key: str) -> Iterator[Problem]:
        if key == "year":
            yield from self.scope_problems()
        else:
            percent = self.sought.percent if key == "request" else self.allowed.percent
            if key == "request" and not percent:
                yield Problem("percent", "Give the new target of at least one category.")
            yield from self.unrevised.revision_problems("percent", percent)
            if not percent:  # a refusal revises nothing
                return
        own = directions().filter(entity=self.position.entity, year=self.year, effect=Direction.Effect.TARGET)
        others = own.exclude(order=self.proceeding.amends_id or 0).exclude(order__proceeding=self.proceeding)
        if other := others.first():
            yield Problem(
                "year" if key == "year" else "percent",
                f"The {other.order} has revised this year's targets. Amend that order instead.",
            )

    def _table(self, columns: Mapping[str, Mapping[str, Decimal]]) -> Table:
        """Each column is the regime's targets with some laid over them."""
        laid = [replace(self.unrevised, revised=percent) for percent in ({}, *columns.values())]

        places = places_for((each for rules in laid for each in rules.percents.values()), 2)

        def shown(rules: Rules, key: str) -> str:
            percent = rules.regime.total_of(rules.percents) if key == TOTAL else rules.percents.get(key)
            return "—" if percent is None else grouped(percent, places)

        assessed = {key for rules in laid for key in rules.percents}
        keys = sorted((key for key in self.names if key in {*assessed, TOTAL}), key=laid[0].outside.__contains__)
        return Table(
            columns=[text("Category"), *(figure(label, "%") for label in ("Under the regime", *columns))],
            rows=[row(self.names[key], *(shown(each, key) for each in laid), total=key == TOTAL) for key in keys],
        )

    def petition(self, viewer: User | None) -> list[Block]:
        if not self.has("request"):
            return [Paragraph(text="The petition can be read here once every section is filled in.")]
        said = [("Entity", self.position.entity.name), ("Year", str(self.year)), ("Grounds", self.sought.grounds)]
        return [facts(said), self._table({"Proposed": self.sought.percent})]

    def working(self) -> list[Block]:
        decided = {"Ordered": self.allowed.percent} if self.has("revision") else {}
        return [self._table({"Proposed": self.sought.percent} | decided)]

    def draft(self) -> Draft:
        position, allowed = self.position, self.allowed
        figures = {"year": str(self.year), "entity": position.entity.name, "regime": position.regime.title}
        opening = "The targets of {entity} for {year}, under the {regime}, are to be reconsidered: {grounds}"
        decision = "The targets of {entity} for {year} are those ordered below. Its other years are not affected."
        findings = []
        if allowed.percent not in ({}, self.sought.percent):
            findings.append(Finding("Other targets than were proposed", "They differ from those put to the public."))
        if allowed.percent and (position.penalised_kwh or position.consented_kwh):
            detail = f"An order has penalised or carried some of the shortfall of {self.year}, on the earlier targets."
            findings.append(Finding("The shortfall has been decided", detail))
        if allowed.percent and (position.facts.certified_kwh or position.facts.transferred_out_kwh):
            detail = "Some was certified or transferred, and is still taken off if a higher target removes the surplus."
            findings.append(Finding("The surplus has been used", detail))
        return Draft(
            opening=[Passage("opening", "What is sought", opening, figures | {"grounds": self.sought.grounds})],
            analysis=[Passage("reasons", "Reasons", "{reasons}", {"reasons": allowed.reasons})],
            operative=[
                Passage("revision", "Revision", decision, figures)
                if allowed.percent
                else Passage("refusal", "Refusal", "The targets stay as the regime gives them."),
                *self.working(),  # type: ignore[list-item]
            ],
            findings=findings,
            record={
                "position": year_data(position.facts),
                "sought": self.sought.to_data(),
                "allowed": allowed.to_data(),
            },
        )

    def take_effect(self, order: Order) -> None:
        percent = {key: trimmed(each) for key, each in self.allowed.percent.items()}
        direct(order, self.position.entity, self.year, Direction.Effect.TARGET, percent=percent)
