"""Finding the row of headings, and which column is which."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from core.errors import InputError, Problem
from core.sheets.reading.cells import HEAD_ROWS, Cell, CellError, Cells, Sheet, address, as_text, quoted
from core.sheets.reading.columns import Column, Heading
from core.sheets.reading.tiers import MOST_TIERS, Stacks, stacked
from core.text import folded

_MOST_SEARCHED = 200_000  # cells, in the heads of all a file's sheets
_SERIAL = re.compile(r"(?:s|sl|sr|ser|serial|item|line|row)?(?:no|num|number)|s[nlr]|serial|क्रसं|क्रमांक|ক্রমিকনং")
_MAX_LENGTH = 200
_MAX_WORDS = 4
_WITH_UNIT = re.compile(r"(.+?) ?(?:[(\[](?:in )?(.+)[)\]]|[ _]in[ _](.+)|, (.+)|(%.*))[ *:]*", re.IGNORECASE)
_BREAK = re.compile(r"[ _/-]+")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")


@dataclass(frozen=True)
class Header:
    """Rows that may be the headings. `index` is the last one's place among the sheet's filled rows.

    `others` are the headings that name no column, and `serial` is the place of one that numbers the rows.
    """

    sheet: Sheet
    index: int
    headings: dict[Column, Heading]
    problems: list[Problem]
    complete: bool
    inferred: bool = False
    depth: int = 1
    others: dict[int, Heading] = field(default_factory=dict)
    serial: int = 0

    @property
    def rows(self) -> Sequence[tuple[int, Cells]]:
        return self.sheet.rows[self.index + 1 - self.depth : self.index + 1]

    @property
    def above(self) -> Sequence[tuple[int, Cells]]:
        return self.sheet.rows[: self.index + 1 - self.depth]

    def below(self, most: int | None = None) -> Iterator[tuple[int, Cells]]:
        return islice(self.sheet.rows, self.index + 1, most and self.index + 1 + most)

    @property
    def has_rows(self) -> bool:
        return self.index + 1 < len(self.sheet.rows)


class HeaderFinder:
    """A subclass can know more headings, by `named`, and do without some columns, by `missing`."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self.required = [column for column in columns if column.required]
        self._loose = {folded(name): column for column in columns for name in column.loose_names}
        self._names = self._loose | {folded(name): each for each in columns for name in (*each.aliases, each.name)}
        self._searched = 0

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

    def named(self, tiers: Sequence[Cell]) -> tuple[Column | None, str]:
        """As `match`, for a heading of one row or several."""
        if len(tiers) == 1:
            return self.match(tiers[0])
        *upper, lowest = map(as_text, tiers)
        top, (column, unit) = " ".join(upper), self.match(lowest)
        if column and (not column.kind.is_figure or self.match(top) == (column, "")):
            return column, unit
        for text in (f"{top} {lowest}", f"{lowest} {top}"):
            if (found := self.match(text))[0]:
                return found
        return None, ""

    def missing(self, found: Collection[Column]) -> list[Column]:
        return [column for column in self.required if column not in found]

    def merit(self, header: Header) -> tuple[float, ...]:
        return header.complete, header.has_rows, not header.inferred, len(header.headings)

    def best_on(self, sheet: Sheet) -> Header | None:
        """Of equals, the one with the fewest rows, and then the first."""
        head, found = list(sheet.rows[:HEAD_ROWS]), []
        for index, (_, cells) in enumerate(head):
            self._searched += len(cells)
            if self._searched > _MOST_SEARCHED:
                break
            for depth in range(1, min(MOST_TIERS, index + 1) + 1):
                if stacks := stacked(sheet, head[index + 1 - depth : index + 1]):
                    found.append(self.header(sheet, index, depth, stacks))
        known = [header for header in found if header.headings]
        return max(known, key=lambda header: (*self.merit(header), -header.depth), default=None)

    def find(self, sheets: Iterable[Sheet]) -> Header:
        best, *rivals = self.find_all(sheets)
        if rivals:
            raise both_hold(best, rivals[0])
        return best

    def find_all(self, sheets: Iterable[Sheet]) -> list[Header]:
        """The best table's headings, and those on any other sheet that are as good."""
        sheets = list(sheets)
        headers = [found for sheet in sheets if not sheet.is_hidden and (found := self.best_on(sheet))]
        best = max(headers, key=self.merit, default=None)
        if best is None or not (best.complete and best.has_rows):
            self.refuse_hidden_table(sheets)
        if best is None:
            raise self.no_table()
        rivals = [header for header in headers if self.merit(header)[:3] == self.merit(best)[:3]]
        chosen = rivals if best.complete and best.has_rows else [best]
        for header in chosen:
            if problems := [header.sheet.excess] if header.sheet.excess else header.problems:
                raise InputError(problems)
        return chosen

    def refuse_hidden_table(self, sheets: Iterable[Sheet]) -> None:
        for sheet in sheets:
            if sheet.is_hidden and (header := self.best_on(sheet)) and header.complete and header.has_rows:
                advice = "If it is the one to read, unhide it and upload the file again."
                raise InputError.at("", f"The only table is on the hidden sheet {quoted(sheet.name)}. {advice}")

    def no_table(self) -> InputError:
        return InputError.at("", f"No table was found. Give it a row of headings: {self._wanted()}.")

    def header(self, sheet: Sheet, index: int, depth: int, stacks: Stacks) -> Header:
        rows = sheet.rows[index + 1 - depth : index + 1]
        claims: dict[Column, list[Heading]] = {}
        others: dict[int, Heading] = {}
        for position, tiers in stacks.items():
            number = next((number for number, cells in reversed(rows) if position in cells), rows[-1][0])
            column, unit = self.named(tiers)
            others[position] = Heading(" ".join(map(as_text, tiers)), unit, position, address(number, position))
            if column:
                claims.setdefault(column, []).append(others[position])

        headings: dict[Column, Heading] = {}
        problems: list[Problem] = []
        for column, found in claims.items():
            ranks = [(each.position in sheet.hidden_columns, self._looseness(column, each)) for each in found]
            first, *twins = (each for each, rank in zip(found, ranks, strict=True) if rank == min(ranks))
            if twins and min(ranks)[1] == 2 and not column.required:
                continue
            headings[column] = others.pop(first.position)
            if twins:
                message = f"{quoted(twins[0].text)} and {quoted(first.text)} in {first.address} could both be"
                problems.append(Problem(twins[0].address, f"{message} the {column.name} column. Keep one."))

        missing = self.missing(headings)
        words = [each for each in others.values() if isinstance(stacks[each.position][-1], str)]
        if (
            len(stacks) == len(self.columns) == 2
            and len(missing) == len(words) == len(headings) == depth == 1
            and _starts_a_table(sheet, index, headings)
        ):
            return Header(sheet, index, headings | {missing[0]: words[0]}, [], complete=True, inferred=True)
        for column in missing:
            advice = f"The headings must include {self._wanted()}."
            problems.append(Problem(f"row {rows[-1][0]}", f"There is no {column.name} column. {advice}"))
        serial = next((place for place, each in others.items() if is_serial(each.text)), 0)
        others.pop(serial, None)
        return Header(sheet, index, headings, problems, not missing, depth=depth, others=others, serial=serial)

    def _looseness(self, column: Column, heading: Heading) -> int:
        """A column's own name wins over its aliases, so a file may have both “Month” and “Date”."""
        name = folded(_split(heading.text)[0])
        return 0 if name == folded(column.name) else 2 if self._loose.get(name) is column else 1

    def _wanted(self) -> str:
        return ", ".join(column.name for column in self.required)


def is_serial(heading: str) -> bool:
    return heading == "#" or bool(_SERIAL.fullmatch(folded(heading[:30])))


def both_hold(one: Header, other: Header) -> InputError:
    names = f"{quoted(one.sheet.name)} and {quoted(other.sheet.name)}"
    return InputError.at("", f"The sheets {names} both hold such a table. Put all the rows on one sheet.")


def _split(text: str) -> tuple[str, str]:
    match = _WITH_UNIT.fullmatch(text.translate(_WIDE_BRACKETS))
    return (match[1], "".join(match.groups("")[1:]).strip()) if match else (text, "")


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
