"""Which regime governs each year, and what it asks of one entity in that year."""

from collections.abc import Iterable, Iterator, KeysView, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from core.errors import InputError, Problem
from core.units import to_paise
from core.years import FinancialYear
from rpo.engine.provisions import Exclusion, OwnTarget, Surplus, Target, TargetTable, row_for
from rpo.engine.regime import TOTAL, Regime, unknown_category
from rpo.engine.vocabulary import EntityKind


@dataclass(frozen=True)
class Span:
    """It runs until the next. `carry_into` gives the new category for each of the previous regime's."""

    first_year: FinancialYear
    regime: Regime
    carry_into: Mapping[str, str] = field(default_factory=dict)


class Standing(NamedTuple):
    """What decides an entity's targets, beside its kind. The date and the capacity are a captive plant's, as text."""

    group: str = ""
    commissioning_date: str = ""
    capacity_mw: str = ""


USUAL = Standing()


class Unmapped(InputError):
    """Something is carried in a category that the next regime neither has nor is told where to put."""

    def __init__(self, span: Span, old: Regime, key: str, why: str = "") -> None:
        self.span, self.old, self.key = span, old, key
        advice = f"Say where what is carried in “{old.names[key]}” goes: {', '.join(span.regime.keys)}."
        super().__init__([Problem(f"carry_into.{key}", f"{advice} {why}".strip())])


