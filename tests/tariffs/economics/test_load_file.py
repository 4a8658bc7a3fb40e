import io
from datetime import datetime, timedelta

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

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


FIRST = datetime.fromisoformat("2018-04-01")  # with no zone, as in a spreadsheet
# Headings, and the label of the hour that starts at a moment.
LAYOUTS = {
    "Timestamp": lambda at: f"{at:%Y-%m-%d %H:%M}",
    "Date,Time": lambda at: f"{at:%d/%m/%Y,%I:%M %p}",
    "Date,Hour": lambda at: f"{at:%d/%m/%Y},{at.hour + 1}",
    "Date,Hour ending": lambda at: f"{at:%d/%m/%Y},{at.hour + 1}:00",
    "Date,Time block": lambda at: f"{at:%d/%m/%Y},{at.hour}:00-{at.hour + 1}:00",
    "Date,Hour no": lambda at: f"{at:%d/%m/%Y},{(at.day - 1) * 24 + at.hour}",
    "Date,Time,Block": lambda at: f"{at:%d/%m/%Y,%H:%M},{at.hour + 1}",
    "Hour": lambda at: f"{(at.day - 1) * 24 + at.hour}",
}


def series(headings, hours, label=None):
    labels = ((label or LAYOUTS[headings])(FIRST + timedelta(hours=hour)) for hour in hours)
    return "\n".join([f"{headings},Load (kW)", *(f"{each},5" for each in labels)]).encode()


@pytest.mark.parametrize("headings", LAYOUTS)
def test_a_gap_and_a_repeat_are_found_however_the_times_are_written(headings):
    assert read_loads(series(headings, reversed(range(96)))) == [5] * 96
    with pytest.raises(InputError) as refused:
        read_loads(series(headings, [*range(23), *range(25, 40), *range(39, 96)]))  # over midnight; hour 39 twice
    gap, repeat = refused.value.problems
    assert (gap.field[1:], repeat.field[1:]) == ("25", "40")
    assert gap.message.startswith("2 loads are missing between row 24 and this one.")
    assert repeat.message.startswith("This is the same time as in row 39.")


@pytest.mark.parametrize("label", [int, lambda minutes: FIRST + timedelta(minutes=minutes)])
def test_a_time_out_of_step_is_found_among_a_workbooks_own_numbers_and_times(label):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Time", "Load (MW)"])
    for minutes in (0, 15, 30, 45, 60, 80):
        book.active.append([label(minutes), 1])
    book.save(file)
    with pytest.raises(InputError, match="A7: The time from row 6 to this one differs"):
        read_loads(file.getvalue())


@pytest.mark.parametrize(
    ("headings", "label"),
    [
        ("Date", lambda at: f"{at:%d/%m/%Y}"),
        ("Hour", lambda at: f"{at.hour}"),
        ("Day,Hour", lambda at: f"{at.day},{at.hour}"),
        ("Date,Hour", lambda at: f"{'' if at.hour else at.date()},{at.hour}"),
        ("Time", lambda at: f"Day {at.day} hour {at.hour}"),
    ],
)
def test_labels_that_do_not_give_every_rows_time_are_no_fault(headings, label):
    assert read_loads(series(headings, range(72), label)) == [5] * 72


def test_the_api_reads_a_file_as_the_page_does(api):
    def send(content):
        file = {"file": SimpleUploadedFile("loads.csv", content)}
        return api().post("/api/v1/public/calculators/base-and-peak/loads/", file, format="multipart").json()

    assert send(b"Hour,Load (MW)\n1,1.25\n2,2") == {"hourly_kw": [1250, 2000]}
    assert send(series("Hour", [1, 2, 3, 5]))["errors"][0]["field"] == "A5"
