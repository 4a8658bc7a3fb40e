import csv
import json
import zipfile
from contextlib import suppress
from datetime import date
from decimal import Decimal
from io import BytesIO, StringIO
from pathlib import Path

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from rpo.engine.vocabulary import ConsumptionPart, Item
from rpo.intake.lines import Expected, Line
from rpo.intake.return_file import read_return
from rpo.intake.template import return_template
from rpo.regimes import shipped_regimes
from tests.libreoffice import converted, opened

FILES = Path(__file__).parent / "return_files"
SAMPLE = Path(__file__).parent / "reference" / "return-sample.csv"
GOOD = [SAMPLE, *sorted((FILES / "should_pass").iterdir())]
QUARTER = Expected(["2018-04", "2018-05", "2018-06"])
HEAD, *ROWS = csv.reader(StringIO(SAMPLE.read_text()))
LINES = [
    Line("2018-04", "consumption", None, "", 82_400_000, "EA/2018/04"),
    Line("2018-04", "purchase_from_generator", "solar_pv", "Example Solar Park", 1_250_500, "INV-0412"),
    Line("2018-04", "own_generation", "small_hydro", "Example Falls Station", 2_850_000, "GEN/04"),
    Line("2018-05", "consumption", None, "", 86_150_000, "EA/2018/05"),
    Line("2018-05", "purchase_from_generator", "solar_pv", "Example Solar Park", 1_410_250, "INV-0519"),
    Line("2018-05", "purchase_at_pooled_cost", "wind", "Example Wind Farm", 2_000_000, "INV-7731"),
    Line("2018-05", "purchase_from_licensee", "biomass", "Example Trading Company", 3_100_000, "TR-2291"),
    Line("2018-06", "consumption", None, "", 85_300_000, "EA/2018/06"),
    Line("2018-06", "purchase_from_generator", "solar_pv", "Example Solar Park", 1_210_000, "INV-0621"),
    Line("2018-06", "own_generation", "small_hydro", "Example Falls Station", 3_200_000, "GEN/06"),
]
FAULTY = {"E2": "#DIV/0!", "E3": "blank", "E4": "negative", "F5": "no unit", "A6": "outside", "C7": "technology"}
BAD = {
    **{f"faulty-cells.{form}": FAULTY for form in ("xlsx", "xls", "ods")},
    "uncalculated-formula.xlsx": {"E3": "no stored value"},
    "mixed-decimal-marks.csv": {"E2": "decimal comma"},
    "no-unit.csv": {"E2": "no unit", "E3": "no unit"},
    "comma-splits-a-figure.csv": {"D2": "comma has split"},
    "month-before-day.csv": {"A2": "month before the day", "A3": "month before the day"},
}


def as_csv(rows, delimiter=",", encoding="utf-8"):
    text = StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def saved(book):
    book.save(file := BytesIO())
    return file.getvalue()


def as_xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book)


def changed(**cells):
    """The sample, with cells such as E3 typed over."""
    rows = [list(row) for row in (HEAD, *ROWS)]
    for cell, text in cells.items():
        rows[int(cell[1:]) - 1][ord(cell[0]) - ord("A")] = text
    return as_csv(rows)


def by_cell(problems):
    return {each.field: each.message for each in problems}


def faults(content, expected=QUARTER):
    with pytest.raises(InputError) as refusal:
        read_return(content, expected)
    return by_cell(refusal.value.problems)


def check(file, output):
    call_command("rpo_check", file, "--period", "2018-19:Q1", "--json", stdout=output)


@pytest.mark.parametrize("file", GOOD, ids=lambda file: file.name)
def test_every_form_of_the_sample_prints_the_same_lines(file):
    check(file, output := StringIO())
    keys = ("month", "item", "technology", "counterparty", "energy_kwh", "reference")
    lines = [dict(zip(keys, line[:6], strict=True)) for line in LINES]
    assert json.loads(output.getvalue()) == {"lines": lines, "errors": [], "warnings": []}


