"""Projecting a year from the quarters so far, and pricing each way to close its gap."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from core.errors import Problem, refuse
from core.schemas import Schema
from core.units import to_paise
from rpo.engine.assessment import Assessment, assess_year
from rpo.engine.regime import unknown_category
from rpo.engine.vocabulary import KWH_A_MWH, Mwh, RupeesPerMwh, price_of, share, to_kwh


class Outlook(Schema):
    """A blank takes the projection, or the regime's own price."""

    consumption_mwh: Mwh | None = None
    certificate_rupees: dict[str, RupeesPerMwh] = {}
    buyout_rupees_per_mwh: RupeesPerMwh | None = None
    penalty_rupees_per_mwh: dict[str, RupeesPerMwh] = {}


def projected(so_far: Assessment, months_filed: int, months: int, outlook: Outlook) -> Assessment:
    """The months to come are taken to be like the mean of those filed. Deposits and transfers stay as they are."""

    def scaled(kwh: int) -> int:
        return share(kwh, months, months_filed) if months_filed else kwh

    facts, results = so_far.facts, so_far.categories
    energy: dict[str, Any] = {
        name: {key: scaled(kwh) for key, kwh in getattr(facts, name).items()}
        for name in ("energy_kwh", "sold_kwh", "pooled_cost_kwh")
    }
    consumed = scaled(facts.consumption_kwh) if outlook.consumption_mwh is None else to_kwh(outlook.consumption_mwh)
    parts = {key: kwh * consumed // facts.consumption_kwh for key, kwh in facts.parts_kwh.items() if kwh}
    whole_year = replace(facts, consumption_kwh=consumed, parts_kwh=parts, **energy)
    brought = {key: each.brought_forward_kwh for key, each in results.items()}
    still_open = {key: each.open_earlier_kwh for key, each in results.items()}
    return assess_year(so_far.rules, whole_year, brought, still_open, so_far.bank)


@dataclass(frozen=True)
class Cost:
    way: str
    what: str
    kwh: int
    paise_per_mwh: int | None

    @property
    def paise(self) -> int | None:
        """None until a price is given. Nothing is priced at zero."""
        return None if self.paise_per_mwh is None else price_of(self.kwh, self.paise_per_mwh)


def costs(year_end: Assessment, outlook: Outlook) -> list[Cost]:
    """Each way closes the whole gap by itself."""
    rules = year_end.rules
    refuse(_unknown("certificate_rupees", outlook.certificate_rupees, rules.certificates))
    refuse(_unknown("penalty_rupees_per_mwh", outlook.penalty_rupees_per_mwh, rules.percents))

    def price(given: Decimal | None, usual: int | None = None) -> int | None:
        return to_paise(given) if given else usual

    types, names = {each.key: each.name for each in rules.regime.certificates}, rules.regime.names
    gaps = {key: result.gap_kwh for key, result in year_end.categories.items()}
    are_alternatives = rules.is_total_only and len(types) > 1
    ways = {key: f"{name} certificates" if are_alternatives else "Certificates" for key, name in types.items()}
    found = [
        Cost(ways[key], types[key], count * KWH_A_MWH, price(outlook.certificate_rupees.get(key)))
        for key, count in year_end.certificates_needed.items()
    ]
    bought_out = sum(gaps[key] for key in rules.buyout_meets)
    what = ", ".join(names[key] for key in rules.buyout_meets if gaps[key])
    found.append(Cost("Buyout", what, bought_out, price(outlook.buyout_rupees_per_mwh, rules.buyout_paise_per_mwh)))
    for key, result in year_end.categories.items():
        rate = price(outlook.penalty_rupees_per_mwh.get(key), rules.penalty_paise_per_mwh.get(key))
        found.append(Cost("Penalty", names[key], gaps[key] - result.consented_kwh, rate))
    return [each for each in found if each.kwh]


def _unknown(place: str, given: Mapping[str, object], known: Mapping[str, object]) -> Iterator[Problem]:
    return (Problem(f"{place}.{key}", unknown_category(key, known)) for key in given if key not in known)
