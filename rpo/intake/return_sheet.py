"""Turning one sheet of a filer's workbook into lines, and accounting for its other figures."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from core.errors import InputError, Problem
from core.sheets.reading import Column, Row
from core.sheets.reading.cells import MAX_COLUMNS, MAX_ROWS, Fault, too_many_rows
from core.sheets.reading.commas import check_commas
from core.sheets.reading.headings import Header
from core.sheets.reading.numbers import is_figure
from core.sheets.reading.read import laid_out, read_values
from core.sheets.reading.suspicions import warn_of_titles
from core.sheets.reading.totals import MOST_CHECKED, agree
from core.sheets.reading.unused import Unused, Why, unused_in
from rpo.engine.vocabulary import Item
from rpo.intake.answers import UNANSWERED, UNIT_NAMES, UNIT_SIZES, Asking, Question
from rpo.intake.column_choices import ColumnChoices
from rpo.intake.dating import Dating
from rpo.intake.energy import NO_UNIT, UNIT, EnergyReader
from rpo.intake.line_maker import Figure, LineMaker
from rpo.intake.lines import OF_CONSUMPTION, Expected, Line
from rpo.intake.meanings import Meaning
from rpo.intake.return_columns import FIGURES, ITEM, MONTH, TECHNOLOGY, is_deemed
from rpo.intake.return_headings import Across, ReturnHeadings, is_ours
from rpo.intake.row_choices import RowChoices
from rpo.intake.sections import Section
from rpo.intake.spans import Span
from rpo.intake.totals import wrong_row_totals, wrong_totals
from rpo.intake.wording import Said, said_by

OTHER_MONTHS = Why("they are for months outside this return", is_settled=True)
_MOST_FIGURES = 3 * MAX_ROWS
_QUALIFYING = re.compile(
    r"\b(?:appc|pooled cost|rec mechanism|sold as|cumulative|progressive|not (?:to be )?(?:count|claim|eligible))", re.I
)


class Entry(NamedTuple):
    """A line, with the cell that it came from and the months that it covers."""

    line: Line
    row: Row
    column: Column
    span: Span


class ReturnSheet:
    """Raises InputError if the sheet has no table. Other faults wait in `table`, and questions in `asking`."""

    def __init__(
        self, header: Header, finder: ReturnHeadings, expected: Expected, asking: Asking, is_one_of_many: bool
    ) -> None:
        if header.sheet.excess:
            raise InputError([header.sheet.excess])
        self.sheet, self.asking, self.entries = header.sheet, asking, list[Entry]()
        self._name = header.sheet.name if is_one_of_many else ""
        titles = self._titles(header, finder)
        root = self._root(header, finder, titles)
        self.columns = ColumnChoices(header, finder, asking, self._name, root.name)
        self.header, self.is_ours = self.columns.header, is_ours(self.columns.header)
        has_energy = any(column.kind.reads_units for column in self.header.headings)
        self.table = table = laid_out(self.header, finder, is_one_of_many, may_be_empty=not has_energy)
        self._sort_columns(finder)
        check_commas(table, self.header)
        self._dating = Dating(table, finder, [text for text, _ in titles], self._name)
        self.is_named = len(self._dating.whole) == 1 or bool(root.said)  # as the sheets of a set are
        self.rows = RowChoices(table, finder, asking, root)
        self.maker = LineMaker(self.rows, expected, asking)
        self._energy = {column: EnergyReader(table, column) for column in (*self.figures, *self.total_columns)}
        self._read()
        warn_of_titles(table, _QUALIFYING, lambda text: not said_by(text).sure.item)

    @property
    def is_sound(self) -> bool:
        return not (self.table.problems() or any(each.is_open for each in self.asking.questions.values()))

    @property
    def left_out(self) -> dict[int, Why]:
        return {number: why for (number, _), why in self.maker.left_out.items()} | self.rows.reasons

    def unit_name(self, column: Column) -> str:
        """The unit of a whole column, if its rows do not give their own."""
        reader = self._energy.get(column) if UNIT not in self.table.headings else None
        return UNIT_NAMES.get(reader.heading_unit or reader.title_unit or 0, "") if reader else ""

    def _titles(self, header: Header, finder: ReturnHeadings) -> list[tuple[str, bool]]:
        """Each with whether it has a figure, and so may be the end of another table."""
        return [
            (" ".join(map(finder.calendar.words, cells.values())), any(map(is_figure, cells.values())))
            for number, cells in header.above
            if number not in header.sheet.hidden_rows
        ]

    def _root(self, header: Header, finder: ReturnHeadings, titles: Sequence[tuple[str, bool]]) -> Section:
        """What the sheet's name and its titles say of every row. The nearest title has the last word."""

        def section(text: str, outer: Section) -> Section:
            span, rest = finder.calendar.find(text, in_title=True)
            said = said_by(rest if span else text, finder.parts).sure._replace(unit=None, is_total=False)
            if is_ours(header):
                said = Said(technology=None if TECHNOLOGY in header.headings else said.technology)
            return (
                Section(" ".join((outer.words, rest if span else text)).strip(), said.over(outer.own))
                if said
                else outer
            )

        # Sheets may be named for plants, and each one's rows are then its own.
        named = section(self.sheet.name, Section())
        root = named = named if named.own or is_ours(header) else Section(finder.calendar.find(self._name)[1])
        for text, has_figure in titles:
            root = named if has_figure else section(text, root)
        return root

    def _sort_columns(self, finder: ReturnHeadings) -> None:
        every: list[Any] = [each for each in self.table.headings if each.kind.reads_units]
        across = [each for each in every if each is not FIGURES]
        self.total_columns: list[Across] = [each for each in across if each.is_total_among(across, FIGURES in every)]
        self._parts: list[Across] = [each for each in across if each not in self.total_columns]
        self.figures = [each for each in every if each is FIGURES or (each in self._parts and finder.wants(each.span))]
        for column in self._parts:
            if column not in self.figures:
                self.columns.reasons[self.table.headings[column].position] = OTHER_MONTHS
        if len(self.table.rows) * len(every) > _MOST_FIGURES:
            raise too_many_rows()

    def _read(self) -> None:
        table, rows = self.table, self.rows
        table.totals += [row for row, _ in rows.unsure_totals]
        self._read_values()
        self._ask_for_the_unit()
        totals = []
        for row, meaning in zip(table.rows, rows.meanings, strict=True):
            if meaning.said.is_total:
                totals.append((row, meaning))
            else:
                self.entries += self._entries(row, meaning)
            if len(self.entries) > MAX_ROWS:
                raise too_many_rows()
        if totals:
            self._take_totals_with_no_details(totals)
        table.totals.sort(key=lambda row: row.number)
        rows.reasons |= {row.number: Why("there are too many totals to check") for row in table.totals[MOST_CHECKED:]}
        del table.totals[MOST_CHECKED:]
        if rows.unsure_totals:
            self._ask_about_unsure_totals()

    def _read_values(self) -> None:
        """A fault in a total, or in another quarter's figures, stops nothing."""
        table = self.table
        spare = [*self.total_columns, *(each for each in self._parts if each not in self.figures)]
        read_values(replace(table, headings={each: head for each, head in table.headings.items() if each not in spare}))
        if spare:
            with suppress(InputError):
                read_values(replace(table, headings={each: table.headings[each] for each in spare}, _problems=[]))

    def _ask_for_the_unit(self) -> None:
        bare = [column for column in self.figures if not self.unit_name(column) and UNIT not in self.table.headings]
        lacking = (
            self.table.address(row, column)
            for column in bare
            for row, meaning in zip(self.table.rows, self.rows.meanings, strict=True)
            if (read := row[column]) and read[0] and not (read[1] or meaning.said.unit or meaning.section_unit)
        )
        waiting = (
            Row(number, {}, {}, self._name).place for number, why in self.rows.reasons.items() if why is UNANSWERED
        )
        # With no row to read yet, it is asked beside the rows' own questions.
        if (place := next(lacking if self.table.rows or not bare else waiting, None)) is None:
            return
        name = self.sheet.name
        self.asking.doubts.add(NO_UNIT)
        if answer := self.asking.ask(Question("unit", name, "The unit of the figures", name, place, NO_UNIT)):
            for reader in self._energy.values():
                reader.title_unit = UNIT_SIZES[answer.means]

    def _entries(self, row: Row, meaning: Meaning) -> Iterator[Entry]:
        for column in self.figures:
            cell, said = self.table.cell(row, column), meaning.said
            if column is not FIGURES:
                said = said.over(column.said) if meaning.answer else meaning.own.sure.over(column.said).over(said)
                is_nil = (read := row[column]) and not read[0] and not is_deemed(cell)
                if cell is None or (is_nil and said.item != Item.CONSUMPTION):
                    continue
                if meaning.own.sure.contradicts(column.said):
                    self.table.report(row, column, "This figure's row and column do not agree on what it is.")
                    continue
            elif cell is None:
                self.table.report(row, column, "This cell is blank. Fill in the Energy column.")
            if (span := self._dating.span(row, column, meaning)) is None:
                self.maker.left_out[row.number, column] = OTHER_MONTHS
                continue
            kwh = self._energy[column].kwh(row, meaning.said.unit, meaning.section_unit)
            if line := self.maker.line(Figure(row, column, meaning, said, span, kwh)):
                yield Entry(line, row, column, span)

    def _take_totals_with_no_details(self, totals: Sequence[tuple[Row, Meaning]]) -> None:
        """“Total consumption” is the consumption, unless other rows give it in parts. A month's own comes first."""
        given = _kwh_by_kind(self.entries)
        is_waiting = UNANSWERED in self.left_out.values()
        months = [self._month_of(row, meaning) for row, meaning in totals]
        for is_dated in (True, False):
            added: list[Entry] = []
            for (row, meaning), month in zip(totals, months, strict=True):
                if is_dated != bool(month):
                    continue
                item, technology = meaning.own.item, meaning.own.technology
                parts_kwh = given[item or meaning.said.item, technology, month] or (
                    not item and given[None, technology, month]
                )
                if parts_kwh and self.is_ours and month and not self._agrees(row, parts_kwh):
                    self.table.warn(row, ITEM, "This is called a total, but is not the sum of the others. It is added.")
                    parts_kwh = 0
                if parts_kwh or (self.is_ours and not month) or (is_waiting and item not in OF_CONSUMPTION):
                    self.table.totals.append(row)
                else:
                    added += self._entries(row, meaning)
            given += _kwh_by_kind(added)
            self.entries += added
        self.entries.sort(key=lambda entry: entry.row.number)

    def _month_of(self, row: Row, meaning: Meaning) -> str:
        cell = self.table.cell(row, MONTH)
        span = meaning.span or meaning.section.span if cell is None else self._dating.in_cell(cell)
        return span[0] if not isinstance(span, Fault) and len(span) == 1 else ""

    def _agrees(self, row: Row, kwh: int) -> bool:
        read, unit = row[FIGURES], self._energy[FIGURES].unit(row)
        return bool(read and unit and agree(read[0], Decimal(kwh) / unit))

    def _ask_about_unsure_totals(self) -> None:
        """“Total energy input” may be a total of other rows, or the filer's name for consumption."""
        wrong, asked = {each.field for each in self._wrong_totals()}, set[int]()
        for row, meaning in self.rows.unsure_totals:
            if any(self.table.address(row, column) in wrong for column in self.figures):
                self.rows.answered(row, meaning)
                asked.add(row.number)
        self.table.totals = [row for row in self.table.totals if row.number not in asked]

    def _wrong_totals(self) -> Iterator[Problem]:
        if not self.table.totals:
            return
        by_column: defaultdict[Column, list[Entry]] = defaultdict(list)
        for entry in self.entries:
            if entry.row[entry.column] is not None:
                by_column[entry.column].append(entry)
        for column in self.figures:
            own = replace(self.table, rows=[each.row for each in by_column[column]], warnings=[])
            energy = EnergyReader(own, column)
            energy.title_unit = self._energy[column].title_unit
            yield from wrong_totals(energy, [each.line for each in by_column[column]], not self.is_ours)

    def warnings(self) -> Iterator[Problem]:
        yield from self._wrong_totals()
        yield from wrong_row_totals(self.table, self.total_columns, self._parts, self._unit_of)
        yield from self.table.warnings
        yield from self.columns.warnings
        is_dated = self._dating.is_titled or MONTH in self.table.headings or any(each.span for each in self._parts)
        if not is_dated and self.entries and self.entries[0].line.whole_period:
            yield Problem(self._name, "The sheet names no month, so each figure is taken as for the whole period.")

    def _unit_of(self, row: Row, column: Column) -> int | None:
        return self._energy[column].unit(row) if column in self._energy else None

    def unused(self) -> list[Unused]:
        table, reasons, serial = self.table, self.rows.reasons, self.header.serial
        places = {column: heading.position for column, heading in table.headings.items()}
        read = {serial, *places.values()}.difference(self.columns.reasons)
        taken = [
            ({row.number for row in (*table.rows, *table.totals)}.union(self.rows.outlines).difference(reasons), read),
            (table.labels, range(MAX_COLUMNS + 1)),
            ({number for number, _ in self.header.rows}, [serial, *places.values()]),
            ({*self.rows.sections, *(row.number for row in table.asides)}, [serial]),
        ]
        cells = {(number, places[column]): why for (number, column), why in self.maker.left_out.items()}
        return unused_in(self.sheet, taken, reasons, self.columns.reasons, except_for=cells, serial=serial)


def _kwh_by_kind(entries: Iterable[Entry]) -> Counter[tuple[str | None, str | None, str]]:
    """By item, technology and month, and with any of them left blank. A nil line counts for a little."""
    sums: Counter[tuple[str | None, str | None, str]] = Counter()
    for line, _, _, span in entries:
        for kind in {(line.item, None), (line.item, line.technology), (None, line.technology)}:
            for month in (*span, ""):
                sums[*kind, month] += line.energy_kwh or 1
    return sums
