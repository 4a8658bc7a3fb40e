"""Settling what each row of a filer's sheet is, from its words, its section or the filer's answer."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal
from heapq import merge
from itertools import takewhile

from core.errors import InputError
from core.sheets.reading import Row, Table
from core.sheets.reading.body import mentions_total
from core.sheets.reading.cells import Cell, Percent, as_text, quoted
from core.sheets.reading.numbers import figure_in, is_figure
from core.sheets.reading.totals import MOST_CHECKED, run_summing_to
from core.sheets.reading.unused import Why
from rpo.intake.answers import NOT_USED, TOTAL, UNANSWERED, UNUSED, Answer, Asking, Question
from rpo.intake.energy import UNIT
from rpo.intake.lines import OF_CONSUMPTION
from rpo.intake.meanings import NO_LABEL, Labels, Meaning, meaning_of
from rpo.intake.names import ITEMS, UNITS, is_blank
from rpo.intake.return_columns import COUNTERPARTY, FIGURES, ITEM, MONTH, TECHNOLOGY, is_deemed
from rpo.intake.return_headings import LABELS, Across, ReturnHeadings, is_ours
from rpo.intake.sections import Section, lettering_of
from rpo.intake.versions import rows_given_again
from rpo.intake.wording import (
    Said,
    is_not_energy,
    is_power,
    is_telling,
    looks_like_a_name,
    only_sorts,
    said_by,
    without_serial,
)

_MOST_HIDDEN_QUESTIONS = 20
_MOST_SUMS_TRIED = 5000
_NEIGHBOURS = 200
_ZERO = Decimal(0)


class RowChoices:
    """Leaves in the table only the rows to read, each with its meaning, and says why any other is left out."""

    def __init__(self, table: Table, finder: ReturnHeadings, asking: Asking, root: Section) -> None:
        self.table, self._finder, self._asking = table, finder, asking
        self.meanings: list[Meaning] = []
        self.reasons: dict[int, Why] = {}
        self.sections: dict[int, Section] = {}
        self.outlines: set[int] = set()  # totals that stand above their rows, and have been checked
        self.unsure_totals: list[tuple[Row, Meaning]] = []
        [self._header] = table.headers
        self._is_ours = is_ours(self._header)
        places = {column: heading.position for column, heading in table.headings.items()}
        self.label = next((column for column in LABELS if column in places), None)
        self._label = places[self.label] if self.label else -1
        self._technology = places.get(TECHNOLOGY, -1) if self.label is ITEM else -1
        self._party = places.get(COUNTERPARTY, -1) if self.label is not COUNTERPARTY else -1
        self._month, self._unit = places.get(MONTH, -1), places.get(UNIT, -1)
        self._figures = [place for column, place in places.items() if column is FIGURES or isinstance(column, Across)]
        self._has_no_months = MONTH not in places and not any(isinstance(each, Across) and each.span for each in places)
        self._known: dict[tuple[object, ...], Meaning] = {}
        self._sums_tried = 0
        self._totalled: set[int] = set()  # the filer's own total shows that these belong under their heading
        self._rows = self._in_sight(table.rows)
        table.rows = []
        if self._figures:
            self._sort(root)
        else:
            self.reasons |= {row.number: UNANSWERED for row in self._rows}
        table.totals.sort(key=lambda row: row.number)

    def _sort(self, section: Section) -> None:
        totals, self.table.totals = self.table.totals, []
        if not self._is_ours:
            self._find_totalled([*totals, *(row for row in self._rows if self._label not in row.cells)])
        indexes = {row.number: index for index, row in enumerate(self._rows)}
        asides = {row.number: row for row in self.table.asides if min(row.cells) <= min(self._figures)}
        has_rows = is_ended = False
        footnotes: list[Row] = []
        for row in merge(self._rows, asides.values(), totals, key=lambda row: row.number):
            index, opened = indexes.get(row.number), None
            if self._asking.is_full:
                self.reasons[row.number] = UNANSWERED
            elif index is None and row.number not in asides:
                self._keep_total(row, section)
                is_ended = True
            elif row.cells.keys().isdisjoint(self._figures) and (opened := self._opened(row, index, section, has_rows)):
                footnotes.append(row)
            elif index is not None:
                if section.parent and (serial := self._serial(row)):
                    section = section.beside(lettering_of(serial))
                opened, has_rows = self._settle(row, index, section, has_rows, is_ended), True
                footnotes.clear()
            if opened:
                self.sections[row.number], section, has_rows, is_ended = opened, opened, False, False
        notes = (row for row in footnotes if not self.sections[row.number].own.sure.item)
        self.table.titles += [(row.number, row.cells) for row in notes]
        if any("(" in meaning.wording for meaning in self._known.values()):
            self._doubt_versions()

    def _find_totalled(self, totals: Sequence[Row]) -> None:
        for total in totals[:MOST_CHECKED]:
            end = bisect_left(self._rows, total.number, key=lambda row: row.number)
            above = self._rows[max(end - _NEIGHBOURS, 0) : end][::-1]
            self._totalled.update(
                row.number for row in above[: run_summing_to(self._typed(total), map(self._typed, above))]
            )

    def _doubt_versions(self) -> None:
        pairs = list(zip(self.table.rows, self.meanings, strict=True))
        doubted = rows_given_again(pairs, self._month, self._party)
        self.table.rows, self.meanings = [], []
        for row, meaning in pairs:
            if row.number not in doubted:
                self._keep(row, meaning)
                continue
            doubt = f"{quoted(meaning.wording)} may be the same energy as another row that differs only by a remark."
            if self._is_ours:
                self.table.warn(row, meaning.column, f"{doubt} They are added.")
                self._keep(row, meaning)
            elif answered := self.answered(row, meaning._replace(doubt=doubt)):
                self._keep(row, answered)

    def _keep_total(self, row: Row, section: Section) -> None:
        """One that names an item may be the only figure for it."""
        meaning = self._meaning(row, section, True)
        if self._is_ours or not meaning.own.sure.item or row.number in self._header.sheet.hidden_rows:
            self.table.totals.append(row)
        else:
            self._keep(row, meaning._replace(said=meaning.said._replace(is_total=True)))

    def _serial(self, row: Row) -> str:
        own = row.cells.get(self._header.serial)
        return as_text(own) if own else without_serial(self._text(row, self._label))[0]

    def _text(self, row: Row, position: int) -> str:
        text = as_text(row.cells.get(position, ""))
        return "" if is_blank(text) else text

    def _opened(self, row: Row, index: int | None, section: Section, has_rows: bool) -> Section | None:
        """The section that a row with no figures begins, if it is a heading."""
        cells = [cell for place, cell in row.cells.items() if place != self._header.serial or len(as_text(cell)) > 5]
        if len(cells) != 1 or is_figure(cells[0]):
            return None
        serial, text = without_serial(self._finder.calendar.words(cells[0]))
        span, rest = self._finder.calendar.find(text, in_title=True)
        said = said_by(rest if span else text, self._finder.parts)._replace(is_total=False)
        is_in_column = not row.cells.keys().isdisjoint(each.position for each in self.table.headings.values())
        if said.unknown and (only_sorts(said.unknown) or (self._is_ours and not is_in_column and not is_telling(text))):
            said = Said(unit=said.unit)
        following = self._rows[index + 1 : index + 2] if index is not None else []
        if span and self._is_ours and self._month in row.cells and all(self._month in each.cells for each in following):
            return None  # a row that has only its month filled in
        return section.opening(rest if span else text, said, span, lettering_of(serial or self._serial(row)), has_rows)

    def _settle(self, row: Row, index: int, section: Section, has_rows: bool, is_ended: bool) -> Section | None:
        """Gives a section if the row is a heading that carries its own total."""
        meaning = self._meaning(row, section, is_ended)
        party = row.cells.get(self._party)
        if self._is_ours and not (meaning.doubt or meaning.name or (type(party) is str and mentions_total(party))):
            self._keep(row, meaning)
            return None
        if not self._is_ours:
            self._refuse_other_headings(row)
        if why := self._not_energy(row, meaning):
            self.reasons[row.number] = why
            return None
        is_nil = not self._is_ours and not any(map(self._holds_energy, map(row.cells.get, self._figures)))
        if is_nil and (meaning.doubt or meaning.said.item not in OF_CONSUMPTION):
            self.reasons[row.number] = Why("the figures are nil", True)
            return self._opened_by_a_nil_row(row, meaning, has_rows)
        meaning = self._with_its_party(row, meaning)
        below, above = self._sums(index, meaning)
        if below and self._heads_the_rows_below(index, meaning, below):
            self.outlines.add(row.number)
            self._totalled.update(each.number for each in self._rows[index + 1 : index + 1 + below])
            return section.opening(meaning.wording, meaning.own, (), lettering_of(self._serial(row)), has_rows)
        if above > 1 and (meaning.wording == NO_LABEL or mentions_total(as_text(party or ""))):
            self.table.totals.append(row)
            return None
        repeats_heading = not meaning.name and meaning.own[:2] == section.own[:2] and any(meaning.own[:2])
        above += bool(above and repeats_heading)
        if above > 1 or below > 1 or (below and meaning.own.sure and not meaning.doubt):
            where = "above" if above > 1 else "below"
            doubt = f"{quoted(party or meaning.wording)} equals the sum of the rows {where} it, so it may be a total."
            meaning = meaning._replace(doubt=doubt, said=meaning.said._replace(is_total=True))
        elif meaning.doubt and meaning.own.is_total and self.answer_to(row, meaning) is None:
            self.unsure_totals.append((row, meaning))
            return None
        if meaning.doubt:
            answered = self.answered(row, meaning)
            if answered is None:
                return None
            meaning = answered
        self._keep(row, meaning)
        return None

    def _opened_by_a_nil_row(self, row: Row, meaning: Meaning, has_rows: bool) -> Section | None:
        """A heading may have dashes for figures, or a unit or a remark beside it. Its rows are not the last one's."""
        own = meaning.own
        if own.technology or self._text(row, self._party) or not (own.sure.item or is_telling(own.unknown)):
            return None
        return meaning.section.opening(meaning.wording, own, (), lettering_of(self._serial(row)), has_rows)

    def _heads_the_rows_below(self, index: int, meaning: Meaning, count: int) -> bool:
        """Figures can add up by chance, so the words must also show that the rows below are its details."""
        own = meaning.own.sure
        if self._is_ours or meaning.doubt or not (own.item or own.technology):
            return False
        first = self._meaning(self._rows[index + 1], meaning.section, False).own
        return not meaning.said.technology or (count > 1 and bool(first.unknown) and not first.item)

    def _with_its_party(self, row: Row, meaning: Meaning) -> Meaning:
        party = self._text(row, self._party)
        if meaning.doubt or meaning.span or not self.label:
            return meaning
        if meaning.name and party:
            return meaning._replace(doubt=f"{quoted(meaning.name)} is not a known item. {ITEMS.advice}")
        if meaning.may_be_no_name and row.number not in self._totalled:
            doubt = f"It is not clear whether {quoted(meaning.name)} is a seller or a plant under this heading."
            return meaning._replace(doubt=doubt)
        if meaning.wording == NO_LABEL and not (party or self._is_ours or self._month in row.cells):
            return meaning._replace(doubt="This row has no label. Say what it is.")
        return meaning

    def _keep(self, row: Row, meaning: Meaning) -> None:
        if meaning.said.is_total and not meaning.own.item and not meaning.own.technology and not meaning.answer:
            self.table.totals.append(row)
        else:
            self.table.rows.append(row)
            self.meanings.append(meaning)

    def _holds_energy(self, cell: Cell | None) -> bool:
        return cell is not None and (is_deemed(cell) or figure_in(cell) != 0)

    def _refuse_other_headings(self, row: Row) -> None:
        cells = list(filter(None, map(row.cells.get, self._figures)))
        for cell in cells if len(cells) > 1 or isinstance(cells and cells[0], str) else ():
            if not any(map(is_figure, cells)) and figure_in(cell) is None and self._finder.match(cell)[0]:
                advice = "Make it one table, or put each on its own sheet."
                raise InputError.at(row.place, f"These headings differ from the first ones. {advice}")

    def _not_energy(self, row: Row, meaning: Meaning) -> Why | None:
        if self._is_ours or not (meaning.own.unknown or meaning.wording == NO_LABEL):
            return None
        name = quoted(meaning.own.unknown) if meaning.own.unknown else "the row"
        unit, figures = self._text(row, self._unit), [row.cells[place] for place in self._figures if place in row.cells]
        is_percent = figures and all(isinstance(cell, Percent) or as_text(cell).endswith("%") for cell in figures)
        is_money = is_not_energy(meaning.own.unknown) and not looks_like_a_name(meaning.own.unknown)
        if is_percent or is_not_energy(unit) or (is_money and not UNITS.find(unit)):
            return Why(f"{name} is a percentage or a sum of money", True)
        if is_power(unit):
            return Why(f"{name} is in {unit}, which is no unit of energy")
        if figures and not meaning.said.item and all(map(_is_words, figures)):
            return Why(f"{name} has no figure")
        return None

    def _sums(self, index: int, meaning: Meaning) -> tuple[int, int]:
        """How many rows just below this one, and just above it, add up to it."""
        row = self._rows[index]
        party = self._text(row, self._party)
        self._sums_tried += 1
        if meaning.span or (meaning.said.item in OF_CONSUMPTION and meaning.own.sure and not party):
            return 0, 0
        if (
            (party and not (mentions_total(party) or is_telling(party)))
            or meaning.own.is_total
            or self._sums_tried > _MOST_SUMS_TRIED
        ):
            return 0, 0

        def alike(rows: Sequence[Row]) -> Iterator[list[Decimal]]:
            def belongs(other: Row) -> bool:
                theirs = self._meaning(other, meaning.section, False).own.sure
                is_same_month = other.cells.get(self._month) == row.cells.get(self._month)
                return is_same_month and not theirs.is_total and meaning.own.sure.may_hold(theirs)

            return map(self._typed, takewhile(belongs, takewhile(lambda each: any(self._typed(each)), rows)))

        own = self._typed(row)
        below = 0 if party else run_summing_to(own, alike(self._rows[index + 1 : index + _NEIGHBOURS]))
        return below, run_summing_to(own, alike(self._rows[max(index - _NEIGHBOURS, 0) : index][::-1]))

    def _typed(self, row: Row) -> list[Decimal]:
        return [figure_in(row.cells.get(place)) or _ZERO for place in self._figures]

    def _meaning(self, row: Row, section: Section, is_ended: bool) -> Meaning:
        cells = row.cells
        key = (section, is_ended, cells.get(self._label), cells.get(self._technology))
        if (found := self._known.get(key)) is None:
            cell = cells.get(self._label)
            label = self._finder.calendar.words(cell) if cell and self._text(row, self._label) else ""
            label = without_serial(label)[1]
            labels = Labels(label, self._text(row, self._technology), self.label, self._has_no_months)
            found = self._known[key] = meaning_of(labels, section, is_ended, self._finder)
        return found

    def question(self, row: Row, meaning: Meaning, with_party: bool) -> Question:
        party = self._text(row, self._party) if with_party else ""
        wording = " · ".join(filter(None, (meaning.wording, party)))[:600]
        place, sheet = self.table.address(row, meaning.column), self.table.sheet
        guess = meaning.said if meaning.column is not self.label else Said()  # only what is beyond doubt is offered
        return Question("row", meaning.section.name[:600], wording, sheet, place, meaning.doubt, row.number, 0, guess)

    def answer_to(self, row: Row, meaning: Meaning) -> Answer | None:
        questions = (self.question(row, meaning, with_party) for with_party in (True, False))
        return next(filter(None, (self._asking.answers.get(each.key) for each in questions)), None)

    def answered(self, row: Row, meaning: Meaning) -> Meaning | None:
        """None if the row is not to be read, or not yet."""
        question = self.question(row, meaning, with_party=True)
        if question.key not in self._asking.answers:
            is_general = bool(self._text(row, self._technology)) and not meaning.said.is_total
            if is_general and not is_telling(self._text(row, self._party)):
                question = self.question(row, meaning, with_party=False)
        named = self._text(row, self._technology)
        technology = None if question.wording.endswith(named) else said_by(named).sure.technology
        question.has_technology = technology is not None
        answer = self._asking.ask(question, self._as_before(row))
        if answer is None:
            self.table.report_doubt(row, meaning.column, meaning.doubt)
            self._asking.doubts.add(meaning.doubt)
            self.reasons[row.number] = UNANSWERED
        elif answer.means == UNUSED:
            self.reasons[row.number] = NOT_USED
        elif answer.means == TOTAL:
            self.table.totals.append(row)
        else:
            said = Said(technology=technology, unit=meaning.own.unit).over(answer.said)
            name = meaning.name if answer.means not in OF_CONSUMPTION else ""
            return meaning._replace(said=said._replace(is_total=False), doubt="", name=name, answer=answer)
        return None

    def _as_before(self, row: Row) -> Answer | None:
        """Release 1 passed over any remark in brackets."""
        if not (self._asking.assumes and self._is_ours):
            return None
        texts = [self._text(row, place).partition("(") for place in (self._label, self._technology)]
        label, source = (said_by(words.strip()) for words, _, _ in texts)
        remarks = " ".join(remark for *_, remark in texts).strip()
        named = said_by(remarks)
        if (
            not remarks
            or is_telling(remarks)
            or named.item
            or named.technology
            or source.unknown
            or not label.sure.item
        ):
            return None
        return Answer.model_validate({"means": label.item, "technology": source.technology})

    def _in_sight(self, rows: list[Row]) -> list[Row]:
        """A hidden row is read only if the filer says so."""
        sheet = self._header.sheet
        hidden = [row for row in rows if row.number in sheet.hidden_rows] if sheet.hidden_rows else []
        asked = [row for row in hidden if any(map(self._holds_energy, map(row.cells.get, self._figures)))]
        self.reasons |= {row.number: Why("the row is hidden, and nil", True) for row in hidden}
        groups = [[row] for row in asked] if len(asked) <= _MOST_HIDDEN_QUESTIONS else [asked]
        for first, *others in groups:
            what = f"This row and {len(others):,} more are" if others else "This row is"
            message = f"{what} hidden. Unhide or delete what is hidden, or say whether to read it."
            wording = "Every hidden row" if others else f"Row {first.number}"
            question = Question("hidden", sheet.name, wording, sheet.name, first.place, message, first.number)
            answer = self._asking.ask(question, Answer(about="hidden", means=UNUSED))
            for row in (first, *others):
                if answer and answer.means != UNUSED:
                    del self.reasons[row.number]
                else:
                    self.reasons[row.number] = Why("the row is hidden", question.answer is not None)
        left_out = {row.number for row in hidden if row.number in self.reasons}
        return [row for row in rows if row.number not in left_out] if left_out else rows


def _is_words(cell: Cell) -> bool:
    """As a form's name and address are."""
    return isinstance(cell, str) and figure_in(cell) is None and not (is_deemed(cell) or any(map(str.isdecimal, cell)))
