"""What a filer sees of a sheet is what is read, in every kind of file."""

from datetime import datetime
from io import BytesIO

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.sheets.reading.cells import Fault, Percent, Suffixed, Yearless
from core.sheets.reading.formats.files import read_sheets
from core.sheets.reading.formats.packed import PackedRows
from tests.libreoffice import converted
from tests.spreadsheets import FORMS, Formatted, Page, ods_of, written, xlsx_of, xml_of

WORKBOOKS = [form for form in FORMS if form != "csv"]
DAY = datetime.fromisoformat("2018-04-01")
INDIAN = r"[>=10000000]##\,##\,##\,##0;[>=100000]##\,##\,##0;##,##0"
ACCOUNTING = r'_ [$₹-4009] * #,##0.00_ ;_ [$₹-4009] * \-#,##0.00_ ;_ [$₹-4009] * "-"??_ ;_ @_ '
HONEST = [
    (12345678, INDIAN, 12345678.0),
    (-123456, INDIAN, -123456.0),
    (1250.5, ACCOUNTING, 1250.5),
    (-1250.5, ACCOUNTING, -1250.5),
    (0, ACCOUNTING, 0.0),
    (-5, r"#,##0_);\(#,##0\)", -5.0),
    (-5, "0;[Red]0", -5.0),
    (5, '"Rs. "0"/-"', 5.0),
    (5, "0.00E+00", 5.0),
    (5, "@", 5.0),
    (0, ";;;", 0.0),
    (0, "#,##0,", 0.0),
    (0, '0;-0;"Nil"', 0.0),
    (12.5, '0.00 "MU"', Suffixed(12.5, "MU")),
    (12.5, r"General\ \k\W\h", Suffixed(12.5, "kWh")),
    (12.5, '"₹"0.0" lakh"', Suffixed(12.5, "lakh")),
    (-3, '0" (MU)"', Suffixed(-3, "MU")),
    (0.0815, "0.00%", Percent(0.0815)),
    (50, '0"%"', Percent(0.5)),
    (DAY, "mmm-yy", DAY),
    (DAY, "dd-mmm", Yearless(DAY)),
    (DAY, "mmm", Yearless(DAY)),
    (DAY, "mmmm", Yearless(DAY)),
]
MISLEADING = [
    (1250500, "#,##0.00,", "“1,250.50”"),
    (82400000, '0.0,, "MU"', "“82.4 MU”"),
    (1250000, r"0\.00,", "“12.50”"),
    (125000000, r'0"."0,," Cr"', "“12.5 Cr”"),
    (5000, '[>=1000]0.0,"k";0', "“5.0k”"),
    (5, '0",000"', "“5,000”"),
    (5, ";;;", "nothing"),
    (-5, "0;;0", "nothing"),
    (-5, "0;0", "“5”"),
    (5, '"Nil"', "“Nil”"),
]
FORMATTED = Page([[Formatted(value, code)] for value, code, _ in HONEST + MISLEADING])
LAID_OUT = Page(
    [["Title", None, None], ["Month", "Old", "New"], ["April", 1, 2], [None, 3, 4], ["May", 5, 6]],
    "Return",
    merges=["A1:C1", "A3:A4"],
    hidden_rows=[5],
    hidden_columns=[2],
)


def sheets_of(content, with_hidden=False):
    return list(read_sheets(content, lambda cells: 0, with_hidden))


def sheet_of(content):
    [sheet] = sheets_of(content)
    return sheet


def check_formats(sheet):
    cells = [cells[1] for _, cells in sheet.rows]
    assert cells[: len(HONEST)] == [expected for *_, expected in HONEST]
    for cell, (value, code, shown) in zip(cells[len(HONEST) :], MISLEADING, strict=True):
        assert isinstance(cell, Fault), code
        assert f"show {shown}, but it holds {value}." in cell.message


