"""Reading a table that a user uploads. Describe its columns, call `read_table`, and report faults by cell."""

from core.sheets.reading.columns import DATE, MONTH, NUMBER, PERCENTAGE, TEXT, TIMESTAMP, Column
from core.sheets.reading.read import read_table
from core.sheets.reading.table import Row, Table, Warn

__all__ = ["DATE", "MONTH", "NUMBER", "PERCENTAGE", "TEXT", "TIMESTAMP", "Column", "Row", "Table", "Warn", "read_table"]
