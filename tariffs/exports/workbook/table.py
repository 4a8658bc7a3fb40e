"""A sheet with a column for each year. It has columns for the longest life, which stay blank until they are needed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from core.sheets.writing import Area, Content, Formula, Look, Sheet, Style, column_letters
from core.units import grouped, trimmed
from tariffs.engine.case import MAX_LIFE_YEARS, Case
from tariffs.engine.figures import FIGURES
from tariffs.engine.inputs import Input, Kind, input_for
from tariffs.engine.method import Method
from tariffs.exports.workbook import limits
from tariffs.exports.workbook.scope import FIRST_YEAR_COLUMN, SUMMARY_COLUMN, Scope, in_column, name_of, row_of

_HEADER_ROW = 3
_LABEL_WIDTH, _UNIT_WIDTH = 39, 8


@dataclass(frozen=True)
class Row:
    key: str
    label: str
    unit: str
    formula: str
    values: Sequence[float | str | date]  # for the years in which it is not blank
    places: int | None = 2
    first: str = ""  # the formula of the first column, where it differs
    blank_when: str | None = None  # in place of the table's condition; empty if the formula sees to it
    summary: Formula | None = None
    is_total: bool = False


@dataclass(frozen=True)
class InputRow:
    key: str  # dotted
    values: Sequence[float | None]
    described: Input | None = None


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    summary_heading: str
    header: Row
    sections: Mapping[str, Sequence[Row | InputRow]]
    blank_when: str
    years: int = MAX_LIFE_YEARS

    @property
    def lines(self) -> list[str | Row | InputRow]:
        """What stands under the header: the heading and rows of each section that has any."""
        lines: list[str | Row | InputRow] = []
        for heading, rows in self.sections.items():
            if rows:
                lines += [heading, *rows]
        return lines


def figure_row(key: str, formula: str, rows: Sequence[Any], /, **more: Any) -> Row:
    """The row of a figure that the engine names and gives for each of `rows`."""
    figure, values = FIGURES[key], [getattr(row, key) for row in rows]
    return replace(
        Row(key, figure.label, figure.unit, formula, values, figure.places, is_total=figure.is_total), **more
    )


def is_stepped(case: Case, key: str) -> bool:
    return isinstance(case.values.get(key), dict) and input_for(key).kind is Kind.BY_YEAR


def stepped_rows(case: Case, *keys: str) -> list[InputRow]:
    return [
        InputRow(key, Method(case).input(key).ravel().tolist(), input_for(key, case))
        for key in keys
        if is_stepped(case, key)
    ]


def by_year(case: Case, key: str) -> str:
    """How a formula refers to this year's value of a by-year input."""
    return f"{{{row_of(key)}}}" if is_stepped(case, key) else name_of(key)


def input_places(*values: float | None) -> int:
    """Enough places to show inputs as they were given, and two for what may be typed over them."""
    return max([2, *(len(trimmed(value).partition(".")[2]) for value in values if value is not None)])


def _numbered(table: Table) -> Iterator[tuple[int, str | Row | InputRow]]:
    return enumerate([table.header, *table.lines], start=_HEADER_ROW)


def place_table(scope: Scope, table: Table, name: str) -> Sheet:
    rows = [line for line in table.lines if isinstance(line, Row)]
    each = max(9, *(_width(row.values, row.places) + 1 for row in rows))
    summary = max(12, *(_width([row.summary.value], row.places) for row in rows if row.summary))
    sheet = scope.book.sheet(name, [_LABEL_WIDTH, _UNIT_WIDTH, summary, *[each] * table.years])
    for index, line in _numbered(table):
        if not isinstance(line, str):
            scope.rows[row_of(line.key)] = (sheet, index, table.years)
    return sheet


def _width(values: Sequence[float | str | date], places: int | None) -> int:
    numbers = [abs(value) for value in values if isinstance(value, int | float)]
    return len(grouped(max(numbers), places or 0) if numbers else str(values[0]) if values else "")