def check_layout(sheet):
    assert sheet.rows == [
        (1, {1: "Title"}),
        (2, {1: "Month", 2: "Old", 3: "New"}),
        (3, {1: "April", 2: 1, 3: 2}),
        (4, {2: 3, 3: 4}),
        (5, {1: "May", 2: 5, 3: 6}),
    ]
    assert (sheet.name, sheet.hidden_rows, sheet.hidden_columns) == ("Return", {5}, {2})
    assert sheet.merges == [(1, 1, 1, 3), (3, 1, 4, 1)]


@pytest.mark.parametrize("form", WORKBOOKS)
def test_what_is_merged_or_hidden_is_listed(form):
    check_layout(sheet_of(written(form, LAID_OUT)))


@pytest.mark.parametrize("form", ["xlsx", "xls", "html", "xml"])
def test_a_format_that_changes_a_figures_meaning_is_never_ignored(form):
    check_formats(sheet_of(written(form, FORMATTED)))


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_files_saved_by_libreoffice_read_the_same(form):
    content = written("xlsx", LAID_OUT, Page([[1]], "Old", is_hidden=True), FORMATTED)
    laid_out, old, formatted = sheets_of(converted([content], form)[0], with_hidden=True)
    check_layout(laid_out)
    check_formats(formatted)
    assert old.is_hidden


@pytest.mark.parametrize("form", WORKBOOKS)
def test_a_fault_names_the_format_and_the_fix(form):
    [(_, cells)] = sheet_of(written(form, Page([[Formatted(1250500, "#,##0.00,")]]))).rows
    assert cells[1].message == (
        "The format #,##0.00, makes this cell show “1,250.50”, but it holds 1250500. "
        "Format it as General and type the figure that you mean."
    )


@pytest.mark.parametrize("form", WORKBOOKS)
def test_hidden_sheets_come_only_when_asked_for(form):
    content = written(form, Page([["a"]], "Old & new", is_hidden=True), Page([["b"]], "Return"))
    assert [(sheet.name, sheet.rows) for sheet in sheets_of(content)] == [("Return", [(1, {1: "b"})])]
    assert [(sheet.name, sheet.is_hidden) for sheet in sheets_of(content, with_hidden=True)] == [
        ("Old & new", True),
        ("Return", False),
    ]


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_a_value_under_a_merge_is_dropped(form):
    sheet = sheet_of(written(form, Page([[1, 2, 3], [4, 5, None], [6, 7, 8]], merges=["A1:B2"])))
    assert (sheet.rows, sheet.size) == ([(1, {1: 1, 3: 3}), (3, {1: 6, 2: 7, 3: 8})], 5)


@pytest.mark.parametrize("form", FORMS)
def test_two_figures_in_one_cell_are_not_joined(form):
    [(_, cells)] = sheet_of(written(form, Page([["100\n200", "Energy\n(MU)"]]))).rows
    assert "several lines" in cells[1].message
    assert cells[2] == "Energy (MU)"


@pytest.mark.parametrize("form", WORKBOOKS)
@settings(derandomize=True, deadline=None, max_examples=25)
@given(
    st.lists(st.lists(st.none() | st.integers(-999, 999) | st.text("ab<&'\"माह", min_size=1), max_size=4), min_size=1)
)
def test_what_is_written_is_read_back(form, rows):
    filled = ({column: cell for column, cell in enumerate(row, 1) if cell is not None} for row in rows)
    assert sheet_of(written(form, Page(rows))).rows == [row for row in enumerate(filled, 1) if row[1]]


def test_packed_rows_act_as_a_list():
    plain = [(n, {1: f"t{n % 7}", 2: Suffixed(n, "MU"), 3: Yearless(DAY)}) for n in range(1, 2_000)]
    packed = PackedRows(plain)
    assert (len(packed), list(packed)) == (1_999, plain)
    for index in (0, 341, 342, 1_000, -1, slice(300, 800), slice(None, None, -7), slice(5_000, None)):
        assert packed[index] == plain[index]


