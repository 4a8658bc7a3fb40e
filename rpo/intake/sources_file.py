"""Reading a licensee's purchases and own generation, for the pooled cost."""

import re
from collections.abc import Hashable
from dataclasses import replace
from decimal import Decimal

from core.errors import InputError
from core.sheets.reading import NUMBER, Column, Row, Table, Warn, read_table
from core.sheets.reading.columns import Kind
from core.sheets.reading.totals import check_totals, set_subtotals_apart, warn_of_sums
from core.text import folded
from core.units import to_paise
from rpo.engine.pooled_cost import Source
from rpo.engine.vocabulary import NEVER_RENEWABLE, Technology
from rpo.intake.energy import UNIT, EnergyReader
from rpo.intake.names import ENERGY, TECHNOLOGIES, YES_OR_NO, Names
from rpo.intake.return_columns import COUNTERPARTY, FIGURES, SHORT_TEXT

_CONVENTIONAL = "Conventional|Non-renewable|Non-RE|Thermal|Exchange|Market|ताप"
_POOLED = {Technology.LARGE_HYDRO, *NEVER_RENEWABLE}
# “Other”, and storage that is not said to be charged from renewables, could be either.
_UNCLEAR = ("other", "storage", "pumpedstorage")
_IS_RENEWABLE = Names(
    "kind of source",
    {name: each not in _POOLED for name, each in TECHNOLOGIES.known.items() if name not in _UNCLEAR}
    | {folded(name): False for name in _CONVENTIONAL.split("|")}
    | {"renewable": True, "re": True},
    "Use Conventional or Renewable, or a name like Coal, Gas, Large hydro, Small hydro or Solar PV.",
)
_IS_MONEY = re.compile(r"(₹|rs|inr|rupees|paise|lakhs?|crores?)(?![a-z])", re.IGNORECASE)
_MONEY = replace(NUMBER, is_unit=lambda text: bool(_IS_MONEY.match(text)))

_SOURCE = Column(
    "Source",
    SHORT_TEXT,
    ("Station", "Plant", "Seller", "Name", "Name of station", "Name of source", "Counterparty", "स्रोत", "উৎস"),
    loose_names=(*COUNTERPARTY.aliases, *COUNTERPARTY.loose_names, "Particulars"),
)
_KIND = Column("Kind", Kind(_IS_RENEWABLE.read), ("Technology", "Fuel", "Type"), required=False)
_RENEWABLE = Column("Renewable", Kind(YES_OR_NO.read), ("Is renewable",), required=False)
_ENERGY = Column(
    "Energy", ENERGY, ("Quantum", "Quantity", "Energy purchased", "ऊर्जा", "শক্তি"), loose_names=FIGURES.loose_names
)
_COST = Column("Cost", replace(_MONEY, adds_up=True), ("Total cost", "Amount", "लागत", "ব্যয়"), required=False)
_PRICE = Column("Price", _MONEY, ("Rate", "Tariff", "दर", "দর"), required=False)

_RUPEES_IN = {"": 1, "lakh": 10**5, "lakhs": 10**5, "lac": 10**5, "crore": 10**7, "crores": 10**7, "cr": 10**7}
_RUPEES_IN |= {"lacs": 10**5, "million": 10**6, "लाख": 10**5, folded("करोड़"): 10**7, "লক্ষ": 10**5, "কোটি": 10**7}
_RUPEES_A_KWH_IN = {"": Decimal(1), "kwh": Decimal(1), "unit": Decimal(1), "mwh": Decimal("0.001")}
_RUPEES_A_KWH_IN |= {f"paise{per}": Decimal("0.01") for per in ("", "kwh", "unit", "perkwh", "perunit")}
_RUPEES_IN |= {"mn": 10**6, "millions": 10**6, "thousand": 1000, "thousands": 1000, "000": 1000}
_MULTIPLE = re.compile(
    r"(?<![\w,.])(lakhs?|lacs?|crores?|cr|millions?|mn|thousands?|000|लाख|करोड़|লক্ষ|কোটি)"
    r"(?![a-z\d]|\.? ?(?:of )?(?:units|kwh))",
    re.IGNORECASE,
)
_NO_SOURCE = re.compile(r"\W*(?:(?:out )?of which|less)\b", re.IGNORECASE)
_MOST_RUPEES = 10**13


