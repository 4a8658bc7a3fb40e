"""The file from which an outsider recomputes an entity's position, and the result as it is printed."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field, StrictBool

from core.errors import InputError, Problem, refuse
from core.schemas import Day, OptionalLine, Rupees, Schema, Year, parse_at
from core.units import from_paise, to_paise, trimmed
from rpo.engine.assessment import Assessment, Facts, assess
from rpo.engine.law import Law, Rules, Span, Unmapped
from rpo.engine.regime import Regime, unknown_category, unknown_part
from rpo.engine.vocabulary import Count, EntityKind, Megawatts, Mwh, Percent, percent, to_kwh, to_mwh

RegimeOrName = str | dict[str, Any]

# Each key of a case's year that is given by category, with the fact that it becomes.
_BY_CATEGORY = {
    "energy_mwh": "energy_kwh",
    "sold_as_certificates_mwh": "sold_kwh",
    "pooled_cost_mwh": "pooled_cost_kwh",
    "penalised_mwh": "penalised_kwh",
    "carry_forward_consented_mwh": "consented_kwh",
    "transferred_in_mwh": "transferred_in_kwh",
    "transferred_out_mwh": "transferred_out_kwh",
    "certified_by_order_mwh": "certified_kwh",
}
_IN_KWH = _BY_CATEGORY | {"consumption_parts_mwh": "parts_kwh"}
_STANDING = ("group", "commissioning_date", "capacity_mw")
_PRINTED = (
    *("obligation", "brought_forward", "due", "counted", "pooled_cost", "certificates", "offset_in", "offset_out"),
    *("buyout", "met", "shortfall", "own_shortfall", "cumulative_shortfall", "penalised", "open", "ordered_in_excess"),
    *("transferred_in", "transferred_out", "banked_used", "surplus", "banked", "lapsed", "overdrawn", "self_retained"),
)


class CaseYear(Schema):
    """The kind, group, commissioning date and capacity are the case's own, unless this year gives others."""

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

    consumption_parts_mwh: dict[str, Mwh] = {}
    target_percent: dict[str, Percent] = {}
    transferred_in_mwh: dict[str, Mwh] = {}
    transferred_out_mwh: dict[str, Mwh] = {}
    certified_by_order_mwh: dict[str, Mwh] = {}
    self_retained_certificates: dict[str, Count] = {}
    entity_kind: EntityKind | None = None
    group: OptionalLine | None = None
    commissioning_date: Day | None = None
    capacity_mw: Megawatts | None = None

    def to_facts(self, case: "EntityCase | None" = None) -> Facts:
        plain: dict[str, Any] = {fact: in_kwh(getattr(self, key)) for key, fact in _IN_KWH.items()}
        for name in _STANDING:
            said = getattr(self, name)
            plain[name] = str((getattr(case, name, None) if said is None else said) or "")
        return Facts(
            year=self.year,
            consumption_kwh=to_kwh(self.consumption_mwh),
            certificates=dict(self.certificates),
            buyout_kwh=to_kwh(self.buyout_mwh),
            penalty_paise={key: to_paise(rupees) for key, rupees in self.penalty_ordered_rupees.items()},
            surplus_is_saleable=self.surplus_is_saleable,
            ceases=self.ceases,
            self_retained=dict(self.self_retained_certificates),
            target_percent={key: str(each) for key, each in self.target_percent.items()},
            kind=self.entity_kind or "",
            **plain,
        )

    def problems_under(self, rules: Rules) -> Iterator[Problem]:
        for name in (*_BY_CATEGORY, "penalty_ordered_rupees"):
            known = rules.known_keys if name in ("energy_mwh", "pooled_cost_mwh") else rules.ordered_keys
            unknown = (key for key in getattr(self, name) if key not in known)
            yield from (Problem(f"{name}.{key}", unknown_category(key, rules.known_keys)) for key in unknown)
        for key in self.certificates.keys() - rules.certificates.keys():
            types = ", ".join(rules.certificates) or "none"
            yield Problem(f"certificates.{key}", f"“{key}” is not a type of certificate here. The types are: {types}.")
        for key in self.penalty_ordered_rupees:
            if not self.penalised_mwh.get(key):
                yield Problem(f"penalty_ordered_rupees.{key}", f"Also give the units, as penalised_mwh.{key}.")
        if self.buyout_mwh and not rules.buyout_meets:
            yield Problem("buyout_mwh", "This regime has no buyout. Leave it out.")
        yield from rules.revision_problems("target_percent", self.target_percent)
        yield from self._share_problems(rules)

    def _share_problems(self, rules: Rules) -> Iterator[Problem]:
        """Each of these is a share of another figure."""
        for key in self.consumption_parts_mwh.keys() - rules.regime.part_names.keys():
            yield Problem(f"consumption_parts_mwh.{key}", unknown_part(key, rules.regime))
        if (parts := sum(self.consumption_parts_mwh.values())) > self.consumption_mwh:
            advice = "Give the whole consumption, with these parts in it."
            yield Problem("consumption_parts_mwh", f"These add up to {trimmed(parts)}, over consumption_mwh. {advice}")
        # A revision can leave less energy than was certified, so only a category with none at all is taken as a slip.
        held = set(map(rules.assessed_key, (*self.energy_mwh, *self.transferred_in_mwh)))
        for key, sold in self.sold_as_certificates_mwh.items():
            if sold > self.certified_by_order_mwh.get(key, 0) and rules.assessed_key(key) not in held:
                yield Problem(f"sold_as_certificates_mwh.{key}", f"Also give energy_mwh.{key}, even if it is 0.")
        shares = {"certified_by_order_mwh": "sold_as_certificates_mwh", "self_retained_certificates": "certificates"}
        for part, whole in shares.items():
            for key, amount in getattr(self, part).items():
                if amount > getattr(self, whole).get(key, 0):
                    yield Problem(f"{part}.{key}", f"This is a part of {whole}.{key}, and cannot be more. Check both.")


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
    banked_mwh: dict[str, Mwh] = {}
    group: OptionalLine = ""
    commissioning_date: Day | None = None
    capacity_mw: Megawatts | None = None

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
    law, facts = _law(case, min(case.years, key=lambda each: each.year), shipped), list[Facts]()
    for number, year in enumerate(case.years, 1):
        facts.append(year.to_facts(case))
        try:
            refuse(year.problems_under(facts[-1].rules_under(law, case.entity_kind)))
        except InputError as error:
            raise InputError(Problem(f"years.{number}.{each.field}", each.message) for each in error.problems) from None
    facts.sort(key=lambda each: each.year)
    first = facts[0].rules_under(law, case.entity_kind)
    for name in ("brought_forward_mwh", "banked_mwh"):
        unknown = getattr(case, name).keys() - first.known_keys
        refuse(Problem(f"{name}.{key}", unknown_category(key, first.percents)) for key in unknown)
    try:
        return assess(law, case.entity_kind, facts, in_kwh(case.brought_forward_mwh), in_kwh(case.banked_mwh))
    except Unmapped as error:
        number = [each.first_year for each in case.regimes].index(error.span.first_year) + 1
        raise InputError(Problem(f"regimes.{number}.{each.field}", each.message) for each in error.problems) from None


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
    optional = {key: in_mwh(getattr(facts, fact)) for key, fact in _IN_KWH.items()} | {
        "certificates": facts.certificates,
        "buyout_mwh": facts.buyout_kwh and str(to_mwh(facts.buyout_kwh)),
        "penalty_ordered_rupees": {key: str(from_paise(paise)) for key, paise in facts.penalty_paise.items()},
        "surplus_is_saleable": facts.surplus_is_saleable,
        "ceases": facts.ceases,
        "self_retained_certificates": facts.self_retained,
        "target_percent": facts.target_percent,
        "entity_kind": facts.kind,
        **{name: getattr(facts, name) for name in _STANDING},
    }
    always = {"year": str(facts.year), "consumption_mwh": str(to_mwh(facts.consumption_kwh))}
    return always | {key: value for key, value in optional.items() if value}


