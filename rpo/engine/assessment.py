"""From an entity's facts to its position in each category and year."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from decimal import Decimal
from operator import attrgetter
from typing import Any

from core.years import FinancialYear
from rpo.engine.law import Law, Rules
from rpo.engine.vocabulary import KWH_A_MWH, percent, price_of, share, whole_certificates

Amounts = Mapping[str, int]


@dataclass(slots=True)
class Facts:
    """One year. Energy is by category, certificates by type. `penalty_paise` is what orders fixed for the units."""

    year: FinancialYear
    consumption_kwh: int = 0
    energy_kwh: dict[str, int] = field(default_factory=dict)
    sold_kwh: dict[str, int] = field(default_factory=dict)
    pooled_cost_kwh: dict[str, int] = field(default_factory=dict)
    certificates: dict[str, int] = field(default_factory=dict)
    buyout_kwh: int = 0
    penalised_kwh: dict[str, int] = field(default_factory=dict)
    penalty_paise: dict[str, int] = field(default_factory=dict)
    consented_kwh: dict[str, int] = field(default_factory=dict)
    surplus_is_saleable: bool = False
    ceases: bool = False

    def to_data(self) -> dict[str, Any]:
        return {name: value for name in self.__slots__ if name != "year" and (value := getattr(self, name))}


class Derived:
    """Figures that follow from a category's result, whether it is fresh or stored."""

    __slots__ = ()

    obligation_kwh: Any
    brought_forward_kwh: Any
    energy_kwh: Any
    sold_kwh: Any
    offset_in_kwh: Any
    offset_out_kwh: Any
    certificates_kwh: Any
    buyout_kwh: Any
    shortfall_kwh: Any
    penalised_kwh: Any
    open_earlier_kwh: Any

    @property
    def due_kwh(self) -> int:
        return int(self.obligation_kwh + self.brought_forward_kwh)

    @property
    def counted_kwh(self) -> int:
        return int(self.energy_kwh - self.sold_kwh)

    @property
    def met_kwh(self) -> int:
        return int(self.due_kwh - self.shortfall_kwh)

    @property
    def achieved_kwh(self) -> int:
        """Unlike what is met, this may pass what is due."""
        return int(
            self.counted_kwh + self.offset_in_kwh - self.offset_out_kwh + self.certificates_kwh + self.buyout_kwh
        )

    @property
    def own_shortfall_kwh(self) -> int:
        """On this year's obligation alone."""
        return int(max(self.obligation_kwh - self.met_kwh, 0))

    @property
    def cumulative_shortfall_kwh(self) -> int:
        return int(self.shortfall_kwh + self.open_earlier_kwh)

    @property
    def gap_kwh(self) -> int:
        """What certificates could still close."""
        return int(self.shortfall_kwh - self.penalised_kwh)

    @property
    def percent_met(self) -> Decimal | None:
        return percent(self.met_kwh, self.due_kwh)


@dataclass(slots=True)
class Result(Derived):
    """Certificates and buyout are those used. A sum of money is None where it has units and no rate."""

    obligation_kwh: int = 0
    brought_forward_kwh: int = 0
    energy_kwh: int = 0
    sold_kwh: int = 0
    pooled_cost_kwh: int = 0
    offset_in_kwh: int = 0
    offset_out_kwh: int = 0
    certificates_kwh: int = 0
    buyout_kwh: int = 0
    shortfall_kwh: int = 0
    penalised_kwh: int = 0
    consented_kwh: int = 0
    carried_kwh: int = 0
    open_kwh: int = 0
    open_earlier_kwh: int = 0
    ordered_in_excess_kwh: int = 0
    penalty_paise: int | None = 0
    at_stake_paise: int | None = 0


FIGURES = tuple(each.name for each in fields(Result))
figures_of = attrgetter(*FIGURES)


@dataclass(slots=True)
class Assessment:
    rules: Rules
    facts: Facts
    categories: dict[str, Result]

    @property
    def certificates_needed(self) -> dict[str, int]:
        """By type. One type may serve several categories, so it is rounded up once.

        Under a total-only target every type meets the one gap, so the counts are alternatives.
        """
        gaps = {key: result.gap_kwh for key, result in self.categories.items()}
        if self.rules.is_total_only:
            return dict.fromkeys(self.rules.certificates, whole_certificates(sum(gaps.values())))
        needed = {kind: sum(gaps.pop(key, 0) for key in meets) for kind, meets in self.rules.certificates.items()}
        return {kind: whole_certificates(kwh) for kind, kwh in needed.items()}


def total(results: Iterable[Any]) -> Result:
    *energy, penalty, at_stake = zip(*map(figures_of, results), strict=True)
    return Result(*map(sum, energy), *(None if None in money else sum(money) for money in (penalty, at_stake)))


