"""The workbook that a filer fills in. Its columns and lists are the reader's own."""

from collections.abc import Iterator, Sequence
from datetime import date

from core.sheets.writing import Area, Book, Content, Look, Style
from rpo.engine.vocabulary import MOST_KWH, ConsumptionPart, Item, Technology, to_mwh
from rpo.intake.lines import Expected, Line, item_choices, item_name, month_name
from rpo.intake.return_columns import COLUMNS, DEEMED
from rpo.intake.spans import span_name

SPARE_ROWS = 60
_WIDTHS = {"month": 24, "item": 32, "technology": 26, "counterparty": 34, "energy_kwh": 18, "unit": 11, "reference": 20}
_STYLES = {"energy_kwh": Style(Look.INPUT, 3), "commissioning_date": Style(Look.INPUT, is_date=True)}


def guidance(expected: Expected, how_to_deem: str) -> Iterator[str]:
    yield "Give each month's whole consumption, then a line for each source of renewable energy."
    if expected.excluded:
        parts = ", ".join(expected.parts[key].lower() for key in expected.excluded)
        yield f"Use an “Of which” line for any part that is left out of your base: {parts}."
    if ConsumptionPart.LICENSEE_SUPPLY in expected.excluded:
        yield (
            "In place of consumption, you may give own fossil generation, open-access purchases, supply from the "
            "licensee, banked energy drawn, renewable energy used, sales and energy banked. Then delete the lines for "
            "Consumption, and the sum is done for you."
        )
    if expected.regime and expected.regime.deemed_kwh_per_kw_day:
        yield f"For an unmetered rooftop, give its capacity and {how_to_deem}."


def return_template(title: str, expected: Expected, lines: Sequence[Line] = ()) -> bytes:
    """With `lines`, it holds them ready to be corrected. Without, it starts with each month's consumption."""
    has_plants = (expected.regime and expected.regime.needs_plant_details) or any(
        each.describes_a_plant for each in lines
    )
    keys = [key for key in COLUMNS if has_plants or key in _WIDTHS]
    book = Book(title)
    sheet = book.sheet("Return", [_WIDTHS.get(key, 20) for key in keys])
    sheet.paragraph(0, title, Look.SUBTITLE, len(keys))
    sheet.paragraph(1, " ".join(guidance(expected, f"type {DEEMED} as its energy")), Look.NOTE, len(keys))
    top = 3
    names = [f"{COLUMNS[key].name} (MW)" if key == "capacity_mw" else COLUMNS[key].name for key in keys]
    sheet.put_across(top - 1, 0, names, Style(Look.HEADER))
    rows = [_cells(line, expected) for line in lines] or [
        {"month": month_name(month), "item": Item.CONSUMPTION.label, "unit": "MWh"} for month in expected.months
    ]
    rows += [{}] * SPARE_ROWS
    for number, cells in enumerate(rows, top):
        for column, key in enumerate(keys):
            sheet.put(number, column, cells.get(key), _STYLES.get(key, Style(Look.INPUT)))

    def area(key: str) -> Area:
        return Area(top, keys.index(key), top + len(rows) - 1, keys.index(key))

    whole = [span_name(tuple(expected.months))] if any(line.whole_period for line in lines) else []
    sheet.allow_choices(area("month"), [*map(month_name, expected.months), *whole])
    sheet.allow_choices(area("item"), [item_name(*each, expected.regime) for each in item_choices(expected.regime)])
    sheet.allow_choices(area("technology"), [each.label for each in Technology])
    sheet.allow_choices(area("unit"), ["kWh", "MWh", "MU", "lakh units"])
    if has_plants:
        sheet.allow_choices(area("many_plants"), ["Yes", "No"])
    if not (expected.regime and expected.regime.deemed_kwh_per_kw_day):
        sheet.allow_between(area("energy_kwh"), 0, MOST_KWH, "Type a number that is not negative.")
    sheet.freeze(top, 0)
    sheet.print_to_width(title, Area(0, 0, top + len(rows) - 1, len(keys) - 1), header_row=top - 1, landscape=True)
    return book.to_bytes()


def _cells(line: Line, expected: Expected) -> dict[str, Content]:
    return line._asdict() | {
        "month": span_name(tuple(expected.months)) if line.whole_period and expected.months else month_name(line.month),
        "item": item_name(line.item, line.part, expected.regime),
        "technology": line.technology and Technology(line.technology).label,
        "energy_kwh": DEEMED if line.deemed else float(to_mwh(line.energy_kwh)),
        "many_plants": "Yes" if line.many_plants else None,
        "unit": "MWh",
        "commissioning_date": line.commissioning_date and date.fromisoformat(line.commissioning_date),
        "capacity_mw": line.capacity_mw and float(line.capacity_mw),
    }
