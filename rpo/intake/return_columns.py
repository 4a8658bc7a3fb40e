"""The columns that a return's sheet may have."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from core.errors import InputError
from core.sheets.reading import DATE, NUMBER, TEXT, Column, Table
from core.sheets.reading.cells import Cell, CellError, as_text
from core.sheets.reading.columns import Kind
from rpo.intake.energy import UNIT, Energy
from rpo.intake.names import ENERGY, YES_OR_NO, or_blank

LONGEST_TEXT = 200
DEEMED = "Deemed"
_MW_IN = {"": Decimal(1), "mw": Decimal(1), "mwp": Decimal(1), "kw": Decimal("0.001"), "kwp": Decimal("0.001")}


def _short_text(cell: Cell, decimal_comma: bool) -> str:
    if len(text := as_text(cell)) > LONGEST_TEXT:
        raise CellError(f"This is longer than {LONGEST_TEXT} characters. Shorten it.")
    return text


def is_deemed(cell: Cell | None) -> bool:
    return isinstance(cell, str) and cell.lower() == DEEMED.lower()


def _energy(cell: Cell, decimal_comma: bool) -> tuple[Decimal, int | None]:
    return (Decimal(0), None) if is_deemed(cell) else ENERGY.read(cell, decimal_comma)


def _of(*names: str) -> tuple[str, ...]:
    return tuple(form.format(name) for name in names for form in ("{}", "Name of {}", "Name of the {}", "{} name"))


SHORT_TEXT = Kind(_short_text)
CAPACITY = replace(or_blank(NUMBER), is_unit=lambda text: text.lower() in _MW_IN)
ENERGY_OR_DEEMED = replace(ENERGY, read=_energy)
_ENERGY_NAMES = (
    *("Quantum", "Quantity", "Qty", "Energy quantum", "Quantum of energy", "Energy quantity", "Total energy"),
    *("ऊर्जा", "मात्रा", "बिजली", "শক্তি", "বিদ্যুৎ", "পরিমাণ"),
)
_PARTIES = (
    *("Party", "Seller", "Supplier", "Generator", "Name of party", "Party name", "Name of seller", "Counterparty name"),
    *("प्रतिपक्ष", "पक्ष", "विक्रेता", "প্রতিপক্ষ", "বিক্রেতা"),
)
_REFERENCES = ("Ref", "Ref no", "Reference no", "Invoice", "Invoice no", "Bill no", "संदर्भ", "सन्दर्भ", "সূত্র", "রেফারেন্স")

# A month is read later, since the titles and the period may give its year.
MONTH = Column(
    "Month",
    Kind(lambda cell, _: cell, is_date=True),
    ("Period", "Date", "Month and year", "Month year", "Billing month", "माह", "महीना", "मास", "মাস"),
    loose_names=("Months", "Bill month", "Supply month", "Month of supply", "For the month"),
    may_be_blank=True,
)
ITEM = Column(
    "Item",
    TEXT,
    ("Particulars", "Transaction", "Head", "मद", "विवरण", "বিষয়", "বিবরণ", "খাত"),
    loose_names=("Description", "Details", "Particular", "Items", "Parameter", "Type of transaction", "Nature"),
    may_be_blank=True,
)
TECHNOLOGY = Column(
    "Technology",
    TEXT,
    ("Source", "RE source", "RE technology", "प्रौद्योगिकी", "तकनीक", "स्रोत", "প্রযুক্তি", "উৎস"),
    required=False,
    loose_names=("Type of source", "Source type", "Type of RE", "RE type", "Energy source", "Source of energy", "Fuel"),
)
COUNTERPARTY = Column(
    "Counterparty",
    or_blank(SHORT_TEXT),
    _PARTIES,
    required=False,
    loose_names=(
        *_of("generator", "seller", "supplier", "party", "plant", "station", "project", "developer", "vendor"),
        *_of("generating station", "generating company", "company", "trader", "counterparty", "RE generator"),
        *("Name", "Name of source", "Purchased from", "Bought from"),
    ),
)
FIGURES: Energy = Column(
    "Energy",
    ENERGY_OR_DEEMED,
    _ENERGY_NAMES,
    loose_names=(
        *(
            f"{what} {how}"
            for what in ("Energy", "Units", "Quantum", "Quantity", "Power", "Electricity")
            for how in ("purchased", "procured", "supplied", "billed", "generated", "received", "bought")
        ),
        *("Net energy", "Actual energy", "Billed energy", "Metered energy", "Electricity", "No of units"),
        *("Value", "Figure", "Figures", "Actual"),
    ),
    may_be_blank=True,
)
REFERENCE = Column(
    "Reference",
    or_blank(SHORT_TEXT),
    _REFERENCES,
    required=False,
    loose_names=tuple(
        f"{what} {number}"
        for what in ("Invoice", "Bill", "Reference", "Ref", "Voucher", "Document", "Inv")
        for number in ("", "no", "number", "ref", "reference")
    ),
)
COMMISSIONED = Column(
    "Commissioning date",
    or_blank(DATE),
    ("Date of commissioning", "Commissioned on", "COD"),
    required=False,
    loose_names=("Date of commercial operation", "Commercial operation date", "COD date", "Commissioned", "DoC"),
)
PLANT_CAPACITY = Column(
    "Capacity",
    CAPACITY,
    ("Plant capacity", "Installed capacity", "क्षमता"),
    required=False,
    loose_names=("Project capacity", "Capacity of plant", "Capacity of the plant"),
)
MANY_PLANTS = Column("Many small plants", or_blank(Kind(YES_OR_NO.read)), ("Many plants",), required=False)
YEAR = Column("Year", TEXT, ("FY", "Financial year", "वर्ष", "বছর"), required=False)

# By the field of a line that each fills. The template is written from these too.
COLUMNS: dict[str, Column[Any]] = {
    "month": MONTH,
    "item": ITEM,
    "technology": TECHNOLOGY,
    "counterparty": COUNTERPARTY,
    "energy_kwh": FIGURES,
    "unit": UNIT,
    "reference": REFERENCE,
    "commissioning_date": COMMISSIONED,
    "capacity_mw": PLANT_CAPACITY,
    "many_plants": MANY_PLANTS,
}


def capacity_unit(table: Table, column: Column[Any]) -> Decimal:
    heading = table.headings.get(column)
    if heading and heading.unit.lower() not in _MW_IN:
        raise InputError.at(heading.address, f"“{heading.unit}” is not a unit of capacity. Use MW or kW.")
    in_titles = re.search(r"capacit[^,;]{0,20}?\bin (kwp?)\b", table.title_text, re.IGNORECASE)
    return _MW_IN[((heading and heading.unit) or (in_titles[1] if in_titles else "")).lower()]
