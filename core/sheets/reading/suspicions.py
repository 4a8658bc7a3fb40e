"""Signs that a table does not mean what its cells hold. Each may be innocent, so it is a warning."""

import re
from collections.abc import Callable
from datetime import datetime

from core.errors import Problem
from core.sheets.reading.cells import Yearless, address, as_text, quoted
from core.sheets.reading.columns import Column
from core.sheets.reading.table import Table
from core.years import written

_DAY_FIRST = re.compile(r"(1[3-9]|[23]\d)[-/.]\d\d?[-/.]\d\d")


def warn_of_titles(table: Table, words: re.Pattern[str], is_unread: Callable[[str], bool] = bool) -> None:
    """`words` in a title or a footnote would change what the figures mean."""
    for number, cells in table.titles[:200]:
        for position, cell in cells.items():
            if words.search(text := as_text(cell)[:300]) and is_unread(text):
                message = f"{quoted(cell)} is not acted on. Check that it does not change what the figures mean."
                table.warnings.append(Problem(address(number, position), message))


def warn_of_years(table: Table, column: Column) -> None:
    for row in table.rows:
        if isinstance(cell := table.cell(row, column), Yearless) and row[column] not in (None, cell):
            table.warn(row, column, f"The dates show no year. This one is stored in {cell.moment.year}.")
            return


def warn_of_swapped_dates(table: Table, column: Column) -> None:
    """An Excel set to American dates makes 4 January of 01-04-2018, and leaves 13-04-2018 as text."""
    cells = {table.cell(row, column): row for row in reversed(table.rows)}
    stored = sorted(cell for cell in cells if isinstance(cell, datetime))
    swapped = [cell for cell in stored if cell.day != cell.month]
    if not swapped or any(cell.day > 12 for cell in stored):
        return
    is_one_month = len(stored) > 1 and all(cell.month == 1 for cell in stored)
    if is_one_month or any(isinstance(cell, str) and _DAY_FIRST.match(cell) for cell in cells):
        day = swapped[0].date()
        seen = f"this is {written(day)}, and may be meant as {written(day.replace(month=day.day, day=day.month))}"
        table.warn(cells[swapped[0]], column, f"The day and the month look swapped: {seen}.")
