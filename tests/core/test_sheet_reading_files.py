"""Each kind of file, whole, oversized and damaged."""

from contextlib import suppress
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.sheets.reading.cells import LAST_ROW, MAX_BYTES, MAX_ROWS
from core.sheets.reading.columns import MONTH, PERCENTAGE, Column
from core.sheets.reading.read import read_table
from tests.libreoffice import converted

SAMPLES = Path(__file__).parents[1] / "tariffs" / "series_files" / "should_pass"
COLUMNS = [Column("Month", MONTH), Column("Rate", PERCENTAGE)]
SHEET = "xl/worksheets/sheet1.xml"
EDITS = st.lists(st.tuples(st.integers(0, 10**6), st.binary(min_size=1, max_size=3)), min_size=1, max_size=4)


def read(content):
    table = read_table(content, COLUMNS)
    table.raise_problems()
    return table


def workbook(*sheets):
    book, file = openpyxl.Workbook(), BytesIO()
    for index, (state, cells) in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        sheet.sheet_state = state
        for address, value in ({"A1": "Month", "B1": "Rate", "A2": "2018-04", "B2": 8} | cells).items():
            sheet[address] = value
    book.save(file)
    return file.getvalue()


def repacked(content, name, change):
    file = BytesIO()
    with ZipFile(BytesIO(content)) as old, ZipFile(file, "w", ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return file.getvalue()


def mutated(content, edits):
    changed = bytearray(content)
    for place, new in edits:
        start = place % len(changed)
        changed[start : start + len(new)] = new
    return bytes(changed)


@pytest.mark.parametrize("claim", [b"A1:A1", b"A1:XFD1048576"])
def test_a_wrong_dimension_record_is_ignored(claim):
    content = repacked(workbook(("visible", {})), SHEET, lambda xml: xml.replace(b"A1:B2", claim))
    assert len(read(content).rows) == 1


def test_a_hidden_sheet_is_passed_over_but_two_visible_tables_are_refused():
    assert read(workbook(("visible", {}), ("hidden", {}))).sheet == "Sheet"
    with pytest.raises(InputError, match="“Sheet” and “Sheet1”"):
        read(workbook(("visible", {}), ("visible", {})))


def test_the_zero_stored_by_a_program_that_cannot_calculate_is_not_a_value():
    file = BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Month", "Rate"])
        sheet.write_row(1, 0, ["2018-04", "=8+1"])
    with pytest.raises(InputError, match="B2: This formula has no stored value"):
        read(file.getvalue())


@pytest.mark.parametrize(("far", "words"), [("A1048576", "200,000 rows"), ("XFD3", "too many columns")])
def test_a_sparse_sheet_with_a_huge_range_is_refused(far, words):
    with pytest.raises(InputError, match=words):
        read(workbook(("visible", {far: 1})))


@pytest.mark.parametrize("count", [MAX_ROWS + 1, LAST_ROW + 1])
def test_too_many_rows_are_refused(count):
    with pytest.raises(InputError, match="200,000 rows"):
        read(b"Month,Rate\n" + b"2018-04,8\n" * count)


def test_a_file_above_20_mb_is_refused():
    with pytest.raises(InputError, match="20 MB"):
        read(bytes(MAX_BYTES + 1))


def test_a_file_above_200_mb_unpacked_is_refused():
    file = BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive, archive.open(SHEET, "w") as part:
        for _ in range(201):
            part.write(bytes(2**20))
    with pytest.raises(InputError, match="200 MB"):
        read(file.getvalue())


def test_a_truth_value_is_no_number_even_after_libreoffice_saves_it():
    content = workbook(("visible", {"B2": True}))
    for each in (content, *converted([content], "ods")):
        with pytest.raises(InputError, match=r"B2.*TRUE"):
            read(each)


def test_xml_entities_are_refused():
    content = repacked(workbook(("visible", {})), SHEET, lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml)
    with pytest.raises(InputError, match="damaged"):
        read(content)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", b"Month,Rate\n"]), st.binary())
def test_arbitrary_bytes_raise_only_input_error(start, rest):
    with suppress(InputError):
        read(start + rest)


@pytest.mark.parametrize("name", ["clean.csv", "later-sheet.xlsx", "later-sheet.xls", "later-sheet.ods"])
@settings(derandomize=True, deadline=None, max_examples=25)
@given(edits=EDITS)
def test_mutated_files_raise_only_input_error(name, edits):
    with suppress(InputError):
        read(mutated((SAMPLES / name).read_bytes(), edits))


@pytest.mark.parametrize(("kind", "part"), [("xlsx", "xl/worksheets/sheet2.xml"), ("ods", "content.xml")])
@settings(derandomize=True, deadline=None, max_examples=50)
@given(edits=EDITS)
def test_mutated_parts_raise_only_input_error(kind, part, edits):
    with suppress(InputError):
        read(repacked((SAMPLES / f"later-sheet.{kind}").read_bytes(), part, lambda xml: mutated(xml, edits)))
