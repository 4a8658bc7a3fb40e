import json
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from rpo.exports.calculators import set_off_report, settlement_of
from rpo.intake.meter_file import read_meter
from tests.libreoffice import converted, opened
from tests.rpo.test_return_file import as_csv, as_xlsx, by_cell

FIRST, STEP = datetime.fromisoformat("2025-04-30"), timedelta(minutes=15)
STARTS = [FIRST + STEP * index for index in range(192)]
TWO_DAYS = {date(2025, 4, 30).toordinal() * 96 + index: Decimal(index % 7) for index in range(192)}


def number(start):
    return start.hour * 4 + start.minute // 15 + 1


def clock(moment):
    return f"{moment:%H:%M}"


def end(start):
    return clock(start + STEP).replace("00:00", "24:00")


def day(start):
    return f"{start:%d/%m/%Y}"


TYPED = [
    ("Timestamp", lambda at: [at.isoformat()]),
    ("Timestamp", lambda at: [f"{at - timedelta(hours=5.5):%Y-%m-%dT%H:%M}Z"]),
    ("Timestamp", lambda at: [f"{at:%Y-%m-%d %H:%M:%S}+05:30"]),
    ("Date & Time", lambda at: [f"{at:%d-%b-%y %I:%M %p}"]),
    ("Timestamp", lambda at: [str(at + STEP)]),
    ("Block end", lambda at: [str(at + STEP)]),
    ("Time block", lambda at: [f"{day(at)} {clock(at)}-{end(at)}"]),
    ("Timestamp,Block", lambda at: [str(at + STEP), number(at)]),
    ("Date,Block", lambda at: [day(at), number(at)]),
    ("Date,Time block", lambda at: [day(at), number(at)]),
    ("Date,Time block", lambda at: [day(at), f"{clock(at)}-{end(at)}"]),
    ("Date,Block No.,Time Block", lambda at: [day(at), number(at), f"{clock(at)} - {end(at)}"]),
    ("Date,Time", lambda at: [day(at), f"{clock(at)} – {clock(at + STEP)}"]),
    ("Date,Time", lambda at: [day(at), f"{at:%H.%M} to {at + STEP:%H.%M}"]),
    ("Date,Time", lambda at: [day(at), clock(at)]),
    ("Date,Time", lambda at: [day(at), end(at)]),
    ("Date,Time", lambda at: [day(at), clock(at + STEP)]),
    ("Date,Time", lambda at: [day(at + STEP), clock(at + STEP)]),
    ("Date,From,To", lambda at: [day(at), clock(at), end(at)]),
    ("दिनांक,समय", lambda at: [day(at), clock(at)]),
]
REAL_CELLS = [
    ("Timestamp", lambda at: [at]),
    ("Date,Time", lambda at: [at.date(), at.time()]),
    ("Date,Time block", lambda at: [at.date(), at.time()]),
    ("Date,Time", lambda at: [at.date(), STEP * number(at)]),
    ("Date,Time", lambda at: [at.date(), (at + STEP).time()]),
    # Filled down: the times drift, and run on past 24 hours.
    ("Date,Time", lambda at: [at.date(), max(at - FIRST - timedelta(milliseconds=2), timedelta())]),
]


def rows_of(headings, cells):
    return [[*headings.split(","), "Energy (kWh)"], *([*cells(at), index % 7] for index, at in enumerate(STARTS))]


def meter(readings):
    """From pairs of a block, counted from midnight on 30 April, and its kWh."""
    return as_csv([["Timestamp", "kWh"], *([FIRST + STEP * index, kwh] for index, kwh in readings)])


@pytest.mark.parametrize(("headings", "cells"), TYPED)
def test_every_layout_gives_the_same_blocks(headings, cells):
    series = read_meter(as_csv(rows_of(headings, cells)))
    assert (series.kwh, series.repeats) == (TWO_DAYS, {})


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_real_date_and_time_cells_give_the_same_blocks(form):
    books = [as_xlsx(rows_of(*layout)) for layout in REAL_CELLS]
    for index, content in enumerate(books if form == "xlsx" else converted(books, form)):
        assert read_meter(content).kwh == TWO_DAYS, index


def test_times_taken_as_block_ends_are_noted_even_when_the_last_is_missing():
    series = read_meter(as_csv(rows_of("Date,Time", lambda at: [day(at), end(at)])[:-1]))
    assert series.kwh == dict(list(TWO_DAYS.items())[:-1])
    assert "end of its block" in series.notes[0]


