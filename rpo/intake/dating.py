"""Which months a figure is for: by its row, its column, its section, the sheet's titles or the return's period."""

from collections.abc import Sequence

from core.errors import InputError
from core.sheets.reading import Column, Row, Table
from core.sheets.reading.cells import Cell, CellError, Fault, as_text, quoted
from core.sheets.reading.read import reported_month_first
from rpo.intake.meanings import Meaning
from rpo.intake.return_columns import MONTH, YEAR
from rpo.intake.return_headings import Across, ReturnHeadings, is_ours
from rpo.intake.spans import UNKNOWN_YEAR, Span, span_name, year_of


class Dating:
    """`whole` is what the sheet's name and its titles say, if anything. `place` is blamed for a fault in them."""

    def __init__(self, table: Table, finder: ReturnHeadings, titles: Sequence[str], place: str) -> None:
        self._table, self._calendar, self._months, self._place = table, finder.calendar, tuple(finder.months), place
        self._is_ours = is_ours(table.headers[0])
        self._wide = {
            (each.top, each.left): each.right for each in table.headers[0].sheet.merges if each.left < each.right
        }
        self._known: dict[Cell | None, Span | Fault] = {}
        if MONTH in table.headings and reported_month_first(table, MONTH):
            self._known = {table.cell(row, MONTH): () for row in table.rows}
        named, *spans = (self._of_title(text, finder) for text in (table.sheet, *titles))
        spans = list(filter(None, spans))
        if len(named) == 1 or (named and not spans):  # a sheet called Q1 is often kept for the next quarter
            spans.append(named)
        self.whole = min(spans, key=len, default=Span())
        years = (self._calendar.find(text, in_title=True)[0] for text in (table.sheet, *titles))
        self.is_titled = bool(self.whole) or self._months in years
        self._rival = next((each for each in spans if not {*self.whole} <= {*each}), Span())

    def _of_title(self, text: str, finder: ReturnHeadings) -> Span:
        """A title may cite an order of another year. The return's own year says nothing of a quarter."""
        span = self._calendar.find(text, in_title=True)[0]
        is_own_year = len(span) == 12 and self._months and finder.wants(span)
        return span if span and year_of(span[0]) == self._calendar.year and not is_own_year else ()

    def in_cell(self, cell: Cell) -> Span | Fault:
        if (span := self._known.get(cell)) is None:
            try:
                span = cell if isinstance(cell, Fault) else self._calendar.of_cell(cell)
            except CellError as error:
                span = Fault(str(error))
            if not isinstance(span, Fault) and year_of(span[0]) == UNKNOWN_YEAR:
                span = Fault(f"{quoted(cell)} has no year. Write it like April 2018, or give the period.")
            self._known[cell] = span
        return span

    def span(self, row: Row, column: Column, meaning: Meaning) -> Span | None:
        """None if the figure is not for this return. Empty if its month is at fault, which is then reported."""
        table, cell = self._table, self._table.cell(row, MONTH)
        if isinstance(column, Across) and column.span:
            span: Span | Fault = self._merged(row, column)
        elif cell is not None:
            span = self.in_cell(cell)
        elif not (span := meaning.span or meaning.section.span):
            span = (
                Fault("This cell is blank. Fill in the Month column.") if MONTH in table.headings else self._of_sheet()
            )
        if isinstance(span, Fault):
            table.report(row, MONTH, span.message)
            return ()
        if len(year := meaning.section.span) == 12 and span and not self._is_ours and self._is_bare(column, cell):
            span = tuple(month for month in year if month[5:] in {each[5:] for each in span})
        if YEAR in table.headings and span and not self._is_in_its_year(row, cell, span):
            table.report(row, YEAR, f"{span_name(span)} is not in this year. Leave only the rows of this return.")
            return ()
        if not span or (self._is_ours and len(span) == 1):
            return span
        return self._within_period(row, column, span)

    def _is_bare(self, column: Column, month: Cell | None) -> bool:
        """A month's name with no year is of the year that heads its section."""
        text = self._table.headings[column].text if month is None else as_text(month)
        return not any(letter.isdecimal() for letter in text)

    def _of_sheet(self) -> Span:
        if self._rival:
            both = f"{span_name(self.whole)} and {span_name(self._rival)}"
            raise InputError.at(self._place, f"The sheet's name and titles speak of both {both}. Keep the right one.")
        return self.whole or self._months or (f"{UNKNOWN_YEAR:04d}-04",)

    def _within_period(self, row: Row, column: Column, span: Span) -> Span | None:
        if year_of(span[0]) == UNKNOWN_YEAR:
            raise InputError.at(self._place, "No month with its year is given. Add a Month column, or give the period.")
        if self._months and {*span}.isdisjoint(self._months) and not self._is_ours:
            return None
        if self._months and not {*span} <= {*self._months}:
            covers = f"This figure is for {span_name(span)}, but the return covers {span_name(self._months)}"
            self._table.report(row, column, f"{covers}. Give it by month.")
            return ()
        return span

    def _is_in_its_year(self, row: Row, month: Cell | None, span: Span) -> bool:
        """A month that gives its own year needs no other."""
        year = as_text(self._table.cell(row, YEAR) or "")
        if month is not None and any(letter.isdecimal() for letter in as_text(month)):
            return True
        if year.isdecimal() and len(year) == 4:
            return int(year) in (year_of(span[0]), int(span[0][:4]))
        return not (months := self._calendar.find(year)[0]) or span[0] in months

    def _merged(self, row: Row, column: Across) -> Span:
        """A figure that is merged across several months is for them all."""
        headings = self._table.headings
        if (end := self._wide.get((row.number, start := headings[column].position))) is None:
            return column.span
        covered = (each for each, heading in headings.items() if start <= heading.position <= end)
        return tuple(sorted({month for each in covered if isinstance(each, Across) for month in each.span}))