def test_xls_strings_may_run_across_records():
    texts = [f"{n} {letter * 3_000}" for n, letter in enumerate("aमbcé" * 3)]
    assert [cells[1] for _, cells in sheet_of(written("xls", Page([[text] for text in texts]))).rows] == texts


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ('t="inlineStr"><v>1250</v><is><t>1250</t></is>', "1250"),
        ('t="inlineStr"><is><t>1250</t></is><v>7</v>', "1250"),
        ('t="inlineStr"><v>1250</v>', "1250"),
        ('t="inlineStr"><is><r><t>So</t></r><r><t>lar</t></r><rPh><t>so-la</t></rPh></is>', "Solar"),
        ('t="s"><v>0</v>', "Wind"),
        ('t="d"><v>00:29:59.9999999999984</v>', "00:30:00"),
        ('t="d"><v>PT1H15M</v>', "01:15:00"),
        ('t="d"><v>1899-12-31T13:45:00</v>', "13:45:00"),
        ('t="d"><v>2018-04-01T00:00:00Z</v>', DAY),
        ('t="d" s="1"><v>2018-04-01</v>', Yearless(DAY)),
    ],
)
def test_the_ways_that_xlsx_stores_a_cell(cell, expected):
    content = xlsx_of(
        f"<sheetData><row><c {cell}</c></row></sheetData>",
        "<si><t>Wind</t><rPh><t>wind</t></rPh></si>",
        '<cellXfs><xf numFmtId="0"/><xf numFmtId="16"/></cellXfs>',
    )
    assert sheet_of(content).rows == [(1, {1: expected})]


def test_rows_and_columns_of_no_size_are_hidden():
    cells = "<c><v>1</v></c>" * 3
    xlsx = xlsx_of(
        '<cols><col min="2" max="2" width="0"/><col min="3" max="16384" hidden="true"/></cols>'
        f'<sheetData><row ht="15">{cells}</row><row ht="0" customHeight="1">{cells}</row></sheetData>'
    )
    cells = '<Cell><Data ss:Type="Number">1</Data></Cell>' * 3
    xml = xml_of(
        '<Worksheet><Table><Column ss:Index="2" ss:Span="1" ss:Width="0"/>'
        f'<Row>{cells}</Row><Row ss:Height="0">{cells}</Row></Table></Worksheet>'
    )
    for sheet in map(sheet_of, (xlsx, xml)):
        assert (sheet.hidden_rows, sheet.hidden_columns) == ({2}, {2, 3})


def test_filtered_and_folded_rows_of_an_ods_file_are_hidden():
    row = '<table:table-row {}><table:table-cell office:value-type="float" office:value="1"/></table:table-row>'.format
    filtered = row('table:visibility="filter" table:number-rows-repeated="2"')
    folded = f'<table:table-row-group table:display="false">{row("")}</table:table-row-group>'
    assert sheet_of(ods_of(f"<table:table>{filtered}{row('')}{folded}{row('')}</table:table>")).hidden_rows == {1, 2, 4}


@pytest.mark.parametrize(
    ("entry", "link"),
    [
        ('state="veryHidden" r:id=""', ""),
        ("", ""),
        ('r:id="other"', "chartsheet"),
        ('r:id="other"', "dialogsheet"),
        ('r:id="other"', "xlMacrosheet"),
        ('state="hidden" r:id="other"', "worksheet"),
    ],
)
def test_a_sheet_that_has_no_cells_is_passed_over(entry, link):
    assert [sheet.name for sheet in sheets_of(with_second_sheet(entry, link), with_hidden=True)] == ["Sheet1"]


def test_a_visible_sheet_that_has_lost_its_part_is_damage():
    with pytest.raises(InputError, match="damaged"):
        sheets_of(with_second_sheet('r:id="other"', "worksheet"))


def with_second_sheet(entry, link):
    return xlsx_of(
        "<sheetData/>",
        more_sheets=f'<sheet name="Other" {entry}/>',
        more_links=f'<Relationship Id="other" Type="a/{link}" Target="none.xml"/>' if link else "",
    )


