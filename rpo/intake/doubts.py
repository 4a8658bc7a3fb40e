"""What may be right in a return but deserves a second look. Each doubt comes with the index of its line, if any."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from statistics import median_low
from typing import Any

from core.errors import Problem
from core.units import grouped, trimmed
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import BUILDS_CONSUMPTION, NEVER_RENEWABLE, ConsumptionPart, Item, Technology
from rpo.intake.months import month_name

# A slip of unit is a factor of 1,000. This leaves room for the seasons.
JUMP = 300
_OBTAINED = (Item.OWN_GENERATION, Item.FROM_GENERATOR, Item.FROM_LICENSEE)

Doubts = Iterator[tuple[int | None, Problem]]
Kind = tuple[str, str | None]  # an item, with its technology or part


def repeats_and_jumps(lines: Sequence[Any], usual_kwh: Mapping[Kind, int], months: int = 1) -> Doubts:
    seen: set[Any] = set()
    monthly: Counter[tuple[str, str, str | None]] = Counter()
    first: dict[tuple[str, str, str | None], int] = {}
    for index, line in enumerate(lines):
        if line in seen:
            yield index, Problem("energy_kwh", "This line repeats an earlier one, and both are counted.")
        seen.add(line)
        key = (line.month, line.item, line.technology or line.part)
        monthly[key] += line.energy_kwh // months if line.whole_period else line.energy_kwh
        first.setdefault(key, index)
    # With no earlier return to go by, the other months of this one stand in.
    alike: defaultdict[Kind, list[int]] = defaultdict(list)
    for key, kwh in monthly.items():
        if kwh:
            alike[key[1:]].append(kwh)
    usual = {**{kind: median_low(sums) for kind, sums in alike.items()}, **usual_kwh}
    for key, kwh in monthly.items():
        if (known := usual.get(key[1:])) and kwh and max(kwh, known) >= JUMP * min(kwh, known):
            sizes = f"{month_name(key[0])} comes to {grouped(kwh, 0)} kWh, against a usual {grouped(known, 0)}"
            yield first[key], Problem("energy_kwh", f"{sizes}. That is a thousandfold jump or so. Check the unit.")


def given_both_ways(lines: Sequence[Any]) -> Doubts:
    whole = {index: line for index, line in enumerate(lines) if line.whole_period and line.energy_kwh}

    def kind(line: Any) -> tuple[str, str | None, str]:
        return line.item, line.technology or line.part, line.counterparty

    monthly = {kind(line) for line in lines if line.energy_kwh and not line.whole_period} if whole else set()
    for index, line in whole.items():
        if kind(line) in monthly:
            yield index, Problem("energy_kwh", "This is given for the whole period and by month too. Both are counted.")


def about_plants(lines: Sequence[Any], regime: Regime) -> Doubts:
    """Each is said once, of the first line that it concerns."""
    plants: dict[tuple[str, bool, str | None], int] = {}
    for index, line in enumerate(lines):
        if line.technology and line.item not in BUILDS_CONSUMPTION:
            is_one_roof = line.technology == Technology.ROOFTOP_PV and not line.many_plants
            size = line.capacity_mw if is_one_roof else None
            plants.setdefault((line.technology, not line.commissioning_date, size), index)
    said = {problem: index for plant, index in reversed(plants.items()) for problem in _about_a_plant(regime, *plant)}
    return ((index, problem) for problem, index in reversed(said.items()))


def _about_a_plant(regime: Regime, technology: str, is_undated: bool, roof_mw: str | None) -> Iterator[Problem]:
    label, taking = Technology(technology).label, regime.categories_taking(technology)
    if not taking:
        when = "never counted as renewable" if technology in NEVER_RENEWABLE else "not counted in this year"
        yield Problem("technology", f"{label} is {when}.")
    for each in taking:
        if is_undated and each.commissioned_after and each.undated_is_older:
            advice = f"so it is taken as too old to count as {each.name.lower()}. Give the date if it is newer."
            yield Problem("technology", f"{label} has no commissioning date, {advice}")
        if roof_mw and each.up_to_mw and Decimal(roof_mw) > each.up_to_mw:
            advice = "If this line is many small plants together, say so."
            limit = f"Above {trimmed(each.up_to_mw)} MW, one plant does not count as {each.name.lower()}."
            yield Problem("capacity_mw", f"{limit} {advice}")


def about_consumption(lines: Sequence[Any], months: Sequence[str], excluded: Collection[str], is_built: bool) -> Doubts:
    covered, first = set[str](), dict[Kind, int]()
    for index, line in enumerate(lines):
        if line.item == Item.CONSUMPTION or (is_built and line.item in BUILDS_CONSUMPTION):
            covered.update(months if line.whole_period else (line.month,))
        if line.energy_kwh:
            first.setdefault((line.item, line.technology or line.part), index)
    for index, message in _left_out(first, excluded, is_built):
        yield index, Problem("item", message)
    if absent := [month_name(each) for each in months if each not in covered]:
        yield None, Problem("", f"There is no consumption for {', '.join(absent)}.")


def _left_out(first: Mapping[Kind, int], excluded: Collection[str], is_built: bool) -> Iterator[tuple[int, str]]:
    """Energy that the return gives in one place, and that usually belongs in a second too."""
    items = {item for item, _ in first}
    obtained = {source for item, source in first if item in _OBTAINED} - NEVER_RENEWABLE
    for (item, source), index in first.items():
        if item != Item.PART and source in excluded and (Item.PART, source) not in first:
            part = f"Of which {Technology(str(source)).label.lower()}"
            yield index, f"This is left out of the base only if you also give it as “{part}”."
        is_green = item == Item.RENEWABLE_USED or (
            item in BUILDS_CONSUMPTION and source not in {None, *NEVER_RENEWABLE}
        )
        if is_green and not (source in obtained if source else obtained):
            yield index, "This line only builds consumption. To meet a target, also give it as generated or purchased."
        if is_built and (item, source) == (Item.PART, ConsumptionPart.LICENSEE_SUPPLY):
            advice = f"If the lines that build it do not hold this, give it as “{Item.LICENSEE_SUPPLY.label}” instead."
            yield index, f"A part adds nothing to consumption. {advice}"
    if is_built and obtained and Item.RENEWABLE_USED not in items:
        index = min(index for (item, source), index in first.items() if item in _OBTAINED and source in obtained)
        yield index, f"This adds nothing to consumption. If you used it, also give “{Item.RENEWABLE_USED.label}”."
