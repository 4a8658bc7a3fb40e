"""Orders drawn as PDF, DOCX and workbook, read back from the files themselves."""

import io
import re
import subprocess
from datetime import UTC, date, datetime

import docx
import pytest

from core.documents.docx import to_docx
from core.documents.layout import BLANK, LANDSCAPE, PORTRAIT, fitted
from core.documents.model import Annexure, Column, Document, Heading, Paragraph, Party, Row, Table, facts
from core.documents.pdf import to_pdf
from core.documents.workbook import to_workbook
from core.units import grouped
from tests.libreoffice import Values, opened
from tests.programs import libreoffice, require

CREATED = datetime(2018, 7, 19, tzinfo=UTC)
NUMBER = "Petition No. TP-4 of 2018 (Suo-Motu)"
CAUTION = "Draft: not an order of the Commission"
SIGNS = "₹ − × ÷ Σ → ≤"
SCRIPTS = {
    "SerifDevanagari": "विद्युत क्षेत्र",
    "SerifBengali": "বিদ্যুৎ নিয়ন্ত্রণ",
    "SerifGujarati": "વિદ્યુત",
    "SerifGurmukhi": "ਬਿਜਲੀ",
    "SerifKannada": "ವಿದ್ಯುತ್",
    "SerifMalayalam": "വൈദ്യുതി",
    "SerifTamil": "மின்சாரம்",
    "SerifTelugu": "విద్యుత్",
    "SansOriya": "ବିଦ୍ୟୁତ",
}
MARKUP = ['#import "x.typ"', "$a$", "*b*", "@c", "<x>", "\\n\\", "]#panic()", "</w:t>&amp;", "=1+1", "// d"]


def yearly(years=35, rows=14, scale=1):
    columns = [Column(label=f"Year {year}", unit="₹ lakh", is_figure=True) for year in range(1, years + 1)]
    lines = [
        Row(cells=[f"Cost {row}", *(grouped(scale * (row * 100 + year)) for year in range(years))])
        for row in range(rows)
    ]
    return Table(
        caption="Cash flow",
        columns=[Column(label="Particulars"), *columns],
        rows=[Row(cells=["Fixed costs"], style="section"), *lines],
        wide=True,
    )


def tariffs(rows):
    return Table(
        caption="Tariffs",
        columns=[Column(label="Technology"), Column(label="Levellised tariff", unit="₹/kWh", is_figure=True)],
        rows=[
            Row(cells=["Small hydro"], style="section"),
            *(Row(cells=[f"Plant {row}", "6.58"]) for row in range(rows)),
            Row(cells=["All plants", "12,34,567.50"], style="total"),
        ],
    )


def order(**changes):
    usual = {
        "commission": "Example Electricity Regulatory Commission",
        "local_name": "उदाहरण विद्युत विनियामक आयोग",
        "address": "1 Example Road, Example Nagar",
        "place": "Example Nagar",
        "number": NUMBER,
        "title": "Order",
        "matter": "Generic tariffs for 2018-19",
        "parties": [Party(name="Example Power Limited", role="Petitioner")],
        "coram": ["A. Example, Chairperson", "B. Example, Member"],
        "dated": date(2018, 7, 19),
        "caution": CAUTION,
        "blocks": [
            Heading(text="Background"),
            Paragraph(text="The petition was heard.", number=1),
            tariffs(60),
            Paragraph(text="Figures are rounded."),
            Paragraph(text="It is allowed.\nNo costs.", number=2),
        ],
        "annexures": [
            Annexure(title="Annexure A: Workings", blocks=[yearly()]),
            Annexure(title="Annexure B: Terms", blocks=[Paragraph(text="A term.", number=1)]),
        ],
    }
    return Document(**usual | changes)


def saying(text):
    """An order with the text in every place that takes one."""
    table = Table(
        caption=text,
        columns=[Column(label=text, unit=text), Column(label=text, is_figure=True)],
        rows=[Row(cells=[text], style="section"), Row(cells=[text, text])],
    )
    names = ("commission", "local_name", "address", "place", "title", "matter", "caution")
    return order(
        **dict.fromkeys(names, text),
        coram=[text],
        parties=[Party(name=text, role=text)],
        blocks=[Heading(text=text), Paragraph(text=text, number=1), Paragraph(text=text), table],
        annexures=[Annexure(title=text, blocks=[])],
    )


def poppler(program, pdf, *arguments):
    command = [require("Poppler", program), *arguments]
    return subprocess.run(command, input=pdf, check=True, capture_output=True).stdout.decode()


def pages_of(pdf):
    return [" ".join(page.split()) for page in poppler("pdftotext", pdf, "-layout", "-", "-").split("\f")[:-1]]


def word_file(document):
    return docx.Document(io.BytesIO(to_docx(document)))


