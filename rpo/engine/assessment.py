"""From an entity's facts to its position in each category and year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import compress
from operator import attrgetter
from typing import Any, NamedTuple

from core.years import FinancialYear
from rpo.engine import bank as ledger
from rpo.engine.bank import Banked
from rpo.engine.figures import FIGURES, Derived, Result, figures_of, total
from rpo.engine.law import USUAL, Law, Rules, Standing
from rpo.engine.meeting import holdings, meet
from rpo.engine.vocabulary import percent_of, price_of, share, whole_certificates

__all__ = ["FIGURES", "Assessment", "Derived", "Facts", "Result", "assess", "assess_year", "figures_of", "total"]

Amounts = Mapping[str, int]


@dataclass(slots=True)
class Facts:
    """One year, as plain data. Energy is by category, certificates by type, and parts of consumption by their keys.

    `penalty_paise` is what orders fixed for the units. `kind` is needed only where it is not the entity's usual one.
    """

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
    parts_kwh: dict[str, int] = field(default_factory=dict)
    transferred_in_kwh: dict[str, int] = field(default_factory=dict)
    transferred_out_kwh: dict[str, int] = field(default_factory=dict)
    certified_kwh: dict[str, int] = field(default_factory=dict)  # the part of sold_kwh that orders certified
    self_retained: dict[str, int] = field(default_factory=dict)  # a part of certificates
    target_percent: dict[str, str] = field(default_factory=dict)
    kind: str = ""
    group: str = ""
    commissioning_date: str = ""
    capacity_mw: str = ""

    def to_data(self) -> dict[str, Any]:
        values = _facts_of(self)
        return dict(compress(zip(_FACTS, values, strict=True), values))

    def rules_under(self, law: Law, kind: str) -> Rules:
        standing = (self.group, self.commissioning_date, self.capacity_mw)
        rules = law.rules(self.year, self.kind or kind, Standing(*standing) if any(standing) else USUAL)
        if not self.target_percent:
            return rules
        return replace(rules, revised={key: Decimal(each) for key, each in self.target_percent.items()})


_FACTS = Facts.__slots__[1:]
_facts_of = attrgetter(*_FACTS)


class Part(NamedTuple):
    """A part of consumption. Its percent is 0 where it stays in the base."""

    key: str
    kwh: int
    percent: Decimal

    @property
    def excluded_kwh(self) -> int:
        return percent_of(self.kwh, self.percent)


def _parts(rules: Rules, facts: Facts) -> list[Part]:
    given, excluded = facts.parts_kwh, rules.exclusions
    keys = (key for key in rules.regime.part_names if key in given)
    return [Part(key, given[key], excluded[key].percent if key in excluded else Decimal(0)) for key in keys]


def _base(rules: Rules, facts: Facts) -> int:
    excluded = sum(each.excluded_kwh for each in _parts(rules, facts)) if facts.parts_kwh else 0
    return facts.consumption_kwh - excluded


@dataclass(slots=True)
class Assessment:
    """`bank` is the banked surplus that was brought into the year."""

    rules: Rules
    facts: Facts
    categories: dict[str, Result]
    bank: Sequence[Banked] = ()

    @property
    def parts(self) -> list[Part]:
        return _parts(self.rules, self.facts)

    @property
    def base_kwh(self) -> int:
        return _base(self.rules, self.facts)

    @property
    def whole(self) -> Result:
        """Energy that stands outside the total is in no sum, but money and what staff must look at are."""
        every = total(self.categories.values())
        if not (outside := self.rules.outside):
            return every
        whole = total(result for key, result in self.categories.items() if key not in outside)
        for name in ("penalty_paise", "at_stake_paise", "ordered_in_excess_kwh", "overdrawn_kwh"):
            setattr(whole, name, getattr(every, name))
        return whole

    @property
    def certificates_needed(self) -> dict[str, int]:
        """By type. One type may serve several categories, so it is rounded up once.

        Under a total-only target every type meets the one gap, so the counts are alternatives.
        """
        gaps = {key: result.gap_kwh for key, result in self.categories.items()}
        take = gaps.get if self.rules.is_total_only else gaps.pop
        needed = {kind: sum(take(key, 0) for key in meets) for kind, meets in self.rules.certificates.items()}
        return {kind: whole_certificates(kwh) for kind, kwh in needed.items()}


def assess(
    law: Law, kind: str, years: Sequence[Facts], opening: Amounts | None = None, opening_bank: Amounts | None = None
) -> list[Assessment]:
    """`years` follow one another. The shortfall and the surplus brought into the first are in its categories."""
    assessments: list[Assessment] = []
    still_open: Amounts = {}
    for facts in years:
        rules = facts.rules_under(law, kind)
        if not assessments:
            brought = rules.assessed(opening or {})
            bank = ledger.opening_bank(rules, opening_bank) if opening_bank else []
        else:
            earlier, last = assessments[-1].rules, assessments[-1].categories.items()
            brought = rules.brought_in({key: each.carried_kwh for key, each in last}, earlier)
            still_open = rules.still_open({key: each.open_kwh + each.open_earlier_kwh for key, each in last}, earlier)
            bank = bank and ledger.brought_into(rules, bank, earlier)
        assessment, bank = _assess_year(rules, facts, brought, still_open, bank)
        assessments.append(assessment)
    return assessments


def assess_year(
    rules: Rules, facts: Facts, brought_forward: Amounts, open_earlier: Amounts, bank: Sequence[Banked] = ()
) -> Assessment:
    return _assess_year(rules, facts, brought_forward, open_earlier, bank)[0]


def _assess_year(
    rules: Rules, facts: Facts, brought_forward: Amounts, open_earlier: Amounts, bank: Sequence[Banked]
) -> tuple[Assessment, list[Banked]]:
    """Also gives the banked surplus that the next year can use."""
    results = _counted(rules, facts, brought_forward, open_earlier)
    left = ledger.draw(rules, bank, results) if bank else []
    held = holdings(rules, facts.certificates, facts.self_retained) if facts.certificates else ()
    meet(rules, results, held, facts.buyout_kwh, is_saleable=facts.surplus_is_saleable)
    if left or rules.regime.surplus_carried_years:
        left = ledger.close(rules, left, results, ceases=facts.ceases)
    _dispose(rules, facts, results)
    assessment = Assessment(rules, facts, results, bank)
    if facts.transferred_out_kwh or facts.certified_kwh:
        _mark_overdrawn(assessment, brought_forward)
    return assessment, left


_COUNTED = ("energy_kwh", "sold_kwh", "pooled_cost_kwh", "transferred_in_kwh", "transferred_out_kwh")


def _counted(rules: Rules, facts: Facts, brought_forward: Amounts, open_earlier: Amounts) -> dict[str, Result]:
    """Each category on its own energy alone."""
    given = {name: rules.assessed(amounts) for name in _COUNTED if (amounts := getattr(facts, name))}
    given |= {"brought_forward_kwh": brought_forward, "open_earlier_kwh": open_earlier}
    base = _base(rules, facts)
    results = {key: Result(share(base, millionths, 10**6)) for key, millionths in rules.millionths.items()}
    for name, amounts in given.items():
        for key in results.keys() & amounts.keys():
            setattr(results[key], name, amounts[key])
    for result in results.values():
        if (above := result.counted_kwh - result.due_kwh) > 0:
            result.surplus_kwh = above
        else:
            result.shortfall_kwh = -above
    return results


def _mark_overdrawn(assessment: Assessment, brought_forward: Amounts) -> None:
    """Compares what has left with the surplus that the year would have had."""
    rules, facts = assessment.rules, assessment.facts
    sold = {key: kwh - facts.certified_kwh.get(key, 0) for key, kwh in facts.sold_kwh.items()}
    kept = replace(facts, sold_kwh=sold, certified_kwh={}, transferred_out_kwh={})
    otherwise = assess_year(rules, kept, brought_forward, {}, assessment.bank).categories
    for key, result in assessment.categories.items():
        gone = otherwise[key].counted_kwh - result.counted_kwh
        result.overdrawn_kwh = max(gone - otherwise[key].surplus_kwh, 0)


def _dispose(rules: Rules, facts: Facts, results: Mapping[str, Result]) -> None:
    """Each unit of shortfall is penalised, carried or open. Consent comes first, since it bars a penalty."""
    consented, penalised = rules.assessed(facts.consented_kwh), rules.assessed(facts.penalised_kwh)
    carries = rules.carries_by_itself and not facts.ceases
    for key, result in results.items():
        allowed, ordered, rate = consented.get(key, 0), penalised.get(key, 0), rules.penalty_paise_per_mwh.get(key)
        if allowed or ordered:
            result.consented_kwh = 0 if facts.ceases else min(allowed, result.shortfall_kwh)
            result.penalised_kwh = min(ordered, result.shortfall_kwh - result.consented_kwh)
            result.ordered_in_excess_kwh = allowed + ordered - result.consented_kwh - result.penalised_kwh
            result.penalty_paise = _penalty(rules, facts, key, result.penalised_kwh, ordered)
            result.carried_kwh = result.consented_kwh
            if carries and rules.regime.penalised_is_also_carried:
                result.carried_kwh += result.penalised_kwh
        if result.shortfall_kwh:
            undecided = result.undecided_kwh
            result.open_kwh = 0 if carries else undecided
            result.carried_kwh += undecided - result.open_kwh
            result.at_stake_paise = _priced(undecided, rate)


def _penalty(rules: Rules, facts: Facts, key: str, kwh: int, ordered_kwh: int) -> int | None:
    """Orders may have fixed the amount for all of the units ordered or, in a sum of categories, for some."""
    rate = rules.penalty_paise_per_mwh.get(key)
    fixed_kwh = rules.assessed({each: facts.penalised_kwh.get(each, 0) for each in facts.penalty_paise}).get(key, 0)
    if not (fixed_kwh and kwh):
        return _priced(kwh, rate)
    rest = _priced(ordered_kwh - fixed_kwh, rate)
    return None if rest is None else share(rules.assessed(facts.penalty_paise)[key] + rest, kwh, ordered_kwh)


def _priced(kwh: int, paise_per_mwh: int | None) -> int | None:
    if paise_per_mwh is None:
        return None if kwh else 0
    return price_of(kwh, paise_per_mwh)
