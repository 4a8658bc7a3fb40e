from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from core.errors import InputError
from tariffs.norms.series_file import read_series

FILES = Path(__file__).parent / "series_files"
APRIL = date(2018, 4, 1)
RATES = {APRIL: Decimal("8.15"), date(2018, 5, 1): Decimal("8.25"), date(2018, 6, 1): Decimal(9)}

# By the name of the file, whatever its extension.
FAULTS = {
    "faulty-cells": {"C5": "#DIV/0!", "C6": "blank", "C7": "type 8.15", "B8": "not a month", "C9": "8.15 in C4"},
    "uncalculated-formula": {"B2": "no stored value"},
    "year-taken-as-day": {"A2": "year in full"},
    "mixed-decimal-marks": {"B3": "in B2"},
    "two-value-columns": {"C1": "Keep one"},
    "password": {"": "password"},
    "cut-short": {"": "damaged"},
    "far-corner": {"": "headings but no rows"},
    "printed": {"": "PDF"},
    "picture": {"": "image"},
    "web-page": {"": "headings but no rows"},
}


def files(folder):
    return pytest.mark.parametrize("path", sorted((FILES / folder).iterdir()), ids=lambda path: path.name)


def one_value(text, *, percent):
    return read_series(f"Month,Value\n2018-04,{text}".encode(), percent=percent)[APRIL]


@files("should_pass")
def test_these_files_give_the_same_rates(path):
    assert read_series(path.read_bytes(), percent=True) == RATES


@files("should_fail")
def test_these_files_are_refused_with_every_faulty_cell(path):
    with pytest.raises(InputError) as caught:
        read_series(path.read_bytes(), percent=True)
    expected = FAULTS[path.stem]
    assert [problem.field for problem in caught.value.problems] == list(expected)
    for problem in caught.value.problems:
        assert expected[problem.field] in problem.message


@pytest.mark.parametrize(
    ("text", "percent", "expected"),
    [("100", True, "100"), ("0.5%", True, "0.5"), ("0.5", False, "0.5"), ("117.1234565", False, "117.123457")],
)
def test_values_within_the_limits_are_kept_to_six_decimals(text, percent, expected):
    assert one_value(text, percent=percent) == Decimal(expected)


@pytest.mark.parametrize(
    ("text", "percent"),
    [("0", True), ("-8", True), ("100.01", True), ("Nil", False), ("1e-7", False), ("1000000", False), ("8%", False)],
)
def test_values_outside_the_limits_are_refused(text, percent):
    with pytest.raises(InputError, match=r"^B2: "):
        one_value(text, percent=percent)


def test_a_column_of_percentages_is_not_an_index():
    with pytest.raises(InputError, match="B1: This column is in percent"):
        read_series(b"Month,Rate (%)\n2018-04,8.15", percent=False)


def test_months_come_back_in_order_and_may_repeat_with_the_same_value():
    series = read_series(b"Month,WPI\n2018-05,118\n2018-04,117.3\nApr-18,117.30", percent=False)
    assert list(series.items()) == [(APRIL, Decimal("117.3")), (date(2018, 5, 1), 118)]
