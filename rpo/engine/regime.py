"""A regime: the whole of one law on the obligation, as data."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import combinations
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool, TypeAdapter, WrapValidator

from core.errors import Problem
from core.schemas import FieldErrors, IsWhole, Line, Note, Schema, Slug, exact
from core.years import FinancialYear
from rpo.engine.provisions import (
    Category,
    CertificateType,
    Clauses,
    Exclusion,
    Keys,
    PenaltyRate,
    Surplus,
    Target,
    TargetTable,
    repeats,
    share_a_kind,
)
from rpo.engine.vocabulary import NOT_FROM_A_PLANT, ConsumptionPart, EntityKind, Megawatts, Technology

__all__ = ["TOTAL", "Category", "CertificateType", "Clauses", "Keys", "PenaltyRate", "Regime", "Surplus", "Target"]
__all__ += ["unknown_category", "unknown_part"]

TOTAL = "total"  # the one category of an entity that is given the total alone as its target
RESIDUAL = "other"
# What these count as, under a regime that does not name them.
_UNLESS_NAMED: dict[str, str] = {Technology.HYBRID: Technology.OTHER, Technology.COFIRING: Technology.BIOMASS}

Days = Annotated[int, Field(ge=0, le=366), IsWhole]
_SurplusRules = Annotated[list[Surplus], Field(max_length=12)]
_SURPLUS_RULES = TypeAdapter(_SurplusRules)


def _one_rule_or_several(value: Any, _: Any) -> Surplus | list[Surplus]:
    """Only a rule that stands alone may be empty, which is how a regime says that it has none."""
    if not isinstance(value, list):
        return Surplus.model_validate(value)
    rules = _SURPLUS_RULES.validate_python(value)
    numbered = ((number, each) for number, rule in enumerate(rules, 1) for each in rule.unnamed())
    if problems := [Problem(f"{number}.{each.field}", each.message) for number, each in numbered]:
        raise FieldErrors(problems)
    return rules if len(rules) > 1 else next(iter(rules), Surplus())


class Regime(Schema):
    format: Literal[1] = 1
    slug: Slug
    title: Line
    note: Note = ""
    check_against_gazette: StrictBool = False
    categories: Annotated[list[Category], Field(min_length=1, max_length=12)]
    precedence: Keys = []
    exclusions: Annotated[list[Exclusion], Field(max_length=30)] = []
    targets: Annotated[list[Target], Field(max_length=60)] = []
    last_target_runs_on: StrictBool = True
    total_only_for: list[EntityKind] = []
    target_tables: Annotated[list[TargetTable], Field(max_length=30)] = []
    surplus: Annotated[Surplus | _SurplusRules, WrapValidator(_one_rule_or_several)] = Surplus()
    surplus_carried_years: Annotated[int, Field(ge=0, le=100), IsWhole] = 0
    certificates: Annotated[list[CertificateType], Field(max_length=12)] = []
    buyout_meets: Keys = []
    window_days_after_year: Annotated[int, Field(ge=0, le=1100), IsWhole] | None = None
    carried_without_consent_for: list[EntityKind] = []
    penalised_is_also_carried: StrictBool = False
    licensee_penalty_is_revenue_cut: StrictBool = False
    penalty_rates: Annotated[list[PenaltyRate], Field(max_length=60)] = []
    least_captive_mw: Megawatts | None = None
    deemed_kwh_per_kw_day: Annotated[Decimal, Field(gt=0, le=24), BeforeValidator(exact(4))] | None = None
    quarterly_for: list[EntityKind] = [EntityKind.LICENSEE]
    days_after_quarter: Days = 30
    days_after_year: Days = 30
    clauses: Clauses = Clauses()

    @property
    def keys(self) -> list[str]:
        return [category.key for category in self.categories]

    @property
    def outside_keys(self) -> list[str]:
        return [category.key for category in self.categories if category.outside_total]

    @property
    def residual_key(self) -> str:
        """Where an amount of the total goes, for an entity that is assessed by category.

        With no category called `other`, it is the last that takes any other renewable plant, or just the last.
        """
        within = [each for each in self.categories if not (each.outside_total or each.first_year)]
        named = [each for each in within if each.key == RESIDUAL]
        return (named or [each for each in within if each.fits(Technology.OTHER, None, None)] or within)[-1].key

    @property
    def names(self) -> dict[str, str]:
        return {category.key: category.name for category in self.categories} | {TOTAL: "Total"}

    @property
    def labels(self) -> dict[str, str]:
        """Names for a table that has a total."""
        names = self.names
        return names | {key: f"{names[key]}, outside the total" for key in self.outside_keys}

    @property
    def part_names(self) -> dict[str, str]:
        """Every part of consumption that a filer may give."""
        named = dict(ConsumptionPart.choices())
        return named | {each.key: each.name or named.get(each.key, each.key) for each in self.exclusions}

    @property
    def groups(self) -> list[str]:
        return list({table.group.casefold(): table.group for table in self.target_tables if table.group}.values())

    @property
    def assessed_keys(self) -> list[str]:
        """Every category in which the regime itself lets some entity fall short."""
        alone = self.total_only_for or any(TOTAL in row.percent for each in self.target_tables for row in each.targets)
        return [*self.keys, *([TOTAL] if alone else [])]

    @property
    def surplus_rules(self) -> list[Surplus]:
        return self.surplus if isinstance(self.surplus, list) else [self.surplus]

    def total_of(self, percent: Mapping[str, Decimal]) -> Decimal:
        within = (each for key, each in percent.items() if key not in self.outside_keys)
        return percent.get(TOTAL, sum(within, Decimal(0)))

    def exempts(self, kind: str, capacity_mw: Decimal) -> bool:
        return kind == EntityKind.CAPTIVE and self.least_captive_mw is not None and capacity_mw < self.least_captive_mw

    def in_year(self, year: FinancialYear) -> "Regime":
        """Without the categories that begin later."""
        if not (later := {each.key for each in self.categories if not each.exists_in(year)}):
            return self

        def present(keys: Iterable[str]) -> list[str]:
            return [key for key in keys if key not in later]

        types = (each.model_copy(update={"meets": present(each.meets)}) for each in self.certificates)
        changes = {
            "categories": [each for each in self.categories if each.key not in later],
            "precedence": present(self.precedence),
            "surplus": [
                rule.model_copy(update={"of": present(rule.of), "meets": present(rule.meets)})
                for rule in self.surplus_rules
            ],
            "certificates": [each for each in types if each.meets],
            "buyout_meets": present(self.buyout_meets),
        }
        return self.model_copy(update=changes)

    def _counted_as(self, technology: str) -> str:
        is_named = any(technology in each.technologies for each in self.categories)
        return technology if is_named else _UNLESS_NAMED.get(technology, technology)

    def categories_taking(self, technology: str) -> list[Category]:
        """By `precedence`, and then as they are listed."""
        by_key, technology = dict(zip(self.keys, self.categories, strict=True)), self._counted_as(technology)
        return [by_key[key] for key in dict.fromkeys([*self.precedence, *by_key]) if by_key[key].takes(technology)]

    def categories_of(self, technology: str, commissioned: date | None, capacity_mw: Decimal | None) -> list[str]:
        """A plant counts once within the total, in the first category that it fits, and in each that is outside."""
        plant = (self._counted_as(technology), commissioned, capacity_mw)
        fitting = [each for each in self.categories_taking(technology) if each.fits(*plant)]
        within = [each.key for each in fitting if not each.outside_total]
        return within[:1] + [each.key for each in fitting if each.outside_total]

    def category_of(self, technology: str, commissioned: date | None, capacity_mw: Decimal | None) -> str | None:
        return next(iter(self.categories_of(technology, commissioned, capacity_mw)), None)

    def needs_commissioning_date(self, technology: str) -> bool:
        dated = (each.commissioned_after and not each.undated_is_older for each in self.categories_taking(technology))
        return technology not in NOT_FROM_A_PLANT and any(dated)

    def needs_capacity(self, technology: str) -> bool:
        return technology not in NOT_FROM_A_PLANT and any(each.up_to_mw for each in self.categories_taking(technology))

    @property
    def needs_plant_details(self) -> bool:
        sorts_plants = any(each.commissioned_after or each.up_to_mw for each in self.categories)
        return sorts_plants or self.deemed_kwh_per_kw_day is not None

    def problems(self) -> Iterator[Problem]:
        yield from repeats("categories", "key", self.keys)
        yield from repeats("certificates", "key", [each.key for each in self.certificates])
        yield from repeats("targets", "year", [str(each.year) for each in self.targets])
        if TOTAL in self.keys:
            yield Problem(f"categories.{self.keys.index(TOTAL) + 1}.key", "This key is kept for the sum. Use another.")
        if all(each.outside_total or each.first_year for each in self.categories):
            yield Problem("categories", "At least one category must be within the total, with no first year.")
        yield from self._list_problems()
        yield from self._exclusion_problems()
        yield from self._target_problems()
        yield from self._rate_problems()

    def _list_problems(self) -> Iterator[Problem]:
        lists = {"precedence": self.precedence, "buyout_meets": self.buyout_meets}
        for number, rule in enumerate(self.surplus_rules, 1):
            place = f"surplus.{number}" if isinstance(self.surplus, list) else "surplus"
            lists |= {f"{place}.of": rule.of, f"{place}.meets": rule.meets}
            for side, keys in (("of", rule.of), ("meets", rule.meets)):
                for key in set(keys).intersection(self.outside_keys):
                    advice = (
                        "stands outside the total, so a surplus would count twice. Take it out of the surplus rules."
                    )
                    yield Problem(f"{place}.{side}", f"“{self.names[key]}” {advice}")
        lists |= {f"certificates.{number}.meets": each.meets for number, each in enumerate(self.certificates, 1)}
        lists |= {f"targets.{number}.recalled": each.recalled for number, each in enumerate(self.targets, 1)}
        for place, keys in lists.items():
            yield from (Problem(place, unknown_category(key, self.keys)) for key in keys if key not in self.keys)
            if len(set(keys)) < len(keys):
                yield Problem(place, "Name each category once.")

    def _exclusion_problems(self) -> Iterator[Problem]:
        for (_, earlier), (number, later) in combinations(enumerate(self.exclusions, 1), 2):
            if earlier.key == later.key and share_a_kind(earlier.kinds, later.kinds):
                advice = "is given twice for the same kind of entity. Keep one, or give each its own kinds."
                yield Problem(f"exclusions.{number}.key", f"{later.key} {advice}")

    def _target_problems(self) -> Iterator[Problem]:
        for number, target in enumerate(self.targets, 1):
            place, needed = f"targets.{number}.percent", self.in_year(target.year).keys
            for key in target.percent.keys() - set(self.keys):
                yield Problem(f"{place}.{key}", unknown_category(key, self.keys))
            for key in self.keys:
                if key in needed and key not in target.percent:
                    yield Problem(f"{place}.{key}", "Give this target. Type 0 if there is none.")
                elif key not in needed and target.percent.get(key):
                    yield Problem(f"{place}.{key}", self._too_early(key, target.year))
            if self.total_of(target.percent) > 100:
                yield Problem(place, "The targets add up to more than 100%.")
        for index, table in enumerate(self.target_tables, 1):
            for number, row in enumerate(table.targets, 1):
                place = f"target_tables.{index}.targets.{number}.percent"
                general = next((each.percent for each in self.targets if each.year == row.year), {})
                then = self.in_year(row.year)
                if early := [key for key in row.percent if key in self.keys and key not in then.keys]:
                    yield Problem(f"{place}.{early[0]}", self._too_early(early[0], row.year))
                else:
                    yield from then.overlay_problems(place, row.percent, general)
            if earlier := next((each for each in self.target_tables[: index - 1] if each.hides(table)), None):
                advice = f"“{earlier.name}” comes first and takes everyone in this table. Put this one before it."
                yield Problem(f"target_tables.{index}.name", advice)

    def _too_early(self, key: str, year: FinancialYear) -> str:
        return f"“{self.names[key]}” has a target for {year}, before its first year. Clear one or the other."

    def overlay_problems(
        self, place: str, percent: Mapping[str, Decimal], under: Mapping[str, Decimal]
    ) -> Iterator[Problem]:
        """What is wrong with laying one entity's or one table's targets over those `under` them."""
        for key in percent.keys() - self.names.keys():
            yield Problem(f"{place}.{key}", unknown_category(key, self.names))
        named = [key for key in percent if key in self.keys and key not in self.outside_keys]
        if named and TOTAL in percent:
            yield Problem(f"{place}.{TOTAL}", "Give the total alone, or the categories without it.")
        elif named and TOTAL in under:
            yield Problem(f"{place}.{named[0]}", "The target here is the total alone. Give the total instead.")
        elif self.total_of({**under, **percent}) > 100:
            yield Problem(place, "The targets add up to more than 100%.")

    def _rate_problems(self) -> Iterator[Problem]:
        rates = sorted(enumerate(self.penalty_rates, 1), key=lambda each: each[1].first_day)
        for index, (number, rate) in enumerate(rates):
            for key in rate.rupees_per_mwh.keys() - self.names.keys():
                yield Problem(f"penalty_rates.{number}.rupees_per_mwh.{key}", unknown_category(key, self.keys))
            if rate.last_day and rate.last_day < rate.first_day:
                yield Problem(f"penalty_rates.{number}.last_day", "This cannot come before the first day.")
            earlier = (each for _, each in rates[:index] if share_a_kind(each.kinds, rate.kinds))
            if any((each.last_day or date.max) >= rate.first_day for each in earlier):
                yield Problem(f"penalty_rates.{number}.first_day", "Another rate covers this day. End that one first.")


def unknown_category(key: str, known: Iterable[str]) -> str:
    return f"“{key}” is not a category here. Use {', '.join(known)}."


def unknown_part(key: str, regime: Regime) -> str:
    return f"“{key}” is not a part of consumption here. Use {', '.join(regime.part_names)}."
