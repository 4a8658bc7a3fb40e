"""Making a line of one figure, and asking for whatever the sheet leaves out of it."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from core.errors import Problem
from core.sheets.reading import Column, Row
from core.sheets.reading.cells import as_text
from core.sheets.reading.unused import Why
from rpo.engine.vocabulary import Item
from rpo.intake.answers import NOT_USED, UNANSWERED, Answer, Asking, Question
from rpo.intake.lines import OF_CONSUMPTION, Expected, Line, plain_mw
from rpo.intake.meanings import Meaning
from rpo.intake.return_columns import (
    COLUMNS,
    COMMISSIONED,
    COUNTERPARTY,
    ITEM,
    MANY_PLANTS,
    PLANT_CAPACITY,
    REFERENCE,
    TECHNOLOGY,
    capacity_unit,
    is_deemed,
)
from rpo.intake.return_headings import Across, is_ours
from rpo.intake.row_choices import RowChoices
from rpo.intake.spans import Calendar, Span, span_name
from rpo.intake.wording import Said

Plant = tuple[str | None, str | None, bool]  # commissioned, MW, and whether it is many small plants

_NO_PLANT: Plant = (None, None, False)
_OF_PLANT = ("commissioning_date", "capacity_mw")
_ASKED = ("item", "technology", "part", *_OF_PLANT)
_NO_ITEM = Problem("item", "Say what this is, such as Consumption or Purchase from generator.")


class Figure(NamedTuple):
    """`said` joins what its row and its column say. `kwh` is None, or `span` empty, after a fault that is reported."""

    row: Row
    column: Column
    meaning: Meaning
    said: Said
    span: Span
    kwh: int | None


class LineMaker:
    def __init__(self, rows: RowChoices, expected: Expected, asking: Asking) -> None:
        self.left_out: dict[tuple[int, Column], Why] = {}
        self._rows, self._table, self._expected, self._asking = rows, rows.table, expected, asking
        self._is_ours = is_ours(rows.table.headers[0])
        self._mw_in_unit = capacity_unit(rows.table, PLANT_CAPACITY)

    def line(self, figure: Figure) -> Line | None:
        row, column = figure.row, figure.column
        line = self._built(figure, figure.meaning.answer or (column.answer if isinstance(column, Across) else None))
        faults = self._faults(line)
        if faults and (gap := self._gap(row, faults)):
            answer = self._asking.ask(question := self._question(figure, gap))
            if answer and answer.said.item:
                line = self._built(figure._replace(said=answer.said.over(figure.said)), answer)
                if gap := self._gap(row, faults := self._faults(line)):
                    self._asking.reopen(question := self._question(figure, gap))
                    answer = None
            if gap:
                self.left_out[row.number, column] = NOT_USED if answer else UNANSWERED
                if answer:
                    return None
                self._asking.doubts.add(question.message)
                self._table.report_doubt(row, self._blamed(column, gap), question.message)
                faults, line = [each for each in faults if not self._gap(row, [each])], line._replace(item="")
        for fault in faults:
            self.report(row, column, fault)
        return line if line.item and figure.span else None

    def report(self, row: Row, column: Column, fault: Problem) -> None:
        table, blamed = self._table, column if fault.field == "energy_kwh" else COLUMNS.get(fault.field, ITEM)
        if blamed not in table.headings:
            table.report(row, blamed if self._is_ours else column, fault.message)
        elif table.cell(row, blamed) is None or blamed in row.values:  # else its own fault is reported already
            table.report(row, blamed, fault.message)

    def _built(self, figure: Figure, answer: Answer | None) -> Line:
        row, column, meaning, said, span, kwh = figure
        values, item, months = row.values, said.item or "", self._expected.months
        party, reference = values.get(COUNTERPARTY) or meaning.name, values.get(REFERENCE) or ""
        if self._rows.label is COUNTERPARTY:
            party = meaning.name
        if not party and isinstance(column, Across) and column.answer and not column.span:
            party = "" if item in OF_CONSUMPTION else column.name
        if 1 < len(span) < len(months):
            reference = reference or span_name(span)
        month = span[0] if span and not (months and len(span) > 1) else months[0] if months else "2000-04"
        kwh = 1 if kwh is None else kwh  # its fault is reported, and must not pass for Nil and hide the row's others
        if item in (Item.CONSUMPTION, Item.PART):
            if said.technology and item == Item.CONSUMPTION and kwh:
                advice = "If it is a part of another line, write “Of which” before it."
                self._table.warn(row, column, f"This names a source, and adds to consumption. {advice}")
            technology, part, plant = None, said.part, _NO_PLANT
        else:
            technology, part, plant = said.technology, None, self._plant(row, answer)
        line = Line(
            month,
            item,
            technology,
            party[:200],
            kwh,
            reference,
            plant[0],
            plant[1],
            part,
            plant[2],
            False,
            len(span) > 1,
        )
        if not kwh and is_deemed(self._table.cell(row, column)):
            return self._expected.completed(line._replace(deemed=True))
        return line

    def _plant(self, row: Row, answer: Answer | None) -> Plant:
        values = row.values
        commissioned, capacity, many = values.get(COMMISSIONED), values.get(PLANT_CAPACITY), values.get(MANY_PLANTS)
        if capacity is not None and not Decimal("0.000001") <= (capacity := capacity * self._mw_in_unit) <= 100_000:
            self._table.report(row, PLANT_CAPACITY, "Give a capacity above 0 and at most 1,00,000 MW.")
        if answer:
            commissioned, capacity = commissioned or answer.commissioning_date, capacity or answer.capacity_mw
            many = many or answer.many_plants
        return commissioned and commissioned.isoformat(), plain_mw(capacity), bool(many)

    def _faults(self, line: Line) -> list[Problem]:
        return list(self._expected.faults(line)) if line.item else [_NO_ITEM]

    def _gap(self, row: Row, faults: list[Problem]) -> Problem | None:
        """A fault that is for want of something. A faulty cell is to be corrected, and is not asked about."""
        for fault in faults:
            column = COLUMNS.get(fault.field, ITEM)
            is_blank = self._table.cell(row, column) is None or (column in row.values and row[column] is None)
            if fault.field in _OF_PLANT and column in self._table.headings:
                continue
            if fault.field in _ASKED and (is_blank or column in (ITEM, TECHNOLOGY)):
                return fault
        return None

    def _blamed(self, column: Column, gap: Problem) -> Column:
        lacking = COLUMNS.get(gap.field, ITEM)
        return lacking if self._is_ours or lacking in self._table.headings else self._rows.label or column

    def _question(self, figure: Figure, gap: Problem) -> Question:
        column, blamed, message = figure.column, self._blamed(figure.column, gap), gap.message
        if blamed not in self._table.headings:
            message += f" Add a {blamed.name} column."
        elif gap is _NO_ITEM and self._is_ours:
            message = "This cell is blank. Fill in the Item column."
        question = self._rows.question(
            figure.row, figure.meaning._replace(doubt=message, column=blamed), with_party=True
        )
        if (named := as_text(self._table.cell(figure.row, TECHNOLOGY) or "")) not in question.wording:
            question.wording += f" · {named}"[:200]  # or the answer for wind would hold for the sun
        heading = self._table.headings[column]
        words = column.name if isinstance(column, Across) and column.answer else Calendar().find(heading.text)[1]
        if self._rows.label is None:
            question = replace(question, about="column", wording=words or "Energy", row=0, column=heading.position)
            question.place = heading.address
        elif isinstance(column, Across) and (column.said.item or column.said.technology):
            question.wording += f" · {words}"
        question.guess, question.about_plant = figure.said, gap.field in _OF_PLANT
        return question
