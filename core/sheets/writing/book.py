"""A workbook and its sheets. Rows and columns count from zero, and widths are in characters."""

import io
import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range, xl_range_abs

from core.sheets.writing.formulas import Formula, FormulaWorksheet, serial
from core.sheets.writing.styles import FONT, MOST_COMMAS, Look, Style, commas_in, figure_format, least_with, overlay
from core.sheets.writing.text import header_text, line_count, plain, sheet_name

LINE_POINTS, TALLEST_ROW_POINTS = 13.5, 409
# Landscape A4 inside its margins, less a little for fonts that run larger.
PAGE_PIXELS_ACROSS, PAGE_POINTS_DOWN = 950, 495
LONGEST_LIST = 255  # characters, in a drop-down that holds its own choices
SMALLEST_SCALE, USUAL_SCALE, LARGEST_SCALE = 0.65, 0.75, 0.9


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def cell(cls, row: int, column: int) -> "Area":
        return cls(row, column, row, column)


Content = Formula | str | float | date | None


def column_letters(column: int) -> str:
    return str(xl_col_to_name(column))


class Book:
    """The same content and `created` time give the same bytes."""

    def __init__(self, title: str, created: datetime | None = None) -> None:
        self._file = io.BytesIO()
        self._book = Workbook(self._file, {"in_memory": True, "default_format_properties": FONT})
        moment = (created or datetime.now(UTC)).astimezone(UTC)
        self._book.set_properties({"title": plain(title)[:255], "created": moment})
        self._sheets: list[Sheet] = []
        self._formats: dict[Any, Any] = {}

    def sheet(self, name: str, widths: Sequence[float]) -> "Sheet":
        """A new last sheet, under the nearest name that is legal and free."""
        legal = sheet_name(name, [sheet.name for sheet in self._sheets])
        self._sheets.append(Sheet(self, self._book.add_worksheet(legal, FormulaWorksheet), widths))
        return self._sheets[-1]

    def define(self, name: str, sheet: "Sheet", area: Area) -> None:
        self._book.define_name(name, f"={sheet.prefix}{xl_range_abs(*area)}")

    def to_bytes(self) -> bytes:
        for sheet in self._sheets:
            sheet._regroup_on_change()
        self._book.close()
        return self._file.getvalue()

    def _listed(self, choices: Sequence[str]) -> str:
        """Puts them on a hidden sheet, and gives their address."""
        sheet = self.sheet("Choices", [40])
        sheet._sheet.hide()
        for row, choice in enumerate(choices):
            sheet._sheet.write_string(row, 0, plain(choice))
        return f"={sheet.prefix}{xl_range_abs(0, 0, len(choices) - 1, 0)}"

    def _format(self, style: Style | None, **more: Any) -> Any:
        key = (style, *more.items())
        if (found := self._formats.get(key)) is None:
            found = self._formats[key] = self._book.add_format((style.properties() if style else {}) | more)
        return found


