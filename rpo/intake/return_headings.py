"""The headings of a return: our own columns, and figures spread across by month or by source."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from core.sheets.reading.cells import HEAD_ROWS, Cell, Sheet
from core.sheets.reading.columns import Column
from core.sheets.reading.headings import Header, HeaderFinder
from core.sheets.reading.numbers import is_figure
from core.sheets.reading.tiers import has_figures, stacked
from rpo.engine.vocabulary import Item
from rpo.intake.answers import UNIT_NAMES, Answer
from rpo.intake.names import UNITS
from rpo.intake.return_columns import COLUMNS, COUNTERPARTY, ENERGY_OR_DEEMED, FIGURES, ITEM, MONTH, TECHNOLOGY, YEAR
from rpo.intake.spans import Calendar, Span
from rpo.intake.wording import Said, said_by

LABELS = (ITEM, TECHNOLOGY, COUNTERPARTY)


@dataclass(frozen=True, eq=False)
class Across(Column[tuple[Decimal, int | None]]):
    """A column of energy whose heading says when it is for, or what it is."""

    said: Said = Said()  # noqa: RUF009
    span: Span = ()
    answer: Answer | None = None

    @classmethod
    def of(cls, name: str, said: Said, span: Span = (), answer: Answer | None = None) -> "Across":
        return cls(name, ENERGY_OR_DEEMED, required=False, said=said, span=span, answer=answer)

    @property
    def meaning(self) -> tuple[Span, Said]:
        return self.span, self.said._replace(unit=None)

    def is_total_among(self, across: Sequence["Across"], has_energy_column: bool) -> bool:
        """A column for a quarter is the total of those for its months. “Total consumption” alone is no total."""
        others = [each for each in across if each is not self and not each.said.contradicts(self.said)]
        if any(each.span and {*each.span} < {*self.span} for each in others):
            return True
        is_bare = not (self.said.item or self.said.technology)
        details = (each.said for each in others if not each.said.is_total)
        if self.said.item == Item.CONSUMPTION:
            return self.said.is_total and any(each.item for each in details)
        return self.said.is_total and (
            (is_bare and has_energy_column) or any(is_bare or each.item or each.technology for each in details)
        )


class ReturnHeadings(HeaderFinder):
    def __init__(self, calendar: Calendar, parts: Mapping[str, str], months: Sequence[str]) -> None:
        super().__init__([*COLUMNS.values(), YEAR])
        self.calendar, self.parts, self.months = calendar, parts, months

    def wants(self, span: Span) -> bool:
        """Whether it can hold any month of the period."""
        return not (span and self.months) or not set(span).isdisjoint(self.months)

    def match(self, cell: Cell | None) -> tuple[Column | None, str]:
        column, unit = super().match(cell)
        if column is FIGURES and unit and not UNITS.find(unit) and cell and self._across([cell]):
            column = None  # “Energy (April)”
        return (column, unit) if column or cell is None else self._across([cell]) or (None, "")

    def named(self, tiers: Sequence[Cell]) -> tuple[Column | None, str]:
        found = super().named(tiers)
        if len(tiers) == 1 or (found[0] and not isinstance(found[0], Across)):
            return found
        return self._across(tiers) or (None, "")

    def _across(self, tiers: Sequence[Cell]) -> tuple[Across, str] | None:
        if any(is_figure(cell) for cell in tiers):
            return None
        text = " ".join(map(self.calendar.words, tiers))[:200]
        span, rest = self.calendar.find(text)
        said = said_by(rest if span else text, self.parts)
        if not span and (said.unknown or not said):
            return None
        return Across.of(text, said, span), UNIT_NAMES.get(said.unit or 0, "")

    def missing(self, found: Collection[Column]) -> list[Column]:
        """The titles or the period can give the month, and a heading or a section the item."""
        across = [column for column in found if isinstance(column, Across)]
        has_labels = any(column in found for column in (*LABELS, MONTH)) or len(across) > 1
        if has_labels and (across or FIGURES in found):
            return []
        return super().missing(found)

    def merit(self, header: Header) -> tuple[float, ...]:
        """A row of data can look like headings, but it has a figure, and headings that say more are the better."""
        across = [column for column in header.headings if isinstance(column, Across)]
        twins = Counter(column.meaning for column in across)
        worth = len(header.headings) - len(across) + sum(_worth(each) for each in across if twins[each.meaning] == 1)
        is_data = bool(across) and (has_figures(header.rows) if len(across) > 1 else _has_a_figure(header))
        heads_figures = any(
            is_figure(cells.get(each.position)) for each in header.headings.values() for cells in _first(header)
        )
        is_table = header.complete and not is_data and (heads_figures or FIGURES in header.headings)
        return is_table, header.has_rows, is_ours(header), -1 if is_data else worth

    def is_table(self, header: Header | None) -> bool:
        return header is not None and all(self.merit(header)[:2])

    def guessed_on(self, sheet: Sheet) -> Header | None:
        """Whatever stands above the first label with a figure beside it. A form may have no headings at all."""
        rows = sheet.rows[:HEAD_ROWS]
        for index, (_, cells) in enumerate(rows):
            words = [place for place, cell in cells.items() if isinstance(cell, str) and not is_figure(cell)]
            figures = [place for place, cell in cells.items() if is_figure(cell) and words and place > words[0]]
            if not figures or (_is_a_year(cells[figures[0]]) and index + 1 < len(rows)):
                continue
            for above in range(index - 1, max(index - 4, -1), -1):
                if figures[0] in rows[above][1] and (stacks := stacked(sheet, rows[above : above + 1])):
                    return replace(self.header(sheet, above, 1, stacks), inferred=True)
            return Header(sheet, index - 1, {}, [], complete=False, inferred=True, depth=0)
        return None


def is_ours(header: Header) -> bool:
    """Laid out as the template is, so that each row says all there is to say."""
    return all(column in header.headings for column in (MONTH, ITEM, FIGURES))


def _has_a_figure(header: Header) -> bool:
    return any(is_figure(cell) for _, cells in header.rows for cell in cells.values())


def _first(header: Header) -> list[dict[int, Cell]]:
    return [cells for _, cells in header.sheet.rows[header.index + 1 : header.index + 13]]


def _is_a_year(cell: Cell) -> bool:
    return str(cell).removesuffix(".0") in map(str, range(2000, 2051))


def _worth(column: Across) -> float:
    said = column.said.sure
    facts = sum(map(bool, (column.span, said.item, said.technology))) + 0.1 * bool(said.unit) + 0.5 * said.is_total
    return facts - 0.5 * bool(column.said.unknown)
