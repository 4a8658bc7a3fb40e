"""The limits on a sheet, which stop only a reader that wants it, and those on a file."""

import pytest

from core.errors import InputError
from core.sheets.reading import cells
from core.sheets.reading.formats import census, delimited, filling
from tests.core.test_sheet_formats import WORKBOOKS, sheet_of, sheets_of
from tests.spreadsheets import FORMS, Formatted, Page, ods_of, written, xlsx_of, xml_of

ODS_CELL = '<table:table-cell office:value-type="float" office:value="1" {}/>'


@pytest.fixture
def at_most_300_rows(monkeypatch):
    for module in (cells, census, delimited):
        monkeypatch.setattr(module, "MAX_FILLED_ROWS", 300)


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_long_sheet_is_cut_and_the_next_is_read(form, at_most_300_rows):
    pages = [Page([[n] for n in range(count)], str(count)) for count in (301, 300, 400)]
    long, fitting, last = sheets_of(written(form, *pages))
    for sheet in (long, last):
        assert sheet.is_cut
        assert sheet.rows == [(n + 1, {1: n}) for n in range(200)]
        assert "200,000 rows" in sheet.excess.message
    assert (len(fitting.rows), fitting.excess, fitting.is_cut) == (300, None, False)


def test_a_long_text_file_is_cut(at_most_300_rows):
    assert not sheet_of(b"a,b\n\n" * 300).is_cut
    sheet = sheet_of(b"a,b\n" * 301)
    assert (sheet.is_cut, len(sheet.rows)) == (True, 200)


def test_a_cell_far_below_is_named():
    sheet = sheet_of(xlsx_of('<row><c><v>1</v></c></row><row r="300000"><c r="B300000"><v>1</v></c></row>'))
    assert (sheet.rows, sheet.is_cut, sheet.excess.field) == ([(1, {1: 1})], True, "B300000")


@pytest.mark.parametrize("form", [form for form in FORMS if form != "xls"])
def test_a_cell_far_to_the_right_is_kept_and_named(form):
    sheet = sheet_of(written(form, Page([["a"], [*[None] * 16_383, "b"]])))
    assert (sheet.rows, sheet.is_cut) == ([(1, {1: "a"}), (2, {16_384: "b"})], False)
    assert sheet.excess.field == "XFD2"
    assert "too many columns" in sheet.excess.message


@pytest.mark.parametrize(
    ("rows", "columns", "words"), [(10**9, 1, "200,000 rows"), (1, 10**9, "too many"), (10**4, 900, "too many")]
)
def test_huge_repeats_are_not_spread_out(rows, columns, words):
    cell = ODS_CELL.format(f'table:number-columns-repeated="{columns}"')
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    sheet = sheet_of(ods_of(f"<table:table>{row}</table:table>"))
    assert words in sheet.excess.message
    assert sheet.size <= 180_000


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods", "html"])
def test_a_large_hidden_sheet_does_not_use_up_the_files_limits(form, monkeypatch):
    monkeypatch.setattr(filling, "MAX_CELLS", 500)
    monkeypatch.setattr(filling, "MAX_HIDDEN_CELLS", 100)
    content = written(form, Page([[1]] * 450, "Old", is_hidden=True), Page([[1]] * 250))
    assert [(sheet.is_cut, len(sheet.rows)) for sheet in sheets_of(content, True)] == [(True, 200), (False, 250)]


@pytest.mark.parametrize("form", ["ods", "csv", "html", "xml"])
def test_a_cell_may_hold_as_much_text_as_in_excel(form):
    assert sheet_of(written(form, Page([["&म" * 16_383 + "a", 1]]))).rows[0][1][1] == "&म" * 16_383 + "a"
    for length in (32_768, 300_000):
        with pytest.raises(InputError, match="32,767 characters"):
            sheets_of(written(form, Page([["a" * length]])))


@pytest.mark.parametrize(
    "content",
    [
        lambda: xlsx_of("", f"<si><t>{'a' * 32_768}</t></si>"),
        lambda: xlsx_of("", f"<si>{'<r><t>aaaa</t></r>' * 9_000}</si>"),
        lambda: xlsx_of(f'<row><c t="inlineStr"><is><t>{"a " * 2**21}</t></is></c></row>'),
        lambda: ods_of(
            '<table:table><table:table-row><table:table-cell><text:p>a<text:s text:c="999999999"/>b</text:p>'
            "</table:table-cell></table:table-row></table:table>"
        ),
    ],
)
def test_a_long_text_is_refused_however_it_is_stored(content):
    with pytest.raises(InputError, match="32,767 characters"):
        sheets_of(content())


@pytest.mark.parametrize(
    ("limit", "most", "words", "forms"),
    [
        ("MAX_STRINGS", 50, "50 different texts", ["xlsx", "xls"]),
        ("MAX_TEXT_BYTES", 500, "MB of text", FORMS),
        ("MAX_HELD_BYTES", 500, "MB of text and figures", FORMS),
        ("MAX_CELLS", 500, "too many columns or cells", FORMS),
        ("MAX_MERGES", 50, "50 merged ranges", WORKBOOKS),
        ("MAX_STYLES", 50, "50 cell styles", ["xlsx", "xls", "ods", "xml"]),
        ("MAX_SHEETS", 1, "1 sheets", WORKBOOKS),
    ],
)
def test_the_limits_on_a_whole_file(limit, most, words, forms, monkeypatch):
    rows = [[f"Name {n}", None, Formatted(n, f'0" u{n % 60}"'), 1] for n in range(400)]
    pages = [Page(rows, merges=[f"A{n}:B{n}" for n in range(1, 60)]), Page([[1]], "Two")]
    monkeypatch.setattr(filling, limit, most)
    for form in forms:
        with pytest.raises(InputError, match=words):
            sheets_of(written(form, *pages[: 1 if form == "csv" else 2]))


@pytest.mark.parametrize(
    "content",
    [
        lambda: xml_of("").replace(b"<Workbook", b'<!DOCTYPE a [<!ENTITY b "c">]><Workbook'),
        lambda: xlsx_of("<a>/>" * 300_000 + "</a>" * 300_000),
        lambda: xlsx_of("".join(f"<a{n}/>" for n in range(20_000))),
        lambda: b"<table><tr><td>" * 60,
        lambda: b"<table><tr><td " + b"a " * 300_000 + b">",
    ],
)
def test_markup_that_would_swell_in_the_parser_is_refused(content):
    with pytest.raises(InputError, match="damaged"):
        sheets_of(content())


def test_a_web_page_expands_no_entities():
    page = b'<!DOCTYPE a [<!ENTITY b "c">]><table><tr><td>&b;</td></tr></table>'
    assert sheet_of(page).rows[-1][1] == {1: "&b;"}
