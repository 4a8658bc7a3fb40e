"""An entity's request for consent to carry its shortfall to the next year."""

from collections.abc import Iterator
from functools import cached_property

from core.accounts.models import User
from core.accounts.roles import Role
from core.documents.model import Block, Paragraph, Table, facts, figure, row, text
from core.errors import Problem
from core.proceedings.drafts import Draft, Finding, Passage
from core.proceedings.models import Order
from core.proceedings.subjects import Section
from core.proceedings.workflow import HEARING
from core.schemas import Schema, Statement
from core.years import today
from rpo.engine.case import year_data
from rpo.engine.vocabulary import Mwh
from rpo.exports.orders import mwh
from rpo.forms.petitions import ConsentForm, RequestForm, YearForm
from rpo.models import Consent
from rpo.models.positions import Status
from rpo.selectors.positions import positions
from rpo.services.orders import give_consent
from rpo.services.positions import YearOnly
from rpo.subjects.one_year import AboutOneYear


class Request(Schema):
    mwh: dict[str, Mwh] = {}
    grounds: Statement


class Allowed(Schema):
    """A category that is left out is refused."""

    mwh: dict[str, Mwh] = {}
    reasons: Statement


class CarryForward(AboutOneYear):
    key = "carry-forward"
    label = "Consent to carry forward a shortfall"
    description = "Where certificates were not available, ask to meet a year's shortfall in the next year."
    opened_by = (Role.OBLIGATED_ENTITY,)
    skips = frozenset({HEARING})
    all_sections = (
        Section("year", "Year", YearOnly, YearForm),
        Section(
            "request", "Shortfall to carry", Request, RequestForm, "The public will see this, with your shortfall."
        ),
        Section("consent", "Units to allow", Allowed, ConsentForm, is_working=True),
    )

    @cached_property
    def undecided(self) -> dict[str, int]:
        """What no other order has penalised or carried. The order being amended is set aside."""
        amended = (
            Consent.objects.filter(order=self.proceeding.amends_id or 0).values_list("kwh", flat=True).first() or {}
        )
        assessment = self.position.assessment
        given = (amended, assessment.facts.penalised_kwh, assessment.facts.consented_kwh)
        amended, *ordered = map(assessment.rules.assessed, given)
        return {
            key: max(result.shortfall_kwh - sum(each.get(key, 0) for each in ordered) + amended.get(key, 0), 0)
            for key, result in assessment.categories.items()
        }

    @property
    def asked(self) -> dict[str, int]:
        return self.units(self.said("request", Request).mwh)

    @property
    def allowed(self) -> dict[str, int]:
        return self.units(self.said("consent", Allowed).mwh)

    def matter(self) -> str:
        return f"Consent to carry forward the shortfall of {self.year} in the renewable purchase obligation"

    def problems_in(self, key: str) -> Iterator[Problem]:
        if key == "year":
            earlier = self.proceeding.amends
            if problems := list(self.scope_problems()):
                yield from problems
            elif self.position.facts.ceases:
                yield Problem("year", "The obligation ends in this year, so there is no next year to carry into.")
            elif today() < self.year.first_day or not (earlier or any(self.undecided.values())):
                yield Problem("year", f"The books show no shortfall to carry for {self.year}. File its returns first.")
            return
        said = self.asked if key == "request" else self.allowed
        if key == "request" and not any(said.values()):
            yield Problem("mwh", "Give the units to carry, in at least one category.")
        for category, kwh in said.items():
            if kwh > (most := self.undecided.get(category, 0)) and not (key == "request" and self.proceeding.amends):
                yield Problem(f"mwh.{category}", f"Only {mwh(most)} MWh is short, and neither penalised nor carried.")
            elif key == "consent" and kwh > self.asked.get(category, 0):
                yield Problem(f"mwh.{category}", "More cannot be allowed than is asked for.")

    def _table(self, *, decided: bool) -> Table:
        columns = [text("Category"), figure("Shortfall", "MWh"), figure("Asked for", "MWh"), figure("Allowed", "MWh")]
        asked, allowed = self.asked, self.allowed if decided else {}
        rows = [
            (self.names[key], mwh(result.shortfall_kwh), mwh(asked.get(key, 0)), mwh(allowed.get(key, 0)))
            for key, result in self.position.assessment.categories.items()
        ]
        width = len(columns) - (not decided)
        return Table(columns=columns[:width], rows=[row(*cells[:width]) for cells in rows])

    def petition(self, viewer: User | None) -> list[Block]:
        if not self.has("request"):
            return [Paragraph(text="The petition can be read here once every section is filled in.")]
        return [
            facts([("Year", str(self.year)), ("Grounds", self.said("request", Request).grounds)]),
            self._table(decided=False),
        ]

    def working(self) -> list[Block]:
        return [self._table(decided=self.has("consent"))]

    def _findings(self) -> Iterator[Finding]:
        position, clause = self.position, self.position.regime.rules.clauses.consent
        if position.outcome == Status.PROVISIONAL and any(self.allowed.values()):
            yield Finding("Provisional figures", f"A return for {self.year} is missing or unverified.")
        last_year = positions().filter(entity=position.entity, year=self.year.shifted(-1)).first()
        for key, result in position.assessment.categories.items():
            # What is met is taken to be the oldest units.
            if (
                last_year
                and last_year.consented_kwh
                and (again := self.allowed.get(key, 0) - result.obligation_kwh) > 0
            ):
                detail = f"{mwh(again)} MWh of {self.names[key].lower()} was carried once already, for one year only."
                yield Finding("Carried a second time", detail, clause)

    def draft(self) -> Draft:
        request, given = self.said("request", Request), self.said("consent", Allowed)
        figures = {"year": str(self.year), "next year": str(self.year.shifted(1)), "grounds": request.grounds}
        opening = "The petitioner asks to carry its shortfall for {year} to {next year}, on these grounds: {grounds}"
        decision = (
            "The units allowed below are carried to {next year}, and no further. They attract no penalty for {year}, "
            "and no fine under section 142 of the Electricity Act, 2003."
        )
        return Draft(
            opening=[Passage("opening", "What is sought", opening, figures)],
            analysis=[Passage("reasons", "Reasons", "{reasons}", {"reasons": given.reasons})],
            operative=[
                Passage("consent", "Consent", decision, figures)
                if any(self.allowed.values())
                else Passage("refusal", "Refusal", "Consent is refused."),
                self._table(decided=True),
            ],
            findings=list(self._findings()),
            record={
                "position": year_data(self.position.facts),
                "request": request.to_data(),
                "allowed": given.to_data(),
            },
        )

    def take_effect(self, order: Order) -> None:
        give_consent(order, self.position.entity, self.year, self.allowed)
