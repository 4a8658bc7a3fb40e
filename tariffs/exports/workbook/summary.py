"""The first sheet of a workbook with several annexures: a row for each, and for a hybrid their combined tariff."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.sheets.writing import Area, Book, Content, Formula, Look, Sheet, Style, column_letters
from tariffs.engine.figures import FIGURES
from tariffs.exports.workbook.annexure import Annexure
from tariffs.exports.workbook.assumptions import write_top

_KEYS = (
    "fixed",
    "fuel",
    "added_variable",
    "incentive",
    "total",
    "accelerated_depreciation_benefit",
    "total_after_benefit",
)
_FIRST = 2
WIDTHS = (6, 40, *[15] * len(_KEYS), 15, 15)


@dataclass(frozen=True)
class Part:
    annexure: Annexure
    prefix: str
    sheet: Sheet


def write_summary(
    book: Book, sheet: Sheet, parts: Sequence[Part], heading: Sequence[str], notes: Sequence[str]
) -> None:
    is_hybrid = bool(parts) and all(part.annexure.weight is not None for part in parts)
    title = "Tariff of the hybrid plant" if is_hybrid else "Summary of tariffs"
    is_added_to = any(part.annexure.tariff.case.has("added_variable_lakh") for part in parts)
    keys = [key for key in _KEYS if is_added_to or key != "added_variable"]
    headers = [f"{FIGURES[key].label}\n(₹/kWh)" for key in keys] + ["Notified tariff\n(₹/kWh)"]
    if is_hybrid:
        headers.append("Net generation over its life\n(MU)")
    columns = _FIRST + len(headers)

    header_row = write_top(sheet, heading, title, notes, columns) + 1
    sheet.put_across(header_row, 0, ["No.", "Annexure"], Style(Look.HEADER))
    sheet.put_across(header_row, _FIRST, headers, Style(Look.HEADER, right=True))
    row = header_row
    for number, part in enumerate(parts, start=1):
        row += 1
        sheet.put(row, 0, number, Style())
        _write_part(sheet, row, part, is_hybrid, keys)
    if is_hybrid:
        row += 1
        _write_combined(book, sheet, row, [part.annexure for part in parts], keys)
    sheet.freeze(0, _FIRST)
    sheet.print_to_width(
        heading[0] if heading else title, Area(0, 0, row, columns - 1), header_row=header_row, landscape=True
    )


def _write_part(sheet: Sheet, row: int, part: Part, is_hybrid: bool, keys: Sequence[str]) -> None:
    annexure, after = part.annexure, _FIRST + len(keys)
    sheet.link(row, 1, annexure.title, part.sheet)
    for column, key in enumerate(keys, start=_FIRST):
        linked = Formula(f"{part.prefix}levellised_{key}", getattr(annexure.tariff.levellised, key))
        sheet.put(row, column, linked, Style(Look.TOTAL if key == "total" else Look.BODY, 2))
    notified = None if annexure.notified is None else Formula(f"{part.prefix}notified_tariff", annexure.notified)
    sheet.put(row, after, notified, Style(places=2))
    if is_hybrid:
        sheet.put(
            row, after + 1, Formula(f"{part.prefix}lifetime_generation_mu", annexure.weight or 0), Style(places=3)
        )


def _write_combined(book: Book, sheet: Sheet, row: int, annexures: Sequence[Annexure], keys: Sequence[str]) -> None:
    def above(column: int) -> str:
        return f"{column_letters(column)}{row - len(annexures) + 1}:{column_letters(column)}{row}"

    energy = _FIRST + len(keys) + 1
    weights = [annexure.weight or 0 for annexure in annexures]
    means: list[Content] = []
    for column, key in enumerate(keys, start=_FIRST):
        figures = [getattr(annexure.tariff.levellised, key) for annexure in annexures]
        mean = sum(figure * weight for figure, weight in zip(figures, weights, strict=True)) / sum(weights)
        means.append(Formula(f"SUMPRODUCT({above(column)},{above(energy)})/SUM({above(energy)})", mean))
        book.define(f"levellised_{key}", sheet, Area.cell(row, column))
    sheet.put_across(row, 0, [None, "Combined, weighted by net generation"], Style(Look.TOTAL))
    sheet.put_across(row, _FIRST, [*means, None], Style(Look.TOTAL, 2))
    sheet.put(row, energy, Formula(f"SUM({above(energy)})", sum(weights)), Style(Look.TOTAL, 3))
