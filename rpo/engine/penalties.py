"""The terms of a compliance order, and what they come to for one entity."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from pydantic import Field, StrictBool

from core.errors import Problem
from core.schemas import IsWhole, Key, Prose, Rupees, Schema, Year
from core.units import to_paise
from rpo.engine.assessment import Assessment
from rpo.engine.law import Rules
from rpo.engine.vocabulary import EntityKind, Mwh, RupeesPerMwh, price_of, to_kwh


class Scope(Schema):
    """With no entities, it is against every defaulter and non-filer."""

    year: Year
    entities: Annotated[list[Key], Field(max_length=5000)] = []


class Exceptional(Schema):
    """Other units than all that are undecided, or another amount than units × rate."""

    entity: Key
    category: str
    mwh: Mwh | None = None
    rupees: Rupees | None = None


class Fine(Schema):
    entity: Key
    rupees: Annotated[Rupees, Field(gt=Decimal(0))]


class Terms(Schema):
    rupees_per_mwh: dict[str, RupeesPerMwh] = {}
    days_to_pay: Annotated[int, Field(ge=0, le=366), IsWhole] = 30
    penalise_licensees: StrictBool = False
    energy_was_available: Prose = ""
    exceptions: Annotated[list[Exceptional], Field(max_length=300)] = []
    fines: Annotated[list[Fine], Field(max_length=300)] = []

    def problems(self) -> Iterator[Problem]:
        places = [(each.entity, each.category) for each in self.exceptions]
        for index, place in enumerate(places):
            if place in places[:index]:
                yield Problem(f"exceptions.{index + 1}.entity", "This entity and category are given twice. Keep one.")


@dataclass(frozen=True)
class Levy:
    """`paise` is None where there are units and no rate."""

    category: str
    undecided_kwh: int
    kwh: int
    paise_per_mwh: int | None
    paise: int | None
    by_the_regime_paise: int | None
    is_fixed: bool


def _one_rate(rules: Rules, terms: Terms, key: str) -> int | None:
    """The total takes the rate that the terms give every category in it, if they all have the same."""
    rates = {terms.rupees_per_mwh.get(each) for each in rules.regime.keys if rules.assessed_key(each) == key}
    return to_paise(rate) if len(rates) == 1 and (rate := rates.pop()) else None


def levies(assessment: Assessment, entity: int, terms: Terms, set_aside_kwh: Mapping[str, int]) -> list[Levy]:
    found, rules = list[Levy](), assessment.rules
    exceptions = {each.category: each for each in terms.exceptions if each.entity == entity}
    is_spared = rules.kind == EntityKind.LICENSEE and not terms.penalise_licensees
    ordered, set_aside = rules.assessed(assessment.facts.penalised_kwh), rules.assessed(set_aside_kwh)
    for key, result in assessment.categories.items():
        by_other_orders = ordered.get(key, 0) - set_aside.get(key, 0)
        undecided = max(result.shortfall_kwh - result.consented_kwh - by_other_orders, 0)
        own = exceptions.get(key)
        kwh = to_kwh(own.mwh) if own and own.mwh is not None else 0 if is_spared and not own else undecided
        usual = rules.penalty_paise_per_mwh.get(key)
        rate = (
            to_paise(terms.rupees_per_mwh[key])
            if key in terms.rupees_per_mwh
            else usual or _one_rate(rules, terms, key)
        )
        fixed = to_paise(own.rupees) if own and own.rupees is not None else None
        paise = fixed if fixed is not None else rate and price_of(kwh, rate)
        found.append(Levy(key, undecided, kwh, rate, paise, usual and price_of(kwh, usual), fixed is not None))
    return found
