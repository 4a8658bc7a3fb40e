"""Settling which column of a filer's sheet is which, from its heading, its cells or the filer's answer."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import count

from core.errors import Problem
from core.sheets.reading.body import mentions_total
from core.sheets.reading.cells import Cell, CellError, Percent, address, as_text, quoted
from core.sheets.reading.columns import Column, Heading
from core.sheets.reading.headings import Header
from core.sheets.reading.numbers import figure_in, is_figure
from core.sheets.reading.unused import Why, on_sheet
from core.text import folded
from rpo.intake.answers import NOT_USED, READ, UNANSWERED, UNIT_NAMES, UNUSED, About, Answer, Asking, Question
from rpo.intake.energy import UNIT, units_in
from rpo.intake.names import UNITS, is_blank
from rpo.intake.return_columns import COLUMNS, COUNTERPARTY, FIGURES, ITEM, MONTH, TECHNOLOGY
from rpo.intake.return_headings import LABELS, Across, ReturnHeadings
from rpo.intake.wording import Said, heads_another_measure, is_cancelling, is_not_energy, said_by

SAMPLED_ROWS = 300
_REMARKS = {"remark", "remarks", "note", "notes", "comment", "comments", "टिप्पणी", "মন্তব্য"}


class ColumnChoices:
    """`header` is what was settled. `reasons` says why each other column is not read."""

    def __init__(self, header: Header, finder: ReturnHeadings, asking: Asking, sheet_name: str, section: str) -> None:
        self.reasons: dict[int, Why] = {}
        self.warnings: list[Problem] = []
        self._finder, self._asking, self._sheet, self._name = finder, asking, header.sheet, sheet_name
        self._section = section
        self._row = header.rows[-1][0] if header.rows else 0
        self._serial = header.serial
        self._taken, self._others = dict(header.headings), dict(header.others)
        self._cells: dict[int, list[Cell]] = {}
        for _, cells in header.below(SAMPLED_ROWS):
            for position, cell in cells.items():
                if not (isinstance(cell, str) and is_blank(cell)):
                    self._cells.setdefault(position, []).append(cell)
        for position in self._cells.keys() - {
            self._serial,
            *self._others,
            *(each.position for each in self._taken.values()),
        }:
            self._others[position] = Heading("", "", position, address(self._row or header.sheet.rows[0][0], position))
        self._doubts = self._release_twins(header)
        if UNIT in self._taken and self._has_figures(self._taken[UNIT].position):  # “Units” may head the energy itself
            self._release(UNIT)
        if MONTH in self._taken and any(each.span for each in self._across):  # it heads the months beside it
            self._release(MONTH)
        self._release_hidden()
        self._choose_between_energy_and_across()
        self._settle_across()
        for is_of_figures in (False, True):
            for position, heading in sorted(self._others.items()):
                if (
                    position in self._cells
                    and position not in self.reasons
                    and self._has_figures(position) == is_of_figures
                ):
                    self._settle(heading, is_of_figures)
        headings = dict(sorted(self._taken.items(), key=lambda each: each[1].position))
        self.header = replace(header, headings=headings, others=self._others, serial=self._serial, problems=[])

    @property
    def _across(self) -> list[Across]:
        return [column for column in self._taken if isinstance(column, Across)]

    def _release(self, column: Column) -> Heading:
        heading = self._taken.pop(column)
        self._others[heading.position] = heading
        return heading

    def _take(self, column: Column, heading: Heading) -> None:
        self._taken[column] = heading
        self._others.pop(heading.position, None)

    def _release_twins(self, header: Header) -> dict[int, str]:
        """Two headings for one column. Each is asked about."""
        doubts = {}
        for problem in header.problems:
            for twin in (each for each in header.others.values() if each.address == problem.field):
                column = next(each for each in self._taken if f"the {each.name} column" in problem.message)
                doubts[twin.position] = doubts[self._release(column).position] = problem.message
        return doubts

    def _release_hidden(self) -> None:
        hidden = self._sheet.hidden_columns
        in_sight = [place for place in self._others if place not in hidden and self._may_be_energy(place)]
        for column, heading in list(self._taken.items()):
            if heading.position not in hidden or heading.position not in self._cells:
                continue
            if isinstance(column, Across) and (column.said.is_total or not self._finder.wants(column.span)):
                continue
            message = f"The column {quoted(heading.text)} is hidden. Unhide it or delete it, or say whether to read it."
            question = self._question("hidden", f"Column {heading.address.rstrip('0123456789')}", heading, message)
            is_plain = not (column is FIGURES and in_sight)
            answer = self._asking.ask(question, Answer(about="hidden", means=READ) if is_plain else None)
            if answer is None or answer.means == UNUSED:
                self.reasons[self._release(column).position] = NOT_USED if answer else UNANSWERED
        for position in hidden.intersection(self._others):
            self.reasons.setdefault(position, Why("the column is hidden", not self._may_be_energy(position)))

    def _choose_between_energy_and_across(self) -> None:
        heading, across = self._taken.get(FIGURES), [each for each in self._across if not each.said.is_total]
        if heading is None:
            return
        if across and (
            mentions_total(heading.text) or (MONTH not in self._taken and any(each.span for each in across))
        ):
            self._taken[Across.of(heading.text, Said(is_total=True))] = self._taken.pop(FIGURES)
        elif ITEM in self._taken or not across:
            for column in self._across:
                self._release(column)

    def _settle_across(self) -> None:
        seen = Counter[object]()
        twins = Counter(each.meaning for each in self._across)
        for column in self._across:
            heading, said = self._taken[column], column.said
            seen[column.meaning] += 1
            if not column.span and heading.position in self._cells and not self._has_figures(heading.position):
                self._release(column)
            elif said.unknown and heads_another_measure(said.unknown):
                self.reasons[self._release(column).position] = Why(f"{quoted(heading.text)} is not energy", True)
            elif not self._finder.wants(column.span) or heading.position not in self._cells:
                self._taken[replace(column, said=said.sure)] = self._taken.pop(column)
            elif said.unknown or (twins[column.meaning] > 1 and not said.is_total):
                words = said.unknown or ("A month" if column.span else heading.text)
                if twins[column.meaning] > 1:
                    words += f" (column {seen[column.meaning]} of {twins[column.meaning]} with that heading)"
                message = f"It is not clear what the column {quoted(heading.text)} holds."
                self._follow(self._question("column", words, self._release(column), message), heading, column)

    def _settle(self, heading: Heading, is_of_figures: bool) -> None:
        position, text = heading.position, heading.text
        if position in self._doubts:
            twins = [place for place in sorted(self._doubts) if self._others.get(place, heading).text == text]
            words = text + (f" (column {sorted(self._doubts).index(position) + 1})" if len(twins) > 1 else "")
            self._follow(self._question("column", words, heading, self._doubts[position]), heading)
        elif not self._serial and self._numbers_the_rows(position) and position == min(self._cells):
            self._serial = self._others.pop(position).position
        elif not is_of_figures:
            self._settle_words(heading)
        elif not self._may_be_energy(position):
            self.reasons[position] = Why(f"the column {quoted(text)} is not energy", True)
        elif not self._has_energy and not said_by(text).unknown and sum(map(self._may_be_energy, self._others)) == 1:
            self._take(FIGURES, replace(heading, unit=_unit_in(text)))
        else:
            by_source = not any(column in self._taken for column in LABELS)
            message = f"It is not clear what the column {quoted(text or heading.address)} holds."
            if not self._has_energy:
                message = f"There is no Energy column. Head one “Energy”, or say what {quoted(text or 'this one')} is."
            question = self._question("column", text or f"Column {position}", heading, message)
            question.needed = by_source or not self._has_energy
            self._follow(question, heading)

    def _settle_words(self, heading: Heading) -> None:
        position = heading.position
        by_content: list[tuple[Column, Callable[[Cell], object], float]] = [
            (MONTH, self._is_month, 0.5 if not any(each.span for each in self._across) else 2),
            (UNIT, lambda cell: UNITS.find(as_text(cell)), 0.5),
            (ITEM, lambda cell: said_by(as_text(cell), self._finder.parts).sure.item, 0.01),
            (TECHNOLOGY, lambda cell: said_by(as_text(cell)).sure.technology, 0.5),
            (ITEM, bool, 2 if any(column in self._taken for column in (*LABELS, MONTH)) else 0),
        ]
        cells = self._cells[position]
        for column, fits, share in by_content:
            if column not in self._taken and sum(bool(fits(cell)) for cell in cells) >= share * len(cells):
                return self._take(column, heading)
        place, unread = on_sheet(self._name, heading.address), f"The column {quoted(heading.text)} is not read"
        is_remarks = not heading.text or folded(heading.text) in _REMARKS
        question = self._question("column", heading.text, heading, f"{unread}.")
        question.needed = question.of_figures = False
        if not is_remarks and self._follow(question, heading):
            return None
        if is_cancelling(heading.text):
            self.warnings.append(Problem(place, f"{unread}, so every row counts, whatever it says there."))
        elif telling := next((cell for cell in cells if is_cancelling(as_text(cell))), None):
            self.warnings.append(
                Problem(place, f"{unread}, so a row that says {quoted(telling)} counts like any other.")
            )
        elif not is_remarks and COUNTERPARTY not in self._taken:
            self.warnings.append(Problem(place, f"{unread}. If it names the seller, head it Counterparty."))
        return None

    def _follow(self, question: Question, heading: Heading, was: Across | None = None) -> Answer | None:
        answer, span = self._asking.ask(question), was.span if was else ()
        heading = replace(heading, unit=heading.unit if was else _unit_in(heading.text) or heading.unit)
        column = COLUMNS.get(answer.means) if answer else None
        if answer is None:
            unread = Why(f"the column {quoted(heading.text or heading.address)} was not read")
            self.reasons[heading.position] = UNANSWERED if question.needed else unread
        elif answer.means == UNUSED:
            self.reasons[heading.position] = NOT_USED
        elif column is None or (column is FIGURES and (span or FIGURES in self._taken)):
            self._take(Across.of(question.wording, answer.said, span, answer), heading)
        elif column in self._taken:
            message = f"{quoted(self._taken[column].text)} is the {column.name} column already."
            self._asking.reopen(replace(question, message=message))
        else:
            self._take(column, heading)
        return answer

    def _question(self, about: About, wording: str, heading: Heading, message: str) -> Question:
        place, section = on_sheet(self._name, heading.address), self._sheet.name if about == "hidden" else self._section
        return Question(about, section, wording, self._sheet.name, place, message, 0, heading.position)

    @property
    def _has_energy(self) -> bool:
        return FIGURES in self._taken or any(not each.said.is_total for each in self._across)

    def _has_figures(self, position: int) -> bool:
        cells = self._cells.get(position, [])
        return 2 * sum(map(is_figure, cells)) >= len(cells) > 0

    def _may_be_energy(self, position: int) -> bool:
        text = self._others[position].text
        if not self._has_figures(position) or all(isinstance(cell, Percent) for cell in self._cells[position]):
            return False
        return not (heads_another_measure(text) or is_not_energy(text) or self._numbers_the_rows(position))

    def _numbers_the_rows(self, position: int) -> bool:
        """1, 2, 3, or the letters and numbers of an outline."""
        cells = self._cells[position]
        if len(cells) > 1 and all(figure_in(cell) == number for cell, number in zip(cells, count(1))):
            return True
        is_short = all(len(as_text(cell).strip("().")) <= 4 and not said_by(as_text(cell)).sure for cell in cells)
        return position == min(self._cells) and len(self._cells) > 2 and is_short and not self._others[position].text

    def _is_month(self, cell: Cell) -> bool:
        try:
            return bool(self._finder.calendar.of_cell(cell))
        except CellError:
            return False


def _unit_in(heading: str) -> str:
    """A multiple that is no unit is kept, so that the column is refused rather than read a lakh times too small."""
    units = units_in(heading)
    return "" if not units else UNIT_NAMES[unit] if len(units) == 1 and (unit := units.pop()) else heading
