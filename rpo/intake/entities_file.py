"""Reading a list of obligated entities."""

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from core.errors import InputError, Problem
from core.sheets.reading import DATE, TEXT, Column, Warn, read_table
from core.sheets.reading.cells import quoted
from core.sheets.reading.columns import Kind
from core.sheets.writing import Area, Book, Look, Style
from core.text import folded
from rpo.engine.vocabulary import EntityKind
from rpo.intake.names import ENTITY_KINDS, or_blank
from rpo.intake.return_columns import CAPACITY, capacity_unit

COLUMNS: dict[str, Column[Any]] = {
    "name": Column(
        "Name",
        TEXT,
        ("Entity", "Name of entity", "Entity name", "Name of the entity", "Obligated entity", "Company", "नाम", "নাম"),
    ),
    "kind": Column(
        "Kind",
        Kind(ENTITY_KINDS.read),
        ("Type", "Category", "Kind of entity", "Type of entity", "Entity type", "प्रकार", "ধরন"),
    ),
    "obligated_from": Column("Obligated from", DATE, ("From", "Start date")),
    "obligated_until": Column("Obligated until", or_blank(DATE), ("Until", "To", "End date"), required=False),
    "capacity_mw": Column("Capacity", CAPACITY, ("Installed capacity", "Captive capacity"), required=False),
    "address": Column("Address", TEXT, ("पता", "ঠিকানা"), required=False),
    "commissioning_date": Column("Captive plant commissioned on", or_blank(DATE), required=False),
    "group": Column("Target group", or_blank(TEXT), required=False),
    "holding_company": Column("Holding company", or_blank(TEXT), required=False),
}


def read_entities(content: bytes, take: Callable[[dict[str, Any]], object], warn: Warn | None = None) -> int:
    """Pass each row to `take`. Whatever it refuses is raised at the end, by cell, with the file's own faults."""
    table = read_table(content, list(COLUMNS.values()), joins_sheets=True)
    mw_in_unit, seen = capacity_unit(table, COLUMNS["capacity_mw"]), dict[str, str]()
    for row in table.rows:
        if any(column not in row.values for column in table.headings):  # its faults are reported already
            continue
        data = {key: _plain(row[column], mw_in_unit) for key, column in COLUMNS.items() if row[column] is not None}
        if (earlier := seen.setdefault(folded(data["name"]), row.place)) != row.place:
            table.report(row, COLUMNS["name"], f"This entity is also in {earlier}. Keep one.")
            continue
        try:
            take(data)
        except InputError as error:
            for problem in error.problems:
                table.report(row, COLUMNS.get(problem.field, COLUMNS["name"]), problem.message)
    table.raise_problems()
    for heading in (each for header in table.headers for each in header.others.values() if each.text):
        table.warnings.append(Problem(heading.address, f"The column {quoted(heading.text)} was not read."))
    table.pass_on(warn)
    return len(table.rows)


def _plain(value: Any, mw_in_unit: Decimal) -> Any:
    return value * mw_in_unit if isinstance(value, Decimal) else str(value) if isinstance(value, date) else value


def entities_template(rows: int = 100) -> bytes:
    book = Book("Obligated entities")
    sheet = book.sheet("Entities", [44, 34, 17, 17, 16, 44, 30, 24, 34])
    names: Iterable[str] = (f"{each.name} (MW)" if each.kind is CAPACITY else each.name for each in COLUMNS.values())
    sheet.put_across(0, 0, list(names), Style(Look.HEADER))
    for row in range(1, rows + 1):
        for index, column in enumerate(COLUMNS.values()):
            sheet.put(row, index, None, Style(Look.INPUT, is_date=column.kind.is_date))
    sheet.allow_choices(Area(1, 1, rows, 1), [kind.label for kind in EntityKind])
    sheet.freeze(1, 0)
    return book.to_bytes()
