"""Writing the same pages in every kind of file that an upload may be."""

import csv
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from email.message import EmailMessage
from html import escape
from io import BytesIO, StringIO
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import xlsxwriter
import xlwt
from openpyxl.utils import range_boundaries

FORMS = ("xlsx", "xls", "ods", "csv", "html", "xml")

_DATE_PARTS = {
    "yyyy": ("%Y", '<number:year number:style="long"/>'),
    "yy": ("%y", "<number:year/>"),
    "mmmm": ("%B", '<number:month number:style="long" number:textual="true"/>'),
    "mmm": ("%b", '<number:month number:textual="true"/>'),
    "mm": ("%m", '<number:month number:style="long"/>'),
    "m": ("%m", "<number:month/>"),
    "dd": ("%d", '<number:day number:style="long"/>'),
    "d": ("%d", "<number:day/>"),
    "hh": ("%H", '<number:hours number:style="long"/>'),
    "h": ("%H", "<number:hours/>"),
    ":mm": (":%M", '<number:text>:</number:text><number:minutes number:style="long"/>'),
    "ss": ("%S", '<number:seconds number:style="long"/>'),
}
_DATE_PART = re.compile("|".join([*_DATE_PARTS, "."]))
_ODF = "urn:oasis:names:tc:opendocument:xmlns"
_ODS = "application/vnd.oasis.opendocument.spreadsheet"
_OFFICE = "urn:schemas-microsoft-com:office"


class Formatted(NamedTuple):
    """A value with one of Excel's number formats."""

    value: object
    code: str


@dataclass
class Page:
    """Merges are like "A1:B2". Rows and columns are counted from 1."""

    rows: Sequence[Sequence[object]]
    name: str = "Sheet1"
    merges: Collection[str] = ()
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    is_hidden: bool = False


def written(form, *pages):
    """CSV takes one page and ignores what is merged or hidden. Several pages of HTML are MHTML, as Excel saves them."""
    return {"xlsx": _xlsx, "xls": _xls, "ods": _ods, "csv": _csv, "html": _html, "xml": _xml}[form](pages)


def zipped(parts):
    saved = BytesIO()
    with ZipFile(saved, "w", ZIP_DEFLATED) as package:
        for name, content in parts.items():
            package.writestr(name, content, ZIP_STORED if name == "mimetype" else None)
    return saved.getvalue()


def xlsx_of(sheet, strings="", styles="", more_sheets="", more_links=""):
    """A workbook around the XML inside one sheet, its shared strings and its styles."""
    office, main = "http://schemas.openxmlformats.org/officeDocument/2006/relationships", "spreadsheetml/2006/main"
    space = f'xmlns="http://schemas.openxmlformats.org/{main}" xmlns:r="{office}"'

    def links(more="", **targets):
        each = (f'<Relationship Id="{kind}" Type="{office}/{kind}" Target="{to}"/>' for kind, to in targets.items())
        return f"<Relationships>{''.join(each)}{more}</Relationships>"

    entry = '<sheet name="Sheet1" r:id="worksheet"/>'
    return zipped(
        {
            "_rels/.rels": links(officeDocument="xl/workbook.xml"),
            "xl/_rels/workbook.xml.rels": links(
                more_links, worksheet="one.xml", sharedStrings="text.xml", styles="styles.xml"
            ),
            "xl/workbook.xml": f"<workbook {space}><sheets>{entry}{more_sheets}</sheets></workbook>",
            "xl/one.xml": f"<worksheet {space}>{sheet}</worksheet>",
            "xl/text.xml": f"<sst {space}>{strings}</sst>",
            "xl/styles.xml": f"<styleSheet {space}>{styles}</styleSheet>",
        }
    )


def ods_of(tables, styles=""):
    """A workbook around the XML of its tables and its styles."""
    spaces = " ".join(f'xmlns:{name}="{_ODF}:{name}:1.0"' for name in ("office", "table", "text", "style"))
    entry = '<manifest:file-entry manifest:full-path="{}" manifest:media-type="{}"/>'.format
    return zipped(
        {
            "mimetype": _ODS,
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{_ODF}:manifest:1.0">'
            f"{entry('/', _ODS)}{entry('content.xml', 'text/xml')}</manifest:manifest>",
            "content.xml": f'<office:document-content {spaces} xmlns:number="{_ODF}:datastyle:1.0" '
            f'office:version="1.2"><office:automatic-styles>{styles}</office:automatic-styles><office:body>'
            f"<office:spreadsheet>{tables}</office:spreadsheet></office:body></office:document-content>",
        }
    )