def test_units_and_daily_totals_are_read_as_in_a_return():
    content = (
        b"Meter 7\nDate;Block;Export\n;;MWh\n30-04-2025;1;1,25\n30-04-2025;2;Nil\n30-04-2025;Total;1,25\nTotal;;1,25"
    )
    assert list(read_meter(content).kwh.values()) == [1250, 0]


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ([["Date", "Block", "kWh"], ["2025-04-30", 97, 1]], "B2", "1 to 96"),
        ([["Date", "Block", "kWh"], ["2025-04-30", 0, 1]], "B2", "1 to 96"),
        ([["Date", "Block", "kWh"], ["2025-04-30", None, 1]], "B2", "blank"),
        ([["Date", "Block", "kWh"], ["2025-04-30", 1, -1]], "C2", "negative"),
        ([["Date", "Time", "kWh"], ["2025-04-30", "00:00-00:30", 1]], "B2", "15 minutes"),
        ([["Timestamp", "kWh"], ["2025-04-30 00:10", 1]], "A2", "quarter of an hour"),
        ([["Time", "kWh"], [time(0, 15), 1]], "A2", "no date"),
        ([["Timestamp", "Energy (MW)"], [FIRST, 1]], "B1", "not a unit of energy"),
        ([["Date", "kWh"], ["2025-04-29", 1], ["2025-04-30", 1]], "A1", "no time"),
        ([["Timestamp", "kWh"], *([at, 1] for at in STARTS[::2])], "A1", "30 minutes"),
        ([["Timestamp", "Reading (kWh)"], *([at, 900 + n] for n, at in enumerate(STARTS))], "B1", "only rise"),
    ],
)
def test_a_fault_in_a_meter_file_names_its_cell(rows, cell, words):
    with pytest.raises(InputError) as refusal:
        read_meter(as_xlsx(rows))
    assert words in by_cell(refusal.value.problems)[cell]


def test_the_command_sets_off_within_each_block_and_banks_nothing(tmp_path):
    # Each day: 100 kWh made in each of 40 blocks; 60 kWh used in every block of April's day, 130 in May's.
    (made := tmp_path / "made.csv").write_bytes(meter((n, 100 * (30 <= n % 96 < 70)) for n in range(192)))
    (used := tmp_path / "used.csv").write_bytes(meter((n, 60 if n < 96 else 130) for n in range(192)))
    call_command("set_off", made, used, "--json", "--xlsx", tmp_path / "out.xlsx", stdout=(output := StringIO()))
    printed = json.loads(output.getvalue())
    figures = [
        [float(each[f"{name}_kwh"]) for name in ("set_off", "lapsed", "drawn")]
        for each in (*printed["months"], printed["total"])
    ]
    assert figures == [[2400, 1600, 3360], [4000, 0, 8480], [6400, 1600, 11840]]
    assert printed["faults"] == []
    assert max(sheet.max_row for sheet in opened((tmp_path / "out.xlsx").read_bytes())) > 192


@given(st.lists(st.tuples(st.integers(0, 10**7), st.integers(0, 10**7)), min_size=1, max_size=30), st.randoms())
def test_every_unit_is_set_off_or_lapses_or_is_drawn_whatever_the_order_of_rows(watt_hours, random):
    files = []
    for series in zip(*watt_hours, strict=True):
        rows = [[day(at), number(at), Decimal(wh).scaleb(-3)] for at, wh in zip(STARTS[85:], series, strict=False)]
        files.append(as_csv([["Date", "Block", "kWh"], *random.sample(rows, len(rows))]))
    total = settlement_of(*files).total
    assert total.lapsed_kwh * 1000 == sum(made - used for made, used in watt_hours if made > used)
    assert total.drawn_kwh * 1000 == sum(used - made for made, used in watt_hours if used > made)
    assert (total.set_off_kwh + total.lapsed_kwh) * 1000 == sum(made for made, _ in watt_hours)
    assert (total.set_off_kwh + total.drawn_kwh) * 1000 == sum(used for _, used in watt_hours)


def test_missing_and_repeated_blocks_are_named_and_not_set_off_twice():
    made = meter((n, 10) for n in range(96) if n not in (4, 5, 95))
    settlement = settlement_of(made, meter([*((n, 8) for n in range(96)), (20, 8), (40, 9)]))
    faults = set_off_report(settlement).tables[1].to_data()
    assert [(each["series"], each["kind"], each["first"], int(each["blocks"])) for each in faults] == [
        ("Generation", "Missing", "30 Apr 2025, block 5 (01:00)", 2),
        ("Generation", "Missing", "30 Apr 2025, block 96 (23:45)", 1),
        ("Consumption", "Repeated", "30 Apr 2025, block 21 (05:00)", 1),
        ("Consumption", "Repeated", "30 Apr 2025, block 41 (10:00)", 1),
    ]
    assert "row 42, row 99. They differ" in faults[3]["detail"]
    assert settlement.total.set_off_kwh == 8 * (96 - 3 - 1)


def test_the_faults_of_both_files_are_told_together():
    with pytest.raises(InputError) as refusal:
        settlement_of(meter([(0, -1)]), meter([(0, "x")]))
    assert [str(each)[:14] for each in refusal.value.problems] == ["generation: B2", "consumption: B"]


def test_files_for_different_days_are_refused():
    with pytest.raises(InputError, match="no block in common"):
        settlement_of(meter([(2, 1)]), meter([(200, 1)]))