@pytest.mark.parametrize("file", sorted((FILES / "should_fail").iterdir()), ids=lambda file: file.name)
def test_a_faulty_file_fails_and_still_prints_each_cell_at_fault(file):
    with pytest.raises(CommandError):
        check(file, output := StringIO())
    printed = json.loads(output.getvalue())
    assert printed["lines"] == []
    assert [each["cell"] for each in printed["errors"]] == list(BAD[file.name])
    assert all(BAD[file.name][each["cell"]] in each["message"] for each in printed["errors"])


@pytest.mark.parametrize(
    "cells",
    [
        *({"A2": month} for month in ("Apr-18", "April 2018", "04/2018", "01-04-2018", "30.04.2018", "Apr'18")),
        *({"C3": name} for name in ("SPV", "solar_pv", "Solar Power (SPV)", "सौर / Solar")),
        {"E2": "8,24,00,000.0", "F2": "units", "E3": "1,250,500", "F3": "KWH"},
        {"E2": "824", "F2": "Lakh Units", "E4": "28.5", "F4": "Units (lakh)", "F5": "MUs", "F9": "GWh"},
        {"E2": "82.4 MU", "F2": ""},
        {"B2": "Total consumption", "C2": "N/A", "D2": "-"},
        {"A1": "माह / Month", "B1": " ITEM ", "D1": "Counter party", "F1": "Energy unit"},
    ],
    ids=str,
)
def test_other_ways_to_type_a_cell_mean_the_same(cells):
    assert read_return(changed(**cells), QUARTER).lines == LINES


@pytest.mark.parametrize(
    ("heading", "below"),
    [
        *((f"Energy{unit}", "") for unit in (" (lakh units)", " in Lakh Units", " lakh units", "_LU", " （LU）")),
        ("Energy", "(lakh units)"),
        ("Energy", "Lakh units"),
    ],
)
def test_the_unit_may_be_in_the_heading_or_just_below_it(heading, below):
    content = as_csv([["Month", "Item", heading], ["", "", below], ["Apr-18", "Consumption", "824.5"]])
    assert read_return(content, QUARTER).lines[0].energy_kwh == 82_450_000


@pytest.mark.parametrize(("name", "key"), [("bagasse", "cogeneration"), ("MSW", "municipal_waste")])
def test_a_technology_is_known_by_its_usual_name(name, key):
    assert read_return(changed(C3=name), QUARTER).lines[1].technology == key


@pytest.mark.parametrize("name", ["त्रिपुरा सौर ऊर्जा लिमिटेड", "ত্রিপুরা সৌর বিদ্যুৎ", "Total", "Total Energies"])
def test_a_counterparty_is_kept_as_typed(name):
    assert read_return(changed(D3=name), QUARTER).lines[1] == LINES[1]._replace(counterparty=name)


@pytest.mark.parametrize("zero", ["Nil", "NIL", "-", "–", "शून्य"])
def test_a_nil_line_needs_no_unit_or_technology(zero):
    line = read_return(changed(C3="-", E3=zero, F3="-"), QUARTER).lines[1]
    assert line == LINES[1]._replace(technology=None, energy_kwh=0)


@pytest.mark.parametrize(("first", "kwh"), [("82,4", 1_250), ("82,4 MU", 1_250), ("82", 1_250_000), ("8.2", 1_250_000)])
def test_a_comma_is_a_decimal_mark_only_if_another_figure_shows_it(first, kwh):
    content = f"Month;Item;Energy;Unit\nApr-18;Consumption;{first};MU\nMay-18;Consumption;1,250;MWh"
    assert read_return(content.encode(), QUARTER).lines[1].energy_kwh == kwh


@pytest.mark.parametrize(
    ("cells", "at_fault"),
    [
        ({"E3": "(1250.5)"}, ["E3"]),
        ({"E3": "1,25,0.5"}, ["E3"]),
        ({"E3": "1250.5 kWh"}, ["F3"]),
        ({"F3": "MW"}, ["F3"]),
        ({"F3": "-"}, ["F3"]),
        ({"F3": "kWh (crore)"}, ["F3"]),
        ({"E1": "Energy (in lakh)"}, ["E1"]),
        ({"C3": "Peat"}, ["C3"]),
        ({"C3": "Co-generation (coal)"}, ["C3"]),
        ({"B2": "Of which peat"}, ["B2"]),
        ({"E3": "Deemed"}, ["E3"]),
        ({"C3": "Solar / Wind"}, ["C3"]),
        ({"C3": "", "E3": ""}, ["C3", "E3"]),
        ({"B3": "Purchase from generator (APPC)"}, ["B3"]),
        ({"A3": "", "D3": "Total Energies"}, ["A3"]),
        ({"A3": "March 2018"}, ["A3"]),
    ],
    ids=str,
)
def test_what_could_be_misread_is_refused_by_its_cell(cells, at_fault):
    assert list(faults(changed(**cells))) == at_fault


