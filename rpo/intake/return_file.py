"""Reading a return from a filer's own spreadsheet."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, combinations, islice
from typing import Any

from core.errors import InputError, Problem, refuse
from core.sheets.reading.cells import MAX_ROWS, Sheet, quoted, too_many_rows
from core.sheets.reading.formats.files import read_sheets
from core.sheets.reading.headings import Header
from core.sheets.reading.table import MAX_PROBLEMS
from core.sheets.reading.unused import Unused, Why, unused_sheet
from rpo.intake.answers import NOT_USED, READ, UNANSWERED, Answer, Asking, Question
from rpo.intake.lines import Expected, Line
from rpo.intake.return_columns import CAPACITY, COLUMNS, DEEMED, LONGEST_TEXT, SHORT_TEXT, capacity_unit
from rpo.intake.return_headings import ReturnHeadings, is_ours
from rpo.intake.return_sheet import Entry, ReturnSheet
from rpo.intake.spans import Calendar, span_name, year_of
from rpo.intake.wording import is_telling, only_sorts, said_by

__all__ = ["CAPACITY", "COLUMNS", "DEEMED", "LONGEST_TEXT", "SHORT_TEXT", "Reading", "capacity_unit", "read_return"]

MOST_WARNINGS = 100
MOST_SHEETS = 60


@dataclass(frozen=True)
class Reading:
    """`cells` go with `lines`. `faults` need a change to the file, and `errors` are those with the open questions."""

    lines: list[Line]
    warnings: list[Problem]
    cells: list[str] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    faults: list[Problem] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    assumed: list[Problem] = field(default_factory=list)
    sheets: list[ReturnSheet] = field(default_factory=list, compare=False, repr=False)

    @property
    def answers(self) -> list[Answer]:
        """Those that this file needed."""
        return [each.answer for each in self.questions if each.answer]

    @property
    def to_acknowledge(self) -> list[Unused]:
        return [each for each in self.unused if each.could_matter and each.why is not UNANSWERED]

    def unused_data(self) -> list[dict[str, Any]]:
        return [
            {
                "sheet": each.sheet,
                "cells": each.cells,
                "count": each.count,
                "reason": each.why.reason,
                "could_be_energy": each.could_matter,
            }
            for each in self.unused
        ]


def read_return(content: bytes, expected: Expected, answers: Iterable[Answer] = (), assumes: bool = False) -> Reading:
    """Raises InputError with every faulty cell, and every question that has no answer."""
    reading = study_return(content, expected, answers, assumes)
    refuse(reading.errors)
    return reading


def study_return(content: bytes, expected: Expected, answers: Iterable[Answer] = (), assumes: bool = False) -> Reading:
    """Raises InputError only if there is no table at all. With any `errors`, the lines are not the whole return."""
    book = _Book(content, expected, Asking(answers, assumes))
    sheets, asking = book.sheets, book.asking
    entries = [(sheet, entry) for sheet in sheets for entry in sheet.entries]
    if len(entries) > MAX_ROWS:
        raise too_many_rows()
    lines = [entry.line for _, entry in entries]
    questions = list(asking.questions.values())
    errors = _errors(sheets, questions)
    if not errors:
        for index, fault in expected.faults_together(lines):
            sheet, entry = entries[index]
            sheet.maker.report(entry.row, entry.column, fault)
        errors = [*_errors(sheets, questions), *_gaps([entry for _, entry in entries], expected)]
    unused = [*(each for sheet in sheets for each in sheet.unused()), *book.unused]
    faults = [each for each in errors if each.message not in {*asking.doubts, *(asked.message for asked in questions)}]
    if errors:
        return Reading(lines, [], [], unused, questions, faults, errors, asking.assumed, sheets)
    cells = [sheet.table.address(entry.row, entry.column) for sheet, entry in entries]

    def place(index: int | None, field: str) -> str:
        if index is None:
            return ""
        sheet, entry = entries[index]
        is_elsewhere = field != "energy_kwh" and COLUMNS[field] in sheet.table.headings
        return sheet.table.address(entry.row, COLUMNS[field]) if is_elsewhere else cells[index]

    only = sheets[0].sheet.name if len(sheets) == 1 else None
    warnings = (
        asking.assumed,
        (each.problem(each.sheet != only) for each in unused if each.could_matter),
        chain.from_iterable(sheet.warnings() for sheet in sheets),
        (Problem(place(index, doubt.field), doubt.message) for index, doubt in expected.doubts(lines)),
    )
    told = [warning for each in warnings for warning in islice(each, MOST_WARNINGS)]
    return Reading(lines, told, cells, unused, questions, [], [], asking.assumed, sheets)


def _errors(sheets: Sequence[ReturnSheet], questions: Sequence[Question]) -> list[Problem]:
    found = [problem for sheet in sheets for problem in sheet.table.problems()]
    said = {each.message for each in found}
    asked = [Problem(each.place, each.message) for each in questions if each.is_open and each.message not in said]
    return list(dict.fromkeys([*asked, *found]))[: 2 * MAX_PROBLEMS]


def _gaps(entries: Sequence[Entry], expected: Expected) -> Iterator[Problem]:
    """A figure for some months can stand for the whole period only beside those for its other months."""
    period = f" for {span_name(tuple(expected.months))}" if expected.months else ""
    spans = {entry.span for entry in entries if entry.line.whole_period}
    if not entries:
        yield Problem(
            "", f"The file has no figure{period}. Check its months and titles, and that it is the right file."
        )
    elif spans and not {month for span in spans for month in span} >= {*expected.months}:
        advice = f"Give them by month, or give one figure{period}."
        yield Problem("", f"Some figures are for {span_name(min(spans))}, which is only a part of the period. {advice}")


class _Book:
    """Chooses the sheets to read. Each of the others is listed as unused."""

    def __init__(self, content: bytes, expected: Expected, asking: Asking) -> None:
        self.asking, self._expected = asking, expected
        self.unused: list[Unused] = []
        self._calendar = Calendar(year_of(expected.months[0])) if expected.months else Calendar()
        self._finder = finder = ReturnHeadings(self._calendar, expected.parts, expected.months)
        every = list(read_sheets(content, finder.score, with_hidden=True))
        found = [finder.best_on(sheet) for sheet in every if not sheet.is_hidden]
        headers = [header for header in found if header and finder.is_table(header)]
        if not headers:
            finder.refuse_hidden_table(every)
            headers = self._guessed(every, [header for header in found if header])
        if len(headers) > MOST_SHEETS:
            raise InputError.at(
                "", f"More than {MOST_SHEETS} sheets hold a table. Copy those of this return to a new file."
            )
        self.sheets = self._chosen(headers)
        for sheet in every:
            if not any(sheet is header.sheet for header in headers):
                self._offer(sheet)

    def _guessed(self, every: Sequence[Sheet], partial: Sequence[Header]) -> list[Header]:
        """Where no headings are complete, the filer can still say what the columns are."""
        guesses = [found for sheet in every if not sheet.is_hidden and (found := self._finder.guessed_on(sheet))]
        if guesses:
            return [max(guesses, key=lambda header: (len(header.headings), len(header.sheet.rows)))]
        best = max(partial, key=self._finder.merit, default=None)
        if best and best.complete and is_ours(best):
            return [best]
        raise InputError(best.problems) if best and best.problems else self._finder.no_table()

    def _read(self, header: Header, asking: Asking, is_one_of_many: bool) -> ReturnSheet:
        """The sheet's titles may give the year of its months, and then its headings are read again."""
        titles = [" ".join(map(self._calendar.words, cells.values())) for _, cells in header.above]
        finder, calendar = self._finder, self._calendar.under([header.sheet.name, *titles])
        if calendar != self._calendar:
            finder = ReturnHeadings(calendar, finder.parts, finder.months)
            header = (finder.guessed_on if header.inferred else finder.best_on)(header.sheet) or header
        return ReturnSheet(header, finder, self._expected, asking, is_one_of_many)

    def _chosen(self, headers: Sequence[Header]) -> list[ReturnSheet]:
        if len(headers) == 1:
            return [self._read(headers[0], self.asking, False)]
        ours = [header for header in headers if is_ours(header)]
        trials = [self._trial(header) for header in headers]
        doubts = self._doubts([each for each in trials if isinstance(each, ReturnSheet)])
        kept = []
        for header, trial in zip(headers, trials, strict=True):
            name, is_beside_ours = header.sheet.name, bool(ours) and not is_ours(header)
            doubt = doubts.get(name, "")
            if is_beside_ours and not (isinstance(trial, ReturnSheet) and trial.is_sound):
                doubt = f"The sheet {quoted(name)} has figures, but is not laid out as the return is."
            if not doubt or self._is_to_read(header.sheet, doubt, needed=not is_beside_ours):
                kept.append((header, trial))
        is_many = len(kept) > 1
        return [
            trial
            if is_many
            and isinstance(trial, ReturnSheet)
            and trial.is_sound
            and not (trial.asking.questions or trial.asking.assumed)
            else self._read(header, self.asking, is_many)
            for header, trial in kept
        ]

    def _trial(self, header: Header) -> ReturnSheet | InputError:
        """Its questions are not put unless the sheet is chosen."""
        try:
            return self._read(header, Asking(self.asking.answers.values(), self.asking.assumes), True)
        except InputError as error:
            return error

    def _doubts(self, sheets: Sequence[ReturnSheet]) -> dict[str, str]:
        """A summary, a copy or a working would count the same energy again."""
        covered: dict[str, defaultdict[tuple[str, str | None], set[str]]] = {}
        doubts: dict[str, str] = {}
        for sheet in sheets:
            name = sheet.sheet.name
            covered[name] = defaultdict(set)
            for line, _, _, span in sheet.entries:
                if line.energy_kwh:
                    covered[name][line.item, line.technology or line.part].update(span)
            words = self._calendar.find(name)[1]
            if is_telling(words) and said_by(words).unknown and not only_sorts(words) and sheet.entries:
                doubts[name] = f"It is not clear whether the sheet {quoted(name)} is a part of the return."
        for pair in combinations(sheets, 2):
            one, other = (covered[each.sheet.name] for each in pair)
            if any(months & other.get(kind, set()) for kind, months in one.items()):
                names = " and ".join(quoted(each.sheet.name) for each in pair)
                ranks = [(each.is_ours, each.is_named) for each in pair]
                for each, rank in zip(pair, ranks, strict=True):
                    if rank == min(ranks):
                        message = f"The sheets {names} both hold such a table, for the same months and items."
                        doubts[each.sheet.name] = f"{message} Keep one, or say which to read."
        return doubts

    def _is_to_read(self, sheet: Sheet, doubt: str, needed: bool) -> bool:
        answer = self.asking.ask(Question("sheet", "", sheet.name, sheet.name, "", doubt, needed=needed))
        if answer and answer.means == READ:
            return True
        why: Why | None = NOT_USED if answer else UNANSWERED if needed else None
        self.unused += unused_sheet(sheet, why)
        return False

    def _offer(self, sheet: Sheet) -> None:
        """A sheet with figures but no headings that we know."""
        header = None if sheet.is_hidden or sheet.excess else self._finder.guessed_on(sheet)
        if header is None or len(self.sheets) >= MOST_SHEETS:
            self.unused += unused_sheet(sheet)
        elif self._is_to_read(
            sheet, f"The sheet {quoted(sheet.name)} has figures, but no headings that are known.", False
        ):
            self.sheets.append(self._read(header, self.asking, True))
