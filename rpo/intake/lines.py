"""The lines of a return, and what they must satisfy however they arrive."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Any, NamedTuple

from pydantic import Field, StrictBool

from core.errors import Problem
from core.schemas import Day, IsWhole, OptionalLine, Schema
from core.units import round_half_up, trimmed
from core.years import add_months
from rpo.engine.facts import consumption_in
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import (
    BUILDS_CONSUMPTION,
    MOST_KWH,
    CategoryKey,
    ConsumptionPart,
    Item,
    Megawatts,
    Technology,
    to_mwh,
)
from rpo.intake import doubts
from rpo.intake.doubts import JUMP
from rpo.intake.months import Month, first_day_of, month_name

__all__ = ["JUMP", "Change", "Expected", "Kwh", "Line", "LineDetails", "Month", "Total", "month_name"]

WHOLE_PERIOD = "Whole period"

# A trader's or a pool's energy cannot always be traced to one plant.
_FROM_ONE_PLANT = (Item.OWN_GENERATION, Item.FROM_GENERATOR, Item.SOLD)
OF_CONSUMPTION = frozenset({Item.CONSUMPTION, Item.PART, *BUILDS_CONSUMPTION})
_USUAL_PARTS = dict(ConsumptionPart.choices())


class Line(NamedTuple):
    """As it is stored and printed. A tuple, since a return may have 200,000. New fields go last."""

    month: str
    item: str
    technology: str | None
    counterparty: str
    energy_kwh: int
    reference: str
    commissioning_date: str | None = None
    capacity_mw: str | None = None
    part: str | None = None
    many_plants: bool = False
    deemed: bool = False
    whole_period: bool = False  # then `month` is the period's first

    @property
    def describes_a_plant(self) -> bool:
        return bool(self.commissioning_date or self.capacity_mw or self.many_plants)

    @property
    def when(self) -> str:
        return WHOLE_PERIOD if self.whole_period else month_name(self.month)

    def to_data(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if value or key not in self._field_defaults}

    def __str__(self) -> str:
        technology = Technology(self.technology).label if self.technology else ""
        parts = (self.when, item_name(self.item, self.part), technology, self.counterparty, self.reference)
        return ", ".join(filter(None, parts))


def item_name(item: str, part: str | None, regime: Regime | None = None) -> str:
    if item != Item.PART or not part:
        return Item(item).label
    name = (regime.part_names if regime else _USUAL_PARTS).get(part, part.replace("_", " "))
    return f"Of which {name if name[:2].isupper() else name[0].lower() + name[1:]}"


def item_choices(regime: Regime | None) -> list[tuple[Item, str | None]]:
    """Each item, with one entry for each part of consumption."""
    parts = regime.part_names if regime else _USUAL_PARTS
    return [(item, part) for item in Item for part in (parts if item == Item.PART else [None])]


def plain_mw(capacity: Decimal | None) -> str | None:
    return None if capacity is None else trimmed(capacity).replace(",", "")


Kwh = Annotated[int, Field(ge=0, le=MOST_KWH), IsWhole]


class LineDetails(Schema):
    """`part` goes with the item `consumption_part`. A `deemed` line needs no energy: it follows from the capacity.

    With `whole_period`, `month` is the period's first.
    """

    month: Month
    item: Item
    technology: Technology | None = None
    counterparty: OptionalLine = ""
    energy_kwh: Kwh = 0
    reference: OptionalLine = ""
    commissioning_date: Day | None = None
    capacity_mw: Megawatts | None = None
    part: CategoryKey | None = None
    many_plants: StrictBool = False
    deemed: StrictBool = False
    whole_period: StrictBool = False

    def problems(self) -> Iterator[Problem]:
        if not (self.deemed or "energy_kwh" in self.model_fields_set):
            yield Problem("energy_kwh", "This is missing. Give a value for it.")
        if self.part and self.item != Item.PART:
            yield Problem("part", f"Only the item {Item.PART.value} has a part. Change the item, or leave this out.")

    def to_line(self) -> Line:
        line = Line(**self.model_dump(mode="json"))._replace(capacity_mw=plain_mw(self.capacity_mw))
        return without_plant(line) if self.item in (Item.CONSUMPTION, Item.PART) else line


def without_plant(line: Line) -> Line:
    return line._replace(technology=None, commissioning_date=None, capacity_mw=None, many_plants=False)


@dataclass(frozen=True)
class Expected:
    """What is known before the lines are read. `usual_kwh` is a month's, by item and technology, in earlier returns.

    `excluded` holds the parts of consumption that are left out of this filer's base.
    """

    months: Sequence[str] = ()
    regime: Regime | None = None
    usual_kwh: Mapping[tuple[str, str | None], int] = field(default_factory=dict)
    excluded: Collection[str] = ()

    @cached_property
    def parts(self) -> dict[str, str]:
        return self.regime.part_names if self.regime else _USUAL_PARTS

    @cached_property
    def _needs(self) -> dict[str, tuple[bool, bool]]:
        """For each technology, whether its category turns on the plant's date, and on its capacity."""
        regime = self.regime
        return {
            each: (regime.needs_commissioning_date(each), regime.needs_capacity(each)) if regime else (False, False)
            for each in Technology
        }

    def deemed_kwh(self, line: Line) -> int:
        """Capacity × the regime's yield × the month's days, from the day of commissioning."""
        first, daily = first_day_of(line.month), self.regime and self.regime.deemed_kwh_per_kw_day
        since = max(first, date.fromisoformat(line.commissioning_date)) if line.commissioning_date else first
        days = max((add_months(first, len(self.months) if line.whole_period else 1) - since).days, 0)
        return int(round_half_up(Decimal(line.capacity_mw or 0) * 1000 * (daily or 0) * days, 0))

    def completed(self, line: Line) -> Line:
        return line._replace(energy_kwh=self.deemed_kwh(line)) if line.deemed and not line.energy_kwh else line

    def faults(self, line: Line) -> Iterator[Problem]:
        if self.months and line.month not in self.months:
            span = f"{month_name(self.months[0])} to {month_name(self.months[-1])}"
            yield Problem("month", f"{month_name(line.month)} is outside this return, which covers {span}.")
        elif self.months and line.whole_period and line.month != self.months[0]:
            yield Problem("month", f"For the whole period, give its first month, {month_name(self.months[0])}.")
        if line.deemed and (fault := self._fault_in_deeming(line)):
            yield fault
        elif line.item == Item.PART and line.part not in self.parts:
            known = ", ".join(f"{name} ({key})" for key, name in self.parts.items())
            yield Problem("part", f"Say which part of consumption this is. The parts are: {known}.")
        elif line.item in OF_CONSUMPTION or not line.energy_kwh:  # a Nil line needs no plant
            return
        elif line.technology is None:
            yield Problem("technology", "Give the technology, like Solar PV or Small hydro.")
        elif line.many_plants and line.technology == Technology.LARGE_HYDRO:
            yield Problem("many_plants", "Large hydro is never small. Clear this, or change the technology.")
        elif line.item in _FROM_ONE_PLANT and not line.many_plants:
            needs_date, needs_capacity = self._needs[line.technology]
            if needs_date and not line.commissioning_date:
                yield Problem("commissioning_date", "Give the plant's commissioning date. It decides the category.")
            if needs_capacity and not line.capacity_mw:
                yield Problem("capacity_mw", "Give the plant's capacity in MW. It decides the category.")

    def _fault_in_deeming(self, line: Line) -> Problem | None:
        if not (self.regime and self.regime.deemed_kwh_per_kw_day):
            return Problem("energy_kwh", "No regime gives a yield to deem this from. Give the metered energy.")
        if line.technology != Technology.ROOFTOP_PV or line.item not in (Item.OWN_GENERATION, Item.FROM_GENERATOR):
            return Problem("energy_kwh", "Only rooftop solar, generated or bought from its owner, can be deemed.")
        if not line.capacity_mw:
            return Problem("capacity_mw", "Give the capacity in MW. The energy is deemed from it.")
        if line.energy_kwh != (kwh := self.deemed_kwh(line)):
            advice = "Leave the energy out, or do not ask for it to be deemed."
            return Problem("energy_kwh", f"The deemed energy is {trimmed(to_mwh(kwh))} MWh. {advice}")
        return None

    def faults_together(self, lines: Sequence[Line]) -> Iterator[tuple[int, Problem]]:
        """What is wrong with consumption as a whole, with the index of the line to blame."""
        own = {index: line for index, line in enumerate(lines) if line.item in OF_CONSUMPTION and line.energy_kwh}
        found = consumption_in(totals_of(own.values()))

        def blame(items: Collection[str], message: str) -> tuple[int, Problem]:
            index = max((each for each in own if own[each].item in items), key=lambda each: own[each].energy_kwh)
            return index, Problem("energy_kwh", message)

        def mwh(kwh: int) -> str:
            return f"{trimmed(to_mwh(kwh))} MWh"

        if found.built_kwh is not None and found.stated_kwh not in (0, found.built_kwh):
            sizes = f"Consumption is {mwh(found.stated_kwh)}, but the lines that build it come to"
            yield blame([Item.CONSUMPTION], f"{sizes} {mwh(found.built_kwh)}. Give it one way, or make them agree.")
        elif found.kwh < 0:
            advice = "Give the generation and the purchases that it came from."
            yield blame([Item.SALES, Item.BANKED], f"More is sold and banked than there was. {advice}")
        elif (parts := sum(found.parts_kwh.values())) > found.kwh:
            sizes = f"The parts of consumption come to {mwh(parts)}, but consumption is {mwh(found.kwh)}"
            yield blame(
                [Item.PART, Item.LICENSEE_SUPPLY], f"{sizes}. Give the whole consumption, with its parts in it."
            )
        elif len({line.item for line in own.values() if ConsumptionPart.LICENSEE_SUPPLY in (line.item, line.part)}) > 1:
            yield blame([Item.LICENSEE_SUPPLY], "This is a part of consumption already. Remove its “Of which” line.")

    def doubts(self, lines: Sequence[Line]) -> Iterator[tuple[int | None, Problem]]:
        """What may be right but deserves a second look, with the index of its line."""
        yield from doubts.repeats_and_jumps(lines, self.usual_kwh, len(self.months) or 1)
        yield from doubts.given_both_ways(lines)
        if self.regime:
            yield from doubts.about_plants(lines, self.regime)
        built_kwh = consumption_in(totals_of(line for line in lines if line.item in OF_CONSUMPTION)).built_kwh
        yield from doubts.about_consumption(lines, self.months, self.excluded, built_kwh is not None)


