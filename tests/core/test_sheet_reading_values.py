from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.sheets.reading.cells import CellError, Percent, Yearless
from core.sheets.reading.dates import read_date, read_month, read_timestamp
from core.sheets.reading.numbers import read_number, read_percentage
from core.units import grouped
from core.years import INDIA

quick = settings(derandomize=True, deadline=None, max_examples=200)


@pytest.mark.parametrize(
    ("expected", "cells"),
    [
        ("1234567.5", ["12,34,567.5", "1,234,567.5", "1 234 567.5", "₹ 12,34,567.50", "१२,३४,५६७.५", 1234567.5]),
        ("1250", ["1,250", "১২৫০", "+1250", "1.25E+3", "Rs. 1,250/-", "'1250"]),
        ("-1250", ["-1,250", "−1250", "(1,250)"]),
        ("0", ["Nil", "NIL", "-", "–", "शून्य", "-0"]),
        ("0.3", [0.1 + 0.2, ".3", "０．３"]),
    ],
)
def test_numbers_are_read_exactly(expected, cells):
    assert [read_number(cell) for cell in cells] == [Decimal(expected)] * len(cells)


@pytest.mark.parametrize(
    "cell", ["82,4", "1,2,3", "1.2.3", "12 34", "NaN", "inf", "1e99", "1_000", "5 MU", "--5", "8%", Percent(0.08)]
)
def test_a_doubtful_number_is_refused(cell):
    with pytest.raises(CellError):
        read_number(cell)


@pytest.mark.parametrize("cell", ["8.15", "8.15%", "8.15 %", 8.15, Percent(0.0815)])
def test_a_percentage_is_never_its_fraction(cell):
    assert read_percentage(cell) == Decimal("8.15")


@pytest.mark.parametrize(
    "cell",
    [
        *("2018-04", "Apr-18", "Apr'18", "APRIL 2018", "04/2018", "01-04-2018", "30.4.18", "2018 Apr", 201804.0),
        *("1st April, 2018", "April 15, 2018", "2018-04-01T00:00:00", "अप्रैल २०१८", "এপ্রিল ২০১৮"),
        datetime.fromisoformat("2018-04-30 13:00"),
    ],
)
def test_spellings_of_a_month(cell):
    assert read_month(cell) == date(2018, 4, 1)


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("04/18", "more than one way"),
        ("18-Apr", "more than one way"),
        ("04/13/2018", "month before the day"),
        (43191.0, "plain number"),
        ("2018-19", "not a month"),
        ("31-04-2018", "not a month"),
        ("April", "not a month"),
        ("1018-04", "not between"),
        (Yearless(datetime.fromisoformat("2026-04-18")), "year in full"),
    ],
)
def test_a_doubtful_month_is_refused_with_the_reason(cell, reason):
    with pytest.raises(CellError, match=reason):
        read_month(cell)


def test_a_date_needs_its_day():
    with pytest.raises(CellError, match="has no day"):
        read_date("April 2018")


@pytest.mark.parametrize(
    "cell",
    [
        *("02-04-2018 00:00", "01-04-2018 24:00", "2/4/2018 12:00 AM", "2018-04-01T18:30:00Z"),
        *("2018-04-02T00:00+05:30", datetime.fromisoformat("2018-04-01 23:59:59.997")),
    ],
)
def test_timestamps_are_in_indian_time(cell):
    assert read_timestamp(cell) == datetime(2018, 4, 2, tzinfo=INDIA)


@quick
@given(st.decimals(-(10**12), 10**12, places=3))
def test_any_grouped_number_reads_back(value):
    western = f"{value:,f}"
    assert read_number(western) == read_number(grouped(value, 3)) == value
    assert read_number(western.translate(str.maketrans(",.", ".,")), decimal_comma=True) == value


@quick
@given(st.dates(date(1950, 1, 1), date(2049, 12, 31)), st.sampled_from(["%F", "%d/%m/%Y", "%d-%b-%y", "%B %d, %Y"]))
def test_any_date_reads_back(day, pattern):
    assert read_date(day.strftime(pattern)) == day


@quick
@given(st.one_of(st.text(), st.text("0123456789,.-/: %()e²१"), st.floats(), st.floats().map(Percent), st.datetimes()))
def test_any_cell_gives_a_value_or_a_reason(cell):
    for read in (read_number, read_percentage, read_month, read_date, read_timestamp):
        try:
            result = read(cell)
        except CellError as error:
            result = str(error)
        assert result is not None