def printed_from_word(content, folder):
    (folder / "order.docx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [libreoffice(), profile, "--headless", "--convert-to", "pdf", "--outdir", folder, folder / "order.docx"]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return (folder / "order.pdf").read_bytes()


@pytest.fixture(scope="module", params=["pdf", "docx"])
def printed(request, tmp_path_factory):
    if request.param == "pdf":
        return to_pdf(order())
    return printed_from_word(to_docx(order()), tmp_path_factory.mktemp("word"))


def test_an_order_opens_and_closes_as_a_commission_writes_it(printed):
    text = " ".join(pages_of(printed))
    assert (
        f"Example Electricity Regulatory Commission 1 Example Road, Example Nagar {NUMBER} "
        "Coram: A. Example, Chairperson B. Example, Member Date of order: 19 July 2018 "
        "In the matter of: Generic tariffs for 2018-19 Example Power Limited … Petitioner "
        "Order Background 1. The petition was heard."
    ) in text
    assert (
        "2. It is allowed. No costs. A. Example, Chairperson B. Example, Member Place: Example Nagar Date: 19 July 2018"
    ) in text


def test_every_page_has_the_caution_and_its_number(printed):
    pages = pages_of(printed)
    for number, page in enumerate(pages, start=1):
        assert page.startswith(CAUTION)
        assert page.endswith(f"{NUMBER} Page {number} of {len(pages)}")


def test_a_long_table_repeats_its_header(printed):
    pages = [page for page in pages_of(printed) if "Plant" in page]
    assert len(pages) > 1
    assert all("Technology Levellised tariff ₹/kWh" in page for page in pages)


def test_annexures_start_pages_and_a_wide_one_lies_on_its_side(printed):
    pages = pages_of(printed)
    sizes = re.findall(r"size: +(\d+)\S* x (\d+)", poppler("pdfinfo", printed, "-l", "99", "-"))
    assert {size for size, page in zip(sizes, pages, strict=True) if "Year" in page} == {("841", "595")}
    assert sizes[0] == sizes[-1] == ("595", "841")
    assert any(page.startswith(f"{CAUTION} Annexure A: Workings Cash flow (part 1 of 3)") for page in pages)
    assert pages[-1].startswith(f"{CAUTION} Annexure B: Terms 1. A term.")


def test_a_wide_table_is_cut_evenly_and_loses_nothing():
    table = yearly(years=25)
    parts = fitted(table, LANDSCAPE)
    assert [len(part.columns) - 1 for part in parts] == [9, 8, 8]
    assert {part.rows[1].cells[0] for part in parts} == {"Cost 0"}
    assert [cell for part in parts for cell in part.rows[1].cells[1:]] == table.rows[1].cells[1:]


@pytest.mark.parametrize(("page", "scale"), [(PORTRAIT, 1), (LANDSCAPE, 10**7)])
def test_a_narrow_page_or_long_figures_make_more_parts(page, scale):
    parts = fitted(yearly(scale=scale), page)
    assert len(parts) > 3
    assert all(sum(part.widths) == pytest.approx(page.room, abs=0.1) for part in parts)


def test_a_draft_has_blanks_to_fill_in():
    draft = order(coram=[], dated=None, parties=[], annexures=[])
    assert f"Coram: {BLANK} Date of order: {BLANK}" in pages_of(to_pdf(draft))[0]
    assert f"Date of order:\t{BLANK}" in [paragraph.text for paragraph in word_file(draft).paragraphs]


def test_two_hundred_parties_and_a_cell_taller_than_a_page_are_all_there():
    parties = [Party(name=f"Example {number} Limited", role="Respondent") for number in range(200)]
    text = " ".join(pages_of(to_pdf(order(parties=parties, blocks=[facts([("Comment", "objection " * 2000)])]))))
    assert (text.count("… Respondent"), text.count("objection")) == (200, 2000)


def test_a_long_last_paragraph_starts_where_it_falls():
    assert "1. Reasons" in pages_of(to_pdf(order(blocks=[Paragraph(text="Reasons " * 900, number=1)])))[0]


def test_the_same_document_gives_the_same_pdf_with_no_time_in_it():
    pdf = to_pdf(order())
    assert pdf == to_pdf(order())
    assert "Date" not in poppler("pdfinfo", pdf, "-")


@pytest.mark.parametrize(("block", "weight"), [(Paragraph, "Regular"), (Heading, "Bold")])
def test_indian_scripts_and_signs_are_drawn_in_the_bundled_fonts(block, weight):
    pdf = to_pdf(order(local_name="", blocks=[block(text=text) for text in (SIGNS, *SCRIPTS.values())], annexures=[]))
    fonts = set(re.findall(r"\+(\w+-\w+)", poppler("pdffonts", pdf, "-")))
    assert {font for font in fonts if font.startswith("Noto")} == {f"Noto{name}-{weight}" for name in SCRIPTS}
    assert all(sign in pages_of(pdf)[0] for sign in SIGNS.split())


def test_a_word_file_carries_the_font_of_each_script_that_it_uses(tmp_path):
    text = "Before\n" + " and ".join(SCRIPTS.values())
    document = order(blocks=[Paragraph(text=text), facts([("Name", SCRIPTS["SerifBengali"])])], annexures=[])
    fonts = set(re.findall(r"\+Noto(\w+)-", poppler("pdffonts", printed_from_word(to_docx(document), tmp_path), "-")))
    assert fonts >= set(SCRIPTS)
    assert text in [paragraph.text for paragraph in word_file(document).paragraphs]
    assert b"odttf" not in to_docx(order(local_name=""))


def test_markup_and_control_characters_stay_text():
    text = " ".join(MARKUP)
    document = saying(text.replace(" ", "\x00", 1).replace(" ", "\x1b", 1).replace(" ", "\uffff", 1))
    assert f"1. {text}" in pages_of(to_pdf(document))[0]
    file = word_file(document)
    assert text in [paragraph.text for paragraph in file.paragraphs]
    assert file.tables[0].rows[2].cells[1].text == text
    cell = opened(to_workbook(document, CREATED)).worksheets[1]["B6"]
    assert (cell.value, cell.data_type) == (text, "s")


def test_a_very_long_word_stays_inside_the_margins():
    word = "q" * 500
    pdf = to_pdf(order(matter=word, blocks=[Paragraph(text=word, number=1), facts([(word, word)])], annexures=[]))
    assert " ".join(pages_of(pdf)).count("q") == 2000
    edges = re.findall(r'xMax="([\d.]+)"', poppler("pdftotext", pdf, "-bbox", "-", "-"))
    assert max(map(float, edges)) < PORTRAIT.width - PORTRAIT.side_margin + 1


def test_empty_tables_and_short_rows_are_drawn():
    short = Table(columns=[Column(label="One"), Column(label="Two")], rows=[Row(cells=["a"]), Row(cells=["b", "c"])])
    document = order(blocks=[facts([]), Table(columns=[], rows=[]), yearly(years=0), short], annexures=[])
    assert "One Two a b c" in " ".join(pages_of(to_pdf(document)))
    assert [cell.text for cell in word_file(document).tables[-1].rows[1].cells] == ["a", ""]
    assert Values(to_workbook(document, CREATED)).sheets["3 Table"][-2:] == [["a", None], ["b", "c"]]


def test_a_paragraph_inserted_in_word_renumbers_the_rest(tmp_path):
    file = word_file(order(annexures=[]))
    first = next(paragraph for paragraph in file.paragraphs if paragraph.text == "The petition was heard.")
    first.insert_paragraph_before("Notice was given.", first.style)
    saved = io.BytesIO()
    file.save(saved)
    text = " ".join(pages_of(printed_from_word(saved.getvalue(), tmp_path)))
    assert "1. Notice was given. 2. The petition was heard." in text
    assert "3. It is allowed." in text


def test_word_is_told_how_to_draw_indian_scripts():
    styles = word_file(order()).styles
    assert styles.element.xpath("w:docDefaults//w:rFonts/@w:cs") == ["Nirmala UI"]
    assert styles["Commission"].font.cs_bold


def test_a_workbook_has_the_text_first_and_then_each_table():
    content = to_workbook(order(), CREATED)
    sheets = Values(content).sheets
    assert list(sheets) == ["Order", "1 Tariffs", "2 Cash flow"]
    assert ["1.", "The petition was heard."] in sheets["Order"]
    assert sheets["1 Tariffs"][-1] == ["All plants", 1234567.5]
    for sheet in opened(content):
        assert CAUTION in [row[0] for row in sheets[sheet.title]]
        assert CAUTION in sheet.oddHeader.left.text
        assert sheet.print_area


def test_only_figures_in_columns_of_figures_become_numbers():
    figures = {"12,34,567.50": (1234567.5, 2), "−5.00": (-5, 2), "+1.5": (1.5, 1), "12": (12, 0)}
    others = ["2018", "007", "82,4", "1.2.3", "5.", "13%", "₹5.00", "—", "१२", "NaN", grouped(10**16 + 1, 0)]
    columns = [Column(label="Text"), Column(label="Figure", is_figure=True)]
    table = Table(columns=columns, rows=[Row(cells=[text, text]) for text in (*figures, *others)])
    rows = list(opened(to_workbook(order(blocks=[table]), CREATED)).worksheets[1].iter_rows(min_row=5))
    assert [text.value for text, _ in rows] == [*figures, *others]
    found = [(cell.value, len(cell.number_format.partition(".")[2])) for _, cell in rows]
    assert found == [*figures.values(), *((text, 0) for text in others)]
