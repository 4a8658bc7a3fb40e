import io

import openpyxl
import pytest

from core.errors import InputError
from tariffs.economics.generation.load_file import read_loads


@pytest.mark.parametrize(
    "text",
    [
        "Load (kW)\n1250\n980.5",
        "Hour,Demand in MW\n1,1.25\n2,0.9805",
        'timestamp,load_kw\n2018-04-01 00:00,"1,250"\n2018-04-01 01:00,980.5',
        "State load despatch centre\n\nDate;Time;Demand met (MW)\n1.4.2018;00:00;1,25\n1.4.2018;01:00;0,9805",
        "Hour,Load\n,(MW)\n1,1.25\n2,0.9805\nTotal,2.2305",
        "Hour,MW\n1,1.25\n2,0.9805",
    ],
)
def test_loads_are_read_in_kw_however_the_sheet_is_laid_out(text):
    assert read_loads(text.encode()) == [1250, 980.5]


def test_a_workbook_is_read_too():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["Hour", "Load (MW)"], [1, 210.5], [2, 0]):
        book.active.append(row)
    book.save(file)
    assert read_loads(file.getvalue()) == [210_500, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Hour,Load\n1,5", "B1: Say in this heading whether the loads are in kW or MW"),
        ("Hour,Load (MVA)\n1,5", "B1: Say in this heading"),
        ("Hour,Load (MW)\n1,5\n2,\n3,6", "B3: This cell is blank"),
        ("Hour,Load (MW)\n1,-5", "B2: A load must be from 0"),
        ("Hour,Load (MW)\n1,5\nAverage,5", "A3: “Average” is not an hour"),
        ("Hour,Price\n1,5", "There is no Load column"),
        ("Load (MW)" + "\n1" * 35_137, "The file has 35,137 loads"),
    ],
    ids=lambda text: text[:30],
)
def test_a_faulty_sheet_is_refused_with_the_cell_and_the_fix(text, message):
    with pytest.raises(InputError) as refused:
        read_loads(text.encode())
    assert message in str(refused.value)
