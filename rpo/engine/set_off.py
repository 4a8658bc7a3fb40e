"""Setting generation off against consumption within each 15-minute block. Nothing is banked."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from core.errors import InputError

BLOCKS_A_DAY = 96
ZERO = Decimal(0)


def day_of(block: int) -> date:
    """Blocks are counted from the start of the calendar, so that the next one is always one more."""
    return date.fromordinal(block // BLOCKS_A_DAY)


def time_of(block: int) -> str:
    hours, quarters = divmod(block % BLOCKS_A_DAY, 4)
    return f"{hours:02d}:{15 * quarters:02d}"


def name_of(block: int) -> str:
    day = day_of(block)
    return f"{day.day} {day:%b %Y}, block {block % BLOCKS_A_DAY + 1} ({time_of(block)})"


@dataclass
class Series:
    """A block that is repeated with one reading counts once. With different readings, it is not counted."""

    kwh: dict[int, Decimal] = field(default_factory=dict)
    cells: dict[int, str] = field(default_factory=dict)
    repeats: dict[int, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add(self, block: int, kwh: Decimal, cell: str) -> None:
        if block not in self.cells:
            self.cells[block], self.kwh[block] = cell, kwh
            return
        self.repeats.setdefault(block, [self.cells[block]]).append(cell)
        if self.kwh.get(block) != kwh:
            self.kwh.pop(block, None)


class Settled(NamedTuple):
    """Over one block, or summed."""

    label: int | str
    generation_kwh: Decimal
    consumption_kwh: Decimal
    set_off_kwh: Decimal

    @property
    def lapsed_kwh(self) -> Decimal:
        return self.generation_kwh - self.set_off_kwh

    @property
    def drawn_kwh(self) -> Decimal:
        return self.consumption_kwh - self.set_off_kwh


class Fault(NamedTuple):
    series: str
    kind: str
    first: int
    last: int
    detail: str = ""


@dataclass(frozen=True)
class Settlement:
    blocks: list[Settled]
    months: list[Settled]
    total: Settled
    faults: list[Fault]
    notes: list[str]


def _summed(label: str, parts: Iterable[Settled]) -> Settled:
    _, *columns = zip(*parts, strict=True)
    return Settled(label, *(sum(column, ZERO) for column in columns))


def settle(generation: Series, consumption: Series) -> Settlement:
    """In a block that either meter lacks, nothing is set off."""
    if generation.cells.keys().isdisjoint(consumption.cells):
        raise InputError.at("", "The two files have no block in common. Check that they cover the same dates.")
    blocks = []
    for block in sorted(generation.cells.keys() | consumption.cells.keys()):
        made, used = generation.kwh.get(block, ZERO), consumption.kwh.get(block, ZERO)
        blocks.append(Settled(block, made, used, min(made, used)))
    by_month = groupby(blocks, lambda each: day_of(int(each.label)).replace(day=1))
    months = [_summed(f"{month:%Y-%m}", own) for month, own in by_month]
    both = {"Generation": generation, "Consumption": consumption}
    notes = [f"{name}: {note}" for name, series in both.items() for note in series.notes]
    faults = list(_faults(both, int(blocks[0].label), int(blocks[-1].label)))
    return Settlement(blocks, months, _summed("Total", months), faults, notes)


def _faults(both: Mapping[str, Series], first: int, last: int) -> Iterator[Fault]:
    """Meter files cover whole days, so a block lost from either end is named too."""
    start, end = first - first % BLOCKS_A_DAY, last - last % BLOCKS_A_DAY + BLOCKS_A_DAY
    for name, series in both.items():
        for before, after in pairwise([start - 1, *sorted(series.cells), end]):
            if after > before + 1:
                yield Fault(name, "Missing", before + 1, after - 1, "Nothing is set off.")
        for block, cells in sorted(series.repeats.items()):
            outcome = "They agree, and count once." if block in series.kwh else "They differ, so neither is counted."
            yield Fault(name, "Repeated", block, block, f"In {', '.join(cells[:5])}. {outcome}")
