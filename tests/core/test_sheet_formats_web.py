"""The web pages that accounting systems and Excel save as .xls."""

import base64
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.sheets.reading.cells import Percent, Suffixed
from tests.core.test_sheet_formats import DAY, sheet_of, sheets_of
from tests.libreoffice import converted
from tests.spreadsheets import Formatted, Page, written

TABLE = "<table><tr><th>Item</th><th>MU</th></tr><tr><td>Solar</td><td>5</td></tr></table>"
ROWS = [{1: "Item", 2: "MU"}, {1: "Solar", 2: "5"}]


def rows_of(page):
    return [cells for _, cells in sheet_of(page.encode() if isinstance(page, str) else page).rows]


@pytest.mark.parametrize(
    "page",
    [
        TABLE,
        f"\ufeff\r\n<!DOCTYPE html><html><head><title>No</title><script>'<td>1'</script></head><body>{TABLE}",
        f'<?xml version="1.0"?><!-- <td>1 --><html>{TABLE}</html>',
        "<TABLE BORDER=1><TR><TH>Item<TH>MU<TR><TD><FONT>Solar<TD><B>5",
        "<tr><td>Item</td><td>MU</td></tr><tr><td>Solar</td><td>5</td></tr>",
        f"<table><tr><td></td><td><table><tr><td colspan=2 rowspan=2>{TABLE}</td></tr></table></td></tr></table>",
        TABLE.replace("5", "<table><tr><td>5</td></tr></table>"),
        TABLE.replace("<tr>", "<tr><td colspan=2><table><tr>").replace("</tr>", "</tr></table></td></tr>"),
        TABLE.replace("</tr><tr>", "</tr></table><table><tr>"),
        TABLE.replace("</tr><tr>", "</tr></table></body></html><html><body><table><tr>"),
        TABLE.replace("5", '<span style="display: none">0005</span>&nbsp;5'),
        TABLE.replace("5", '="5"'),
    ],
)
def test_one_table_however_it_is_wrapped(page):
    assert rows_of(page) == ROWS


def test_titles_and_notes_keep_their_places():
    page = f"Report<h1>Energy <b>in MU</b></h1>{TABLE.replace('<tr>', '<caption>Q1</caption><tr>', 1)}<p>Note"
    assert rows_of(page) == [{1: "Report"}, {1: "Energy in MU"}, {1: "Q1"}, *ROWS, {1: "Note"}]


def test_text_is_as_a_browser_shows_it():
    assert rows_of("<table><tr><td>R&amp;D<br>unit\n&#8377;<td>1<b>2</b>") == [{1: "R&D unit ₹", 2: "12"}]


def test_a_small_table_inside_a_cell_does_not_shift_the_row():
    page = "<table><tr><td>a<td><table><tr><td>Rs<td>12</table><td>c</table>"
    assert rows_of(page) == [{1: "a", 2: "Rs 12", 3: "c"}]


def test_a_span_ends_with_its_table():
    sheet = sheet_of(f"<table><tr><td rowspan=9>a<td>b<tr><td>c</table>{TABLE}".encode())
    assert [cells for _, cells in sheet.rows] == [{1: "a", 2: "b"}, {2: "c"}, *ROWS]
    assert sheet.merges == [(1, 1, 2, 1)]


@pytest.mark.parametrize(
    ("page", "rows", "columns"),
    [
        (TABLE.replace("<tr><td>", "<tr hidden><td>"), {2}, set()),
        (TABLE.replace("<tr><td>", "<tr height=0><td>"), {2}, set()),
        (TABLE.replace("<tr><td>", "<tbody style='display:none'><tr><td>"), {2}, set()),
        (TABLE.replace("<td>", "<td style='DISPLAY: none'>"), {2}, set()),
        (f"<div style='display:none'>{TABLE}</div>{TABLE}", {1, 2}, set()),
        ("<style>a, td.x {display:none}</style>" + TABLE.replace("<td>5", "<td class='y x'>5"), set(), {2}),
        ("<style>@media print {.x {display:none}}</style>" + TABLE.replace("<td>5", "<td class=x>5"), set(), set()),
        (TABLE.replace("<table>", "<table><col width=64><col width=0>"), set(), {2}),
        (TABLE.replace("<table>", "<table><colgroup></colgroup><colgroup hidden></colgroup>"), set(), {2}),
    ],
)
def test_what_is_hidden_is_kept_and_listed(page, rows, columns):
    sheet = sheet_of(page.encode())
    assert [cells for _, cells in sheet.rows[:2]] == ROWS
    assert (sheet.hidden_rows, sheet.hidden_columns) == (rows, columns)


def test_a_hidden_cell_under_a_span_takes_no_place():
    assert rows_of("<table><tr><td colspan=2>a<td hidden>a<td>b") == [{1: "a", 3: "b"}]


