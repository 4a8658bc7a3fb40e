"""Turning the formulas in this package into those of one annexure.

A formula is written as in a spreadsheet, with defined names in small letters. A row of a table by year stands in
braces: `{om_lakh}` is its cell in the same column, `{om_lakh.before}` the one to the left, `{om_lakh.all}` all its
years, `{om_lakh.so_far}` those up to this one, and `{om_lakh.summary}` its cell in the summary column.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count

from core.sheets.writing import Book, Sheet, column_letters
from tariffs.engine.case import MAX_LIFE_YEARS
from tariffs.engine.own_method import name_of as name_of

SUMMARY_COLUMN, FIRST_YEAR_COLUMN = 2, 3

# Stand-ins for column letters. No sheet's name can hold a control character.
_SAME, _BEFORE = "\0", "\1"
_LETTERS = [column_letters(column) for column in range(FIRST_YEAR_COLUMN + MAX_LIFE_YEARS + 1)]
_TOKEN = re.compile(r'"[^"]*"|\{(?P<row>\w+)(?:\.(?P<part>\w+))?\}|(?P<name>\b[a-z]\w*)')


def row_of(key: str) -> str:
    """A method's own names keep their dotted keys, so that none can be taken for a row of ours."""
    return key.replace(".", "_")


@dataclass(frozen=True)
class Scope:
    book: Book
    prefix: str
    rows: dict[str, tuple[Sheet, int, int]] = field(default_factory=dict)  # sheet, row and number of years

    def formula(self, text: str, sheet: Sheet) -> str:
        """The formula as it stands on `sheet`. One that refers to its own column must then go through `in_column`."""

        def resolved(token: re.Match[str]) -> str:
            if token["row"]:
                return self._reference(token["row"], token["part"], sheet)
            return self.prefix + token["name"] if token["name"] else token[0]

        return _TOKEN.sub(resolved, text)

    def _reference(self, key: str, part: str | None, seen_from: Sheet) -> str:
        sheet, index, years = self.rows[key]
        row = index + 1
        cells = {
            None: f"{_SAME}{row}",
            "before": f"{_BEFORE}{row}",
            "so_far": f"${_LETTERS[FIRST_YEAR_COLUMN]}{row}:{_SAME}{row}",
            "summary": f"${_LETTERS[SUMMARY_COLUMN]}${row}",
            "all": f"${_LETTERS[FIRST_YEAR_COLUMN]}${row}:${_LETTERS[FIRST_YEAR_COLUMN + years - 1]}${row}",
        }
        return ("" if sheet is seen_from else sheet.prefix) + cells[part]


def in_column(formula: str, column: int) -> str:
    return formula.replace(_SAME, _LETTERS[column]).replace(_BEFORE, _LETTERS[column - 1])


def prefixes(annexures: Iterable[tuple[str, Sequence[str]]]) -> list[str]:
    """For each key and the names under it, a prefix with which none of them clashes with an earlier one."""
    taken: set[str] = set()
    chosen = []
    for key, names in annexures:
        stem = "_".join(re.findall(r"[a-z0-9]+", key.lower()))[:80]
        if not stem[:1].isalpha():
            stem = f"annexure_{stem}".rstrip("_")
        candidates = (f"{stem}_{number}_" if number > 1 else f"{stem}_" for number in count(1))
        prefix = next(found for found in candidates if taken.isdisjoint(found + name for name in names))
        taken.update(prefix + name for name in names)
        chosen.append(prefix)
    return chosen
