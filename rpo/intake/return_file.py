"""Reading a return from a filer's own spreadsheet."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import Any

from core.errors import InputError, Problem
from core.sheets.reading import DATE, MONTH, NUMBER, TEXT, Column, Row, Table, read_table
from core.sheets.reading.cells import Cell, CellError, as_text, quoted
from core.sheets.reading.columns import Kind
from core.text import folded
from rpo.engine.vocabulary import Item
from rpo.intake.energy import UNIT, Energy, EnergyReader
from rpo.intake.lines import Expected, Line, plain_mw
from rpo.intake.names import ENERGY, ITEMS, PARTS, TECHNOLOGIES, YES_OR_NO, is_blank, or_blank
from rpo.intake.totals import wrong_totals

MOST_WARNINGS = 100
LONGEST_TEXT = 200
DEEMED = "Deemed"
_OF_WHICH = re.compile(
    r"(?:(?:consumption\W+)?of which|part of consumption)\W+(\w.*)|(aux(?:iliary)? consumption)", re.IGNORECASE
)
_MW_IN = {"": Decimal(1), "mw": Decimal(1), "mwp": Decimal(1), "kw": Decimal("0.001"), "kwp": Decimal("0.001")}


def _short_text(cell: Cell, decimal_comma: bool) -> str:
    if len(text := as_text(cell)) > LONGEST_TEXT:
        raise CellError(f"This is longer than {LONGEST_TEXT} characters. Shorten it.")
    return text


def _item(cell: Cell, decimal_comma: bool) -> tuple[Item, str]:
    """With the words that name a part of consumption, if there are any."""
    text = as_text(cell)[:LONGEST_TEXT]
    if part := _OF_WHICH.fullmatch(text):
        return Item.PART, part[1] or part[2]
    item, remark = ITEMS.read(cell), text.partition("(")[2]
    return item, remark if item == Item.CONSUMPTION and PARTS.find(remark) else ""


def _is_deemed(cell: Cell | None) -> bool:
    return isinstance(cell, str) and cell.lower() == DEEMED.lower()


def _energy(cell: Cell, decimal_comma: bool) -> tuple[Decimal, int | None]:
    return (Decimal(0), None) if _is_deemed(cell) else ENERGY.read(cell, decimal_comma)


SHORT_TEXT = Kind(_short_text)
CAPACITY = replace(or_blank(NUMBER), is_unit=lambda text: text.lower() in _MW_IN)
_ENERGY_NAMES = (
    *("Quantum", "Quantity", "Qty", "Energy quantum", "Quantum of energy", "Energy quantity", "Total energy"),
    *("ऊर्जा", "मात्रा", "बिजली", "শক্তি", "বিদ্যুৎ", "পরিমাণ"),
)
_PARTIES = (
    *("Party", "Seller", "Supplier", "Generator", "Name of party", "Party name", "Name of seller", "Counterparty name"),
    *("प्रतिपक्ष", "पक्ष", "विक्रेता", "প্রতিপক্ষ", "বিক্রেতা"),
)
_REFERENCES = ("Ref", "Ref no", "Reference no", "Invoice", "Invoice no", "Bill no", "संदर्भ", "सन्दर्भ", "সূত্র", "রেফারেন্স")

# By the field of a line that each fills. The template is written from these too.
COLUMNS: dict[str, Column[Any]] = {
    "month": Column(
        "Month", MONTH, ("Period", "Date", "Month and year", "Month year", "Billing month", "माह", "महीना", "मास", "মাস")
    ),
    "item": Column("Item", Kind(_item), ("Particulars", "Transaction", "Head", "मद", "विवरण", "বিষয়", "বিবরণ", "খাত")),
    "technology": Column(
        "Technology",
        TEXT,
        ("Source", "RE source", "RE technology", "प्रौद्योगिकी", "तकनीक", "स्रोत", "প্রযুক্তি", "উৎস"),
        required=False,
    ),
    "counterparty": Column("Counterparty", or_blank(SHORT_TEXT), _PARTIES, required=False),
    "energy_kwh": Column("Energy", replace(ENERGY, read=_energy), _ENERGY_NAMES),
    "unit": UNIT,
    "reference": Column("Reference", or_blank(SHORT_TEXT), _REFERENCES, required=False),
    "commissioning_date": Column(
        "Commissioning date", or_blank(DATE), ("Date of commissioning", "Commissioned on", "COD"), required=False
    ),
    "capacity_mw": Column("Capacity", CAPACITY, ("Plant capacity", "Installed capacity", "क्षमता"), required=False),
    "many_plants": Column("Many small plants", or_blank(Kind(YES_OR_NO.read)), ("Many plants",), required=False),
}
_ENERGY: Energy = COLUMNS["energy_kwh"]


@dataclass(frozen=True)
class Reading:
    lines: list[Line]
    warnings: list[Problem]


def read_return(content: bytes, expected: Expected) -> Reading:
    """Raises InputError with every faulty cell."""
    table = read_table(content, list(COLUMNS.values()))
    energy, lines = EnergyReader(table, _ENERGY), list[Line]()
    mw_in_unit = capacity_unit(table, COLUMNS["capacity_mw"])
    for row in table.rows:
        if line := _line(table, row, energy.kwh(row), mw_in_unit, expected):
            for fault in expected.faults(line):
                _report(table, row, fault)
            lines.append(line)
    table.raise_problems()
    for index, fault in expected.faults_together(lines):
        _report(table, table.rows[index], fault)
    table.raise_problems()
    doubts = (
        Problem("" if index is None else table.address(table.rows[index], COLUMNS[doubt.field]), doubt.message)
        for index, doubt in expected.doubts(lines)
    )
    warnings = (wrong_totals(energy, lines), _parts_that_add(table), doubts)
    return Reading(lines, [warning for each in warnings for warning in islice(each, MOST_WARNINGS)])


def _parts_that_add(table: Table) -> Iterator[Problem]:
    """Such as “Consumption (auxiliary)”."""
    column = COLUMNS["item"]
    for row in table.rows:
        item, words = row.values[column]
        if words and item == Item.CONSUMPTION:
            advice = "If it is a part of another line, or is to be left out of the base, write “Of which” before it."
            yield Problem(table.address(row, column), f"This adds to consumption. {advice}")


def capacity_unit(table: Table, column: Column[Any]) -> Decimal:
    heading = table.headings.get(column)
    if heading and heading.unit.lower() not in _MW_IN:
        raise InputError.at(heading.address, f"“{heading.unit}” is not a unit of capacity. Use MW or kW.")
    return _MW_IN[heading.unit.lower() if heading else ""]


def _report(table: Table, row: Row, fault: Problem) -> None:
    column = COLUMNS[fault.field]
    if column not in table.headings:
        table.report(row, column, f"{fault.message} Add a {column.name} column.")
    elif table.cell(row, column) is None or column in row.values:  # else its own fault is reported already
        table.report(row, column, fault.message)


@lru_cache(maxsize=1000)
def _month_key(month: date) -> str:
    return f"{month:%Y-%m}"


@lru_cache(maxsize=1000)
def _technology(text: str) -> str | None:
    return None if is_blank(text) else TECHNOLOGIES.read(text).value


def _part(words: str, expected: Expected) -> str:
    own = (key for key, name in expected.parts.items() if folded(words) in (folded(key), folded(name)))
    if key := next(own, None) or replace(PARTS, allows_remarks=False).find(words):
        return str(key)
    advice = f"Write “Of which”, and then one of: {', '.join(expected.parts.values())}."
    raise CellError(f"{quoted(words)} is not a known part of consumption. {advice}" if words else advice)


def _line(table: Table, row: Row, kwh: int | None, mw_in_unit: Decimal, expected: Expected) -> Line | None:
    month, said, named, party, _, _, reference, commissioned, capacity, many = map(row.values.get, COLUMNS.values())
    (item, words), technology, part = said or (None, ""), None, None
    try:
        if item in (Item.CONSUMPTION, Item.PART):
            commissioned = capacity = many = None
            part = _part(words or named or "", expected) if item == Item.PART else None
        elif named:
            technology = _technology(named)
    except CellError as error:
        table.report(row, COLUMNS["technology" if named and not words else "item"], str(error))
        return None
    if capacity is not None and not Decimal("0.000001") <= (capacity := capacity * mw_in_unit) <= 100_000:
        table.report(row, COLUMNS["capacity_mw"], "Give a capacity above 0 and at most 1,00,000 MW.")
    if month is None or item is None:
        return None
    more = (commissioned and commissioned.isoformat(), plain_mw(capacity), part, bool(many))
    kwh = 1 if kwh is None else kwh  # its fault is reported, and must not pass for Nil and hide the row's others
    line = Line(_month_key(month), item.value, technology, party or "", kwh, reference or "", *more)
    return expected.completed(line._replace(deemed=True)) if not kwh and _is_deemed(table.cell(row, _ENERGY)) else line