@dataclass(frozen=True)
class Rules:
    """Targets are in layers: the general `target`, then the entity's own `table`, then what an order has `revised`."""

    span: Span
    year: FinancialYear
    kind: EntityKind
    target: Target
    table: TargetTable | None = None
    revised: Mapping[str, Decimal] = field(default_factory=dict)
    is_exempt: bool = False

    @cached_property
    def regime(self) -> Regime:
        return self.span.regime.in_year(self.year)

    @cached_property
    def outside(self) -> list[str]:
        return self.regime.outside_keys

    @cached_property
    def exclusions(self) -> dict[str, Exclusion]:
        return {each.key: each for each in self.regime.exclusions if not each.kinds or self.kind in each.kinds}

    @cached_property
    def own_target(self) -> OwnTarget | None:
        """This year's row of the entity's own table."""
        return self.table.row_for(self.year) if self.table else None

    @cached_property
    def unrevised(self) -> dict[str, Decimal]:
        """The regime's targets for this entity, before any order."""
        return {**self.target.percent, **(self.own_target.percent if self.own_target else {})}

    @cached_property
    def targets(self) -> dict[str, Decimal]:
        """Before any summing. It holds the total only where a table or an order gave that alone."""
        return {**dict.fromkeys(self.regime.keys, Decimal(0)), **self.unrevised, **self.revised}

    @cached_property
    def is_total_only(self) -> bool:
        return self.kind in self.regime.total_only_for or TOTAL in self.targets

    @cached_property
    def percents(self) -> dict[str, Decimal]:
        """The categories that this entity is assessed in, with their targets."""
        found = {key: self.targets[key] for key in self.regime.keys}
        if self.is_total_only:
            whole = self.targets.get(TOTAL, self.regime.total_of(found))
            found = {TOTAL: whole} | {key: found[key] for key in self.outside}
        return dict.fromkeys(found, Decimal(0)) if self.is_exempt else found

    @cached_property
    def known_keys(self) -> KeysView[str]:
        """Those in which an amount may be given."""
        return dict.fromkeys((*self.regime.keys, *self.percents)).keys()

    @cached_property
    def ordered_keys(self) -> KeysView[str]:
        """Those in which an order or a transfer may stand. It may have been made when the target was the total."""
        return self.regime.names.keys()

    @cached_property
    def millionths(self) -> dict[str, int]:
        return {key: int(percent.scaleb(4)) for key, percent in self.percents.items()}

    @cached_property
    def certificates(self) -> dict[str, list[str]]:
        return {each.key: self._assessed_keys(each.meets) for each in self.regime.certificates}

    @cached_property
    def buyout_meets(self) -> list[str]:
        return self._assessed_keys(self.regime.buyout_meets)

    @cached_property
    def buyout_paise_per_mwh(self) -> int | None:
        """A price belongs to its own year, and does not run on with the target."""
        price = self.target.buyout_rupees_per_mwh
        return to_paise(price) if price and self.target.year == self.year else None

    @cached_property
    def surplus_rules(self) -> list[Surplus]:
        """Those that are open to this entity, in order."""
        every = [] if self.is_total_only else self.regime.surplus_rules
        return [rule for rule in every if self.kind == EntityKind.LICENSEE or not rule.licensees_only]

    @property
    def surplus(self) -> Surplus:
        """The first of `surplus_rules`, or a rule that moves nothing."""
        return next(iter(self.surplus_rules), Surplus())

    @property
    def needs_declaration(self) -> bool:
        return any(rule.needs_declaration for rule in self.surplus_rules)

    @cached_property
    def carries_by_itself(self) -> bool:
        return self.kind in self.regime.carried_without_consent_for

    @cached_property
    def penalty_paise_per_mwh(self) -> dict[str, int]:
        """The rates of the year's last day."""
        rates = (rate for rate in self.regime.penalty_rates if rate.covers(self.kind, self.year.last_day))
        return {key: to_paise(rupees) for rate in rates for key, rupees in rate.rupees_per_mwh.items()}

    @property
    def penalty_is_revenue_cut(self) -> bool:
        return self.regime.licensee_penalty_is_revenue_cut and self.kind == EntityKind.LICENSEE

    @property
    def window_closes_on(self) -> date | None:
        """The last day to deposit certificates and buyout for the year, unless it is extended."""
        days = self.regime.window_days_after_year
        return None if days is None else self.year.last_day + timedelta(days)

    @cached_property
    def files_quarterly(self) -> bool:
        return self.kind in self.regime.quarterly_for

    def assessed_key(self, key: str) -> str:
        """One of the regime's categories, or the total, as the category that this entity is assessed in."""
        if self.is_total_only:
            return key if key in self.outside else TOTAL
        return self.regime.residual_key if key == TOTAL else key

    def _assessed_keys(self, keys: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(map(self.assessed_key, keys)))

    def assessed(self, amounts: Mapping[str, int]) -> Mapping[str, int]:
        """Amounts by the regime's categories, as amounts by those that this entity is assessed in."""
        if not amounts or not (self.is_total_only or TOTAL in amounts):
            return amounts
        return summed((self.assessed_key(key), kwh) for key, kwh in amounts.items())

    def destination(self, key: str, earlier: "Rules | None" = None) -> str:
        """This year's category for one of last year's. The total goes where the residual category does."""
        if key == TOTAL and self.is_total_only:
            return TOTAL
        old = (earlier or self).regime
        moves = self.span.carry_into if self.year == self.span.first_year else {}
        followed = old.residual_key if key == TOTAL and TOTAL not in moves else key
        if (new := moves.get(followed, followed)) not in self.regime.names:
            raise Unmapped(self.span, old, key)
        return self.assessed_key(new)

    def brought_in(self, amounts: Mapping[str, int], earlier: "Rules | None" = None) -> Mapping[str, int]:
        """Last year's amounts, in this year's categories. `earlier` is last year's rules."""
        if self.year != self.span.first_year:
            return self.assessed(amounts)
        return summed((self.destination(key, earlier), kwh) for key, kwh in amounts.items() if kwh)

    def still_open(self, amounts: Mapping[str, int], earlier: "Rules") -> Mapping[str, int]:
        """Like `brought_in`, for shortfall that is only remembered. It needs no mapping of its own."""
        if self.year != self.span.first_year:
            return self.assessed(amounts)
        moved = {key: self.counterpart(key, earlier) for key, kwh in amounts.items() if kwh}
        usual = (key for key, new in moved.items() if new is None and key not in earlier.outside)
        moved |= {key: self.destination(earlier.regime.residual_key, earlier) for key in list(usual)}
        return summed((new, amounts[key]) for key, new in moved.items() if new)

    def counterpart(self, key: str, earlier: "Rules") -> str | None:
        """Its destination, if it has one on the same side of the total."""
        try:
            new = self.destination(key, earlier)
        except Unmapped:
            return None
        return new if (key in earlier.outside) == (new in self.outside) else None

    def revision_problems(self, place: str, percent: Mapping[str, Decimal]) -> Iterator[Problem]:
        """What is wrong with laying these targets over the regime's."""
        yield from self.regime.overlay_problems(place, percent, self.unrevised)


