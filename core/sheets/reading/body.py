"""Sorting the rows below the headings into data, totals and what is only there for the eye."""

import re
from dataclasses import replace

from core.errors import InputError
from core.sheets.reading.cells import MAX_ROWS, Cell, Cells, as_text, too_many_rows
from core.sheets.reading.headings import Header, HeaderFinder

_TOTAL_WORD = r"(?:(?:grand|sub)[ -]?)?totals?|sum|कुल योग|कुल|योग|महायोग|মোট|সর্বমোট"
_TOTAL = re.compile(rf"(?:{_TOTAL_WORD})(?: ?\(.*\)| (?:for|of) .*)?[ :=-]*", re.IGNORECASE)
_MENTIONS_TOTAL = re.compile(rf"(?:^| )(?:{_TOTAL_WORD})(?:$|[ :(])", re.IGNORECASE)
_NOTE = re.compile(
    r"(?:sources?|notes?|n\.?b|generated|exported|printed|prepared|page \d+|end of report|स्रोत|नोट|উৎস)(?:$|[ :.-])"
    r"|[*#]+ ?[a-z]{2}|[-=_`]{3,}$",
    re.IGNORECASE,
)
_UNIT = re.compile(r"[(\[](?:in )?([^\d]+)[)\]]|in ([^\d]+)|(%)", re.IGNORECASE)


class Body:
    def __init__(self, header: Header, finder: HeaderFinder) -> None:
        self.headings = dict(header.headings)
        self.data: list[tuple[int, Cells]] = []
        self.totals: list[tuple[int, Cells]] = []
        self._finder = finder
        self._columns = {heading.position: column for column, heading in self.headings.items()}
        self._own = header.sheet.rows[header.index][1]
        self._titles = [cells for _, cells in header.sheet.rows[: header.index]]
        self._labels: dict[Cell | None, bool] = {}

        rows = header.sheet.rows[header.index + 1 :]
        if rows and self._take_units(rows[0][1]):
            rows = rows[1:]
        for row in rows:
            number, cells = row
            if self._columns.keys().isdisjoint(cells) or self._is_note(cells) or self._repeats_header(number, cells):
                continue
            (self.totals if self._is_total(cells) else self.data).append(row)
        if len(self.data) > MAX_ROWS:
            raise too_many_rows()
        if not self.data:
            raise InputError.at("", "The table has headings but no rows. Fill it in and upload it again.")

    def _take_units(self, cells: Cells) -> bool:
        """Units may have a row of their own, just below the headings."""
        texts = {position: as_text(cell)[:100] for position, cell in cells.items()}
        units = {position: _UNIT.fullmatch(text) for position, text in texts.items() if text != "-"}
        if not all(units.values()):
            return False
        for column, heading in self.headings.items():
            if unit := units.get(heading.position):
                self.headings[column] = replace(heading, unit="".join(unit.groups("")))
        return True

    def _is_note(self, cells: Cells) -> bool:
        if len(cells) > 1:
            return False
        [(position, cell)] = cells.items()
        column = self._columns[position]
        # Where one text cell is enough for a row, any text may be data.
        if self._finder.required == [column] and not (column.kind.is_date or column.kind.is_figure):
            return False
        return isinstance(cell, str) and (bool(_NOTE.match(cell)) or (cells in self._titles and len(cell) > 20))

    def _repeats_header(self, number: int, cells: Cells) -> bool:
        if cells == self._own:
            return True
        filled = iter(cells.values())
        if not self._is_label(next(filled)) and not self._is_label(next(filled, None)):
            return False
        matches = {position: self._finder.match(cell) for position, cell in cells.items()}
        if not {column for column, _ in matches.values()}.issuperset(self._finder.required):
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

    def _is_total(self, cells: Cells) -> bool:
        position, label = next(iter(cells.items()))
        if not isinstance(label, str) or not _MENTIONS_TOTAL.search(label):
            return False
        if position in self._columns and self._columns[position].kind.is_date:
            return True
        # A company can be called Total, so the row must also be unlike a row of data.
        blank = [column for place, column in self._columns.items() if place not in cells]
        dated = any(column.kind.is_date and place in cells for place, column in self._columns.items())
        only_figures = all(column.kind.is_figure for place, column in self._columns.items() if place != position)
        unlike_data = not dated and (only_figures or any(column.required for column in blank))
        return unlike_data and bool(_TOTAL.fullmatch(label[:100]))
