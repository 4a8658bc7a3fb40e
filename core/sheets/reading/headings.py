"""Finding the row of headings, and which column is which."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from core.errors import InputError, Problem
from core.sheets.reading.cells import HEAD_ROWS, Cell, CellError, Cells, Sheet, address, quoted
from core.sheets.reading.columns import Column, Heading
from core.text import folded

_MAX_LENGTH = 200
_MAX_WORDS = 4
_WITH_UNIT = re.compile(r"(.+?) ?(?:[(\[](?:in )?(.+)[)\]]|[ _]in[ _](.+)|, (.+)|(%.*))[ *:]*", re.IGNORECASE)
_BREAK = re.compile(r"[ _/-]+")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")


@dataclass(frozen=True)
class Header:
    """A row that may be the headings. `index` is its place among the sheet's filled rows."""

    sheet: Sheet
    index: int
    headings: dict[Column, Heading]
    problems: list[Problem]
    complete: bool
    inferred: bool = False


class HeaderFinder:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self.required = [column for column in columns if column.required]
        self._names = {folded(name): column for column in columns for name in (*column.aliases, column.name)}

    def score(self, cells: Cells) -> int:
        found = {column for cell in cells.values() if (column := self.match(cell)[0])}
        return 2 * len(found) + (bool(found) and len(cells) > 1)

    def match(self, cell: Cell | None) -> tuple[Column | None, str]:
        """The column that a heading names, and its unit."""
        if not isinstance(cell, str) or len(cell) > _MAX_LENGTH:
            return None, ""
        name, unit = _split(cell)
        if column := self._names.get(folded(name)):
            return column, unit
        for gap in islice(_BREAK.finditer(cell), _MAX_WORDS):
            column, rest = self._names.get(folded(cell[: gap.start()])), cell[gap.end() :]
            if column and column.kind.is_unit(rest):
                return column, rest
        if column := self._names.get(folded(cell)):
            return column, ""
        # A heading in two languages: “माह / Month”.
        named = {self._names.get(folded(part)) for part in name.split("/", 2)}
        return named.pop() if len(named) == 1 else None, unit

    def find(self, sheets: Iterable[Sheet]) -> Header:
        headers = [max(found, key=_merit) for sheet in sheets if (found := self._candidates(sheet))]
        if not headers:
            raise InputError.at("", f"No table was found. Give it a row of headings: {self._wanted()}.")
        best = max(headers, key=_merit)
        rivals = [header for header in headers if best.complete and _merit(header)[:3] == _merit(best)[:3]]
        if len(rivals) > 1 and _has_rows(best):
            names = " and ".join(quoted(header.sheet.name) for header in rivals[:2])
            raise InputError.at("", f"The sheets {names} both hold such a table. Put all the rows on one sheet.")
        if best.problems:
            raise InputError(best.problems)
        return best

    def _candidates(self, sheet: Sheet) -> list[Header]:
        found = (self._header(sheet, index) for index in range(min(len(sheet.rows), HEAD_ROWS)))
        return [header for header in found if header.headings]

    def _header(self, sheet: Sheet, index: int) -> Header:
        number, cells = sheet.rows[index]
        claims: dict[Column, list[Heading]] = {}
        others: list[Heading] = []
        for position, cell in cells.items():
            if isinstance(cell, str):
                column, unit = self.match(cell)
                heading = Heading(cell, unit, position, address(number, position))
                (claims.setdefault(column, []) if column else others).append(heading)

        headings: dict[Column, Heading] = {}
        problems: list[Problem] = []
        for column, found in claims.items():
            # A column's own name wins over its aliases, so a file may have both “Month” and “Date”.
            named = [heading for heading in found if folded(_split(heading.text)[0]) == folded(column.name)]
            headings[column], *twins = named or found
            if twins:
                first = headings[column]
                message = f"{quoted(twins[0].text)} and {quoted(first.text)} in {first.address} could both be"
                problems.append(Problem(twins[0].address, f"{message} the {column.name} column. Keep one."))

        missing = [column for column in self.required if column not in headings]
        if (
            len(cells) == len(self.columns) == 2
            and len(missing) == len(others) == len(headings) == 1
            and _starts_a_table(sheet, index, headings)
        ):
            return Header(sheet, index, headings | {missing[0]: others[0]}, [], complete=True, inferred=True)
        problems += [
            Problem(f"row {number}", f"There is no {column.name} column. The headings must include {self._wanted()}.")
            for column in missing
        ]
        return Header(sheet, index, headings, problems, complete=not missing)

    def _wanted(self) -> str:
        return ", ".join(column.name for column in self.required)


def _split(text: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(text.translate(_WIDE_BRACKETS))
    return (match[1], "".join(match.groups("")[1:]).strip()) if match else (text, "")


def _merit(header: Header) -> tuple[bool, bool, bool, int]:
    return header.complete, _has_rows(header), not header.inferred, len(header.headings)


def _has_rows(header: Header) -> bool:
    return header.index + 1 < len(header.sheet.rows)


def _starts_a_table(sheet: Sheet, index: int, headings: dict[Column, Heading]) -> bool:
    """Tells “Month | SBI” from a title such as “Period | April to June”, which has the real headings below it."""
    [(column, heading)] = headings.items()
    for _, cells in sheet.rows[index + 1 : index + 2]:
        below = cells.get(heading.position)
        if isinstance(below, str) and not any(letter.isdecimal() for letter in below):
            try:
                column.kind.read(below, False)
            except CellError:
                return False
    return True
