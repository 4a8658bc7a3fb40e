"""The first sheet, with results and inputs in named cells, and the sheets that only record a table."""

from collections.abc import Iterable, Sequence

from core.labelled import Labelled
from core.reports.model import Figure, Table
from core.schemas import Schema
from core.sheets.writing import Area, Book, Content, Formula, Look, Style
from tariffs.economics.described import described
from tariffs.engine.case import MAX_LIFE_YEARS
from tariffs.exports.studies.live.results import Appraised, Result

_KEY = "Inputs are blue on yellow, and may be changed. Figures in black are computed from them."
_FIXED = "As it stood when the workbook was made. This sheet does not follow the inputs."


class Front:
    """Its rows are a label, a unit, and a value for each plant."""

    def __init__(self, book: Book, title: str, plants: int) -> None:
        self.book, self.title, self.across = book, title, 2 + max(plants, 2)
        self.sheet = book.sheet("Results and inputs", [42, 12, *[19] * (self.across - 2)])
        self.sheet.paragraph(0, title, Look.TITLE, self.across)
        self.sheet.paragraph(1, _KEY, Look.NOTE, self.across)
        self.row = 2

    def section(self, heading: str, columns: Sequence[Content] = ()) -> None:
        self.sheet.put_across(self.row, 0, [heading, None], Style(Look.HEADER))
        blank = [None] * (self.across - 2 - len(columns))
        self.sheet.put_across(self.row, 2, [*columns, *blank], Style(Look.HEADER, right=True))
        self.row += 1

    def add(self, label: str, unit: str, cells: dict[str, Content], look: Look = Look.BODY, places: int = 2) -> Area:
        """`cells` are by the names that they are given."""
        self.sheet.put_across(self.row, 0, [label, unit], Style(Look.BODY if look is Look.INPUT else look))
        for column, (name, content) in enumerate(cells.items(), start=2):
            style = Style(look, right=True) if isinstance(content, str) else Style(look, places)
            self.sheet.put(self.row, column, content, style)
            self.book.define(name, self.sheet, Area.cell(self.row, column))
        self.row += 1
        return Area(self.row - 1, 2, self.row - 1, 1 + len(cells))

    def results(self, plants: Sequence[Appraised], results: Iterable[Iterable[Result]]) -> None:
        for row in zip(*results, strict=True):
            cells: dict[str, Content] = {
                plant.prefix + each.key: Formula(plant.years.formula(each.formula.text, self.sheet), each.formula.value)
                for plant, each in zip(plants, row, strict=True)
            }
            self.add(row[0].label, row[0].unit, cells)

    def inputs(self, given: dict[str, Schema], leave_out: Sequence[str] = ()) -> None:
        """`given` is by the prefix of its names, and each takes a column."""
        first = next(iter(given.values()))
        for key, about in described(type(first)).items():
            if key in leave_out:
                continue
            value, is_years = getattr(first, key), about.unit == "years"
            cells = {prefix + key: getattr(each, key) for prefix, each in given.items()}
            area = self.add(about.label, about.unit, cells, Look.INPUT, 0 if is_years or key == "annual_kwh" else 2)
            if isinstance(value, Labelled):
                self.sheet.allow_choices(area, [each.value for each in type(value)])
            elif is_years:
                least = int(key == "life_years")
                advice = f"Give whole years, from {least} to {MAX_LIFE_YEARS}."
                self.sheet.allow_between(area, least, MAX_LIFE_YEARS, advice, whole=True)
            elif about.unit.startswith("%"):
                least = -50 if "escalation" in key else 0
                self.sheet.allow_between(area, least, 100, f"Give from {least} to 100, like 14 for 14%.")

    def finish(self, notes: Iterable[str]) -> None:
        for note in notes:
            self.row += 1
            self.sheet.paragraph(self.row, note, Look.NOTE, self.across)
        self.sheet.freeze(0, 1)
        self.sheet.print_to_width(self.title, Area(0, 0, self.row, self.across - 1), header_row=0)


def write_fixed(book: Book, table: Table) -> None:
    across = len(table.columns)
    sheet = book.sheet(table.caption, [column.width + 2 for column in table.columns])
    sheet.paragraph(0, table.caption, Look.TITLE, across)
    sheet.paragraph(1, _FIXED, Look.NOTE, across)
    for index, column in enumerate(table.columns):
        is_figure = column.places is not None
        sheet.put(2, index, f"{column.label}\n{column.unit}".strip(), Style(Look.HEADER, right=is_figure))
        for row, record in enumerate(table.each(), start=3):
            cell, look = column.cell(record), Look.TOTAL if table.is_total(record) else Look.BODY
            if isinstance(cell, Figure):
                sheet.put(row, index, float(cell.value), Style(look, cell.places))
            else:
                sheet.put(row, index, cell, Style(look, right=is_figure))
    sheet.print_to_width(table.caption, Area(0, 0, 2 + len(table), across - 1), header_row=2)