def read_sources(content: bytes, warn: Warn | None = None) -> list[Source]:
    """`warn` is told of wrong totals and of figures that were not used."""
    table = read_table(content, [_SOURCE, _KIND, _RENEWABLE, _ENERGY, UNIT, _COST, _PRICE], joins_sheets=True)
    for one, other in ((_KIND, _RENEWABLE), (_COST, _PRICE)):
        if one not in table.headings and other not in table.headings:
            raise InputError.at("", f"The table needs a {one.name} column or a {other.name} column.")
    set_subtotals_apart(table, _SOURCE, _ENERGY)
    if _COST in table.headings:
        warn_of_sums(table, _SOURCE, [_ENERGY, _COST])
    energy, sources = EnergyReader(table, _ENERGY), list[Source]()
    cost_unit, price_unit = _unit(table, _COST, _RUPEES_IN), _unit(table, _PRICE, _RUPEES_A_KWH_IN)
    for row in table.rows:
        kwh, said, priced = (
            energy.kwh(row) or 0,
            _filled(table, row, _RENEWABLE, _KIND),
            _filled(table, row, _COST, _PRICE),
        )
        if _NO_SOURCE.match(row[_SOURCE] or ""):
            table.report(row, _SOURCE, "This is a part of another row, or is taken off. Give each source once, net.")
        rupees = (row[priced] or 0) * (cost_unit if priced is _COST else price_unit * kwh)
        if not 0 <= rupees <= _MOST_RUPEES:
            table.report(row, priced, "This is negative, or too large to be right. Check the figure and its unit.")
        else:
            sources.append(Source(row[_SOURCE] or "", bool(row[said]), kwh, to_paise(rupees)))
        if (
            priced is _COST
            and (at_price := (row[_PRICE] or 0) * price_unit * kwh)
            and not 0.9 < rupees / at_price < 1.1
        ):
            table.warn(row, _COST, "This cost is not the price times the energy. The cost is used.")
    table.raise_problems()

    def groups(row: Row) -> list[Hashable]:
        return [bool(row[_RENEWABLE] or row[_KIND]), ("kind", table.cell(row, _KIND))]

    check_totals(table, _ENERGY, energy.amount, groups)
    if _COST in table.headings:
        check_totals(table, _COST, lambda row: row[_COST], groups)
    table.pass_on(warn, [_ENERGY, _COST])
    return sources


def _filled(table: Table, row: Row, first: Column, second: Column) -> Column:
    present = [column for column in (first, second) if column in table.headings]
    if found := next((column for column in present if table.cell(row, column) is not None), None):
        return found
    table.report(row, present[0], f"This cell is blank. Fill in the {present[0].name} column.")
    return present[0]


def _unit(table: Table, column: Column, known: dict[str, int] | dict[str, Decimal]) -> Decimal:
    if (heading := table.headings.get(column)) is None:
        return Decimal(1)
    words = folded(heading.unit or _unit_in_titles(table, column))
    for word in ("rupees", "inr", "rs", "per", "in"):
        words = words.removeprefix(word)
    if words not in known or not set(heading.unit).isdisjoint("$€£%"):
        example = "Cost (₹ crore)" if column is _COST else "Price (₹/kWh)"
        raise InputError.at(
            heading.address, f"“{heading.unit}” is not a unit that can be read. Head it like “{example}”."
        )
    return Decimal(known[words])


def _unit_in_titles(table: Table, column: Column) -> str:
    if column is _PRICE:
        return "paise" * ("paise" in table.title_text.lower())
    found = {_RUPEES_IN[folded(word)]: word for word in _MULTIPLE.findall(table.title_text)}
    if len(found) > 1:
        message = f"The titles speak of both {' and '.join(found.values())}. Head each table like “Cost (₹ crore)”."
        raise InputError.at(table.headings[column].address, message)
    return "".join(found.values())
