"""Finding the table in a file, and reporting its faults by cell."""

from datetime import date
from decimal import Decimal

import pytest

from core.errors import InputError
from core.sheets.reading.columns import MONTH, NUMBER, TEXT, Column
from core.sheets.reading.read import read_table
from core.sheets.reading.table import MAX_PROBLEMS

WHEN = Column("Month", MONTH, ("Period",))
NAME = Column("Name", TEXT, required=False)
ENERGY = Column("Energy", NUMBER, ("Quantity",))


def read(text):
    table = read_table(text.encode(), [WHEN, NAME, ENERGY])
    table.raise_problems()
    return table


def problems(text):
    with pytest.raises(InputError) as caught:
        read(text)
    return {problem.field: problem.message for problem in caught.value.problems}


@pytest.mark.parametrize(
    "text",
    [
        "Month,Name,Energy\n2018-04,ত্রিপুরা,82.4\n2018-05,,1250",
        "Month\tName\tEnergy\r2018-04\tত্রিপুরা\t82.4\r2018-05\t\t1,250\r",
        "Return, first quarter, 2018\nMonth;Name;Energy\r\n2018-04;ত্রিপুরা;82,4\r\n2018-05;;1.250,0\r\n",
        "sep=|\nMonth|Name|Energy\n2018-04|ত্রিপুরা|82.4\n2018-05||1250",
        '\n,No., QUANTITY ,,name,period\n\n,1,82.4\xa0,, "ত্রিপুরা" ,Apr-18\n,,,,,\n,2,"1,250",,,May-18\n,3,,,,',
        "Month,Name,Energy\n2018-04,ত্রিপুরা,82.4\nMONTH,NAME,ENERGY\n2018-05,,1250\nSource: accounts",
    ],
)
def test_these_layouts_read_the_same(text):
    assert [(row[WHEN], row[NAME], row[ENERGY]) for row in read(text).rows] == [
        (date(2018, 4, 1), "ত্রিপুরা", Decimal("82.4")),
        (date(2018, 5, 1), None, 1250),
    ]


@pytest.mark.parametrize("heading", ["Energy (MU)", "Energy [MU]", "Energy in MU", "Energy (in MU)", "Energy\n-,(MU)"])
def test_the_unit_in_a_heading_is_handed_over(heading):
    assert read(f"Month,{heading}\n2018-04,1").headings[ENERGY].unit == "MU"


def test_a_total_is_kept_apart_but_a_company_called_total_is_not():
    table = read("Name,Month,Energy\nTotal,2018-04,1\nTotal Energies,2018-05,2\n,Q1 total,3\nGrand Total:,,3")
    assert [row.number for row in table.rows] == [2, 3]
    assert [(row.number, row[ENERGY]) for row in table.totals] == [(4, 3), (5, 3)]


def test_every_fault_is_reported_at_once_in_reading_order():
    found = problems("Title\n\nMonth,Energy\nSoon,\n2018-05,#DIV/0!\n2018-06,=B4*2")
    assert list(found) == ["A4", "B4", "B5", "B6"]
    assert "blank" in found["B4"]
    assert "#DIV/0!" in found["B5"]
    assert "no stored value" in found["B6"]


def test_a_long_list_of_faults_is_cut_short():
    found = problems("Month,Energy\n" + "2018-04,x\n" * (MAX_PROBLEMS + 7))
    assert len(found) == MAX_PROBLEMS + 1
    assert found[""].startswith("And 7 more")


def test_a_comma_is_a_decimal_mark_only_where_the_file_shows_it():
    assert read("Month;Energy\n2018-04;1,250\n2018-05;82,4").rows[0][ENERGY] == Decimal("1.25")
    assert read("Month;Energy\n2018-04;1,250\n2018-05;82").rows[0][ENERGY] == 1250


@pytest.mark.parametrize(
    ("text", "field", "words"),
    [
        ("Month;Energy\n2018-04;82,4\n2018-05;86.1", "B2", "“86.1” in B3"),
        ("Month,Energy\n2018-04,1,250", "C2", "no heading"),
        ("Month,Energy\n04/01/2018,1\n05/01/2018,2", "A3", "month before the day"),
        ("Month,Energy (MU),Energy (kWh)\n2018-04,1,2", "C1", "in B1"),
        ("Month,Energy (MU)\n2018-04,1\nMonth,Energy (kWh)\n2018-05,2", "row 3", "differ"),
        ('Month,Energy,Name\n2018-04,1,"A\n2018-05,2,B', "row 2", "quotation mark"),
        ("Month,Name\n2018-04,A", "row 1", "no Energy column"),
        ("Month,Energy\n", "", "no rows"),
        ("", "", "No table"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(text, field, words):
    assert words in problems(text)[field]
