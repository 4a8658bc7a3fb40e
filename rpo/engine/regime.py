"""A regime: the whole of one law on the obligation, as data."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field, StrictBool

from core.errors import Problem
from core.schemas import Day, IsWhole, Line, Note, OptionalLine, Schema, Slug, Year
from rpo.engine.vocabulary import CategoryKey, EntityKind, Megawatts, Percent, RupeesPerMwh, Technology

TOTAL = "total"  # the one category of an entity that is given the total alone as its target

Keys = Annotated[list[CategoryKey], Field(max_length=12)]
Days = Annotated[int, Field(ge=0, le=366), IsWhole]


class Category(Schema):
    """With no technologies, a plant of any technology fits."""

    key: CategoryKey
    name: Line
    technologies: list[Technology] = []
    commissioned_after: Day | None = None
    up_to_mw: Megawatts | None = None

    def takes(self, technology: str) -> bool:
        return not self.technologies or technology in self.technologies

    def fits(self, technology: str, commissioned: date | None, capacity_mw: Decimal | None) -> bool:
        """A plant whose date or capacity is not known fails a test that needs it."""
        is_new = self.commissioned_after is None or (commissioned or date.min) > self.commissioned_after
        is_small = self.up_to_mw is None or (capacity_mw is not None and capacity_mw <= self.up_to_mw)
        return self.takes(technology) and is_new and is_small


class Target(Schema):
    year: Year
    percent: dict[CategoryKey, Percent]
    buyout_rupees_per_mwh: RupeesPerMwh | None = None


class CertificateType(Schema):
    key: CategoryKey
    name: Line
    meets: Annotated[Keys, Field(min_length=1)]


class PenaltyRate(Schema):
    first_day: Day
    last_day: Day | None = None
    rupees_per_mwh: Annotated[dict[CategoryKey, RupeesPerMwh], Field(min_length=1)]
    source: OptionalLine = ""


class Surplus(Schema):
    """Energy above what is due in the categories `of` meets what those in `meets` lack, each in the order given."""

    of: Keys = []
    meets: Keys = []
    once_met_percent: Percent = Decimal(0)
    after_certificates: StrictBool = True
    needs_declaration: StrictBool = False
    licensees_only: StrictBool = False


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


class Regime(Schema):
    format: Literal[1] = 1
    slug: Slug
    title: Line
    note: Note = ""
    check_against_gazette: StrictBool = False
    categories: Annotated[list[Category], Field(min_length=1, max_length=12)]
    precedence: Keys = []
    targets: Annotated[list[Target], Field(max_length=60)] = []
    last_target_runs_on: StrictBool = True
    total_only_for: list[EntityKind] = []
    surplus: Surplus = Surplus()
    certificates: Annotated[list[CertificateType], Field(max_length=12)] = []
    buyout_meets: Keys = []
    carried_without_consent_for: list[EntityKind] = []
    penalised_is_also_carried: StrictBool = False
    penalty_rates: Annotated[list[PenaltyRate], Field(max_length=60)] = []
    least_captive_mw: Megawatts | None = None
    quarterly_for: list[EntityKind] = [EntityKind.LICENSEE]
    days_after_quarter: Days = 30
    days_after_year: Days = 30
    clauses: Clauses = Clauses()

    @property
    def keys(self) -> list[str]:
        return [category.key for category in self.categories]

    @property
    def names(self) -> dict[str, str]:
        return {category.key: category.name for category in self.categories} | {TOTAL: "Total"}

    @property
    def assessed_keys(self) -> list[str]:
        """Every category in which some entity can fall short."""
        return [*self.keys, *([TOTAL] if self.total_only_for else [])]

    def category_of(self, technology: str, commissioned: date | None, capacity_mw: Decimal | None) -> str | None:
        """A plant that fits several counts once, in the first by `precedence` and then by the list."""
        by_key = dict(zip(self.keys, self.categories, strict=True))
        fitting = (
            key for key in (*self.precedence, *by_key) if by_key[key].fits(technology, commissioned, capacity_mw)
        )
        return next(fitting, None)

    def needs_commissioning_date(self, technology: str) -> bool:
        return any(each.commissioned_after and each.takes(technology) for each in self.categories)

    def needs_capacity(self, technology: str) -> bool:
        return any(each.up_to_mw and each.takes(technology) for each in self.categories)

    @property
    def needs_plant_details(self) -> bool:
        return any(each.commissioned_after or each.up_to_mw for each in self.categories)

    def problems(self) -> Iterator[Problem]:
        yield from _repeats("categories", "key", self.keys)
        yield from _repeats("certificates", "key", [each.key for each in self.certificates])
        yield from _repeats("targets", "year", [str(each.year) for each in self.targets])
        if TOTAL in self.keys:
            yield Problem(f"categories.{self.keys.index(TOTAL) + 1}.key", "This key is kept for the sum. Use another.")
        lists = {"precedence": self.precedence, "buyout_meets": self.buyout_meets}
        lists |= {"surplus.of": self.surplus.of, "surplus.meets": self.surplus.meets}
        lists |= {f"certificates.{number}.meets": each.meets for number, each in enumerate(self.certificates, 1)}
        for place, keys in lists.items():
            yield from (Problem(place, unknown_category(key, self.keys)) for key in keys if key not in self.keys)
            if len(set(keys)) < len(keys):
                yield Problem(place, "Name each category once.")
        yield from self._target_problems()
        yield from self._rate_problems()

    def _target_problems(self) -> Iterator[Problem]:
        for number, target in enumerate(self.targets, 1):
            for key in target.percent.keys() - set(self.keys):
                yield Problem(f"targets.{number}.percent.{key}", unknown_category(key, self.keys))
            for key in self.keys:
                if key not in target.percent:
                    yield Problem(f"targets.{number}.percent.{key}", "Give this target. Type 0 if there is none.")
            if sum(target.percent.values()) > 100:
                yield Problem(f"targets.{number}.percent", "The targets add up to more than 100%.")

    def _rate_problems(self) -> Iterator[Problem]:
        rates = sorted(enumerate(self.penalty_rates, 1), key=lambda each: each[1].first_day)
        for number, rate in rates:
            for key in rate.rupees_per_mwh.keys() - {*self.keys, TOTAL}:
                yield Problem(f"penalty_rates.{number}.rupees_per_mwh.{key}", unknown_category(key, self.keys))
            if rate.last_day and rate.last_day < rate.first_day:
                yield Problem(f"penalty_rates.{number}.last_day", "This cannot come before the first day.")
        for (_, earlier), (number, later) in pairwise(rates):
            if (earlier.last_day or date.max) >= later.first_day:
                yield Problem(f"penalty_rates.{number}.first_day", "Another rate covers this day. End that one first.")


def unknown_category(key: str, known: Iterable[str]) -> str:
    return f"“{key}” is not a category here. Use {', '.join(known)}."


def _repeats(name: str, field: str, values: list[str]) -> Iterator[Problem]:
    for index, value in enumerate(values):
        if value in values[:index]:
            yield Problem(f"{name}.{index + 1}.{field}", f"{value} is given twice. Keep one.")