class Sheet:
    def __init__(self, book: Book, worksheet: Any, widths: Sequence[float]) -> None:
        self.name: str = worksheet.name
        self.prefix = f"{quote_sheetname(self.name)}!"
        self._book, self._sheet, self._widths = book, worksheet, widths
        self._heights: dict[int, float] = {}
        self._figures: dict[int, list[Area]] = defaultdict(list)
        self._long_figures: dict[int, list[Area]] = defaultdict(list)
        worksheet.hide_gridlines(2)
        worksheet.set_default_row(LINE_POINTS)
        for column, width in enumerate(widths):
            worksheet.set_column(column, column, width)

    def put(self, row: int, column: int, content: Content, style: Style) -> None:
        self.put_across(row, column, [content], style)

    def put_across(self, row: int, left: int, contents: Sequence[Content], style: Style) -> None:
        usual = self._book._format(style)
        for column, content in enumerate(contents, start=left):
            shown, value = usual, content.value if isinstance(content, Formula) else content
            if (
                style.places is not None
                and isinstance(value, int | float)
                and (n := commas_in(value, style.places)) > 1
            ):
                shown = self._book._format(style, num_format=figure_format(n, style.places))
                self._long_figures[style.places].append(Area.cell(row, column))
            if isinstance(content, Formula):
                self._sheet.put_formula(row, column, content, shown)
            elif content is None or content == "":
                self._sheet.write_blank(row, column, None, shown)
            elif isinstance(content, str):
                self._text(row, column, content, style, self._widths[column])
            else:
                self._sheet.write_number(row, column, serial(content), shown)
        if style.places is not None and contents:
            self._figures[style.places].append(Area(row, left, row, left + len(contents) - 1))

    def paragraph(self, row: int, text: str, look: Look, columns: int) -> None:
        """Text that wraps across the first `columns` columns."""
        if columns > 1:
            self._sheet.merge_range(row, 0, row, columns - 1, "", self._book._format(Style(look)))
        self._text(row, 0, text, Style(look), sum(self._widths[:columns]))

    def link(self, row: int, column: int, text: str, target: "Sheet") -> None:
        self._sheet.write_url(row, column, f"internal:{target.prefix}A1", string=target.name)
        self._text(row, column, text, Style(Look.LINK), self._widths[column])

    def _text(self, row: int, column: int, text: str, style: Style, width: float) -> None:
        text = plain(text)
        # The quote prefix keeps such text from becoming a formula when someone edits the cell.
        shown = self._book._format(style, text_wrap=True, quote_prefix=text.lstrip().startswith(("=", "+", "-", "@")))
        self._sheet.write_string(row, column, text, shown)
        # Spreadsheets do not fit a row to merged cells, and previews do not fit rows at all.
        size = 1.4 if style.look is Look.TITLE else 1
        height = min(line_count(text, width / size) * LINE_POINTS * size, TALLEST_ROW_POINTS)
        if height > self._heights.get(row, LINE_POINTS):
            self._heights[row] = height
            self._sheet.set_row(row, height)

    def restyle(self, area: Area, look: Look, *, when: str) -> None:
        """Give cells another look while a formula, written for the top left one, is true."""
        shown = self._book._format(None, **overlay(look))
        self._sheet.conditional_format(*area, {"type": "formula", "criteria": f"={when}", "format": shown})

    def _regroup_on_change(self) -> None:
        def rule(areas: list[Area], criteria: str, limit: str, pattern: str) -> None:
            cells, shown = " ".join(xl_range(*area) for area in areas), self._book._format(None, num_format=pattern)
            condition = {"type": "cell", "criteria": criteria, "minimum": f"-{limit}", "maximum": limit}
            self._sheet.conditional_format(*areas[0], condition | {"multi_range": cells, "format": shown})

        # The first rule that holds sets the format, so the longest comes first.
        for places, areas in self._figures.items():
            for commas in range(MOST_COMMAS, 1, -1):
                rule(areas, "not between", least_with(commas, places), figure_format(commas, places))
        for places, areas in self._long_figures.items():
            rule(areas, "between", least_with(2, places), figure_format(1, places))

    def allow_choices(self, area: Area, choices: Sequence[str]) -> None:
        fits_in_the_rule = len(",".join(choices)) <= LONGEST_LIST and not any("," in each for each in choices)
        source = list(choices) if fits_in_the_rule else self._book._listed(choices)
        self._sheet.data_validation(*area, {"validate": "list", "source": source})

    def allow_between(self, area: Area, low: float, high: float, advice: str, *, whole: bool = False) -> None:
        rule = {"validate": "integer" if whole else "decimal", "criteria": "between", "minimum": low, "maximum": high}
        self._sheet.data_validation(*area, rule | {"error_message": advice})

    def freeze(self, rows: int, columns: int) -> None:
        self._sheet.freeze_panes(rows, columns)

    def new_page_at(self, *rows: int) -> None:
        self._sheet.set_h_pagebreaks(list(rows))

    def print_to_width(self, title: str, area: Area, *, header_row: int, landscape: bool = False) -> None:
        """One page across, with the table's header on every page."""
        self._page(title, area, landscape)
        self._sheet.repeat_rows(header_row)
        self._sheet.fit_to_pages(1, 0)

    def print_wide(self, title: str, area: Area, *, header_row: int, label_columns: int) -> None:
        """Columns of one width shared evenly among as many pages as they need, each with the row headings."""
        self._page(title, area, landscape=True)
        self._sheet.repeat_rows(0, header_row)
        self._sheet.repeat_columns(0, label_columns - 1)
        *labels, each = (7 * width + 5 for width in self._widths[: label_columns + 1])
        height = sum(self._heights.get(row, LINE_POINTS) for row in range(area.bottom + 1))
        # A table too tall even for small print runs onto further pages.
        tallest = PAGE_POINTS_DOWN / height if height * SMALLEST_SCALE <= PAGE_POINTS_DOWN else USUAL_SCALE
        count = area.right + 1 - label_columns
        room = max((PAGE_PIXELS_ACROSS / min(tallest, USUAL_SCALE) - sum(labels)) // each, 1)
        step = math.ceil(count / math.ceil(count / room))
        widest = PAGE_PIXELS_ACROSS / (sum(labels) + step * each)
        self._sheet.set_print_scale(int(100 * min(tallest, widest, LARGEST_SCALE)))
        self._sheet.set_v_pagebreaks(list(range(label_columns + step, area.right + 1, step)))

    def _page(self, title: str, area: Area, landscape: bool) -> None:
        self._sheet.set_paper(9)  # A4
        if landscape:
            self._sheet.set_landscape()
        self._sheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.6)
        self._sheet.print_area(*area)
        # The font's name comes after its size, or a title that starts with a digit would be read as part of the size.
        small = f'&9&"{FONT["font_name"]},Regular"'
        self._sheet.set_header(f"&L{small}{header_text(title)}", {"margin": 0.3})
        self._sheet.set_footer(f"&L{small}&A&R{small}Page &P of &N", {"margin": 0.3})
