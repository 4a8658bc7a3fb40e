"""Reading an uploaded series of hourly loads."""

from core.errors import InputError
from core.sheets.reading import NUMBER, Column, Warn, read_table
from core.sheets.reading.cells import as_text, quoted
from core.sheets.reading.columns import Heading, Kind
from core.sheets.reading.table import Table
from core.text import folded
from core.units import grouped, round_half_up
from tariffs.economics.generation.load_times import gaps_and_repeats, read_when
from tariffs.economics.generation.plant_mix import MOST_KW, MOST_READINGS

_KW_IN = {"kw": 1, "mw": 1_000, "gw": 1_000_000}
_NAMES = ("Load", "Demand", "Demand met", "Hourly load", "Hourly demand", "System load", "Power", "भार", "मांग", "লোড")
_LOAD = Column("Load", NUMBER, (*_KW_IN, *(f"{name} {unit}" for name in _NAMES for unit in ("", *_KW_IN))))

# The loads are sorted, so their times may be written in any way. Those that can be read are checked.
_LABEL: Kind[str] = Kind(lambda cell, _: as_text(cell), is_date=True)
_WHEN = (
    Column("Date", _LABEL, ("Day", "दिनांक", "तारीख", "তারিখ"), required=False),
    Column("Time", _LABEL, ("Timestamp", "Date and time", "Date time", "समय", "সময়"), required=False),
    Column("Hour", _LABEL, ("Hours", "Hour no", "Hour ending", "Block", "Time block", "घंटा"), required=False),
)


def read_loads(content: bytes, warn: Warn | None = None) -> list[float]:
    """In kW, in the file's order. Raises InputError with every faulty cell."""
    table = read_table(content, [*_WHEN, _LOAD])
    scale, loads = _kw_in(table.headings[_LOAD]), []
    if len(table.rows) > MOST_READINGS:
        raise InputError.at("", f"The file has {grouped(len(table.rows), 0)} loads. Keep only those of one year.")
    for row in table.rows:
        labels = [(column, label) for column in _WHEN if (label := row[column])]
        if labels and not any(letter.isdecimal() for _, label in labels for letter in label):
            column, label = labels[0]
            table.report(row, column, f"{quoted(label)} is not an hour. Remove any row of averages or maximums.")
        elif (load := row[_LOAD]) is not None:
            if not 0 <= load * scale <= MOST_KW:
                table.report(row, _LOAD, f"A load must be from 0 to {grouped(MOST_KW, 0)} kW. Check the figure.")
            loads.append(float(round_half_up(load * scale, 3)))
    table.raise_problems()
    _check_times(table)
    table.pass_on(warn)
    return loads


def _check_times(table: Table) -> None:
    columns = [column for column in _WHEN if column in table.headings]
    times = {
        row.number: read_when([cell for column in columns if (cell := table.cell(row, column)) is not None])
        for row in table.rows
    }
    for number, fault in gaps_and_repeats(times):
        table.report_at(number, table.headings[columns[-1]].position, fault)
    table.raise_problems()


def _kw_in(heading: Heading) -> int:
    said = folded(heading.unit) or folded(heading.text)[-2:]
    if said not in _KW_IN:
        raise InputError.at(heading.address, "Say in this heading whether the loads are in kW or MW, like Load (MW).")
    return _KW_IN[said]
