"""A table as Word's XML. Built cell by cell through python-docx, the tables of a large order would take minutes."""

from xml.sax.saxutils import escape

from core.documents.docx_styles import NAMESPACE, sized, twips
from core.documents.layout import TABLE_TYPE, WIDE_TYPE, Fitted
from core.documents.model import Row
from core.sheets.writing.text import plain

_LINE_BREAK = '</w:t><w:br/><w:t xml:space="preserve">'


def table_xml(part: Fitted) -> str:
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in part.widths)
    return (
        f'<w:tbl {NAMESPACE}><w:tblPr><w:tblStyle w:val="TableGrid"/>'
        f'<w:tblW w:w="{twips(sum(part.widths))}" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{_header(part)}{''.join(_row(part, row) for row in part.rows)}</w:tbl>"
    )


def _header(part: Fitted) -> str:
    cells = []
    for column, width in zip(part.columns, part.widths, strict=True):
        runs = _run(part, column.label, bold=True) + (_run(part, f"\n{column.unit}") if column.unit else "")
        cells.append(_cell(part, runs, width, is_figure=column.is_figure, fill="E6E6E6"))
    return f"<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{''.join(cells)}</w:tr>"


def _row(part: Fitted, row: Row) -> str:
    if row.style == "section":
        cells = _cell(part, _run(part, row.cells[0], bold=True), sum(part.widths), span=len(part.widths), fill="F4F4F4")
    else:
        cells = "".join(
            _cell(part, _run(part, text, bold=row.style == "total"), width, is_figure=column.is_figure)
            for text, column, width in zip(row.cells, part.columns, part.widths, strict=True)
        )
    return f"<w:tr>{'' if part.rows_may_split else '<w:trPr><w:cantSplit/></w:trPr>'}{cells}</w:tr>"


def _cell(part: Fitted, runs: str, width: float, *, is_figure: bool = False, span: int = 1, fill: str = "") -> str:
    """A shaded cell heads the rows below it, so it stays on their page."""
    style = ("Table" if part.type_size == TABLE_TYPE else "WideTable") + ("Figure" if is_figure else "Text")
    merged = f'<w:gridSpan w:val="{span}"/>' if span > 1 else ""
    shading, keep = (f'<w:shd w:val="clear" w:fill="{fill}"/>', "<w:keepNext/>") if fill else ("", "")
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{twips(width)}" w:type="dxa"/>{merged}{shading}</w:tcPr>'
        f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{keep}</w:pPr>{runs}</w:p></w:tc>'
    )


def _run(part: Fitted, text: str, *, bold: bool = False) -> str:
    look = '<w:rStyle w:val="Strong"/>' if bold else ""
    if part.type_size not in (TABLE_TYPE, WIDE_TYPE):
        look += sized(part.type_size)
    lines = escape(plain(text)).replace("\n", _LINE_BREAK)
    return f'<w:r>{look and f"<w:rPr>{look}</w:rPr>"}<w:t xml:space="preserve">{lines}</w:t></w:r>'