def test_a_page_as_excel_saves_it():
    page = r"""<html><head><meta name=ProgId content=Excel.Sheet><style><!--
        td {mso-number-format:General;} .xl24 {mso-number-format:"mmm\\-yy";} .xl25 {mso-number-format:Percent;}
        .xl26 {mso-number-format:"0\.0\\ \0022MU\0022";} .xl27 {mso-number-format:"\#\,\#\#0\.00\,";}
        --></style></head><body><table x:str><tr><td class=xl24 x:num="43191">Apr-18</td>
        <td class=xl25 x:num="8.1500000000000003E-2">8.15%</td><td class=xl26 x:num="82.44">82.4 MU</td>
        <td x:num="1250.504">1,250.50</td><td x:num>7</td><td>Own gen<span style='display:none'>eration</span></td>
        <td x:num="43191">Apr-18</td></tr><tr><td x:num="1250500">1,250.50</td><td class=xl27>1250500</td></tr>"""
    first, faults = rows_of(page)
    assert [*first.values()] == [DAY, Percent(0.0815), Suffixed(82.44, "MU"), 1250.504, "7", "Own generation", "Apr-18"]
    assert all("“1,250.50”, but it holds 1250500" in faults[column].message for column in (1, 2))


def test_a_page_as_libreoffice_saves_it():
    page = Page([["Title"], [DAY, Formatted(1.26, "0.0"), Formatted(0.5, "0%")]], merges=["A1:C1"])
    sheet = sheet_of(converted([written("xlsx", page)], "html")[0])
    assert sheet.rows == [(1, {1: "Title"}), (2, {1: DAY, 2: 1.26, 3: Percent(0.5)})]
    assert sheet.merges == [(1, 1, 1, 3)]


@pytest.mark.parametrize(
    ("word", "declared", "encoding"),
    [
        ("माह", "", "utf-8"),
        ("माह", "windows-1252", "utf-8"),
        ("माह", "unicode", "utf-16"),
        ("माह", "", "utf-16-be"),
        ("“é”", "", "cp1252"),
        ("“é”", "iso-8859-1", "cp1252"),
        ("мес", "windows-1251", "cp1251"),
    ],
)
def test_character_sets(word, declared, encoding):
    assert rows_of(f'<meta charset="{declared}"><table><tr><td>{word}'.encode(encoding)) == [{1: word}]


def test_an_archive_with_a_stylesheet_and_a_picture():
    page = base64.encodebytes(TABLE.replace("<tr><td>", "<tr class=x><td>").encode("utf-16")).decode()
    archive = (
        'From: <Saved>\nMIME-Version: 1.0\nContent-Type: multipart/related;\n\tboundary="=_b"\n\nA web archive.\n'
        f"--=_b\nContent-Type: text/html\nContent-Transfer-Encoding: base64\n\n{page}\n"
        "--=_b\nContent-Type: image/png\n\n<td>1\n--=_b\nContent-Type: text/css\n\n.x {display:none}\n--=_b--\n"
    ).replace("\n", "\r\n")
    assert (rows_of(archive), sheet_of(archive.encode()).hidden_rows) == (ROWS, {2})
    with pytest.raises(InputError, match="damaged"):
        rows_of(archive[:-60])


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ('<html><frameset><frame src="a_files/sheet001.htm"></frameset></html>', "folder beside it"),
        ('<html><x:ExcelWorksheet><x:WorksheetSource HRef="a/s.htm"/><script>"<td>"</script>', "folder beside it"),
        ("<html><p>Please sign in", "web page or an XML file with no table"),
        ('<?xml version="1.0"?><ENVELOPE/>', "web page or an XML file with no table"),
    ],
)
def test_a_page_with_no_figures_says_so(page, words):
    with pytest.raises(InputError, match=words):
        rows_of(page)


def test_a_text_file_may_mention_a_tag():
    assert rows_of("Item,Note\nSolar,<table> <tr>") == [{1: "Item", 2: "Note"}, {1: "Solar", 2: "<table> <tr>"}]


TAGS = ["table", "tr", "td", "td rowspan=2", "td colspan=2", "p", "div", "form", "font", "col", "colgroup", "tbody"]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(["w", "w", *(f"<{slash}{tag}>" for tag in TAGS for slash in ("", "/"))]), max_size=40))
def test_no_word_is_lost_in_a_soup_of_tags(pieces):
    words = [f" w{index}. " if piece == "w" else piece for index, piece in enumerate(pieces)]
    found = " ".join(cell for cells in rows_of("<table><tr><td>" + "".join(words)) for cell in cells.values())
    assert sorted(found.split()) == sorted(word.strip() for word in words if word[0] == " ")


@pytest.mark.parametrize("form", ["html", "xml"])
@settings(derandomize=True, deadline=None, max_examples=50)
@given(place=st.integers(0, 2_000), new=st.binary(min_size=1, max_size=3))
def test_mutated_markup_raises_only_input_error(form, place, new):
    content = written(form, Page([["a", DAY]], "One"), Page([[1]], "Two"))
    with suppress(InputError):
        sheets_of(content[: place % len(content)] + new + content[place % len(content) :])
