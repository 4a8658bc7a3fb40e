"""Certifying an entity's surplus, so that certificates can be issued for it. That energy then counts no more."""

from collections.abc import Iterator
from functools import cached_property

from django.db.models import Q

from core.accounts.models import User
from core.accounts.roles import Role
from core.documents.model import Block, Paragraph, Table, facts, figure, row, text
from core.errors import Problem
from core.proceedings.drafts import Draft, Finding, Passage
from core.proceedings.models import Order
from core.proceedings.subjects import Section
from core.proceedings.workflow import HEARING, NOTICE
from rpo.engine.case import year_data
from rpo.exports.orders import mwh
from rpo.forms.petitions import ConsentForm, SurplusSoughtForm, WhoseYearForm
from rpo.models import Direction
from rpo.selectors.positions import positions
from rpo.selectors.transfers import beyond_surplus, directions, free_surplus, unsettled
from rpo.services.orders import direct
from rpo.subjects.carry_forward import Allowed, Request
from rpo.subjects.one_year import AboutOneYear, WhoseYear


class SurplusCertification(AboutOneYear):
    key = "surplus-certification"
    label = "Certification of an RPO surplus"
    description = "Have a year's surplus certified, so that certificates can be issued for it."
    opened_by = (Role.OBLIGATED_ENTITY, Role.STAFF)
    skips = frozenset({NOTICE, HEARING})
    is_public = False
    all_sections = (
        Section("year", "Year", WhoseYear, WhoseYearForm),
        Section("request", "Surplus to certify", Request, SurplusSoughtForm),
        Section("certified", "Units to certify", Allowed, ConsentForm, is_working=True),
    )

    @cached_property
    def free(self) -> dict[str, int]:
        """Energy outside the total has counted within it too, so it cannot also earn certificates."""
        own = Q(order=self.proceeding.amends_id or 0) | Q(order__proceeding=self.proceeding.pk or 0)
        free = free_surplus(self.position, directions().filter(own).values_list("kwh", flat=True).first())
        return {key: kwh for key, kwh in free.items() if key not in self.position.rules.outside}

    @property
    def asked(self) -> dict[str, int]:
        return self.units(self.said("request", Request).mwh)

    @property
    def allowed(self) -> dict[str, int]:
        return self.units(self.said("certified", Allowed).mwh)

    def matter(self) -> str:
        return f"Certification of the surplus renewable energy of {self.position.entity} for {self.year}"

    def problems_in(self, key: str) -> Iterator[Problem]:
        is_amendment = bool(self.proceeding.amends)
        if key == "year":
            yield from self.scope_problems()
            yield from () if is_amendment else unsettled(self.position)
            if not (is_amendment or any(self.free.values())):
                yield Problem("year", f"The books show no surplus for {self.year}.")
            return
        said = self.asked if key == "request" else self.allowed
        if key == "request" and not any(said.values()):
            yield Problem("mwh", "Give the units to certify, in at least one category.")
        if key == "certified" and any(said.values()):
            yield from unsettled(self.position)
        for category, kwh in said.items():
            if (fault := beyond_surplus(self.free, category, kwh)) and not (key == "request" and is_amendment):
                yield Problem(f"mwh.{category}", fault)
            elif key == "certified" and kwh > self.asked.get(category, 0):
                yield Problem(f"mwh.{category}", "More cannot be certified than is asked for.")

    def _table(self, *, decided: bool) -> Table:
        figures = {"Surplus": self.free, "Asked for": self.asked} | ({"Certified": self.allowed} if decided else {})
        return Table(
            columns=[text("Category"), *(figure(label, "MWh") for label in figures)],
            rows=[row(self.names[key], *(mwh(each.get(key, 0)) for each in figures.values())) for key in self.free],
        )

    def petition(self, viewer: User | None) -> list[Block]:
        if not self.has("request"):
            return [Paragraph(text="The petition can be read here once every section is filled in.")]
        said = [("Year", str(self.year)), ("Grounds", self.said("request", Request).grounds)]
        asked = [(self.names.get(key, key), f"{mwh(kwh)} MWh") for key, kwh in self.asked.items()]
        return [facts([("Entity", self.position.entity.name), *said]), facts(asked, "Surplus to certify")]

    def working(self) -> list[Block]:
        return [self._table(decided=self.has("certified"))]

    def _findings(self) -> Iterator[Finding]:
        position = self.position
        later = positions().filter(entity=position.entity, year__gt=self.year, banked_used_kwh__gt=0).first()
        if later and position.banked_kwh and any(self.allowed.values()):
            detail = f"Banked surplus has been used in {later.year}, which may fall short without these units."
            yield Finding("Banked surplus has been used", detail, position.rules.regime.clauses.banking)

    def draft(self) -> Draft:
        request, given, position = self.said("request", Request), self.said("certified", Allowed), self.position
        figures = {"year": str(self.year), "entity": position.entity.name}
        opening = "It is proposed to certify the surplus of {entity} in {year}, on these grounds: {grounds}"
        decision = (
            "The Commission certifies {units} MWh of the renewable energy that {entity} had in {year} beyond its "
            "obligation. Certificates may be issued for those units. They shall not be banked, transferred or "
            "counted as energy towards any obligation."
        )
        return Draft(
            opening=[Passage("opening", "What is sought", opening, figures | {"grounds": request.grounds})],
            analysis=[Passage("reasons", "Reasons", "{reasons}", {"reasons": given.reasons})],
            operative=[
                Passage("certificate", "Certification", decision, figures | {"units": mwh(sum(self.allowed.values()))})
                if any(self.allowed.values())
                else Passage("refusal", "Refusal", "No surplus is certified."),
                self._table(decided=True),
            ],
            findings=list(self._findings()),
            record={"position": year_data(position.facts), "request": request.to_data(), "certified": given.to_data()},
        )

    def take_effect(self, order: Order) -> None:
        kwh = {key: each for key, each in self.allowed.items() if each}
        direct(order, self.position.entity, self.year, Direction.Effect.CERTIFIED, kwh=kwh)
