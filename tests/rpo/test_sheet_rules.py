"""The rules of the shared reader, in the files that are not returns."""

from datetime import date, time, timedelta
from decimal import Decimal

import pytest

from core.errors import InputError
from rpo.exports.calculators import pooled_cost_in, settlement_of
from rpo.intake.entities_file import read_entities
from rpo.intake.meter_file import read_meter
from rpo.intake.sources_file import read_sources
from tariffs.economics.generation.load_file import read_loads
from tariffs.norms.series_file import read_series
from tests.rpo.sheets import book, cells_of, table
from tests.spreadsheets import FORMS, Formatted, Page

BOOKS = [form for form in FORMS if form != "csv"]
SOURCES = table("""
Source    | Kind        | Energy (MU) | Cost (Rs crore)
Station A | Gas         | 100         | 50
Station B | Gas         | 100         | 50
Station C | Large hydro | 200         | 40
""")


def meter(days, kwh=10):
    return [["Date", "Block", "Energy (kWh)"], *([day, block, kwh] for day in days for block in range(1, 97))]


def meter_with_warnings(content, warn):
    series = read_meter(content)
    for note in series.notes:
        warn(note)
    return series.kwh


def entities(content, warn):
    read_entities(content, (found := []).append, warn)
    return found


# Each with a table whose third column can be neither hidden nor ignored.
READERS = {
    "sources": (read_sources, SOURCES),
    "meter": (meter_with_warnings, meter(["2018-04-01"])[:4]),
    "series": (
        lambda content, warn: read_series(content, percent=False, warn=warn),
        table("Note|Month|Value\n|Apr-18|117.3\n|May-18|118.3\n|Jun-18|119.1"),
    ),
    "entities": (entities, table("Name|Kind|From\nA|Discom|2018-04-01\nB|Discom|2018-04-01\nC|OA|2019-04-01")),
    "loads": (read_loads, table("Date|Hour|Load (MW)\n2018-04-01|1|5\n2018-04-01|2|6\n2018-04-01|3|7")),
}
EVERY_READER = pytest.mark.parametrize(("read", "rows"), READERS.values(), ids=READERS)


def refusal(read, content):
    with pytest.raises(InputError) as refused:
        read(content, [].append)
    return refused.value.problems


@EVERY_READER
@pytest.mark.parametrize("form", BOOKS)
def test_what_is_hidden_is_named(read, rows, form):
    assert cells_of(refusal(read, book(Page(rows, hidden_rows=[3]), form=form))) == ["row 3"]
    assert cells_of(refusal(read, book(Page(rows, hidden_columns=[3]), form=form))) == ["C1"]
    [problem] = refusal(read, book(Page([["Cover"]], "Cover"), Page(rows, "Data", is_hidden=True), form=form))
    assert "hidden sheet “Data”" in problem.message


@EVERY_READER
@pytest.mark.parametrize("form", BOOKS)
def test_figures_beside_the_table_and_on_other_sheets_are_listed(read, rows, form):
    wider, told = [[*rows[0], "Spare"], *([*row, 7.5] for row in rows[1:])], []
    content = book(Page(wider, "Data"), Page([["Scratch", 1.5, 2.5]], "More"), form=form)
    assert read(content, told.append) == read(book(rows), [].append)
    column = "ABCDE"[len(rows[0])]
    assert {f"{column}2:{column}4", "More!B1:C1"} <= {str(each).partition(": ")[0] for each in told}


@pytest.mark.parametrize("name", ["sources", "meter", "series", "entities"])
def test_sheets_that_are_alike_are_one_table_unless_they_share_a_row(name):
    read, rows = READERS[name]
    halves = book(Page(rows[:2], "One"), Page([rows[0], *rows[2:]], "Two"))
    assert read(halves, [].append) == read(book(rows), [].append)
    assert "both hold" in refusal(read, book(Page(rows, "One"), Page(rows[:2], "Two")))[0].message


@pytest.mark.parametrize("form", BOOKS)
def test_merged_cells_and_two_rows_of_headings(form):
    rows = table("Source|Kind|Energy|Cost\n||(MU)|(Rs crore)\nStation A|Gas|100|50\nStation B||100|50") + SOURCES[3:]
    rows = [list(row) for row in rows]
    assert read_sources(book(Page(rows, merges=["A1:A2", "B1:B2", "B3:B4"]), form=form)) == read_sources(book(SOURCES))
    rows[3][3] = None
    assert cells_of(refusal(read_sources, book(Page(rows, merges=["B3:B4", "D3:D4"]), form=form))) == ["D4"]


