"""A column of energy, whose unit may be in its heading, in its cells or in a column beside it."""

import re
from dataclasses import dataclass
from decimal import Decimal

from core.errors import InputError, Problem
from core.sheets.reading import Column, Row, Table
from core.sheets.reading.cells import as_text, quoted
from core.sheets.reading.columns import Kind
from core.text import folded
from core.units import round_half_up, trimmed
from rpo.engine.vocabulary import MOST_KWH
from rpo.intake.names import UNITS, is_harmless, or_blank
from rpo.intake.wording import is_telling

Energy = Column[tuple[Decimal, int | None]]

UNIT = Column(
    "Unit",
    or_blank(Kind(UNITS.read)),
    (
        "Units",
        "UoM",
        "Unit of energy",
        "Energy unit",
        "Unit of measure",
        "Unit of measurement",
        "यूनिट",
        "ইউনিট",
        "इकाई",
        "मात्रक",
        "একক",
    ),
    required=False,
)
_MULTIPLE = re.compile(
    r"lakh|lac|crore|\bcr\b|thousand|million|\bmn\b|[x×]?1?0{2,}|10\^\d|हजार|हज़ार|হাজার|लाख|करोड़|লক্ষ|লাখ|কোটি",
    re.IGNORECASE,
)
NO_UNIT = "There is no unit. Give it in a Unit column, or like “Energy (MWh)”."
_NOTE_WORDS = re.compile(r"[^\s,;:()\[\]'’.=-]+")
_PRICED = re.compile(r"(?:₹|\b(?:rs|inr|rupees|paise)\b)[^,;)]*|(?:/|\bper )\s*\w+", re.IGNORECASE)


def units_in(text: str) -> set[int | None]:
    """The units of energy that a title gives. None stands for a multiple that belongs to no known unit."""
    words, found = _NOTE_WORDS.findall(_PRICED.sub(" ", text[:300]).lower()), set[int | None]()
    place = 0
    while place < len(words):
        phrases = (words[place : place + size] for size in (3, 2, 1))
        phrase = next((each for each in phrases if folded("".join(each)) in UNITS.known), None)
        if phrase is None:
            if _MULTIPLE.fullmatch(words[place].removesuffix("s")) and words[place] not in ("00", "100"):
                found.add(None)
        elif phrase not in (["unit"], ["units"], ["इकाई"]) or words[place - 1 : place] == ["in"]:  # not “Unit 2”
            found.add(UNITS.known[folded("".join(phrase))])
        place += len(phrase or "1")
    return found


def _units_in_titles(table: Table) -> set[int | None]:
    return {unit for _, cells in table.titles for unit in units_in(" ".join(map(as_text, cells.values())))}


@dataclass
class EnergyReader:
    """A unit in the titles is for the figures that have none of their own."""

    table: Table
    column: Energy

    def __post_init__(self) -> None:
        heading = self.table.headings[self.column]
        self.heading_unit = UNITS.find(heading.unit or heading.text)
        in_titles = _units_in_titles(self.table)
        self.title_unit = next(iter(in_titles)) if len(in_titles) == 1 else None
        # Beside a Unit column the brackets may hold a remark, but “(in lakh)” would change every figure.
        matters = UNIT not in self.table.headings or _MULTIPLE.search(heading.unit)
        if heading.unit and self.heading_unit is None and not is_harmless(heading.unit):
            if matters or is_telling(heading.unit):
                raise InputError.at(heading.address, f"“{heading.unit}” is not a unit of energy. {UNITS.advice}")
            message = f"{quoted(heading.unit)} is taken as a remark that does not change the figures."
            self.table.warnings.append(Problem(heading.address, message))
        if self.heading_unit and self.title_unit not in (None, self.heading_unit):
            message = "A title gives another unit. The one in this heading is used."
            self.table.warnings.append(Problem(heading.address, message))
        if None in in_titles and (self.heading_unit == 1 or UNIT in self.table.headings):
            message = "A title gives a multiple, such as lakhs, which is not applied. Put it in the unit."
            self.table.warnings.append(Problem(heading.address, message))

    def unit(self, row: Row) -> int | None:
        read = row[self.column]
        return (read and read[1]) or row[UNIT] or self.heading_unit or self.title_unit

    def amount(self, row: Row) -> Decimal | None:
        """In kWh, with no fault reported."""
        return read[0] * unit if (read := row[self.column]) and (unit := self.unit(row)) else None

    def exact_kwh(self, row: Row, label_unit: int | None = None, section_unit: int | None = None) -> Decimal | None:
        """None where there is a fault, which is then in the table."""
        if (read := row[self.column]) is None:
            return None
        figure, own_unit = read
        units = {own_unit, row[UNIT], self.heading_unit, label_unit} - {None}
        unit = next(iter(units), None) or section_unit or self.title_unit
        if figure < 0:
            self.table.report(
                row, self.column, f"Energy cannot be negative, but this is {trimmed(figure)}. Correct it."
            )
        elif len(units) > 1:
            place = UNIT if row[UNIT] else self.column
            self.table.report(row, place, "This row is given two different units. Keep the one that is right.")
        elif not unit and figure:
            if UNIT in row.values or UNIT not in self.table.headings:  # else its own fault is reported already
                self.table.report_doubt(row, UNIT if UNIT in self.table.headings else self.column, NO_UNIT)
        elif (kwh := figure * (unit or 1)) > MOST_KWH:
            self.table.report(row, self.column, "This is more than the whole country uses. Check the figure and unit.")
        else:
            return kwh
        return None

    def kwh(self, row: Row, label_unit: int | None = None, section_unit: int | None = None) -> int | None:
        exact = self.exact_kwh(row, label_unit, section_unit)
        if exact is None:
            return None
        return whole if (whole := int(exact)) == exact else int(round_half_up(exact, 0))