# In MU: consumption 253.85, solar 3.87075, other renewables 11.15; June's lines 85.3 + 1.21 + 3.2.
@pytest.mark.parametrize(
    ("row", "right", "wrong"),
    [
        ("Total,,,,{},kWh,", "268870750", "268870000"),
        ("Total,,,,{},,", "3106130.65", "3106131.65"),
        (",Total,,,{},MU,", "268.87", "268.97"),
        (",,,Grand Total:,{},MWh,", "268870.75", "0"),
        ("TOTAL,Consumption,,,{},MU,", "253.85", "250"),
        (",Total consumption,,,{},MU,", "253.85", "253.95"),
        (",Total solar,,,{},MWh,", "3870.75", "3780.75"),
        ("-,Total non-solar,-,-,{},MU,", "9.15", "9.51"),
        ("कुल योग,,,,{},MU,", "268.87075", "#REF!"),
    ],
)
def test_a_total_is_checked_and_never_counted(row, right, wrong):
    for figure, warned in ((right, []), (wrong, ["E12"])):
        reading = read_return(changed() + row.format(figure).encode(), QUARTER)
        assert (reading.lines, list(by_cell(reading.warnings))) == (LINES, warned)


@pytest.mark.parametrize("label", [["Apr-18", "Total", "", ""], ["April total", "", "", ""], ["", "", "", "Sub-total"]])
def test_each_month_may_have_its_own_total(label):
    april, may, june = ([*label, figure, "MU"] for figure in ("86.5005", "92.66025", "98.71"))
    reading = read_return(as_csv([HEAD, *ROWS[:3], april, *ROWS[3:7], may, *ROWS[7:], june]), QUARTER)
    assert (reading.lines, list(by_cell(reading.warnings))) == (LINES, ["E14"])


def test_a_repeated_line_is_counted_with_a_warning():
    reading = read_return(as_csv([HEAD, *ROWS, ROWS[1]]), QUARTER)
    assert reading.lines == [*LINES, LINES[1]]
    assert "repeats" in by_cell(reading.warnings)["E12"]


@pytest.mark.parametrize(("cells", "cell"), [({"F5": "MWh"}, "E5"), ({"F3": "MU"}, "E3")])
def test_a_thousandfold_jump_from_the_other_months_is_warned_of(cells, cell):
    [warning] = read_return(changed(**cells), QUARTER).warnings
    assert (warning.field, "thousandfold" in warning.message) == (cell, True)


@pytest.mark.parametrize(("usual_kwh", "warned"), [(2_100, ["E7"]), (900_000, []), (2 * 10**9, ["E7"])])
def test_a_thousandfold_jump_from_earlier_returns_is_warned_of(usual_kwh, warned):
    expected = Expected(QUARTER.months, usual_kwh={("purchase_at_pooled_cost", "wind"): usual_kwh})
    assert list(by_cell(read_return(changed(), expected).warnings)) == warned