def category_data(result: Any, consumption_kwh: int) -> dict[str, str | None]:
    """The consumption is the base: that on which the obligation falls."""
    exact = {f"{name}_mwh": to_mwh(getattr(result, f"{name}_kwh")) for name in _PRINTED} | {
        "carried_forward_mwh": to_mwh(result.carried_kwh),
        "percent_of_consumption": percent(result.achieved_kwh, consumption_kwh),
        "percent_of_obligation_met": result.percent_met,
        "penalty_rupees": None if result.penalty_paise is None else from_paise(result.penalty_paise),
        "penalty_at_stake_rupees": None if result.at_stake_paise is None else from_paise(result.at_stake_paise),
    }
    return {key: None if value is None else str(value) for key, value in exact.items()}


def _year_result(assessment: Assessment) -> dict[str, Any]:
    rules, base = assessment.rules, assessment.base_kwh
    return {
        "year": str(rules.year),
        "base_mwh": str(to_mwh(base)),
        "excluded_mwh": in_mwh({each.key: each.excluded_kwh for each in assessment.parts}),
        "regime": rules.regime.slug,
        "target_of": str(rules.target.year),
        "target_percent": {key: trimmed(each) for key, each in rules.percents.items()},
        "categories": {key: category_data(result, base) for key, result in assessment.categories.items()},
        "certificates_needed": assessment.certificates_needed,
    }


def result_data(assessments: Sequence[Assessment]) -> dict[str, Any]:
    return {"years": list(map(_year_result, assessments))}
