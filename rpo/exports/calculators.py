"""The pooled cost and the 15-minute set-off, from files to reports. They need no database."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from core.errors import InputError, Problem
from core.reports.model import Column, Report, Table, money
from core.units import round_half_up, rupees
from rpo.engine.pooled_cost import Source, pool
from rpo.engine.set_off import BLOCKS_A_DAY, Settled, Settlement, day_of, name_of, settle, time_of
from rpo.exports.columns import energy
from rpo.intake.lines import month_name
from rpo.intake.meter_file import read_meter
from rpo.intake.sources_file import read_sources

T = TypeVar("T")

_FIGURES = {
    "generation": "Generation",
    "consumption": "Consumption",
    "set_off": "Set off",
    "lapsed": "Lapsed",
    "drawn": "Drawn",
}


def pooled_cost_in(content: bytes) -> tuple[Report, list[Problem]]:
    """The warnings lead the report's notes too."""
    warnings: list[Problem] = []
    return pooled_cost_report(read_sources(content, warnings.append), warnings), warnings


def pooled_cost_report(sources: list[Source], warnings: Sequence[Problem] = ()) -> Report:
    whole = pool(sources)
    columns = [
        Column("source", "Source", lambda each: each.name, width=44),
        energy("energy", "Energy", "kwh"),
        money("cost", "Cost", "paise"),
        Column(
            "rupees_per_kwh",
            "Price",
            lambda each: round_half_up(each.rupees_per_kwh, 4) if each.kwh else None,
            "₹/kWh",
            4,
        ),
    ]
    counted = [*(each for each in sources if not each.is_renewable), whole]
    tables = [
        Table("counted", "Sources that are pooled", columns, counted, is_total=lambda each: each is whole),
        Table("left_out", "Renewable sources, left out", columns, [each for each in sources if each.is_renewable]),
    ]
    note = "Pooled cost = the cost of all conventional purchases and own generation ÷ their energy."
    price = whole.rupees_per_kwh or 0
    # A cost in crore under a heading that does not say so is read as rupees.
    doubt = "This price is far from any usual one. Check the units in the headings, like “Cost (₹ crore)”."
    notes = [note] if 0.5 <= price <= 50 else [doubt, note]
    return Report("Pooled cost of purchase", tables, f"{rupees(price)} a kWh", [*map(str, warnings), *notes])


def _read(field: str, read: Callable[[bytes], T], content: bytes, problems: list[Problem]) -> T | None:
    try:
        return read(content)
    except InputError as error:
        problems += [Problem(field, str(each)) for each in error.problems]
        return None


def settlement_of(generation: bytes, consumption: bytes) -> Settlement:
    """The faults of both files are reported together."""
    problems: list[Problem] = []
    made, used = (
        _read("generation", read_meter, generation, problems),
        _read("consumption", read_meter, consumption, problems),
    )
    if made is None or used is None:
        raise InputError(problems)
    return settle(made, used)


def set_off_report(settlement: Settlement, *, with_blocks: bool = False) -> Report:
    def label(each: Settled) -> str:
        return "Total" if each is settlement.total else month_name(str(each.label))

    figures = [Column(f"{key}_kwh", name, unit="kWh", places=3, width=18) for key, name in _FIGURES.items()]
    faults = [
        Column("series", "Meter"),
        Column("kind", "Fault"),
        Column("first", "From", lambda each: name_of(each.first), width=29),
        Column("last", "To", lambda each: name_of(each.last), width=29),
        Column("blocks", "Blocks", lambda each: each.last - each.first + 1, places=0, width=10),
        Column("detail", "What follows", width=50),
    ]
    blocks = [
        Column("date", "Date", lambda each: day_of(each.label)),
        Column("block", "Block", lambda each: each.label % BLOCKS_A_DAY + 1, places=0, width=8),
        Column("starts", "Starts", lambda each: time_of(each.label), width=8),
    ]
    months = [*settlement.months, settlement.total]
    tables = [
        Table(
            "months",
            "By month",
            [Column("month", "Month", label), *figures],
            months,
            is_total=lambda each: each is settlement.total,
        ),
        Table("faults", "Missing and repeated blocks", faults, settlement.faults, "No block is missing or repeated."),
        *([Table("blocks", "Every block", [*blocks, *figures], settlement.blocks, paged=True)] if with_blocks else []),
    ]
    notes = [
        "In each block, the lesser of generation and consumption is set off. "
        "It is exempt from cross-subsidy surcharge.",
        "Nothing is banked: the rest of the generation lapses, and the rest of the consumption is drawn from the "
        "licensee.",
    ]
    span = f"{name_of(int(settlement.blocks[0].label))} to {name_of(int(settlement.blocks[-1].label))}"
    return Report("Set-off of a third-party sale", tables, span, [*settlement.notes, *notes])
