from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.units import grouped, rupees, signed, trimmed, ungrouped, with_unit
from core.years import FinancialYear, add_months, legal_date


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (1234567.5, "12,34,567.50"),
        (999.995, "1,000.00"),
        (2.675, "2.68"),
        (0.125, "0.13"),
        (-0.125, "−0.13"),
        (-0.004, "0.00"),
        (Decimal("123456789012.345"), "1,23,45,67,89,012.35"),
    ],
)
def test_figures_round_half_up_and_group_the_indian_way(value, written):
    assert grouped(value) == written


def test_signs_and_units_sit_where_people_put_them():
    assert [rupees(-5), signed(0.001), signed(1.5, 1), trimmed(100.0), trimmed(5.720)] == [
        "−₹5.00",
        "0.00",
        "+1.5",
        "100",
        "5.72",
    ]
    assert [with_unit("5", unit) for unit in ("% a year", "₹ lakh/MW", "years", "")] == [
        "5% a year",
        "₹5 lakh/MW",
        "5 years",
        "5",
    ]


@given(st.decimals(-(10**12), 10**12, places=2))
def test_a_grouped_figure_reads_back(value):
    assert Decimal(ungrouped(grouped(value))) == value


def test_half_past_midnight_on_1_april_in_india_is_the_new_year():
    moments = [datetime(2019, 3, 31, hour, tzinfo=UTC) for hour in (18, 19)]
    assert [str(FinancialYear.of(legal_date(moment))) for moment in moments] == ["2018-19", "2019-20"]


@pytest.mark.parametrize("text", ["1999-00", "1999-2000", "FY 1999–00"])
def test_a_financial_year_is_read_in_its_usual_forms(text):
    assert FinancialYear.parse(text).last_day == date(2000, 3, 31)


@pytest.mark.parametrize("text", ["2018", "2018-20", "18-19", "0000-01"])
def test_anything_else_is_not_a_financial_year(text):
    with pytest.raises(ValueError, match="like 2018-19"):
        FinancialYear.parse(text)


def test_months_are_counted_across_years():
    assert [add_months(date(2018, 4, 30), step) for step in (-4, 9)] == [date(2017, 12, 1), date(2019, 1, 1)]