def xml_of(sheets, styles=""):
    """A SpreadsheetML 2003 workbook around the XML of its sheets and its styles."""
    return (
        '<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n'
        f'<Workbook xmlns="{_OFFICE}:spreadsheet" xmlns:ss="{_OFFICE}:spreadsheet">'
        f"<Styles>{styles}</Styles>{sheets}</Workbook>"
    ).encode()


def _plain(cell):
    """The value and its format code."""
    value, code = cell if isinstance(cell, Formatted) else (cell, "")
    if isinstance(value, datetime):
        return value, code or "yyyy-mm-dd hh:mm:ss"
    if isinstance(value, date):
        return datetime.combine(value, time()), code or "yyyy-mm-dd"
    return value, code


def _filled(page):
    for row, cells in enumerate(page.rows):
        yield from ((row, column, *_plain(cell)) for column, cell in enumerate(cells) if cell is not None)


def _spans(page):
    """The height and width of each merge by its first cell, and the cells that the merges cover."""
    spans, covered = {}, set()
    for left, top, right, bottom in map(range_boundaries, page.merges):
        spans[top, left] = bottom - top + 1, right - left + 1
        covered |= {(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)}
    return spans, covered - spans.keys()


def _grid(page):
    """Each row's number, and for each of its cells the column, value, code and span, which is None if it is covered."""
    spans, covered = _spans(page)
    height = max([len(page.rows), *page.hidden_rows, *(row for row, _ in covered)])
    width = max([1, *map(len, page.rows), *page.hidden_columns, *(column for _, column in covered)])
    for row, cells in enumerate([*page.rows, *[()] * (height - len(page.rows))], 1):
        yield (
            row,
            [
                (column, *_plain(cell), None if (row, column) in covered else spans.get((row, column), (1, 1)))
                for column, cell in enumerate([*cells, *[None] * (width - len(cells))], 1)
            ],
        )


def _figure(value):
    return f"{Decimal(str(value)):f}"


def _shown(value, code):
    """As a cell shows it, but neither rounded nor grouped, so that every form holds the same figures."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime):
        return value.strftime(_DATE_PART.sub(lambda part: _DATE_PARTS.get(part[0], part[0])[0], code))
    if code == ";;;":
        return ""
    before, digits, after = _number_parts(code)
    scaled = Decimal(str(value)).scaleb(2 * ("%" in after) - 3 * (len(digits) - len(digits.rstrip(","))))
    return f"{before}{scaled:f}{after}"


def _number_parts(code):
    """The text before the digits of a format's last plain section, the digits, and the text after them."""
    section = next((each for each in code.split(";") if not each.startswith(("[>", "[<"))), "")
    found = re.fullmatch(r'((?:"[^"]*"|[^"#0])*)([#0][#0,.]*)(.*)', section)
    before, digits, after = found.groups() if found else ("", "", "")
    return re.sub(r'["\\]|\[.*?\]', "", before), digits, re.sub(r'["\\]', "", after)


def _xlsx(pages):
    saved = BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True, "strings_to_formulas": False}) as book:
        styles = {}
        sheets = [book.add_worksheet(page.name) for page in pages]
        for page, sheet in zip(pages, sheets, strict=True):
            for merge in page.merges:
                sheet.merge_range(merge, "")
            for row, column, value, code in _filled(page):
                if code not in styles:
                    styles[code] = book.add_format({"num_format": code} if code else {})
                sheet.write(row, column, value, styles[code])
            for row in page.hidden_rows:
                sheet.set_row(row - 1, None, None, {"hidden": True})
            for column in page.hidden_columns:
                sheet.set_column(column - 1, column - 1, None, None, {"hidden": True})
        if shown := [sheet for page, sheet in zip(pages, sheets, strict=True) if not page.is_hidden]:
            shown[0].activate()
        for page, sheet in zip(pages, sheets, strict=True):
            if page.is_hidden:
                sheet.hide()
    return saved.getvalue()


