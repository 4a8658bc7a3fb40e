"""A sheet with a row for each year and a formula for each column.

In a formula `{tax}` is that column's cell in the same row, `{tax.before}` the one above, and `{tax.so_far}` all those
above. Once a sheet is written, others reach its columns in the same way, and as `{tax.all}`, `{tax.start}` for year 0
and `{tax.later}` for the years after it.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from core.sheets.writing import Area, Book, Content, Formula, Look, Sheet, Style, column_letters

_HEADER, _TOP = 2, 3
_TOKEN = re.compile(r"\{(\w+)(?:\.(\w+))?\}")


@dataclass(frozen=True)
class Line:
    """`values` start at year 0, whose formula is `start` if it differs. With no formula the values are inputs."""

    key: str
    label: str
    values: Sequence[float | str]
    formula: str = ""
    start: str = ""
    unit: str = "₹ lakh"
    places: int = 2
    look: Look = Look.BODY


@dataclass
class Years:
    """Rows run to `last_year`. If the life varies, those past the name `life_years` look empty."""

    book: Book
    life: int
    last_year: int
    life_varies: bool = False
    places: dict[str, tuple[Sheet, str]] = field(default_factory=dict)

    def copy(self) -> "Years":
        return replace(self, places=dict(self.places))

    def formula(self, text: str, seen_from: Sheet, year: int = 0) -> str:
        def reference(token: re.Match[str]) -> str:
            sheet, column = self.places[token[1]]
            first, row, last = (_TOP + 1 + each for each in (0, year, self.last_year))
            cells = {
                None: f"{column}{row}",
                "before": f"{column}{row - 1}",
                "so_far": f"{column}${first}:{column}{row - 1}",
                "start": f"${column}${first}",
                "all": f"${column}${first}:${column}${last}",
                "later": f"${column}${first + 1}:${column}${last}",
            }
            return ("" if sheet is seen_from else sheet.prefix) + cells[token[2]]

        return _TOKEN.sub(reference, text)

    def write(self, name: str, title: str, note: str, lines: Sequence[Line]) -> None:
        lines = [Line("year", "Year", range(self.life + 1), "ROWS({year.so_far})", "0", "", 0), *lines]
        sheet = self.book.sheet(name, [6, *[13] * (len(lines) - 1)])
        self.places |= {line.key: (sheet, column_letters(column)) for column, line in enumerate(lines)}
        sheet.paragraph(0, title, Look.TITLE, len(lines))
        sheet.paragraph(1, note, Look.NOTE, len(lines))
        for column, line in enumerate(lines):
            sheet.put(_HEADER, column, f"{line.label}\n{line.unit}".strip(), Style(Look.HEADER, right=True))
            for year in range(self.last_year + 1):
                content = self._content(line, sheet, year)
                look = Look.INPUT if isinstance(content, int | float) else line.look
                sheet.put(_TOP + year, column, content, Style(look, line.places, bare=year > self.life))
        sheet.freeze(_TOP, 1)
        area = Area(0, 0, _TOP + self.life, len(lines) - 1)
        sheet.print_to_width(title, area, header_row=_HEADER, landscape=len(lines) > 7)

    def _content(self, line: Line, sheet: Sheet, year: int) -> Content:
        value = line.values[year] if year < len(line.values) else ""
        if year == 0 and line.start:
            return Formula(self.formula(line.start, sheet), value)
        if not line.formula:
            return value
        text = line.formula
        if year and self.life_varies:
            is_over = f"{text}>life_years" if line.key == "year" else '{year}=""'
            text = f'IF({is_over},"",{text})'
        return Formula(self.formula(text, sheet, year), value)
