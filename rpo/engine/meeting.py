"""Meeting a year's shortfalls from surplus, certificates and buyout, in the regime's order."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rpo.engine.figures import Result
from rpo.engine.law import Rules
from rpo.engine.regime import Surplus
from rpo.engine.vocabulary import KWH_A_MWH, percent_of

Results = Mapping[str, Result]


@dataclass(slots=True)
class Holding:
    """Certificates of one type that are not used yet."""

    meets: Sequence[str]
    kwh: int
    figures: tuple[str, ...]


def holdings(rules: Rules, counts: Mapping[str, int], self_retained: Mapping[str, int]) -> list[Holding]:
    """Within a type, those that were bought are used first."""
    found = []
    for key, meets in rules.certificates.items():
        own = self_retained.get(key, 0)
        if bought := counts.get(key, 0) - own:
            found.append(Holding(meets, bought * KWH_A_MWH, ("certificates_kwh",)))
        if own:
            found.append(Holding(meets, own * KWH_A_MWH, ("certificates_kwh", "self_retained_kwh")))
    return found


def meet(rules: Rules, results: Results, held: Sequence[Holding], buyout_kwh: int, *, is_saleable: bool) -> None:
    usable = [rule for rule in rules.surplus_rules if not (rule.needs_declaration and is_saleable)]
    for rule in usable:
        if not rule.after_certificates:
            _move_surplus(rule, rules, results, held)
    for each in held:
        each.kwh -= _spend(results, each.meets, each.kwh, *each.figures)
    for rule in usable:
        if rule.after_certificates:
            _move_surplus(rule, rules, results, held)
    if buyout_kwh:
        _spend(results, rules.buyout_meets, buyout_kwh, "buyout_kwh")


def _spend(results: Results, keys: Iterable[str], available: int, *figures: str) -> int:
    """Meets each category's shortfall in turn, and gives how much was used."""
    left = available
    for key in keys:
        result = results[key]
        if used := min(left, result.shortfall_kwh):
            for figure in figures:
                setattr(result, figure, getattr(result, figure) + used)
            result.shortfall_kwh -= used
            left -= used
    return available - left


def _move_surplus(rule: Surplus, rules: Rules, results: Results, held: Sequence[Holding]) -> None:
    least = rule.once_met_percent
    takers = [key for key in rule.meets if not least or 100 * results[key].met_kwh >= least * results[key].due_kwh]
    if not (room := sum(results[key].shortfall_kwh for key in takers)):
        return
    if rule.at_most_percent is not None:
        obligation = sum(each.obligation_kwh for key, each in results.items() if key not in rules.outside)
        room = percent_of(obligation, rule.at_most_percent)
    for key in rule.of:
        giver = results[key]
        if offered := min(giver.surplus_kwh, room):
            used = _spend(results, takers, offered, "offset_in_kwh")
            giver.offset_out_kwh += used
            giver.surplus_kwh -= used
            room -= used
        for each in held if rule.includes_certificates else ():
            if key in each.meets:
                used = _spend(results, takers, min(each.kwh, room), *each.figures)
                each.kwh -= used
                room -= used
