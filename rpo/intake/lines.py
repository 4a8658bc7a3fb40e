"""The lines of a return, and what they must satisfy however they arrive."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from statistics import median_low
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field

from core.errors import Problem
from core.schemas import Day, IsWhole, OptionalLine, Schema
from core.sheets.reading.cells import CellError
from core.sheets.reading.dates import read_month
from core.units import grouped, trimmed
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import MOST_KWH, Item, Megawatts, Technology

# A slip of unit is a factor of 1,000. This leaves room for the seasons.
JUMP = 300
# A trader's or a pool's energy cannot always be traced to one plant.
_FROM_ONE_PLANT = (Item.OWN_GENERATION, Item.FROM_GENERATOR, Item.SOLD)


class Line(NamedTuple):
    """As it is stored and printed. A tuple, since a return may have 200,000."""

    month: str
    item: str
    technology: str | None
    counterparty: str
    energy_kwh: int
    reference: str
    commissioning_date: str | None = None
    capacity_mw: str | None = None

    def to_data(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if value or key not in self._field_defaults}

    def __str__(self) -> str:
        technology = Technology(self.technology).label if self.technology else ""
        parts = (month_name(self.month), Item(self.item).label, technology, self.counterparty, self.reference)
        return ", ".join(filter(None, parts))


@cache
def month_name(month: str) -> str:
    return f"{date.fromisoformat(f'{month}-01'):%B %Y}"


def plain_mw(capacity: Decimal | None) -> str | None:
    return None if capacity is None else trimmed(capacity).replace(",", "")


def _month(value: Any) -> str:
    try:
        return f"{read_month(str(value)):%Y-%m}"
    except CellError as error:
        raise ValueError(str(error)) from None


Month = Annotated[str, BeforeValidator(_month)]
Kwh = Annotated[int, Field(ge=0, le=MOST_KWH), IsWhole]


class LineDetails(Schema):
    month: Month
    item: Item
    technology: Technology | None = None
    counterparty: OptionalLine = ""
    energy_kwh: Kwh
    reference: OptionalLine = ""
    commissioning_date: Day | None = None
    capacity_mw: Megawatts | None = None

    def to_line(self) -> Line:
        line = Line(**self.model_dump(mode="json"))._replace(capacity_mw=plain_mw(self.capacity_mw))
        return without_plant(line) if self.item == Item.CONSUMPTION else line


def without_plant(line: Line) -> Line:
    return line._replace(technology=None, commissioning_date=None, capacity_mw=None)


@dataclass(frozen=True)
class Expected:
    """What is known before the lines are read. `usual_kwh` is a month's, by item and technology, in earlier returns."""

    months: Sequence[str] = ()
    regime: Regime | None = None
    usual_kwh: Mapping[tuple[str, str | None], int] = field(default_factory=dict)

    def faults(self, line: Line) -> Iterator[Problem]:
        if self.months and line.month not in self.months:
            span = f"{month_name(self.months[0])} to {month_name(self.months[-1])}"
            yield Problem("month", f"{month_name(line.month)} is outside this return, which covers {span}.")
        if line.item == Item.CONSUMPTION or not line.energy_kwh:  # a Nil line needs no plant
            return
        if line.technology is None:
            yield Problem("technology", "Give the technology, like Solar PV or Small hydro.")
        elif self.regime and line.item in _FROM_ONE_PLANT:
            if not line.commissioning_date and self.regime.needs_commissioning_date(line.technology):
                yield Problem("commissioning_date", "Give the plant's commissioning date. It decides the category.")
            if not line.capacity_mw and self.regime.needs_capacity(line.technology):
                yield Problem("capacity_mw", "Give the plant's capacity in MW. It decides the category.")

    def doubts(self, lines: Sequence[Line]) -> Iterator[tuple[int | None, Problem]]:
        """What may be right but deserves a second look, with the index of its line."""
        seen: set[Line] = set()
        monthly: Counter[tuple[str, str, str | None]] = Counter()
        first: dict[tuple[str, str, str | None], int] = {}
        for index, line in enumerate(lines):
            if line in seen:
                yield index, Problem("energy_kwh", "This line repeats an earlier one, and both are counted.")
            seen.add(line)
            monthly[line[:3]] += line.energy_kwh
            first.setdefault(line[:3], index)
        # With no earlier return to go by, the other months of this one stand in.
        alike: defaultdict[tuple[str, str | None], list[int]] = defaultdict(list)
        for key, kwh in monthly.items():
            if kwh:
                alike[key[1:]].append(kwh)
        usual = {**{kind: median_low(sums) for kind, sums in alike.items()}, **self.usual_kwh}
        for key, kwh in monthly.items():
            if (known := usual.get(key[1:])) and kwh and max(kwh, known) >= JUMP * min(kwh, known):
                sizes = f"{month_name(key[0])} comes to {grouped(kwh, 0)} kWh, against a usual {grouped(known, 0)}"
                yield first[key], Problem("energy_kwh", f"{sizes}. That is a thousandfold jump or so. Check the unit.")
        if self.regime:
            for technology in dict.fromkeys(key[2] for key in monthly if key[2]):
                if not any(category.takes(technology) for category in self.regime.categories):
                    index = next(index for key, index in first.items() if key[2] == technology)
                    yield index, Problem("technology", f"{Technology(technology).label} is not counted in this year.")
        if absent := [month_name(each) for each in self.months if (each, Item.CONSUMPTION, None) not in monthly]:
            yield None, Problem("", f"There is no consumption for {', '.join(absent)}.")


Total = tuple[str, str | None, str | None, str | None, int]


def totals_of(lines: Iterable[Line]) -> list[Total]:
    """Item, technology, commissioning date, capacity and kWh: all that any regime needs to assess the lines."""
    sums: Counter[tuple[str, str | None, str | None, str | None]] = Counter()
    for line in lines:
        sums[line.item, line.technology, line.commissioning_date, line.capacity_mw] += line.energy_kwh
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