def _xls(pages):
    book, styles, saved = xlwt.Workbook(encoding="utf-8"), {}, BytesIO()
    for page in pages:
        sheet = book.add_sheet(page.name)
        sheet.visibility = int(page.is_hidden)
        for left, top, right, bottom in map(range_boundaries, page.merges):
            sheet.merged_ranges.append((top - 1, bottom - 1, left - 1, right - 1))
        for row, column, value, code in _filled(page):
            if code not in styles:
                styles[code] = xlwt.easyxf(num_format_str=code or "General")
            sheet.write(row, column, value, styles[code])
        for row in page.hidden_rows:
            sheet.row(row - 1).hidden = True
        for column in page.hidden_columns:
            sheet.col(column - 1).hidden = True
    book.save(saved)
    return saved.getvalue()


def _csv(pages):
    [page], saved = pages, StringIO()
    width = max(map(len, page.rows), default=0)
    rows = ([*(_shown(*_plain(cell)) for cell in row), *[""] * (width - len(row))] for row in page.rows)
    csv.writer(saved).writerows(rows)
    return saved.getvalue().encode()


def _ods(pages):
    codes, tables = {}, []
    for page in pages:
        rows, cells = [], []
        for row, cells in _grid(page):
            state = ' table:visibility="collapse"' * (row in page.hidden_rows)
            each = "".join(_ods_cell(*cell[1:], codes) for cell in cells)
            rows.append(f"<table:table-row{state}>{each}</table:table-row>")
        states = (' table:visibility="collapse"' * (column in page.hidden_columns) for column, *_ in cells)
        columns = "".join(f"<table:table-column{state}/>" for state in states)
        state = ' table:style-name="hidden"' * page.is_hidden
        tables.append(f'<table:table table:name="{escape(page.name)}"{state}>{columns}{"".join(rows)}</table:table>')
    styles = [
        '<style:style style:name="hidden" style:family="table">'
        '<style:table-properties table:display="false"/></style:style>'
    ]
    for (code, is_date), index in codes.items():
        kind, parts = _ods_format(code, is_date)
        styles.append(
            f'<number:{kind}-style style:name="N{index}">{parts}</number:{kind}-style>'
            f'<style:style style:name="ce{index}" style:family="table-cell" style:data-style-name="N{index}"/>'
        )
    return ods_of("".join(tables), "".join(styles))


def _ods_format(code, is_date):
    def text(words):
        return f"<number:text>{escape(words)}</number:text>" if words else ""

    if is_date:
        return "date", _DATE_PART.sub(lambda part: _DATE_PARTS.get(part[0], ("", text(part[0])))[1], code)
    if code == ";;;":
        return "number", "<number:text/>"
    before, digits, after = _number_parts(code)
    places, factor = digits.partition(".")[2].count("0"), 1000 ** (len(digits) - len(digits.rstrip(",")))
    number = f'<number:number number:decimal-places="{places}" number:min-integer-digits="1"'
    number += ' number:grouping="true"' * ("," in digits.rstrip(","))
    number += f' number:display-factor="{factor}"' * (factor > 1)
    return "percentage" if "%" in after else "number", f"{text(before)}{number}/>{text(after)}"


def _ods_cell(value, code, span, codes):
    tag, marks = "table:table-cell" if span else "table:covered-table-cell", ""
    if span and span != (1, 1):
        marks += f' table:number-rows-spanned="{span[0]}" table:number-columns-spanned="{span[1]}"'
    if value is None:
        return f"<{tag}{marks}/>"
    if isinstance(value, str):
        marks += ' office:value-type="string"'
    elif isinstance(value, datetime):
        marks += f' office:value-type="date" office:date-value="{value.isoformat()}"'
    else:
        marks += f' office:value-type="{"percentage" if "%" in code else "float"}" office:value="{_figure(value)}"'
    if code and not isinstance(value, str):
        marks += f' table:style-name="ce{codes.setdefault((code, isinstance(value, datetime)), len(codes))}"'
    lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in _shown(value, code).split("\n"))
    return f"<{tag}{marks}>{lines}</{tag}>"


