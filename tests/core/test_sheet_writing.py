import html
import io
import shutil
import subprocess
import zipfile
from datetime import UTC, date, datetime

import pytest

from core.sheets.writing import Area, Book, Formula, Look, Style
from core.units import grouped
from core.years import INDIA
from tests.libreoffice import Values, as_shown, converted, opened, stripped


def column_of(contents, style):
    book = Book("A workbook")
    sheet = book.sheet("Sheet", [30])
    for row, content in enumerate(contents):
        sheet.put(row, 0, content, style)
    return book.to_bytes()


def test_text_stays_text():
    texts = ["=1+1", "+1", "-1", "@A1", "{=1+1}", "https://example.org", "007", "<r>bold</r>", "a & b", "two\nlines"]
    cells = opened(column_of(texts, Style())).active["A"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(text, "s", None) for text in texts]
    assert [cell.quotePrefix for cell in cells[:5]] == [True, True, True, True, False]


def test_characters_that_a_file_cannot_hold_become_spaces():
    assert Values(column_of(["a\0b\x1bc\ud800d\uffffe"], Style())).sheets["Sheet"] == [["a b c d e"]]


def test_a_formula_has_its_value_beside_it():
    formulas = [Formula("1<2", 1.5), Formula('"a"&"<"', "a<"), Formula('""', "")]
    content = column_of(formulas, Style(places=2))
    assert [cell.value for cell in opened(content).active["A"]] == [f"={formula.text}" for formula in formulas]
    assert Values(content).sheets["Sheet"] == [[1.5], ["a<"], [None]]
    assert Values(stripped(content)).sheets["Sheet"] == [[None]] * 3


def test_dates_are_stored_as_dates():
    day = date(2018, 7, 19)
    rows = Values(column_of([day, Formula("A1", day)], Style(is_date=True))).sheets["Sheet"]
    assert [row[0].date() for row in rows] == [day, day]


SIZES = [5.25, 999, 1234.5, 99_999.99, 99_999.996, 1_234_567.5, 9_999_999.999, 123_456_789, 1.5e9, 1.2e11, 3e13]
NUMBERS = [0, *SIZES, *(-size for size in SIZES)]


def test_figures_are_grouped_as_on_the_pages_whatever_their_sign():
    shown = as_shown(*(column_of(NUMBERS, Style(places=places)) for places in (0, 2)))
    assert shown == [[grouped(number, places).replace("−", "-") for number in NUMBERS] for places in (0, 2)]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_a_figure_is_regrouped_when_its_size_changes():
    # Each formula gives one number, in a cell that was formatted for another.
    formulas = [Formula(repr(number), stale) for stale in (1, 1e8) for number in NUMBERS]
    # Of LibreOffice's exports, only the printed page applies conditional number formats.
    (page,) = converted([stripped(column_of(formulas, Style(places=2)))], "pdf")
    printed = subprocess.run(["pdftotext", "-layout", "-", "-"], input=page, capture_output=True, check=True).stdout
    assert printed.decode().split() == [grouped(number).replace("−", "-") for number in NUMBERS] * 2


def test_sheet_names_are_made_legal_and_different():
    book = Book("Names")
    for wanted in ["5/25 MW: [a]?*\\", "'Wind'", "WIND", "", "History", "x" * 40, "x" * 41, "🌞" * 20, "a\0\nb"]:
        book.sheet(wanted, [10])
    legal = ["5 25 MW a", "Wind", "WIND 2", "Sheet", "History 2", "x" * 31, "x" * 29 + " 2", "🌞" * 15, "a b"]
    assert opened(book.to_bytes()).sheetnames == legal


@pytest.mark.parametrize(
    ("title", "written"),
    [("O&M &P", "O&&M &&P"), ("R&G &[Picture]", "R&&\u200bG &&\u200b[Picture]"), ("&" * 300, "&&" * 110 + "…")],
)
@pytest.mark.filterwarnings("error")
def test_a_page_header_shows_its_text_and_obeys_none_of_it(title, written):
    book = Book("Pages")
    book.sheet("Pages", [10]).print_to_width(title, Area(0, 0, 5, 0), header_row=0)
    with zipfile.ZipFile(io.BytesIO(book.to_bytes())) as files:
        page = html.unescape(files.read("xl/worksheets/sheet1.xml").decode())
    assert f'Regular"{written}</oddHeader>' in page
    assert "Page &P of &N" in page


def test_a_wide_table_is_shared_evenly_among_a4_pages():
    book = Book("Wide")
    book.sheet("Wide", [40, *[9] * 33]).print_wide("Wide", Area(0, 0, 20, 33), header_row=1, label_columns=1)
    sheet = opened(book.to_bytes()).active
    assert [found.id for found in sheet.col_breaks.brk] == [12, 23]
    assert (sheet.page_setup.paperSize, sheet.page_setup.orientation) == (9, "landscape")
    assert (sheet.print_title_rows, sheet.print_title_cols) == ("$1:$2", "$A:$A")


def test_a_row_grows_to_hold_its_text():
    book = Book("Notes")
    book.sheet("Notes", [20, 20]).paragraph(0, "word " * 40, Look.NOTE, columns=2)
    assert opened(book.to_bytes()).active.row_dimensions[1].height >= 4 * 13


def test_the_bytes_depend_on_the_moment_and_not_on_its_time_zone():
    def written(created):
        book = Book("Same", created)
        book.sheet("Same", [10]).put(0, 0, 1, Style(places=2))
        return book.to_bytes()

    moment = datetime(2018, 7, 19, tzinfo=UTC)
    assert written(moment) == written(moment.astimezone(INDIA)) != written(moment.replace(day=20))
