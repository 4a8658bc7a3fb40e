"""The styles of an order in Word, so that staff who edit it change the look in one place."""

from typing import NamedTuple

from docx.document import Document as WordFile
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from core.documents.layout import CELL_PADDING, PORTRAIT, TABLE_TYPE, WIDE_TYPE

NAMESPACE = nsdecls("w")
LIST = 1
_LABEL_WIDTH, _NUMBER_WIDTH = 120, 30


def twips(points: float) -> int:
    return round(points * 20)


def sized(points: float) -> str:
    """Word keeps a second size, and a second boldness, for complex scripts such as the Indian ones."""
    return f'<w:sz w:val="{round(points * 2)}"/><w:szCs w:val="{round(points * 2)}"/>'


def _rule(side: str, eighths: int, gap: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{gap}" w:color="000000"/>'


class _Look(NamedTuple):
    """The schema fixes the order of a paragraph's properties: `lead` goes before its spacing and `indent` after."""

    size: float = 11.5
    bold: bool = False
    align: str = "left"
    before: float = 0
    after: float = 8
    lead: str = ""
    indent: str = ""
    outline: int = 9  # body text


_BOLD, _KEEP = "<w:b/><w:bCs/>", "<w:keepNext/><w:keepLines/>"
_SIDES = ("top", "left", "bottom", "right")
_HANGING = f'<w:ind w:left="{twips(_LABEL_WIDTH)}" w:hanging="{twips(_LABEL_WIDTH)}"/>'
_LOOKS = {
    "Commission": _Look(15, bold=True, align="center", after=3),
    "Address": _Look(10, align="center", after=10, lead=f"<w:pBdr>{_rule('bottom', 6, 6)}</w:pBdr>"),
    "Case Number": _Look(12, bold=True, align="center", after=12),
    "Particular": _Look(indent=_HANGING),
    "Party": _Look(
        after=6,
        lead=f'<w:keepLines/><w:tabs><w:tab w:val="right" w:pos="{twips(PORTRAIT.room)}"/></w:tabs>',
        indent=f'<w:ind w:left="{twips(_LABEL_WIDTH)}"/>',
    ),
    "Title": _Look(14, bold=True, align="center", before=12, lead=_KEEP),
    "Heading 1": _Look(12, bold=True, before=12, after=6, lead=_KEEP, outline=0),
    "Heading 2": _Look(12, bold=True, before=12, after=6, lead=_KEEP, outline=1),
    "Annexure Title": _Look(12, bold=True, align="center", lead=_KEEP, outline=0),
    "Numbered Paragraph": _Look(align="both", lead=f'<w:numPr><w:numId w:val="{LIST}"/></w:numPr>'),
    "Note": _Look(9.5),
    "Caption": _Look(10.5, bold=True, before=4, after=4, lead=_KEEP),
    "Table Text": _Look(TABLE_TYPE, before=1.5, after=1.5),
    "Table Figure": _Look(TABLE_TYPE, align="right", before=1.5, after=1.5),
    "Wide Table Text": _Look(WIDE_TYPE, before=1.5, after=1.5),
    "Wide Table Figure": _Look(WIDE_TYPE, align="right", before=1.5, after=1.5),
    "Gap": _Look(4, after=4),
    "Signatory": _Look(bold=True, align="right", before=32, after=0, lead=_KEEP),
    "Place and Date": _Look(before=8, lead="<w:keepLines/>"),
    "Header": _Look(
        10, bold=True, align="center", after=10, lead=f"<w:pBdr>{''.join(_rule(s, 6, 3) for s in _SIDES)}</w:pBdr>"
    ),
    "Footer": _Look(9, after=0),
}

# Nirmala UI comes with Windows and covers the Indian scripts, for whatever staff type into the file.
_DEFAULTS = """
<w:docDefaults>
  <w:rPrDefault><w:rPr>
    <w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:eastAsia="Times New Roman" w:cs="Nirmala UI"/>
    {size}<w:lang w:val="en-IN" w:bidi="hi-IN"/>
  </w:rPr></w:rPrDefault>
  <w:pPrDefault><w:pPr><w:widowControl/></w:pPr></w:pPrDefault>
</w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/></w:style>
<w:style w:type="character" w:styleId="Strong"><w:name w:val="Strong"/><w:qFormat/><w:rPr>{bold}</w:rPr></w:style>
<w:style w:type="table" w:styleId="TableGrid"><w:name w:val="Table Grid"/><w:tblPr>
  <w:tblBorders>{borders}</w:tblBorders>
  <w:tblCellMar><w:left w:w="{padding}" w:type="dxa"/><w:right w:w="{padding}" w:type="dxa"/></w:tblCellMar>
</w:tblPr></w:style>
""".format(
    size=sized(_Look().size),
    bold=_BOLD,
    borders="".join(_rule(side, 4) for side in (*_SIDES, "insideH", "insideV")),
    padding=twips(CELL_PADDING),
)

_NUMBERING = f"""
<w:abstractNum w:abstractNumId="0"><w:multiLevelType w:val="singleLevel"/><w:lvl w:ilvl="0">
  <w:start w:val="1"/><w:numFmt w:val="decimal"/><w:pStyle w:val="NumberedParagraph"/><w:lvlText w:val="%1."/>
  <w:pPr><w:ind w:left="{twips(_NUMBER_WIDTH)}" w:hanging="{twips(_NUMBER_WIDTH)}"/></w:pPr>
</w:lvl></w:abstractNum>
<w:num w:numId="{LIST}"><w:abstractNumId w:val="0"/></w:num>
"""


def _style(name: str, look: _Look) -> str:
    # Word stores the names of these built-in styles in lower case.
    stored = name.lower() if name.startswith(("Head", "Footer", "Caption")) else name
    return (
        f'<w:style w:type="paragraph" w:styleId="{name.replace(" ", "")}">'
        f'<w:name w:val="{stored}"/><w:basedOn w:val="Normal"/><w:qFormat/>'
        f'<w:pPr>{look.lead}<w:spacing w:before="{twips(look.before)}" w:after="{twips(look.after)}"/>{look.indent}'
        f'<w:jc w:val="{look.align}"/><w:outlineLvl w:val="{look.outline}"/></w:pPr>'
        f"<w:rPr>{_BOLD if look.bold else ''}{sized(look.size)}</w:rPr></w:style>"
    )


def set_styles(file: WordFile) -> None:
    """Replace the blue, sans-serif styles that python-docx starts with, and their lists."""
    styles = _DEFAULTS + "".join(_style(name, look) for name, look in _LOOKS.items())
    file.styles.element[:] = parse_xml(f"<w:styles {NAMESPACE}>{styles}</w:styles>")
    file.part.numbering_part.element[:] = parse_xml(f"<w:numbering {NAMESPACE}>{_NUMBERING}</w:numbering>")
