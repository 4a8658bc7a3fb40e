"""Sorting the rows below the headings into data, totals and what is only there for the eye."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from core.errors import InputError
from core.sheets.reading.cells import Cell, CellError, Cells, Fault, address, as_text
from core.sheets.reading.columns import Column
from core.sheets.reading.headings import Header, HeaderFinder
from core.text import folded

_TOTAL_WORD = r"(?:(?:grand|sub)[ -]?)?totals?|sum|कुल योग|कुल|योग|महायोग|মোট|সর্বমোট"
_TOTAL = re.compile(rf"(?:{_TOTAL_WORD})(?: ?\(.*\)| (?:for|of) .*)?[ :=.-]*", re.IGNORECASE)
_MENTIONS_TOTAL = re.compile(rf"(?:^| )(?:{_TOTAL_WORD})(?:$|[ :(=.-])", re.IGNORECASE)
_ENDS_IN_TOTAL = re.compile(rf".* (?:{_TOTAL_WORD})[ :=.-]*", re.IGNORECASE)
_NOTE = re.compile(
    r"(?:sources?|notes?|n\.?b|generated|exported|printed|prepared|page \d+|end of report|स्रोत|नोट|উৎস)(?:$|[ :.-])"
    r"|(?:(?:checked|verified|approved|signed) by|signature|authori[sz]ed signatory|certified that|हस्ताक्षर|স্বাক্ষর)"
    r"|(?:place|dated?) ?:|sd/-"
    r"|[*#]+ ?[a-z]{2}|[-=_`]{3,}$",
    re.IGNORECASE,
)
_MERGED = Fault("The figure above is merged over this row too. Unmerge it, and give each row its own figure.")
_UNIT = re.compile(r"[(\[](?:in )?([^\d]+)[)\]]|in ([^\d]+)|(%)", re.IGNORECASE)
_FEW_CELLS = 10
_MOST_TRIED = 5_000


def mentions_total(text: str) -> bool:
    return bool(_MENTIONS_TOTAL.search(text[:200]))


def is_total_label(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text[:200]))


def is_note(text: str) -> bool:
    return bool(_NOTE.match(text))


class Body:
    def __init__(self, header: Header, finder: HeaderFinder, may_be_empty: bool = False) -> None:
        self.headings = dict(header.headings)
        self.data: list[tuple[int, Cells]] = []
        self.totals: list[tuple[int, Cells]] = []
        self.notes: list[tuple[int, Cells]] = []
        self.asides: list[tuple[int, Cells]] = []
        self.labels: set[int] = set()
        self._finder = finder
        self._columns = {heading.position: column for column, heading in self.headings.items()}
        self._figures = [position for position, column in self._columns.items() if column.kind.is_figure]
        self._own = [cells for _, cells in header.rows]
        self._titles = [cells for _, cells in header.above]
        self._tried = 0
        self._labels: dict[Cell | None, bool] = {}

        rows = header.below()
        first = list(islice(rows, 2))
        for _ in range(2):  # units and column numbers come in either order
            if first and (_numbers_the_columns(first[0][1]) or self._take_units(*first[0])):
                self.labels.add(first.pop(0)[0])
        self._sort(self._filled(header, chain(first, rows)), {header.serial, *self._columns})
        if not self.data and not (may_be_empty and header.has_rows):
            raise InputError.at("", "The table has headings but no rows. Fill it in and upload it again.")

    def _sort(self, rows: Iterable[tuple[int, Cells]], kept: set[int]) -> None:
        seen, total_labels = set[Cell](), set[Cell]()
        for row in rows:
            number, cells = row
            if self._columns.keys().isdisjoint(cells):
                is_a_note = any(isinstance(cell, str) and is_note(cell) for cell in cells.values())
                (self.notes if is_a_note else self.asides).append(row)
            elif self._is_note(cells):
                self.notes.append(row)
            elif not self._repeats_header(number, cells):
                for cell in cells.values():
                    if type(cell) is str and cell not in seen:
                        if len(seen) < 50_000:
                            seen.add(cell)
                        if _MENTIONS_TOTAL.search(cell, 0, 200):
                            total_labels.add(cell)
                is_total = not total_labels.isdisjoint(cells.values()) and any(
                    self._is_total(cells, position) for position, cell in cells.items() if cell in total_labels
                )
                if len(cells) > _FEW_CELLS and not is_total:  # the rest would only take memory
                    row = number, {position: cell for position, cell in cells.items() if position in kept}
                (self.totals if is_total else self.data).append(row)

    def _filled(self, header: Header, rows: Iterator[tuple[int, Cells]]) -> Iterator[tuple[int, Cells]]:
        """A cell that is merged down belongs to each of its rows."""
        tall = {
            (each.top, each.left): each.bottom
            for each in header.sheet.merges
            if each.top < each.bottom and each.left in self._columns
        }
        if not tall:
            yield from rows
            return
        reaching: dict[int, tuple[int, Cell]] = {}
        for number, own in rows:
            yield number, {place: cell for place, (bottom, cell) in reaching.items() if number <= bottom} | own
            for position, cell in own.items():
                if bottom := tall.get((number, position)):
                    reaching[position] = bottom, _MERGED if self._columns[position].kind.adds_up else cell

    def _take_units(self, number: int, cells: Cells) -> bool:
        """Units may have a row of their own, just below the headings."""
        units: dict[int, str] = {}
        for position, cell in cells.items():
            text, column = as_text(cell)[:100], self._columns.get(position)
            if bracketed := _UNIT.fullmatch(text):
                units[position] = "".join(bracketed.groups(""))
            elif text != "-":
                if not (column and column.kind.is_unit(text)):
                    return False
                units[position] = text
        for column, heading in self.headings.items():
            if unit := units.get(heading.position):
                if column.kind.is_unit(heading.unit) and folded(heading.unit) not in ("", folded(unit)):
                    message = f"This unit differs from the one in {heading.address}. Keep the one that is right."
                    raise InputError.at(address(number, heading.position), message)
                self.headings[column] = replace(heading, unit=unit)
        return True

    def _is_note(self, cells: Cells) -> bool:
        if len(cells) > 1:  # a line of signatures
            return len(cells) <= 4 and all(isinstance(cell, str) and _NOTE.match(cell) for cell in cells.values())
        [(position, cell)] = cells.items()
        column = self._columns[position]
        # Where one text cell is enough for a row, any text may be data.
        if self._finder.required == [column] and not (column.kind.is_date or column.kind.is_figure):
            return False
        return isinstance(cell, str) and (bool(_NOTE.match(cell)) or (cells in self._titles and len(cell) > 20))

    def _repeats_header(self, number: int, cells: Cells) -> bool:
        if cells in self._own:
            return True
        if any(isinstance(cell := cells.get(place), float) or str(cell)[0].isdecimal() for place in self._figures):
            return False
        self._tried += 1
        if self._tried > _MOST_TRIED:  # so many rows with no figure are faults, and are reported as that
            return False
        filled = iter(cells.values())
        if not self._is_label(next(filled)) and not self._is_label(next(filled, None)):
            return False
        matches = {position: self._finder.match(cell) for position, cell in cells.items()}
        found = {column for column, _ in matches.values() if column}
        heads_figures = any(matches[place][0] for place in self._figures if place in matches)
        if not found.issuperset(self._finder.required) and (self._finder.missing(found) or not heads_figures):
            return False
        if any(matches.get(head.position) != (column, head.unit) for column, head in self.headings.items()):
            raise InputError.at(
                f"row {number}", "These headings differ from the first ones in order or unit. Make it one table."
            )
        return True

    def _is_label(self, cell: Cell | None) -> bool:
        if not isinstance(cell, str) or cell[0].isdecimal():
            return False
        if cell not in self._labels:
            self._labels[cell] = self._finder.match(cell)[0] is not None
        return self._labels[cell]

    def _is_total(self, cells: Cells, position: int) -> bool:
        """A company can be called Total, so the row must also be unlike a row of data."""
        label, own = as_text(cells[position])[:100], self._columns.get(position)
        if own and own.kind.is_date:
            return True
        others = {place: column for place, column in self._columns.items() if place != position}
        blank = [column for place, column in others.items() if place not in cells or cells[place] == "-"]
        filled = [column for column in others.values() if column not in blank]
        dated = any(column.kind.is_date for column in filled)
        lacking = any(column.required and not column.kind.is_figure for column in blank)
        if _TOTAL.fullmatch(label) or _ENDS_IN_TOTAL.fullmatch(label):
            if own and not _can_hold(own, label):
                return True
            if not dated and (lacking or all(column.kind.is_figure for column in filled)):
                return True
            if lacking and not any(column.kind.is_date for column in blank):
                return True  # a month's own total
            return not dated and bool(_TOTAL.fullmatch(label)) and (label.lower() != "total" or bool(blank))
        # “Total solar”, with nothing else that a row of data must have.
        return lacking and not dated and not any(column.required and not column.kind.is_figure for column in filled)


def _can_hold(column: Column, cell: Cell) -> bool:
    try:
        column.kind.read(cell, False)
    except CellError:
        return False
    return True


def _numbers_the_columns(cells: Cells) -> bool:
    """Official forms have (1), (2), (3) below the headings, which Excel stores as negative numbers."""
    texts = [as_text(cell).strip("()-") for cell in cells.values()]
    return len(texts) > 2 and texts == [str(number) for number in range(1, len(texts) + 1)]
