"""The file from which an outsider recomputes an entity's position, and the result as it is printed."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field, StrictBool

from core.errors import InputError, Problem, refuse
from core.schemas import OptionalLine, Rupees, Schema, Year, parse_at
from core.units import from_paise, to_paise
from rpo.engine.assessment import Assessment, Facts, assess
from rpo.engine.law import Law, Rules, Span
from rpo.engine.regime import Regime, unknown_category
from rpo.engine.vocabulary import Count, EntityKind, Mwh, percent, to_kwh, to_mwh

RegimeOrName = str | dict[str, Any]

# Each key of a case's year that is given by category, with the fact that it becomes.
_BY_CATEGORY = {
    "energy_mwh": "energy_kwh",
    "sold_as_certificates_mwh": "sold_kwh",
    "pooled_cost_mwh": "pooled_cost_kwh",
    "penalised_mwh": "penalised_kwh",
    "carry_forward_consented_mwh": "consented_kwh",
}
_PRINTED = (
    *("obligation", "brought_forward", "due", "counted", "pooled_cost", "certificates", "offset_in", "offset_out"),
    *("buyout", "met", "shortfall", "own_shortfall", "cumulative_shortfall", "penalised", "open", "ordered_in_excess"),
)


class CaseYear(Schema):
    year: Year
    consumption_mwh: Mwh
    energy_mwh: dict[str, Mwh] = {}
    sold_as_certificates_mwh: dict[str, Mwh] = {}
    pooled_cost_mwh: dict[str, Mwh] = {}
    certificates: dict[str, Count] = {}
    buyout_mwh: Mwh = Decimal(0)
    penalised_mwh: dict[str, Mwh] = {}
    penalty_ordered_rupees: dict[str, Rupees] = {}
    carry_forward_consented_mwh: dict[str, Mwh] = {}
    surplus_is_saleable: StrictBool = False
    ceases: StrictBool = False

    def to_facts(self) -> Facts:
        by_category: dict[str, Any] = {fact: in_kwh(getattr(self, key)) for key, fact in _BY_CATEGORY.items()}
        return Facts(
            year=self.year,
            consumption_kwh=to_kwh(self.consumption_mwh),
            certificates=dict(self.certificates),
            buyout_kwh=to_kwh(self.buyout_mwh),
            penalty_paise={key: to_paise(rupees) for key, rupees in self.penalty_ordered_rupees.items()},
            surplus_is_saleable=self.surplus_is_saleable,
            ceases=self.ceases,
            **by_category,
        )

    def problems_under(self, rules: Rules) -> Iterator[Problem]:
        for name in (*_BY_CATEGORY, "penalty_ordered_rupees"):
            is_ordered = name.startswith(("penal", "carry"))
            known = list(rules.percents if is_ordered else dict.fromkeys((*rules.regime.keys, *rules.percents)))
            unknown = (key for key in getattr(self, name) if key not in known)
            yield from (Problem(f"{name}.{key}", unknown_category(key, known)) for key in unknown)
        for key in self.certificates.keys() - rules.certificates.keys():
            types = ", ".join(rules.certificates) or "none"
            yield Problem(f"certificates.{key}", f"“{key}” is not a type of certificate here. The types are: {types}.")
        for key, sold in self.sold_as_certificates_mwh.items():
            if sold > self.energy_mwh.get(key, 0):
                yield Problem(f"sold_as_certificates_mwh.{key}", f"This is more than energy_mwh.{key}. Check both.")
        for key in self.penalty_ordered_rupees:
            if not self.penalised_mwh.get(key):
                yield Problem(f"penalty_ordered_rupees.{key}", f"Also give the units, as penalised_mwh.{key}.")
        if self.buyout_mwh and not rules.buyout_meets:
            yield Problem("buyout_mwh", "This regime has no buyout. Leave it out.")


class CaseSpan(Schema):
    first_year: Year
    regime: RegimeOrName
    carry_into: dict[str, str] = {}


class EntityCase(Schema):
    """Give `regime` for one regime throughout, or `regimes` by span of years. Each is a shipped name or written out."""

    entity: OptionalLine = ""
    entity_kind: EntityKind
    regime: RegimeOrName | None = None
    regimes: Annotated[list[CaseSpan], Field(max_length=50)] = []
    brought_forward_mwh: dict[str, Mwh] = {}
    years: Annotated[list[CaseYear], Field(min_length=1, max_length=100)]

    def problems(self) -> Iterator[Problem]:
        if (self.regime is None) == (not self.regimes):
            yield Problem("regime", "Give either regime, or regimes by span of years.")
        for (_, earlier), (number, later) in pairwise(sorted(enumerate(self.years, 1), key=lambda each: each[1].year)):
            if later.year == earlier.year:
                yield Problem(f"years.{number}.year", f"{later.year} is given twice. Keep one.")
            elif later.year != (wanted := earlier.year.shifted(1)):
                yield Problem(f"years.{number}.year", f"{wanted} is missing. Give every year, so that none is skipped.")


def in_kwh(mwh: Mapping[str, Decimal]) -> dict[str, int]:
    return {key: to_kwh(amount) for key, amount in mwh.items()}


def in_mwh(kwh: Mapping[str, int]) -> dict[str, str]:
    return {key: str(to_mwh(amount)) for key, amount in kwh.items()}


def assess_case(case: EntityCase, shipped: Mapping[str, Regime]) -> list[Assessment]:
    years = sorted(case.years, key=lambda each: each.year)
    law = _law(case, years[0], shipped)
    for number, year in enumerate(case.years, 1):
        try:
            refuse(year.problems_under(law.rules(year.year, case.entity_kind)))
        except InputError as error:
            raise InputError(Problem(f"years.{number}.{each.field}", each.message) for each in error.problems) from None
    first = law.rules(years[0].year, case.entity_kind)
    unknown = case.brought_forward_mwh.keys() - {*first.percents, *first.regime.keys}
    refuse(Problem(f"brought_forward_mwh.{key}", unknown_category(key, first.percents)) for key in unknown)
    return assess(law, case.entity_kind, [year.to_facts() for year in years], in_kwh(case.brought_forward_mwh))


def _law(case: EntityCase, first: CaseYear, shipped: Mapping[str, Regime]) -> Law:
    def regime(place: str, given: RegimeOrName) -> Regime:
        if not isinstance(given, str):
            return parse_at(place, Regime, given)
        if given not in shipped:
            raise InputError.at(place, f"Must be {', '.join(shipped)}, or a regime written out in full.")
        return shipped[given]

    if case.regime is not None:
        return Law([Span(first.year, regime("regime", case.regime))])
    spans = [
        Span(each.first_year, regime(f"regimes.{number}.regime", each.regime), each.carry_into)
        for number, each in enumerate(case.regimes, 1)
    ]
    law = Law(spans)
    refuse(Problem(f"regimes.{spans.index(span) + 1}.{each.field}", each.message) for span, each in law.problems())
    return law


def year_data(facts: Facts) -> dict[str, Any]:
    """The reverse of `CaseYear.to_facts`."""
    optional = {key: in_mwh(getattr(facts, fact)) for key, fact in _BY_CATEGORY.items()} | {
        "certificates": facts.certificates,
        "buyout_mwh": facts.buyout_kwh and str(to_mwh(facts.buyout_kwh)),
        "penalty_ordered_rupees": {key: str(from_paise(paise)) for key, paise in facts.penalty_paise.items()},
        "surplus_is_saleable": facts.surplus_is_saleable,
        "ceases": facts.ceases,
    }
    always = {"year": str(facts.year), "consumption_mwh": str(to_mwh(facts.consumption_kwh))}
    return always | {key: value for key, value in optional.items() if value}


def category_data(result: Any, consumption_kwh: int) -> dict[str, str | None]:
    exact = {f"{name}_mwh": to_mwh(getattr(result, f"{name}_kwh")) for name in _PRINTED} | {
        "carried_forward_mwh": to_mwh(result.carried_kwh),
        "percent_of_consumption": percent(result.achieved_kwh, consumption_kwh),
        "percent_of_obligation_met": result.percent_met,
        "penalty_rupees": None if result.penalty_paise is None else from_paise(result.penalty_paise),
        "penalty_at_stake_rupees": None if result.at_stake_paise is None else from_paise(result.at_stake_paise),
    }
    return {key: None if value is None else str(value) for key, value in exact.items()}


def result_data(assessments: Sequence[Assessment]) -> dict[str, Any]:
    years = [
        {
            "year": str(each.facts.year),
            "regime": each.rules.regime.slug,
            "target_of": str(each.rules.target.year),
            "categories": {
                key: category_data(result, each.facts.consumption_kwh) for key, result in each.categories.items()
            },
            "certificates_needed": each.certificates_needed,
        }
        for each in assessments
    ]
    return {"years": years}