Total = tuple[str, str | None, str | None, str | None, int]


def totals_of(lines: Iterable[Line]) -> list[Total]:
    """Item, technology or part, commissioning date, capacity and kWh: all that any regime needs to assess the lines.

    Many small plants together have a capacity of 0, so that they are under any limit.
    """
    sums: Counter[tuple[str, str | None, str | None, str | None]] = Counter()
    for line in lines:
        capacity_mw = "0" if line.many_plants else line.capacity_mw
        sums[line.item, line.technology or line.part, line.commissioning_date, capacity_mw] += line.energy_kwh
    return [(*key, kwh) for key, kwh in sums.items()]


class Change(NamedTuple):
    line: Line
    before_kwh: int | None
    after_kwh: int | None


def changes(before: Iterable[Line], after: Iterable[Line]) -> list[Change]:
    """Lines that agree in all but their energy are taken as the same line."""

    def summed(lines: Iterable[Line]) -> Counter[Line]:
        sums: Counter[Line] = Counter()
        for line in lines:
            sums[line._replace(energy_kwh=0)] += line.energy_kwh
        return sums

    old, new = summed(before), summed(after)
    every = sorted(dict.fromkeys([*old, *new]), key=lambda line: line.month)
    return [Change(line, old.get(line), new.get(line)) for line in every if old.get(line) != new.get(line)]
