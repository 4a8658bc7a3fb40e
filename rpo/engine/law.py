"""Which regime governs each year, and what it asks of one kind of entity in that year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from core.errors import InputError, Problem
from core.units import to_paise
from core.years import FinancialYear
from rpo.engine.regime import TOTAL, Regime, Surplus, Target, unknown_category
from rpo.engine.vocabulary import EntityKind


@dataclass(frozen=True)
class Span:
    """It runs until the next. `carry_into` gives the new category for each of the previous regime's."""

    first_year: FinancialYear
    regime: Regime
    carry_into: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Rules:
    span: Span
    year: FinancialYear
    kind: EntityKind
    target: Target

    @cached_property
    def regime(self) -> Regime:
        return self.span.regime

    @cached_property
    def is_total_only(self) -> bool:
        return self.kind in self.regime.total_only_for

    @cached_property
    def percents(self) -> dict[str, Decimal]:
        """The categories that this entity is assessed in, with their targets."""
        if self.is_total_only:
            return {TOTAL: sum(self.target.percent.values(), Decimal(0))}
        return {key: self.target.percent[key] for key in self.regime.keys}

    @cached_property
    def millionths(self) -> dict[str, int]:
        return {key: int(percent.scaleb(4)) for key, percent in self.percents.items()}

    @cached_property
    def certificates(self) -> dict[str, list[str]]:
        return {each.key: [TOTAL] if self.is_total_only else each.meets for each in self.regime.certificates}

    @cached_property
    def buyout_meets(self) -> list[str]:
        return [TOTAL] if self.is_total_only and self.regime.buyout_meets else self.regime.buyout_meets

    @cached_property
    def buyout_paise_per_mwh(self) -> int | None:
        """A price belongs to its own year, and does not run on with the target."""
        price = self.target.buyout_rupees_per_mwh
        return to_paise(price) if price and self.target.year == self.year else None

    @cached_property
    def surplus(self) -> Surplus:
        barred = self.is_total_only or (self.regime.surplus.licensees_only and self.kind != EntityKind.LICENSEE)
        return Surplus(after_certificates=self.regime.surplus.after_certificates) if barred else self.regime.surplus

    @cached_property
    def carries_by_itself(self) -> bool:
        return self.kind in self.regime.carried_without_consent_for

    @cached_property
    def penalty_paise_per_mwh(self) -> dict[str, int]:
        """The rates of the year's last day."""
        day = self.year.last_day
        rates = (rate for rate in self.regime.penalty_rates if rate.first_day <= day <= (rate.last_day or day))
        return {key: to_paise(rupees) for rate in rates for key, rupees in rate.rupees_per_mwh.items()}

    @cached_property
    def files_quarterly(self) -> bool:
        return self.kind in self.regime.quarterly_for

    def assessed(self, amounts: Mapping[str, int]) -> Mapping[str, int]:
        """Amounts by the regime's categories, as amounts by those that this entity is assessed in."""
        return {TOTAL: sum(amounts.values())} if self.is_total_only and amounts else amounts

    def brought_in(self, amounts: Mapping[str, int]) -> Mapping[str, int]:
        """Last year's amounts, in this year's categories."""
        if self.year != self.span.first_year:
            return amounts
        moved: dict[str, int] = {}
        for old, kwh in amounts.items():
            new = self.span.carry_into.get(old, old)
            moved[new] = moved.get(new, 0) + kwh
        return self.assessed(moved)


class Law:
    def __init__(self, spans: Sequence[Span]) -> None:
        self.spans = sorted(spans, key=lambda span: span.first_year)
        self._rules: dict[tuple[int, str], Rules] = {}

    def span_of(self, year: FinancialYear) -> Span | None:
        return next((span for span in reversed(self.spans) if span.first_year <= year), None)

    def has_target(self, year: FinancialYear) -> bool:
        span = self.span_of(year)
        return span is not None and _target(span.regime, year) is not None

    def rules(self, year: FinancialYear, kind: str) -> Rules:
        if found := self._rules.get((year.start_year, kind)):
            return found
        if (span := self.span_of(year)) is None:
            raise InputError.at("year", f"No regime has been adopted for {year}.")
        if (target := _target(span.regime, year)) is None:
            raise InputError.at("year", f"“{span.regime.title}” has no target for {year}.")
        return self._rules.setdefault((year.start_year, kind), Rules(span, year, EntityKind(kind), target))

    def problems(self) -> Iterator[tuple[Span, Problem]]:
        """Whatever would let carried shortfall fall between two regimes."""
        for earlier, span in pairwise(self.spans):
            if earlier.first_year == span.first_year:
                yield span, Problem("first_year", "Two regimes start in this year. Keep one.")
            old, new = earlier.regime, span.regime
            for key in span.carry_into.keys() - set(old.assessed_keys):
                yield span, Problem(f"carry_into.{key}", unknown_category(key, old.assessed_keys))
            for key in old.assessed_keys:
                stays_total = key == TOTAL and set(old.total_only_for) <= set(new.total_only_for)
                if span.carry_into.get(key, key) not in new.keys and not stays_total:
                    advice = f"Say where shortfall carried in “{old.names[key]}” goes: {', '.join(new.keys)}."
                    yield span, Problem(f"carry_into.{key}", advice)


def _target(regime: Regime, year: FinancialYear) -> Target | None:
    usable = (each for each in regime.targets if each.year == year or (each.year < year and regime.last_target_runs_on))
    return max(usable, key=lambda each: each.year, default=None)
