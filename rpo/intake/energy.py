"""A column of energy, whose unit may be in its heading, in its cells or in a column beside it."""

import re
from dataclasses import dataclass
from decimal import Decimal

from core.errors import InputError
from core.sheets.reading import Column, Row, Table
from core.sheets.reading.columns import Kind
from core.units import round_half_up, trimmed
from rpo.engine.vocabulary import MOST_KWH
from rpo.intake.names import UNITS, or_blank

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
_MULTIPLE = re.compile(r"lakh|lac|crore|\bcr\b|thousand|million|00|लाख|करोड़|লক্ষ|লাখ|কোটি", re.IGNORECASE)


@dataclass
class EnergyReader:
    table: Table
    column: Energy

    def __post_init__(self) -> None:
        heading = self.table.headings[self.column]
        self.heading_unit = UNITS.find(heading.unit or heading.text)
        # Beside a Unit column the brackets may hold a remark, but “(in lakh)” would change every figure.
        matters = UNIT not in self.table.headings or _MULTIPLE.search(heading.unit)
        if heading.unit and self.heading_unit is None and matters:
            raise InputError.at(heading.address, f"“{heading.unit}” is not a unit of energy. {UNITS.advice}")

    def exact_kwh(self, row: Row) -> Decimal | None:
        """None where there is a fault, which is then in the table."""
        if (read := row[self.column]) is None:
            return None
        figure, own_unit = read
        units = {own_unit, row[UNIT], self.heading_unit} - {None}
        if figure < 0:
            self.table.report(
                row, self.column, f"Energy cannot be negative, but this is {trimmed(figure)}. Correct it."
            )
        elif len(units) > 1:
            place = UNIT if row[UNIT] else self.column
            self.table.report(row, place, "This row is given two different units. Keep the one that is right.")
        elif not units and figure:
            if UNIT in row.values or UNIT not in self.table.headings:  # else its own fault is reported already
                place = UNIT if UNIT in self.table.headings else self.column
                self.table.report(row, place, "There is no unit. Give it in a Unit column, or like “Energy (MWh)”.")
        elif (kwh := figure * (next(iter(units), 1) or 1)) > MOST_KWH:
            self.table.report(row, self.column, "This is more than the whole country uses. Check the figure and unit.")
        else:
            return kwh
        return None

    def kwh(self, row: Row) -> int | None:
        exact = self.exact_kwh(row)
        if exact is None:
            return None
        return whole if (whole := int(exact)) == exact else int(round_half_up(exact, 0))