def test_spreadsheet_ml_as_excel_saves_it():
    content = xml_of(
        '<Worksheet ss:Name="A"><Table><Column ss:Index="5" ss:StyleID="child"/><Row ss:Index="3">'
        '<Cell ss:MergeAcross="1"><ss:Data ss:Type="String"><B>Ener</B>gy</ss:Data>'
        "<Comment><ss:Data>Check</ss:Data></Comment></Cell>"
        '<Cell><Data ss:Type="DateTime">1899-12-31T00:15:00.000</Data></Cell>'
        '<Cell ss:Index="5"><Data ss:Type="Number">0.5</Data></Cell>'
        '<Cell><Data ss:Type="Number">1,250</Data></Cell><Cell><Data ss:Type="Boolean">1</Data></Cell>'
        '</Row><Row><Cell ss:Formula="=1/0"><Data ss:Type="Error">#DIV/0!</Data></Cell><Cell ss:Formula="=1"/></Row>'
        "</Table></Worksheet>",
        '<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style><Style ss:ID="child" ss:Parent="p"/>',
    )
    for each in (content, content.decode().encode("utf-16"), b"\r\n" + content):
        first, (_, faults) = sheet_of(each).rows
        assert first == (3, {1: "Energy", 3: "00:15:00", 5: Percent(0.5), 6: "1,250", 7: "TRUE"})
        assert "#DIV/0!" in faults[1].message
        assert "no stored value" in faults[2].message


@pytest.mark.parametrize("end", ["", "\r\n", "\n,,,\n\n", "\n\x1a"])
def test_every_row_of_a_text_file_has_its_true_width(end):
    assert sheet_of(f"a,b,c\n\n1,,\n82,400,,{end}".encode()).widths == {1: 3, 2: 0, 3: 3, 4: 4}


@pytest.mark.parametrize(
    ("text", "delimiter"),
    [
        ("Head;Apr;May\nSolar;1,00,000;2,00,000\nWind;3,00,000;4,00,000", ";"),
        ("Power, Ltd\nKolkata, India\nSolar\t1,250\nWind\t2,500", "\t"),
        ("Solar;1,5\nWind;2,5", ";"),
        ("Head|Apr\nSolar, rooftop, own|1", "|"),
        ("Head,Apr,Note\nSolar,1,a; b; c; d; e\nWind,2,f; g", ","),
        ('"a;b;c","d"\n"e;f;g","h"', ","),
        ('"a,b,c";"d"\n"e,f,g";"h"', ";"),
        ("sep=;\na,b,c;d", ";"),
        ("Name\nOne", ","),
    ],
)
def test_the_delimiter_is_found_without_known_headings(text, delimiter):
    assert sheet_of(text.encode()).delimiter == delimiter


def test_plain_cells_keep_their_places_among_others_and_only_real_ones_count():
    content = xlsx_of(
        '<row><c r="B1"><v>2</v></c><c r="C1" s="0"/><c><v>4</v></c><c r="E1"><f>2+3</f><v>5</v></c>'
        '<c r="F1" t="s"><v>0</v></c><!-- <c r="G1"><v>7</v></c> --><?plain <c r="H1" ><v>8</v></c>?></row>',
        "<si><t>six</t></si>",
    )
    assert sheet_of(content).rows == [(1, {2: 2, 4: 4, 5: 5, 6: "six"})]


@pytest.mark.parametrize("form", ["xlsx", "xls", "xml", "ods by LibreOffice"])
def test_a_figure_stored_as_text_is_also_seen_through_its_format(form):
    page = Page(
        [[Formatted("1250", ";;;"), Formatted("12", '@" MU"'), Formatted("7", ACCOUNTING), Formatted("8", "0,")]]
    )
    content = written(form, page) if form in FORMS else converted([written("xlsx", page)], "ods")[0]
    hidden, *others = sheet_of(content).rows[0][1].values()
    assert "nothing, but it holds 1250" in hidden.message
    assert others == ["12 MU", "7", "8"]


def test_xls_strings_in_several_fonts_as_libreoffice_saves_them():
    saved, words = BytesIO(), [(f"Solar {n} ", "सौर" if n % 3 else "PV") for n in range(1_500)]
    with xlsxwriter.Workbook(saved) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True})
        for row, (first, second) in enumerate(words):
            sheet.write_rich_string(row, 0, first, bold, second)
    rows = sheet_of(converted([saved.getvalue()], "xls")[0]).rows
    assert [cells[1] for _, cells in rows] == ["".join(pair) for pair in words]