def write_table(scope: Scope, table: Table, sheet: Sheet, title: str) -> None:
    used, bottom = len(table.header.values), _HEADER_ROW + len(table.lines)
    sheet.paragraph(0, table.title, Look.TITLE, FIRST_YEAR_COLUMN)
    sheet.paragraph(1, title, Look.SUBTITLE, FIRST_YEAR_COLUMN)
    # A print area cannot follow a formula.
    beyond = f'{column_letters(FIRST_YEAR_COLUMN + used)}{_HEADER_ROW + 1}=""'
    status = limits.status(f'IF({beyond},"","Widen the print area to print the added years.")')
    sheet.put(2, 0, Formula(scope.formula(status, sheet), ""), Style(Look.ALERT))

    for index, line in _numbered(table):
        if isinstance(line, str):
            sheet.put_across(index, 0, [line, *[None] * (FIRST_YEAR_COLUMN - 1 + used)], Style(Look.SECTION))
        elif isinstance(line, InputRow):
            _write_inputs(scope, table, sheet, index, line)
        else:
            _write_row(scope, table, sheet, index, line)
    sheet.put(_HEADER_ROW, SUMMARY_COLUMN, table.summary_heading, Style(Look.HEADER, right=True))

    years = Area(_HEADER_ROW, FIRST_YEAR_COLUMN, bottom, FIRST_YEAR_COLUMN + table.years - 1)
    heading = f"{column_letters(FIRST_YEAR_COLUMN)}${_HEADER_ROW + 1}"
    sheet.restyle(years, Look.UNUSED, when=f'{heading}=""')
    sheet.restyle(years._replace(bottom=_HEADER_ROW), Look.HEADER, when=f'{heading}<>""')
    sheet.freeze(_HEADER_ROW + 1, FIRST_YEAR_COLUMN)
    printed = Area(0, 0, bottom, FIRST_YEAR_COLUMN + used - 1)
    sheet.print_wide(title, printed, header_row=_HEADER_ROW, label_columns=FIRST_YEAR_COLUMN)


def _write_row(scope: Scope, table: Table, sheet: Sheet, index: int, row: Row) -> None:
    look = Look.HEADER if row is table.header else Look.TOTAL if row.is_total else Look.BODY
    style = Style(look, row.places, is_date=any(isinstance(value, date) for value in row.values[:1]), right=True)
    sheet.put_across(index, 0, [row.label, row.unit], Style(look))
    summary = row.summary and row.summary._replace(text=scope.formula(row.summary.text, sheet))
    sheet.put(index, SUMMARY_COLUMN, summary, style)
    if not row.formula:
        return

    blank_when = table.blank_when if row.blank_when is None else row.blank_when
    later = scope.formula(f'IF({blank_when},"",{row.formula})' if blank_when else row.formula, sheet)
    formulas = [scope.formula(row.first, sheet) if row.first else later, *[later] * (table.years - 1)]
    values = [*row.values, *[""] * (table.years - len(row.values))]
    cells = [
        Formula(in_column(formula, column), value)
        for column, (formula, value) in enumerate(zip(formulas, values, strict=True), start=FIRST_YEAR_COLUMN)
    ]
    _put_years(sheet, index, cells, style, len(table.header.values))


def _write_inputs(scope: Scope, table: Table, sheet: Sheet, index: int, row: InputRow) -> None:
    described, name = row.described or input_for(row.key), name_of(row.key)
    sheet.put_across(index, 0, [described.label, described.unit, None], Style())
    runs_on = scope.formula(f'IF({{year}}="","",{{{row_of(row.key)}.before}})', sheet)
    spare = range(FIRST_YEAR_COLUMN + len(row.values), FIRST_YEAR_COLUMN + table.years)
    cells: list[Content] = [*row.values]
    cells += [Formula(in_column(runs_on, column), "") if described.kind is Kind.BY_YEAR else None for column in spare]
    _put_years(sheet, index, cells, Style(Look.INPUT, input_places(*row.values)), len(table.header.values))
    scope.book.define(scope.prefix + name, sheet, Area(index, FIRST_YEAR_COLUMN, index, spare.start - 1))
    limits.restrict(sheet, Area(index, FIRST_YEAR_COLUMN, index, spare.stop - 1), described)


def _put_years(sheet: Sheet, index: int, cells: Sequence[Content], style: Style, used: int) -> None:
    sheet.put_across(index, FIRST_YEAR_COLUMN, cells[:used], style)
    sheet.put_across(index, FIRST_YEAR_COLUMN + used, cells[used:], replace(style, bare=True))
