"""The workbook that a filer fills in. Its columns and lists are the reader's own."""

from collections.abc import Sequence
from datetime import date

from core.sheets.writing import Area, Book, Content, Look, Style
from rpo.engine.vocabulary import MOST_KWH, Item, Technology, to_mwh
from rpo.intake.lines import Expected, Line, month_name
from rpo.intake.return_file import COLUMNS

SPARE_ROWS = 60
_WIDTHS = {"month": 17, "item": 26, "technology": 22, "counterparty": 34, "energy_kwh": 18, "unit": 11, "reference": 20}
_STYLES = {"energy_kwh": Style(Look.INPUT, 3), "commissioning_date": Style(Look.INPUT, is_date=True)}


def return_template(title: str, expected: Expected, lines: Sequence[Line] = ()) -> bytes:
    """With `lines`, it holds them ready to be corrected. Without, it starts with each month's consumption."""
    has_plants = (expected.regime and expected.regime.needs_plant_details) or any(any(line[6:]) for line in lines)
    keys = [key for key in COLUMNS if has_plants or key in _WIDTHS]
    book = Book(title)
    sheet = book.sheet("Return", [_WIDTHS.get(key, 20) for key in keys])
    sheet.paragraph(0, title, Look.SUBTITLE, len(keys))
    sheet.paragraph(
        1, "Give each month's consumption, then a line for each source of renewable energy.", Look.NOTE, len(keys)
    )
    top = 3
    names = [f"{COLUMNS[key].name} (MW)" if key == "capacity_mw" else COLUMNS[key].name for key in keys]
    sheet.put_across(top - 1, 0, names, Style(Look.HEADER))
    rows = [_cells(line) for line in lines] or [
        {"month": month_name(month), "item": Item.CONSUMPTION.label, "unit": "MWh"} for month in expected.months
    ]
    rows += [{}] * SPARE_ROWS
    for number, cells in enumerate(rows, top):
        for column, key in enumerate(keys):
            sheet.put(number, column, cells.get(key), _STYLES.get(key, Style(Look.INPUT)))

    def area(key: str) -> Area:
        return Area(top, keys.index(key), top + len(rows) - 1, keys.index(key))

    sheet.allow_choices(area("month"), [month_name(month) for month in expected.months])
    sheet.allow_choices(area("item"), [each.label for each in Item])
    sheet.allow_choices(area("technology"), [each.label for each in Technology])
    sheet.allow_choices(area("unit"), ["kWh", "MWh", "MU", "lakh units"])
    sheet.allow_between(area("energy_kwh"), 0, MOST_KWH, "Type a number that is not negative.")
    sheet.freeze(top, 0)
    sheet.print_to_width(title, Area(0, 0, top + len(rows) - 1, len(keys) - 1), header_row=top - 1, landscape=True)
    return book.to_bytes()


def _cells(line: Line) -> dict[str, Content]:
    return line._asdict() | {
        "month": month_name(line.month),
        "item": Item(line.item).label,
        "technology": line.technology and Technology(line.technology).label,
        "energy_kwh": float(to_mwh(line.energy_kwh)),
        "unit": "MWh",
        "commissioning_date": line.commissioning_date and date.fromisoformat(line.commissioning_date),
        "capacity_mw": line.capacity_mw and float(line.capacity_mw),
    }
