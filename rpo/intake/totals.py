"""Checking the Total rows of a return, which filers mean in many ways."""

from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate

from core.errors import Problem
from core.sheets.reading import Row, Table
from core.sheets.reading.totals import MOST_CHECKED, agree, is_unqualified
from core.units import trimmed
from rpo.engine.vocabulary import Item
from rpo.intake.energy import EnergyReader
from rpo.intake.lines import Line
from rpo.intake.names import UNITS
from rpo.intake.return_headings import Across
from rpo.intake.wording import SOLAR

Sums = Counter[tuple[str, str | None]]  # kWh by item and technology
UnitOf = Callable[[Row, Across], int | None]


def wrong_totals(energy: EnergyReader, lines: Sequence[Line], in_sections: bool = False) -> Iterator[Problem]:
    """A total is right if it fits any usual meaning: of its own block, of all above it, or of the whole table.

    `lines` go with the table's rows. `in_sections`, a bare “Total” may be of any one item.
    """
    table, column = energy.table, energy.column
    if not table.totals:
        return
    numbers = [row.number for row in table.rows]
    typed = [Decimal(0), *accumulate(row.values[column][0] for row in table.rows)]
    whole, above, start = _sums(lines), Sums(), 0
    for row in table.totals[:MOST_CHECKED]:
        end = bisect(numbers, row.number)
        block = _sums(lines[start:end])
        above += block
        if read := row[column]:
            figure, unit = read[0], energy.unit(row)
            of_a_part = in_sections or not is_unqualified(row)
            kwh = {each for sums in (block, above, whole) for each in _meanings(sums, of_a_part)}
            meanings = [Decimal(each) / size for each in kwh for size in ([unit] if unit else {*UNITS.known.values()})]
            # What a spreadsheet's SUM gives, even over figures in different units.
            meanings += [Decimal(0)] * in_sections
            meanings += [typed[-1], *([typed[end], typed[end] - typed[start]] if end > start else [])]
            if not any(agree(figure, meaning) for meaning in meanings):
                found = Decimal((above or whole).total()) / unit if unit else typed[end] or typed[-1]
                sizes = f"This total is {trimmed(figure)}, but the lines add up to {trimmed(found)}"
                yield Problem(table.address(row, column), f"{sizes}. Check that no line is missing.")
        elif table.cell(row, column) is not None:
            yield Problem(table.address(row, column), "This total holds no number to read, so it was not checked.")
        start = end


def _sums(lines: Sequence[Line]) -> Sums:
    sums = Sums()
    for line in lines:
        sums[line.item, line.technology] += line.energy_kwh
    return sums


def _meanings(sums: Sums, of_a_part: bool) -> set[int]:
    """Of everything, of consumption and of renewables; and for a label like “Total solar”, of each such part."""
    groups = Counter[object]()
    for (item, technology), kwh in sums.items():
        keys: list[object] = ["all", ("renewable", bool(technology)), *([] if technology else [item])]
        if of_a_part and technology:
            kinds = ("any", technology, technology in SOLAR)
            heads = ["any", item, *(["bought"] if item not in (Item.OWN_GENERATION, Item.SOLD) else [])]
            keys += [(kind, head) for kind in kinds for head in heads]
            for kind in kinds:
                groups[kind, "counted"] += 0 if item == Item.AT_POOLED_COST else -kwh if item == Item.SOLD else kwh
        for key in keys:
            groups[key] += kwh
    return {kwh for kwh in groups.values() if kwh}


def wrong_row_totals(
    table: Table, totals: Sequence[Across], parts: Sequence[Across], unit_of: UnitOf
) -> Iterator[Problem]:
    """A Total column may be of every column, of those since the last total, or of those that share its heading."""
    places = {column: table.headings[column].position for column in (*totals, *parts)}
    for total in totals:
        start = max((places[each] for each in totals if places[each] < places[total]), default=0)
        alike = [
            each
            for each in parts
            if not each.said.contradicts(total.said) and {*each.span} <= {*(total.span or each.span)}
        ]
        renewable = [each for each in alike if each.said.item != Item.CONSUMPTION]
        groups = [alike, [each for each in parts if start < places[each] < places[total]], renewable]
        for row in (*table.rows, *table.totals) if alike else ():
            if (read := row[total]) is None:
                continue
            size = unit_of(row, total) or 1
            sums = [
                sum(
                    (figure[0] * (unit_of(row, each) or size) / size for each in group if (figure := row[each])),
                    Decimal(0),
                )
                for group in groups
            ]
            if not any(agree(read[0], each) for each in sums):
                sizes = f"This total is {trimmed(read[0])}, but the row adds up to {trimmed(sums[0])}"
                yield Problem(table.address(row, total), f"{sizes}. Check that no figure is missing.")