def test_a_file_past_any_limit_is_refused():
    with zipfile.ZipFile(packed := BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        package.writestr("_rels/.rels", bytes(201 * 2**20))
    assert "200 MB" in faults(packed.getvalue())[""]
    assert "20 MB" in faults(changed() + b"\n" * 20 * 2**20)[""]
    assert "200,000 rows" in faults(b"Month,Item,Energy (MU)\n" + b'2018-04,"Consumption",1\n' * 200_001)[""]


def test_the_template_has_drop_downs_whose_every_choice_reads_back():
    book = opened(return_template("Return for Q1", QUARTER))
    sheet, rules = book.active, book.active.data_validations.dataValidation

    def listed(source):
        if source.startswith('"'):
            return source.strip('"').split(",")
        return [cell.value for cell in book[source.partition("!")[0].strip("'")]["A"]]

    choices = {str(rule.sqref)[0]: listed(rule.formula1) for rule in rules if rule.type == "list"}
    assert {column: len(each) for column, each in choices.items()} == {"A": 3, "B": 20, "C": 24, "F": 4}
    for row in range(4, 7):
        sheet[f"E{row}"] = 80_000
    for number in range(48):
        for column, each in choices.items():
            sheet[f"{column}{number + 7}"] = each[number % len(each)]
        sheet[f"E{number + 7}"] = 2 if number % 20 < 6 else 0  # the others would have to agree with consumption
    lines = read_return(saved(book), QUARTER).lines
    in_each_unit = [2, 2_000, 2_000_000, 200_000] * 12
    assert [line.energy_kwh for line in lines] == [80_000_000] * 3 + [
        kwh * (n % 20 < 6) for n, kwh in enumerate(in_each_unit)
    ]
    assert ({line.item for line in lines}, {line.part for line in lines}) == ({*Item}, {*ConsumptionPart, None})


def test_a_template_left_unfilled_names_the_figures_it_lacks():
    assert list(faults(return_template("Return for Q1", QUARTER))) == ["E4", "E5", "E6"]


def test_a_template_with_lines_and_their_plants_reads_back_from_libreoffice():
    expected = Expected(QUARTER.months, shipped_regimes()["rco-2025"])
    assert "Add a Capacity column" in faults(changed(), expected)["row 3"]
    plant = {"commissioning_date": "2017-03-05", "capacity_mw": "2.5"}
    lines = [line._replace(**plant) if line.technology else line for line in LINES]
    template = return_template("Return for Q1", expected, lines)
    for content in (template, *converted([template], "ods")):
        assert read_return(content, expected).lines == lines


ANY_LINE = st.builds(
    Line,
    st.sampled_from(QUARTER.months),
    st.sampled_from(["own_generation", "purchase_from_licensee", "sold_as_certificates"]),
    st.sampled_from(["solar_pv", "wind", "cogeneration"]),
    st.sampled_from(["", "Total", 'Das, Roy; and "Sons"', "Société Solaire", "Month"]),
    st.integers(0, 10**11),
    st.sampled_from(["", "007", "A|B"]),
    *[st.none()] * 3,
    *[st.just(False)] * 3,
)


@given(st.lists(ANY_LINE, min_size=1, max_size=6), st.permutations(range(7)), st.randoms())
def test_any_lines_in_any_form_read_back_the_same(lines, order, random):
    rows = [[random.choice([str.upper, str.lower, " {} ".format])(name) for name in HEAD]]
    for line in lines:
        unit, places = random.choice([("kWh", 0), ("units", 0), ("MWh", 3), ("lakh units", 5), ("MUs", 6), ("GWh", 6)])
        figure = format(Decimal(line.energy_kwh).scaleb(-places), random.choice(["f", ",f"]))
        form = random.choice(["%b-%y", "%B %Y", "%m/%Y", "%d-%m-%Y", "%Y-%m"])
        month = date.fromisoformat(f"{line.month}-01").strftime(form)
        rows.append([month, line.item, line.technology, line.counterparty, figure, unit, line.reference])
    rows = [["Quarterly return, 2018"], []] * random.randrange(2) + [[row[place] for place in order] for row in rows]
    rows.insert(random.randrange(len(rows)), [])
    encoding = random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252", None])
    content = as_csv(rows, random.choice(",;\t"), encoding) if encoding else as_xlsx(rows)
    assert read_return(content, QUARTER).lines == lines


@settings(max_examples=200)
@given(
    st.sampled_from(GOOD), st.lists(st.tuples(st.integers(0, 10**6), st.binary(max_size=4)), max_size=5), st.binary()
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(file, edits, noise):
    content = bytearray(file.read_bytes())
    for place, put in edits:
        content[place % len(content) : place % len(content) + 1] = put
    for each in (bytes(content), noise):
        with suppress(InputError):
            read_return(each, QUARTER)