def summed(amounts: Iterable[tuple[str, int]]) -> dict[str, int]:
    sums: dict[str, int] = {}
    for key, amount in amounts:
        sums[key] = sums.get(key, 0) + amount
    return sums


class Law:
    def __init__(self, spans: Sequence[Span]) -> None:
        self.spans = sorted(spans, key=lambda span: span.first_year)
        self._rules: dict[tuple[int, str, Standing], Rules] = {}
        self._alike: dict[tuple[int, str, int, bool], Rules] = {}  # many standings come to the same rules

    def span_of(self, year: FinancialYear) -> Span | None:
        return next((span for span in reversed(self.spans) if span.first_year <= year), None)

    def has_target(self, year: FinancialYear) -> bool:
        span = self.span_of(year)
        return span is not None and _target(span.regime, year) is not None

    def rules(self, year: FinancialYear, kind: str, standing: Standing = USUAL) -> Rules:
        if found := self._rules.get(key := (year.start_year, kind, standing)):
            return found
        if (span := self.span_of(year)) is None:
            raise InputError.at("year", f"No regime has been adopted for {year}.")
        if (target := _target(span.regime, year)) is None:
            raise InputError.at("year", f"“{span.regime.title}” has no target for {year}.")
        commissioned = date.fromisoformat(standing.commissioning_date) if standing.commissioning_date else None
        tables = (each for each in span.regime.target_tables if each.is_for(kind, standing.group, commissioned))
        table = next((each for each in tables if each.row_for(year)), None)
        is_exempt = bool(standing.capacity_mw) and span.regime.exempts(kind, Decimal(standing.capacity_mw))
        rules = Rules(span, year, EntityKind(kind), target, table, is_exempt=is_exempt)
        return self._rules.setdefault(key, self._alike.setdefault((*key[:2], id(table), is_exempt), rules))

    def problems(self) -> Iterator[tuple[Span, Problem]]:
        """Faults in how the spans are joined. An entry that is missing is one only once something needs it."""
        for earlier, span in pairwise(self.spans):
            if earlier.first_year == span.first_year:
                yield span, Problem("first_year", "Two regimes start in this year. Keep one.")
            old, new = earlier.regime, span.regime.in_year(span.first_year)
            for key, moved in span.carry_into.items():
                stays_total = key == TOTAL and set(old.total_only_for) <= set(new.total_only_for)
                if key not in old.names:
                    yield span, Problem(f"carry_into.{key}", unknown_category(key, old.assessed_keys))
                elif moved not in new.keys and not stays_total:
                    yield span, Problem(f"carry_into.{key}", unknown_category(moved, new.keys))

    def unmapped(self) -> Iterator[Unmapped]:
        """Each category that would have nowhere to go, if something came to be carried in it."""
        for earlier, span in pairwise(self.spans):
            old, new = earlier.regime.in_year(span.first_year.shifted(-1)), span.regime.in_year(span.first_year)
            yield from (Unmapped(span, old, key) for key in old.keys if span.carry_into.get(key, key) not in new.keys)


def _target(regime: Regime, year: FinancialYear) -> Target | None:
    return row_for(regime.targets, year, runs_on=regime.last_target_runs_on)
