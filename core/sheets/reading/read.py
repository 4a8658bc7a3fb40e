"""The one way to read a table that a user uploads: tidy it, check it, then report every fault at once."""

from collections.abc import Sequence
from typing import Any

from core.sheets.reading.body import Body
from core.sheets.reading.cells import Cell, CellError, Fault, quoted
from core.sheets.reading.columns import MONTH, Column
from core.sheets.reading.dates import looks_month_first
from core.sheets.reading.formats.files import read_sheets
from core.sheets.reading.headings import Header, HeaderFinder
from core.sheets.reading.numbers import decimal_mark
from core.sheets.reading.table import Row, Table


def read_table(content: bytes, columns: Sequence[Column]) -> Table:
    """Raises InputError if there is no table to read. Faulty cells wait in the table for `raise_problems`.

    Where two columns are wanted and the file has two, one known heading is enough.
    """
    finder = HeaderFinder(columns)
    header = finder.find(read_sheets(content, finder.score))
    body = Body(header, finder)
    table = Table(
        header.sheet.name, body.headings, [Row(*row) for row in body.data], [Row(*row) for row in body.totals]
    )
    _check_widths(table, header)
    decimal_comma, odd_cells = _settle_decimal_mark(table)
    for column in table.headings:
        if not (column.kind is MONTH and _reported_month_first(table, column)):
            _read_column(table, column, decimal_comma, odd_cells if column.kind.is_figure else {})
    return table


def _read_column(table: Table, column: Column, decimal_comma: bool, faults: dict[Cell, Fault]) -> None:
    position = table.headings[column].position
    known: dict[Cell | None, Any] = dict(faults.items())  # most columns repeat a few values
    known[None] = Fault(f"This cell is blank. Fill in the {column.name} column.") if column.required else None
    for rows in (table.rows, table.totals):
        for row in rows:
            cell = row.cells.get(position)
            if cell is None or cell in known:
                value = known[cell]
            else:
                value = known[cell] = _value(column, cell, decimal_comma)
            if not isinstance(value, Fault):
                row.values[column] = value
            elif rows is table.rows:
                table.report(row, column, value.message)


def _value(column: Column, cell: Cell, decimal_comma: bool) -> Any:
    try:
        return cell if isinstance(cell, Fault) else column.kind.read(cell, decimal_comma)
    except CellError as error:
        return Fault(str(error))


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


def _reported_month_first(table: Table, column: Column) -> bool:
    cells = [(row, cell) for row in table.rows if (cell := table.cell(row, column)) is not None]
    if not looks_month_first({cell for _, cell in cells}):
        return False
    for row, cell in cells:
        table.report(row, column, f"{quoted(cell)} may have the month before the day. Write it like April 2018.")
    return True


def _check_widths(table: Table, header: Header) -> None:
    """In a CSV file, 1,250 without quotation marks is two cells, and reading only the first would give 1."""
    widths = header.sheet.widths
    if not widths:
        return
    number, headings = header.sheet.rows[header.index]
    last = max(headings)
    for row in table.rows:
        if max(row.cells) > last:
            position = min(position for position in row.cells if position > last)
            cell = row.cells[position]
            split_figure = position == last + 1 and isinstance(cell, str) and cell[0].isdecimal()
            if split_figure or widths[row.number] > widths[number]:
                table.report_at(
                    row.number,
                    position,
                    f"{quoted(cell)} has no heading above it. If a comma has split a value in this row, "
                    "remove the comma or put the value in quotation marks.",
                )
