"""The kinds of provision that a regime is made of."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import Annotated, TypeVar

from pydantic import Field, StrictBool

from core.errors import Problem
from core.schemas import Day, Line, OptionalLine, Schema, Year
from core.years import FinancialYear
from rpo.engine.vocabulary import (
    NEVER_RENEWABLE,
    CategoryKey,
    EntityKind,
    Megawatts,
    Percent,
    RupeesPerMwh,
    Technology,
)

Keys = Annotated[list[CategoryKey], Field(max_length=12)]


class Category(Schema):
    """With no technologies, any renewable plant fits. One outside the total takes energy that another takes too."""

    key: CategoryKey
    name: Line
    technologies: list[Technology] = []
    commissioned_after: Day | None = None
    up_to_mw: Megawatts | None = None
    first_year: Year | None = None
    outside_total: StrictBool = False
    undated_is_older: StrictBool = False

    def takes(self, technology: str) -> bool:
        return technology in self.technologies if self.technologies else technology not in NEVER_RENEWABLE

    def fits(self, technology: str, commissioned: date | None, capacity_mw: Decimal | None) -> bool:
        """A plant whose date or capacity is not known fails a test that needs it."""
        is_new = self.commissioned_after is None or (commissioned or date.min) > self.commissioned_after
        is_small = self.up_to_mw is None or (capacity_mw is not None and capacity_mw <= self.up_to_mw)
        return self.takes(technology) and is_new and is_small

    def exists_in(self, year: FinancialYear) -> bool:
        return self.first_year is None or self.first_year <= year

    def problems(self) -> Iterator[Problem]:
        for each in NEVER_RENEWABLE.intersection(self.technologies):
            yield Problem("technologies", f"{Technology(each).label} is never renewable. Take it out.")


class Exclusion(Schema):
    """This share of one part of consumption is left out of the base: for everyone, unless `kinds` are given."""

    key: CategoryKey
    name: OptionalLine = ""
    percent: Percent
    kinds: list[EntityKind] = []
    clause: OptionalLine = ""


class OwnTarget(Schema):
    """It replaces the general targets of the categories that it names, or it names the total alone."""

    year: Year
    percent: Annotated[dict[CategoryKey, Percent], Field(min_length=1)]


class Target(Schema):
    """`recalled` lists the categories whose figure was not read in a source."""

    year: Year
    percent: dict[CategoryKey, Percent]
    buyout_rupees_per_mwh: RupeesPerMwh | None = None
    recalled: Keys = []


Row = TypeVar("Row", Target, OwnTarget)


def row_for(rows: Iterable[Row], year: FinancialYear, *, runs_on: bool) -> Row | None:
    usable = (each for each in rows if each.year == year or (each.year < year and runs_on))
    return max(usable, key=lambda each: each.year, default=None)


class TargetTable(Schema):
    """Targets for the entities that meet all of its conditions. The dates are those of a captive plant."""

    name: Line
    kinds: list[EntityKind] = []
    group: OptionalLine = ""
    commissioned_after: Day | None = None
    commissioned_until: Day | None = None
    targets: Annotated[list[OwnTarget], Field(min_length=1, max_length=60)]
    last_target_runs_on: StrictBool = True
    clause: OptionalLine = ""

    @property
    def goes_by_date(self) -> bool:
        return bool(self.commissioned_after or self.commissioned_until)

    def is_for(self, kind: str, group: str, commissioned: date | None) -> bool:
        if self.goes_by_date:
            after, until = self.commissioned_after or date.min, self.commissioned_until or date.max
            if kind != EntityKind.CAPTIVE or commissioned is None or not after < commissioned <= until:
                return False
        return (not self.kinds or kind in self.kinds) and self.group.casefold() in ("", group.casefold())

    def row_for(self, year: FinancialYear) -> OwnTarget | None:
        return row_for(self.targets, year, runs_on=self.last_target_runs_on)

    def hides(self, later: "TargetTable") -> bool:
        """Whether it takes every entity and every year that a later table would."""
        kinds = [EntityKind.CAPTIVE] if later.goes_by_date else later.kinds or list(EntityKind)
        first, last = (later.commissioned_after or date.min) + timedelta(1), later.commissioned_until or date.max
        days = (first, last) if later.goes_by_date else (None,)
        takes_them = all(self.is_for(kind, later.group, day) for kind in kinds for day in days)
        runs_as_long = self.last_target_runs_on or not later.last_target_runs_on
        return takes_them and runs_as_long and all(self.row_for(each.year) for each in later.targets)

    def problems(self) -> Iterator[Problem]:
        if not (self.kinds or self.group or self.goes_by_date):
            yield Problem("kinds", "Say whom this table is for: a kind of entity, a group, or captive plants by date.")
        if self.goes_by_date and self.kinds and EntityKind.CAPTIVE not in self.kinds:
            yield Problem("kinds", "Only a captive plant has a commissioning date. Add that kind, or clear the dates.")
        if (self.commissioned_after or date.min) >= (self.commissioned_until or date.max):
            yield Problem("commissioned_until", "No plant fits both dates. Give a later one here.")
        yield from repeats("targets", "year", [str(each.year) for each in self.targets])


class CertificateType(Schema):
    key: CategoryKey
    name: Line
    meets: Annotated[Keys, Field(min_length=1)]


class PenaltyRate(Schema):
    """It is for everyone, unless `kinds` are given."""

    first_day: Day
    last_day: Day | None = None
    rupees_per_mwh: Annotated[dict[CategoryKey, RupeesPerMwh], Field(min_length=1)]
    source: OptionalLine = ""
    kinds: list[EntityKind] = []

    def covers(self, kind: str, day: date) -> bool:
        return self.first_day <= day <= (self.last_day or day) and (not self.kinds or kind in self.kinds)


class Surplus(Schema):
    """Energy above what is due in the categories `of` meets what those in `meets` lack, each in the order given."""

    of: Keys = []
    meets: Keys = []
    once_met_percent: Percent = Decimal(0)
    after_certificates: StrictBool = True
    needs_declaration: StrictBool = False
    licensees_only: StrictBool = False
    includes_certificates: StrictBool = False
    at_most_percent: Percent | None = None

    def problems(self) -> Iterator[Problem]:
        if self.includes_certificates and not self.after_certificates:
            advice = "Which certificates are unused is known only later. Have certificates used before this rule."
            yield Problem("includes_certificates", advice)
        if self.includes_certificates or self.at_most_percent is not None:
            yield from self.unnamed()

    def unnamed(self) -> Iterator[Problem]:
        if not self.of:
            yield Problem("of", "This rule names no category that gives its surplus. Name one, or remove the rule.")
        if not self.meets:
            yield Problem("meets", "This rule names no category that takes a surplus. Name one, or remove the rule.")


class Clauses(Schema):
    """What the working cites for each step."""

    obligated: OptionalLine = ""
    target: OptionalLine = ""
    energy: OptionalLine = ""
    pooled_cost: OptionalLine = ""
    certificates: OptionalLine = ""
    surplus: OptionalLine = ""
    buyout: OptionalLine = ""
    carry_forward: OptionalLine = ""
    consent: OptionalLine = ""
    penalty: OptionalLine = ""
    relaxation: OptionalLine = ""
    returns: OptionalLine = ""
    banking: OptionalLine = ""
    transfers: OptionalLine = ""
    window: OptionalLine = ""
    deemed_energy: OptionalLine = ""


def repeats(name: str, field: str, values: Sequence[str]) -> Iterator[Problem]:
    for index, value in enumerate(values):
        if value in values[:index]:
            yield Problem(f"{name}.{index + 1}.{field}", f"{value} is given twice. Keep one.")


def share_a_kind(one: Sequence[EntityKind], other: Sequence[EntityKind]) -> bool:
    """An empty list is every kind."""
    return not (one and other and set(one).isdisjoint(other))
