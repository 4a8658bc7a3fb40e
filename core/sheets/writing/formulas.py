"""Writing formulas exactly as they are given, and long runs of rows quickly.

XlsxWriter searches every formula for functions newer than Excel 2010, which no workbook here uses. That search is half
the time a large workbook takes. It also stores an empty text result as a number with no digits. This is the only
module that reaches into its private parts.
"""

from datetime import date
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet


class Formula(NamedTuple):
    """A formula without its `=`, and the value that previews show. Never build one from a user's text."""

    text: str
    value: float | str | date


class _FormulaCell(NamedTuple):
    formula: Formula
    format: Any


def serial(value: float | date) -> float:
    """A date as the number that spreadsheets keep for it."""
    return (value - date(1899, 12, 30)).days if isinstance(value, date) else value


class FormulaWorksheet(Worksheet):
    def put_formula(self, row: int, column: int, formula: Formula, shown: Any) -> None:
        self._check_dimensions(row, column)
        self.table[row][column] = _FormulaCell(formula, shown)

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        if not isinstance(cell, _FormulaCell):
            super()._write_cell(row, col, cell)
            return
        text, value = cell.formula
        kind, stored = (' t="str"', escape(value)) if isinstance(value, str) else ("", f"{serial(value):.16G}")
        place = f'r="{xl_col_to_name(col)}{row + 1}" s="{cell.format._get_xf_index()}"'
        self.fh.write(f"<c {place}{kind}><f>{escape(text)}</f><v>{stored}</v></c>")


class StreamedWorksheet(Worksheet):
    """For a workbook in constant-memory mode. Whole rows of XML go in five times faster than cells do."""

    def put_row(self, row: int, cells: str) -> None:
        if self.table:
            self._write_single_row(row)
        self.previous_row = self.dim_rowmax = row
        self.fh.write(f'<row r="{row + 1}">{cells}</row>')


def style_number(shown: Any) -> int:
    return int(shown._get_xf_index())