def assess(law: Law, kind: str, years: Sequence[Facts], opening: Amounts | None = None) -> list[Assessment]:
    """`years` follow one another. `opening` is the shortfall brought into the first, in its categories."""
    assessments: list[Assessment] = []
    for facts in years:
        rules = law.rules(facts.year, kind)
        if assessments:
            last = assessments[-1].categories.items()
            brought = rules.brought_in({key: each.carried_kwh for key, each in last})
            still_open = rules.brought_in({key: each.open_kwh + each.open_earlier_kwh for key, each in last})
        else:
            brought, still_open = rules.assessed(opening or {}), {}
        assessments.append(assess_year(rules, facts, brought, still_open))
    return assessments


def assess_year(rules: Rules, facts: Facts, brought_forward: Amounts, open_earlier: Amounts) -> Assessment:
    energy, sold, pooled = map(rules.assessed, (facts.energy_kwh, facts.sold_kwh, facts.pooled_cost_kwh))
    results = {}
    for key, millionths in rules.millionths.items():
        result = results[key] = Result(
            obligation_kwh=share(facts.consumption_kwh, millionths, 10**6),
            brought_forward_kwh=brought_forward.get(key, 0),
            energy_kwh=energy.get(key, 0),
            sold_kwh=sold.get(key, 0),
            pooled_cost_kwh=pooled.get(key, 0),
            open_earlier_kwh=open_earlier.get(key, 0),
        )
        result.shortfall_kwh = max(result.due_kwh - result.counted_kwh, 0)
    steps = [_use_certificates, _use_surplus]
    for step in steps if rules.surplus.after_certificates else reversed(steps):
        step(rules, facts, results)
    _meet(results, rules.buyout_meets, facts.buyout_kwh, "buyout_kwh")
    for key, result in results.items():
        _dispose(rules, facts, key, result)
    return Assessment(rules, facts, results)


def _meet(results: dict[str, Result], keys: Iterable[str], available: int, figure: str) -> int:
    """Spend energy on each category's shortfall in turn, and give how much was used."""
    left = available
    for key in keys:
        result = results[key]
        if used := min(left, result.shortfall_kwh):
            setattr(result, figure, getattr(result, figure) + used)
            result.shortfall_kwh -= used
            left -= used
    return available - left


def _use_certificates(rules: Rules, facts: Facts, results: dict[str, Result]) -> None:
    for kind, meets in rules.certificates.items():
        if count := facts.certificates.get(kind):
            _meet(results, meets, count * KWH_A_MWH, "certificates_kwh")


def _use_surplus(rules: Rules, facts: Facts, results: dict[str, Result]) -> None:
    surplus = rules.surplus
    if surplus.needs_declaration and facts.surplus_is_saleable:
        return
    least = surplus.once_met_percent
    takers = [key for key in surplus.meets if not least or 100 * results[key].met_kwh >= least * results[key].due_kwh]
    for key in surplus.of:
        giver = results[key]
        if (spare := giver.counted_kwh - giver.due_kwh) > 0:
            giver.offset_out_kwh = _meet(results, takers, spare, "offset_in_kwh")


def _dispose(rules: Rules, facts: Facts, key: str, result: Result) -> None:
    """Each unit of shortfall is penalised, carried or open. Consent comes first, since it bars a penalty."""
    allowed, ordered = facts.consented_kwh.get(key, 0), facts.penalised_kwh.get(key, 0)
    result.consented_kwh = 0 if facts.ceases else min(allowed, result.shortfall_kwh)
    result.penalised_kwh = min(ordered, result.shortfall_kwh - result.consented_kwh)
    result.ordered_in_excess_kwh = allowed + ordered - result.consented_kwh - result.penalised_kwh
    undecided = result.shortfall_kwh - result.consented_kwh - result.penalised_kwh

    carries = rules.carries_by_itself and not facts.ceases
    result.open_kwh = 0 if carries else undecided
    result.carried_kwh = result.consented_kwh + undecided - result.open_kwh
    if carries and rules.regime.penalised_is_also_carried:
        result.carried_kwh += result.penalised_kwh

    rate = rules.penalty_paise_per_mwh.get(key)
    result.at_stake_paise = _priced(undecided, rate)
    if ordered and key in facts.penalty_paise:
        result.penalty_paise = share(facts.penalty_paise[key], result.penalised_kwh, ordered)
    else:
        result.penalty_paise = _priced(result.penalised_kwh, rate)


def _priced(kwh: int, paise_per_mwh: int | None) -> int | None:
    if paise_per_mwh is None:
        return None if kwh else 0
    return price_of(kwh, paise_per_mwh)