def _xml(pages):
    codes, sheets = {}, []
    for page in pages:
        rows = [f'<Column ss:Index="{column}" ss:Hidden="1"/>' for column in sorted(page.hidden_columns)]
        for row, cells in _grid(page):
            each = "".join(_xml_cell(*cell, codes) for cell in cells)
            rows.append(f'<Row ss:Hidden="1">{each}</Row>' if row in page.hidden_rows else f"<Row>{each}</Row>")
        state = f'<WorksheetOptions xmlns="{_OFFICE}:excel"><Visible>SheetHidden</Visible></WorksheetOptions>'
        table = f"<Table>{''.join(rows)}</Table>"
        sheets.append(f'<Worksheet ss:Name="{escape(page.name)}">{table}{state * page.is_hidden}</Worksheet>')
    styles = (f'<Style ss:ID="s{n}"><NumberFormat ss:Format="{escape(code)}"/></Style>' for code, n in codes.items())
    return xml_of("".join(sheets), "".join(styles))


def _xml_cell(column, value, code, span, codes):
    if not span or (value is None and span == (1, 1)):
        return ""
    marks = f' ss:MergeDown="{span[0] - 1}" ss:MergeAcross="{span[1] - 1}"' * (span != (1, 1))
    if code:
        marks += f' ss:StyleID="s{codes.setdefault(code, len(codes))}"'
    if value is None:
        data = ""
    elif isinstance(value, str):
        data = f'<Data ss:Type="String">{escape(value)}</Data>'.replace("\n", "&#10;")
    elif isinstance(value, datetime):
        data = f'<Data ss:Type="DateTime">{value.isoformat(timespec="milliseconds")}</Data>'
    else:
        data = f'<Data ss:Type="Number">{_figure(value)}</Data>'
    return f'<Cell ss:Index="{column}"{marks}>{data}</Cell>'


def _html(pages):
    def document(head, body):
        return f'<html xmlns:x="{_OFFICE}:excel"><head><meta charset="utf-8">{head}</head><body>{body}</body></html>'

    entries = "".join(
        f"<x:ExcelWorksheet><x:Name>{escape(page.name)}</x:Name>"
        + f'<x:WorksheetSource HRef="book_files/sheet{number}.htm"/>' * (len(pages) > 1)
        + "<x:WorksheetOptions><x:Visible>SheetHidden</x:Visible></x:WorksheetOptions>" * page.is_hidden
        + "</x:ExcelWorksheet>"
        for number, page in enumerate(pages, 1)
    )
    book = f"<x:ExcelWorkbook><x:ExcelWorksheets>{entries}</x:ExcelWorksheets></x:ExcelWorkbook>"
    head = f"<!--[if gte mso 9]><xml>{book}</xml><![endif]-->"
    if len(pages) == 1:
        return document(head, _html_table(pages[0])).encode()
    message = EmailMessage()
    message["MIME-Version"] = "1.0"
    parts = {f"book_files/sheet{number}.htm": document("", _html_table(page)) for number, page in enumerate(pages, 1)}
    for path, text in {"book.htm": document(head, ""), **parts}.items():
        message.add_related(text, "html", cte="quoted-printable", headers=[f"Content-Location: file:///C:/{path}"])
    message.set_boundary("----=_NextPart")
    return message.as_bytes()


def _html_table(page):
    hide, rows, cells = ' style="display:none"', [], []
    for row, cells in _grid(page):
        rows.append(f"<tr{hide * (row in page.hidden_rows)}>{''.join(_html_cell(*cell[1:]) for cell in cells)}</tr>\n")
    columns = "".join(f"<col{hide * (column in page.hidden_columns)}>" for column, *_ in cells)
    return f"<table>{columns}{''.join(rows)}</table>"


def _html_cell(value, code, span):
    if not span:
        return ""
    marks = f' rowspan="{span[0]}" colspan="{span[1]}"' * (span != (1, 1))
    if isinstance(value, datetime):
        marks += f' x:num="{(value - datetime.fromisoformat("1899-12-30")) / timedelta(1)}"'
    elif value is not None and not isinstance(value, str):
        marks += f' x:num="{_figure(value)}"'
    if code:
        spelt = re.sub(r'[\\";]', lambda mark: "\\0022" if mark[0] == '"' else f"\\{mark[0]}", code)
        marks += f" style='mso-number-format:\"{escape(spelt, quote=False)}\"'"
    return f"<td{marks}>{escape(_shown(value, code))}</td>".replace("\n", "<br>")
