"""The one way to read a table that a user uploads: tidy it, check it, then report every fault at once."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from core.errors import InputError, Problem
from core.sheets.reading.body import Body
from core.sheets.reading.cells import MAX_ROWS, Cell, CellError, Fault, Suffixed, Yearless, quoted, too_many_rows
from core.sheets.reading.columns import MONTH, PERCENTAGE, Column, Heading
from core.sheets.reading.commas import check_commas
from core.sheets.reading.dates import look_like_years, looks_month_first
from core.sheets.reading.formats.files import read_sheets
from core.sheets.reading.headings import Header, HeaderFinder, both_hold
from core.sheets.reading.numbers import decimal_mark
from core.sheets.reading.suspicions import warn_of_swapped_dates, warn_of_years
from core.sheets.reading.table import Row, Table
from core.sheets.reading.unused import on_sheet
from core.text import folded


def read_table(content: bytes, columns: Sequence[Column], joins_sheets: bool = False) -> Table:
    """Raises InputError if there is no table to read. Faulty cells wait in the table for `raise_problems`.

    Where two columns are wanted and the file has two, one known heading is enough. With `joins_sheets`, sheets
    that are laid out alike and share no row are one table.
    """
    finder = HeaderFinder(columns)
    sheets = list(read_sheets(content, finder.score, with_hidden=True))
    headers = finder.find_all(sheets)
    if len(headers) > 1 and not joins_sheets:
        raise both_hold(*headers[:2])
    table = _joined([laid_out(header, finder, len(headers) > 1) for header in headers])
    table.other_sheets = [sheet for sheet in sheets if all(sheet is not header.sheet for header in headers)]
    _refuse_hidden(table)
    check_commas(table, headers[0])
    read_values(table)
    return table


def laid_out(header: Header, finder: HeaderFinder, is_one_of_many: bool = False, may_be_empty: bool = False) -> Table:
    """The rows sorted into data and totals, with no value read yet."""
    name = header.sheet.name if is_one_of_many else ""
    try:
        body = Body(header, finder, may_be_empty)
    except InputError as error:
        raise InputError(replace(each, field=on_sheet(name, each.field) or name) for each in error.problems) from None
    rows, totals, asides = ([Row(*row, {}, name) for row in each] for each in (body.data, body.totals, body.asides))
    titles = [row for row in (*header.above, *body.notes) if row[0] not in header.sheet.hidden_rows]
    headings = {column: replace(each, address=on_sheet(name, each.address)) for column, each in body.headings.items()}
    return Table(
        header.sheet.name, headings, rows, totals, titles=titles, asides=asides, headers=[header], labels=body.labels
    )


def read_values(table: Table) -> None:
    decimal_comma, odd_cells = _settle_decimal_mark(table)
    for column in table.headings:
        if not (column.kind is MONTH and reported_month_first(table, column)):
            _read_column(table, column, decimal_comma, odd_cells if column.kind.is_figure else {})


def _joined(tables: Sequence[Table]) -> Table:
    """Two sheets that share a row may be two years or two drafts, and would count it twice."""
    table, *others = tables
    if not others:
        return table
    if sum(len(each.rows) for each in tables) > MAX_ROWS:
        raise too_many_rows()
    labels = [each.position for column, each in table.headings.items() if not column.kind.is_figure]
    first_in: dict[tuple[Cell | None, ...], Table] = {}
    for each in tables:
        if _layout(each) != _layout(table):
            raise both_hold(table.headers[0], each.headers[0])
        for row in each.rows:
            if (earlier := first_in.setdefault(tuple(map(row.cells.get, labels)), each)) is not each:
                raise both_hold(earlier.headers[0], each.headers[0])
    for each in others:
        for name in ("rows", "totals", "titles", "asides", "headers"):
            getattr(table, name).extend(getattr(each, name))
        table.labels &= each.labels
    names = ", ".join(quoted(each.sheet) for each in tables[:20])
    table.warnings.append(Problem("", f"{len(tables)} sheets are read as one table: {names}."))
    return table


def _layout(table: Table) -> dict[Column, tuple[int, str]]:
    return {column: (each.position, folded(each.unit)) for column, each in table.headings.items()}


def _refuse_hidden(table: Table) -> None:
    rows = table.by_sheet(table.rows)
    for header, own in zip(table.headers, rows.values(), strict=True):
        for column, heading in table.headings.items():
            if heading.position in header.sheet.hidden_columns:
                advice = "Unhide it if it is the one to read. If not, delete it and put its heading on the right one."
                message = f"The column {quoted(heading.text)} is hidden. {advice}"
                raise InputError.at(on_sheet(own[0].sheet, header.headings[column].address), message)
        for row in own if header.sheet.hidden_rows else ():
            if row.number in header.sheet.hidden_rows:
                message = "This row is hidden. Unhide it if it is to count, or else delete it."
                table.report_at(row.number, 0, message, row.sheet)


def _read_column(table: Table, column: Column, decimal_comma: bool, faults: dict[Cell, Fault]) -> None:
    heading = table.headings[column]
    position, is_needed = heading.position, column.required and not column.may_be_blank
    known: dict[Cell | None, Any] = dict(faults.items())  # most columns repeat a few values
    known[None] = Fault(f"This cell is blank. Fill in the {column.name} column.") if is_needed else None
    for rows in (table.rows, table.totals):
        for row in rows:
            cell = row.cells.get(position)
            if cell is None or cell in known:
                value = known[cell]
            else:
                value = known[cell] = _value(column, heading, cell, decimal_comma)
            if not isinstance(value, Fault):
                row.values[column] = value
            elif rows is table.rows:
                table.report(row, column, value.message)
    if column.kind.is_date and any(isinstance(cell, Yearless) for cell in known):
        warn_of_years(table, column)
    if any(type(value) is date for value in known.values()):
        warn_of_swapped_dates(table, column)


def _value(column: Column, heading: Heading, cell: Cell, decimal_comma: bool) -> Any:
    if isinstance(cell, Suffixed) and column.kind.is_figure and not _suits(column, heading, cell.words):
        advice = "Put the unit in the heading, and give the cell a plain number format."
        return Fault(f"This cell's format shows {quoted(cell.words)} beside {quoted(cell)}. {advice}")
    try:
        return cell if isinstance(cell, Fault) else column.kind.read(cell, decimal_comma)
    except CellError as error:
        return Fault(str(error))


def _suits(column: Column, heading: Heading, words: str) -> bool:
    """Whether the words that a format shows leave the figure as the column takes it."""
    if column.kind.reads_units:
        return column.kind.is_unit(words)
    return column.kind is PERCENTAGE if "%" in words else folded(words) in folded(heading.text + heading.unit)


def _settle_decimal_mark(table: Table) -> tuple[bool, dict[Cell, Fault]]:
    """Whether the file uses a decimal comma, and the cells that go against most of the others."""
    figures = [(column, heading.position) for column, heading in table.headings.items() if column.kind.is_figure]
    if not any(
        isinstance(cell := row.cells.get(position), str) and "," in cell
        for _, position in figures
        for row in table.rows
    ):
        return False, {}
    proofs: dict[str, list[tuple[Cell, Row, Column]]] = {".": [], ",": []}
    for column, position in figures:
        for row in table.rows:
            if (found := row.cells.get(position)) is not None and (mark := decimal_mark(found)):
                proofs[mark].append((found, row, column))
    usual, odd = (",", ".") if len(proofs[","]) > len(proofs["."]) else (".", ",")
    if not proofs[odd]:
        return usual == ",", {}
    example, row, column = proofs[usual][0]
    names = {".": "a decimal point", ",": "a decimal comma"}
    advice = f"but {quoted(example)} in {table.address(row, column)} with {names[usual]}. Use a point throughout."
    faults = {found: Fault(f"{quoted(found)} is written with {names[odd]}, {advice}") for found, _, _ in proofs[odd]}
    return usual == ",", faults


def reported_month_first(table: Table, column: Column) -> bool:
    cells = [(row, cell) for row in table.rows if (cell := table.cell(row, column)) is not None]
    distinct = {cell for _, cell in cells}
    if not ((is_years := look_like_years(distinct)) or looks_month_first(distinct)):
        return False
    doubt = "may be a financial year" if is_years else "may have the month before the day"
    for row, cell in cells:
        table.report(row, column, f"{quoted(cell)} {doubt}. Write it like April 2018.")
    return True
