"""An order as a Word file that staff can go on editing."""

import io
from datetime import UTC, datetime

import docx
from docx.document import Document as WordFile
from docx.enum.section import WD_ORIENT
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.section import Section
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from core.documents.docx_fonts import embed_fonts
from core.documents.docx_styles import LIST, NAMESPACE, set_styles
from core.documents.docx_tables import table_xml
from core.documents.layout import BLANK, LANDSCAPE, PORTRAIT, Page, fitted, keeps_last_paragraph, written_date
from core.documents.model import Block, Document, Heading, Table
from core.sheets.writing.text import plain


def to_docx(document: Document) -> bytes:
    file = _new_file(document)
    _set_page(file.sections[0], PORTRAIT, document.number)
    if document.caution:
        file.sections[0].header.paragraphs[0].text = plain(document.caution)
    _opening(file, document)
    _blocks(file, document.blocks, PORTRAIT, "Heading 1", list_id=LIST)
    _closing(file, document)
    for annexure in document.annexures:
        page = LANDSCAPE if annexure.is_landscape else PORTRAIT
        _set_page(file.add_section(), page, document.number)
        _add(file, annexure.title, "Annexure Title")
        _blocks(file, annexure.blocks, page, "Heading 2", list_id=None)
    embed_fonts(file)
    saved = io.BytesIO()
    file.save(saved)
    return saved.getvalue()


def _new_file(document: Document) -> WordFile:
    file = docx.Document()
    set_styles(file)
    about = file.core_properties
    about.title = plain(f"{document.title}: {document.number}")[:255]
    about.author = plain(document.commission)[:255]
    about.comments = ""
    about.created = about.modified = datetime.now(UTC)
    # The blank file has a picture of another page and a copy of its old styles, and opens in compatibility mode.
    for links in (file.part.package.rels, file.part.rels):
        for key in [key for key, link in links.items() if link.reltype.endswith(("thumbnail", "stylesWithEffects"))]:
            del links[key]
    (mode,) = file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']")
    mode.set(qn("w:val"), "15")
    return file


def _add(file: WordFile, text: str, style: str) -> WordParagraph:
    return file.add_paragraph(plain(text), style)


def _set_page(section: Section, page: Page, number: str) -> None:
    section.orientation = WD_ORIENT.LANDSCAPE if page is LANDSCAPE else WD_ORIENT.PORTRAIT
    is_as_before = section.page_width == Pt(page.width)
    section.page_width, section.page_height = Pt(page.width), Pt(page.height)
    section.left_margin = section.right_margin = Pt(page.side_margin)
    section.top_margin = section.bottom_margin = Pt(60)
    section.header_distance = section.footer_distance = Pt(30)
    if is_as_before:
        return
    # The page number stands at a tab, so a page of another width needs a footer of its own.
    section.footer.is_linked_to_previous = False
    line = section.footer.paragraphs[0]
    line.paragraph_format.tab_stops.add_tab_stop(Pt(page.room), WD_TAB_ALIGNMENT.RIGHT)
    for words, field in ((f"{plain(number)}\tPage ", "PAGE"), (" of ", "NUMPAGES")):
        line.add_run(words)
        line._p.append(parse_xml(f'<w:fldSimple {NAMESPACE} w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))


def _opening(file: WordFile, document: Document) -> None:
    for name in filter(None, (document.local_name, document.commission)):
        _add(file, name, "Commission")
    _add(file, document.address, "Address")
    _add(file, document.number, "Case Number")
    for label, text in (
        ("Coram:", "\n".join(document.coram) or BLANK),
        ("Date of order:", written_date(document.dated)),
        ("In the matter of:", document.matter),
    ):
        line = _add(file, "", "Particular")
        line.add_run(label, "Strong")
        line.add_run(f"\t{plain(text)}")
    for party in document.parties:
        _add(file, party.name, "Party").add_run(f"\t…\u00a0{plain(party.role)}" if party.role else "")
    _add(file, document.title, "Title")


def _blocks(file: WordFile, blocks: list[Block], page: Page, heading: str, list_id: int | None) -> None:
    """Without a list to join, numbered paragraphs start one of their own."""
    for block in blocks:
        if isinstance(block, Heading):
            _add(file, block.text, heading)
        elif isinstance(block, Table):
            _table(file, block, page)
        elif block.number is None:
            _add(file, block.text, "Note")
        else:
            paragraph = _add(file, block.text, "Numbered Paragraph")
            if "\n" in block.text:  # Word would stretch the line before a break across the page
                paragraph.alignment = WD_ALIGN_PARAGRAPH.LEFT
            list_id = list_id or _new_list(file, block.number)
            if list_id != LIST:
                numbering = paragraph._p.get_or_add_pPr().get_or_add_numPr()
                numbering.get_or_add_ilvl().val, numbering.get_or_add_numId().val = 0, list_id


def _new_list(file: WordFile, start: int) -> int:
    added = file.part.numbering_part.element.add_num(0)
    added.add_lvlOverride(0).add_startOverride(start)
    return int(added.numId)


def _table(file: WordFile, table: Table, page: Page) -> None:
    for part in fitted(table, page):
        if part.caption:
            _add(file, part.caption, "Caption")
        # Word joins two tables that have no paragraph between them.
        _add(file, "", "Gap")._p.addprevious(parse_xml(table_xml(part)))


def _closing(file: WordFile, document: Document) -> None:
    if keeps_last_paragraph(document):
        file.paragraphs[-1].paragraph_format.keep_with_next = True
    for name in document.coram or [BLANK]:
        _add(file, name, "Signatory")
    _add(file, f"Place: {document.place or BLANK}\nDate: {written_date(document.dated)}", "Place and Date")
