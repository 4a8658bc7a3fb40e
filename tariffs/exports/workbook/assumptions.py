"""The first sheet of an annexure: its result, then every input with its unit and clause."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from core.sheets.writing import Area, Formula, Look, Sheet, Style, column_letters
from tariffs.engine.case import Case
from tariffs.engine.figures import Figure
from tariffs.engine.inputs import Input, Kind, fixed_inputs, input_for, position
from tariffs.engine.own_method import line_name
from tariffs.engine.tariff import Tariff
from tariffs.exports.workbook import limits, results
from tariffs.exports.workbook.annexure import Annexure
from tariffs.exports.workbook.results import Named
from tariffs.exports.workbook.scope import Scope, name_of, row_of
from tariffs.exports.workbook.table import input_places, is_stepped

WIDTHS = (39, 21, 14, 42, 60)
_VALUE, _UNIT, _CHECK = 1, 2, 4
_PRINTED_COLUMNS, _ROWS_ON_A_PAGE = 4, 66
_KEY = "Key: inputs are blue on yellow, and may be changed. Figures in black are computed from them."
_NOTIFIED = Figure("notified_tariff", "Notified tariff", "₹/kWh")
_PROBLEMS = Figure("input_problems", "Inputs that need correcting", "", 0)

# Inputs that would do nothing without a part of the case, for which the workbook then has no rows.
_NEEDS = {
    "commissioning_date": "commissioning_date",
    "working_capital.fuel_months": "fuel",
    "fuel": "fuel",
    "accelerated_depreciation": "accelerated_depreciation",
}


def _inputs(case: Case) -> list[Input]:
    def matters(key: str) -> bool:
        part = _NEEDS.get(key) or _NEEDS.get(key.partition(".")[0])
        return not part or getattr(case, part) is not None

    keys = {found.key for found in fixed_inputs() if matters(found.key)} | set(case.values)
    return [input_for(key, case) for key in sorted(keys, key=position)]


def names(tariff: Tariff) -> list[str]:
    """Every name that an annexure may define, without its prefix."""
    named = [*results.headline(tariff), *results.parts(tariff), *results.derived(tariff)]
    inputs = [name_of(found.key) for found in _inputs(tariff.case)]
    return [*inputs, *(found.name for found in named), _NOTIFIED.key, _PROBLEMS.key]


def write_top(sheet: Sheet, heading: Sequence[str], title: str, notes: Sequence[str], columns: int) -> int:
    """Write the lines above a table, and return the row after them."""
    lines = [*((line, Look.SUBTITLE) for line in heading), (title, Look.TITLE), *((line, Look.NOTE) for line in notes)]
    for row, (text, look) in enumerate(lines):
        sheet.paragraph(row, text, look, columns)
    return len(lines)


def write_assumptions(
    scope: Scope, sheet: Sheet, annexure: Annexure, heading: Sequence[str], notes: Sequence[str]
) -> None:
    tariff = annexure.tariff
    row = write_top(sheet, heading, annexure.title, [*annexure.notes, *notes, _KEY], _PRINTED_COLUMNS)
    sheet.put(row, 0, Formula(scope.formula(limits.status(), sheet), ""), Style(Look.ALERT))
    header_row = row + 1
    sheet.put_across(header_row, 0, ["Item", None, "Unit", "Clause or source"], Style(Look.HEADER))
    sheet.put(header_row, _VALUE, "Value", Style(Look.HEADER, right=True))

    headline = list(results.headline(tariff))
    if annexure.notified is not None:
        headline.insert(
            1, Named(_NOTIFIED.key, _NOTIFIED, annexure.notified, "As printed. It does not follow the inputs.")
        )
    row = top = _write_named(scope, sheet, header_row + 1, "Result", headline)
    for section, inputs in groupby(_inputs(tariff.case), key=lambda found: found.heading):
        row = _write_section(sheet, row, section)
        for described in inputs:
            write = _write_line if described.kind is Kind.FORMULA else _write_input
            row = write(scope, sheet, row, described, annexure)

    check = f"${column_letters(_CHECK)}"
    sheet.restyle(Area(top, 0, row - 1, _VALUE), Look.ALERT, when=f'{check}{top + 1}<>""')
    problems = Named(_PROBLEMS.key, _PROBLEMS, Formula(f'SUMPRODUCT(--({check}${top + 1}:{check}${row}<>""))', 0))
    if row <= _ROWS_ON_A_PAGE:  # otherwise the inputs have already run onto the second page
        sheet.new_page_at(row)
    row = _write_named(scope, sheet, row, "Derived from the inputs", [*results.derived(tariff), problems])
    row = _write_named(scope, sheet, row, "Parts of the levellised tariff", results.parts(tariff))
    sheet.freeze(0, 1)
    sheet.print_to_width(annexure.title, Area(0, 0, row - 1, _PRINTED_COLUMNS - 1), header_row=header_row)


def _write_section(sheet: Sheet, row: int, section: str) -> int:
    sheet.put_across(row, 0, [section, *[None] * (_PRINTED_COLUMNS - 1)], Style(Look.SECTION))
    return row + 1


def _write_named(scope: Scope, sheet: Sheet, row: int, section: str, figures: Iterable[Named]) -> int:
    row = _write_section(sheet, row, section)
    for named in figures:
        figure, content = named.figure, named.content
        look = Look.TOTAL if figure.is_total else Look.BODY
        if isinstance(content, Formula):
            content = content._replace(text=scope.formula(content.text, sheet))
        sheet.put(row, 0, figure.label, Style(look))
        sheet.put(row, _VALUE, content, Style(look, figure.places))
        sheet.put_across(row, _UNIT, [figure.unit, named.remark], Style(look))
        scope.book.define(scope.prefix + named.name, sheet, Area.cell(row, _VALUE))
        row += 1
    return row


def _source(annexure: Annexure, key: str) -> str | None:
    said = annexure.tariff.case.method.labels(key)
    return annexure.sources.get(key) or (said and said.clause) or None


def _write_line(scope: Scope, sheet: Sheet, row: int, described: Input, annexure: Annexure) -> int:
    """As the law writes it. The live formula is in the yearly table."""
    sheet.put(row, 0, described.label, Style())
    sheet.put(row, _VALUE, "See the yearly table", Style(right=True))
    sheet.put_across(row, _UNIT, [described.unit, _source(annexure, described.key)], Style())
    written = described.show(annexure.tariff.case.values[described.key])
    sheet.paragraph(row + 1, f"{line_name(described.key)} = {written}", Look.NOTE, _PRINTED_COLUMNS)
    return row + 2


def _write_input(scope: Scope, sheet: Sheet, row: int, described: Input, annexure: Annexure) -> int:
    case, key, cell = annexure.tariff.case, described.key, Area.cell(row, _VALUE)
    is_row = described.kind is Kind.LIST or is_stepped(case, key)
    sheet.put(row, 0, described.label, Style())
    sheet.put_across(row, _UNIT, [described.unit, _source(annexure, key)], Style())
    check = scope.formula(limits.check(described, case, is_row=is_row), sheet)
    sheet.put(row, _CHECK, Formula(check, ""), Style(Look.ALERT))
    if is_row:
        sheet.put(row, _VALUE, f"See {scope.rows[row_of(key)][0].name}", Style(right=True))
        return row + 1

    value = case.values.get(key)
    if described.kind in (Kind.NUMBER, Kind.BY_YEAR):
        style = Style(Look.INPUT, input_places(value))
    else:
        style = Style(Look.INPUT, 0 if described.kind is Kind.WHOLE else None, described.kind is Kind.DATE, right=True)
    sheet.put(row, _VALUE, value, style)
    scope.book.define(scope.prefix + name_of(key), sheet, cell)
    limits.restrict(sheet, cell, described)
    return row + 1
