"""Putting the sheets of one or more annexures together."""

from collections.abc import Sequence
from datetime import datetime

from core.sheets.writing import Book, Sheet
from tariffs.exports.workbook import assumptions, summary
from tariffs.exports.workbook.annexure import Annexure
from tariffs.exports.workbook.benefit import benefit_table
from tariffs.exports.workbook.financial_years import financial_year_table
from tariffs.exports.workbook.scope import Scope, prefixes
from tariffs.exports.workbook.table import place_table, write_table
from tariffs.exports.workbook.yearly import yearly_table


def tariff_workbook(
    annexures: Sequence[Annexure],
    *,
    heading: Sequence[str] = (),
    notes: Sequence[str] = (),
    created: datetime | None = None,
) -> bytes:
    """An .xlsx file. `heading` stands above each annexure, and `notes` go on the first sheet."""
    if len(annexures) == 1:
        book = Book(annexures[0].title, created)
        _write_annexure(Scope(book, ""), annexures[0], heading, notes, number=None)
        return book.to_bytes()

    book = Book(", ".join(heading) or "Tariffs", created)
    first = book.sheet("Summary", summary.WIDTHS)
    names = [(annexure.key, assumptions.names(annexure.tariff)) for annexure in annexures]
    parts = []
    for number, (annexure, prefix) in enumerate(zip(annexures, prefixes(names), strict=True), start=1):
        sheet = _write_annexure(Scope(book, prefix), annexure, heading, (), number)
        parts.append(summary.Part(annexure, prefix, sheet))
    summary.write_summary(book, first, parts, heading, notes)
    return book.to_bytes()


def _write_annexure(
    scope: Scope, annexure: Annexure, heading: Sequence[str], notes: Sequence[str], number: int | None
) -> Sheet:
    tariff = annexure.tariff
    first = scope.book.sheet(f"{number} {annexure.title}" if number else "Assumptions", assumptions.WIDTHS)
    tables = [yearly_table(tariff)]
    if tariff.benefit_years:
        tables.append(benefit_table(tariff))
    if tariff.financial_years:
        tables.append(financial_year_table(tariff))
    # Formulas point both ways between the sheets, so every row has its place before any is written.
    sheets = [place_table(scope, table, f"{number or ''} {table.name}") for table in tables]
    for table, sheet in zip(tables, sheets, strict=True):
        write_table(scope, table, sheet, annexure.title)
    assumptions.write_assumptions(scope, first, annexure, heading, notes)
    return first