@pytest.mark.parametrize("label", ["Total Gas", "Gas total", "Sub-total", "Total of thermal", "Total (own stations)"])
@pytest.mark.parametrize("form", ["csv", "ods"])
def test_a_subtotal_that_is_filled_in_like_a_source_is_not_pooled(label, form):
    # ₹140 crore for 400 MU.
    report, warnings = pooled_cost_in(book([*SOURCES[:3], [label, "Gas", 200, 100], SOURCES[3]], form=form))
    assert (report.subtitle, warnings) == ("₹3.50 a kWh", [])


def test_a_wrong_total_of_sources_is_warned_of():
    report, warnings = pooled_cost_in(book([*SOURCES, ["Total", None, 900, 400]]))
    assert (report.subtitle, cells_of(warnings)) == ("₹3.50 a kWh", ["C5", "D5"])
    assert report.notes[0].startswith("C5: This total is 900, but the rows add up to 400")


def test_a_seller_called_total_is_pooled_with_a_warning():
    report, warnings = pooled_cost_in(book([*SOURCES, ["Total Example Energy Ltd", "Gas", 100, 60]]))
    assert (report.subtitle, cells_of(warnings)) == ("₹4.00 a kWh", ["A5"])


def test_the_units_of_sources_may_be_in_the_title():
    rows = [["Power purchase (energy in MU, cost in Rs crore)"], ["Source", "Kind", "Energy", "Cost"], *SOURCES[1:]]
    assert pooled_cost_in(book(rows))[0].subtitle == "₹3.50 a kWh"


@pytest.mark.parametrize("kind", ["Co-generation (coal)", "Biomass (co-fired with lignite)", "Gas (landfill)"])
def test_a_remark_that_may_change_the_kind_of_a_source_is_refused(kind):
    assert cells_of(refusal(read_sources, book([*SOURCES, ["D", kind, 1, 1]]))) == ["B5"]


def test_a_comma_that_splits_a_figure_of_sources_is_refused():
    text = b"Source,Kind,Energy (MU),Cost (Rs crore),Price\nA,Gas,1,100,50,\nB,Gas,90,45,"
    assert cells_of(refusal(read_sources, text)) == ["C2"]


APRIL = [date(2018, 4, 1) + timedelta(days) for days in range(14)]


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_dates_whose_day_and_month_excel_swapped_are_refused(form):
    def days(swap):
        return [f"{day:%d-%m-%Y}" if day.day > 12 else date(2018, day.day, 4) if swap else day for day in APRIL[10:]]

    right, swapped = (book(meter(days(swap)), form=form) for swap in (False, True))
    assert (settlement_of(right, right).total.set_off_kwh, settlement_of(right, right).notes) == (3840, [])
    with pytest.raises(InputError, match="generation: A2: The day and the month look swapped"):
        settlement_of(swapped, right)


@pytest.mark.parametrize("as_text", [False, True])
def test_a_few_days_that_fall_a_month_apart_are_warned_of(as_text):
    days = [date(2018, day.day, 4) for day in APRIL[:3]]
    [note] = read_meter(book(meter([f"{day:%d/%m/%Y}" for day in days] if as_text else days))).notes
    assert "look swapped" in note


def test_a_meters_daily_totals_are_checked():
    rows = [*meter(APRIL[:1]), ["Total", None, 960], *meter(APRIL[1:2])[1:], ["Total", None, 999]]
    assert [note.partition(":")[0] for note in read_meter(book(rows)).notes] == ["C195"]


def test_times_of_day_in_cells_of_their_own():
    rows = [["Date", "Time", "Energy (kWh)"], *([APRIL[0], time(n // 4, n % 4 * 15), 10] for n in range(96))]
    assert sum(read_meter(book(rows)).kwh.values()) == Decimal(960)


def test_a_date_with_no_year_is_refused_in_a_list_of_entities_and_warned_of_in_a_meter():
    yearless = Formatted(date(2026, 3, 15), "d-mmm")
    assert cells_of(refusal(entities, book([["Name", "Kind", "From"], ["A", "Discom", yearless]]))) == ["C2"]
    assert "stored in 2026" in read_meter(book(meter([yearless]))).notes[0]
