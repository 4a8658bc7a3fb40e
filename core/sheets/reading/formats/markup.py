"""Telling apart the kinds of markup that are saved as .xls, and finding the sheets in each."""

import binascii
import codecs
import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from email.message import Message
from email.parser import BytesHeaderParser
from html import unescape
from urllib.parse import unquote

from core.errors import InputError
from core.sheets.reading.cells import MAX_SHEETS, Sheet, damaged, not_a_table, too_much
from core.sheets.reading.formats.filling import Budget, Filling
from core.sheets.reading.formats.spreadsheet_ml import read_spreadsheet_ml
from core.sheets.reading.formats.web_page import read_web_page
from core.sheets.reading.formats.web_styles import WebStyles
from core.text import decode

_HEAD = 2**16
_MAX_PARTS = 5 * MAX_SHEETS
_TAGS = "html|head|body|meta|title|link|style|script|table|thead|tbody|tr|div|span|p|br|b|font|center|form|h[1-6]"
# A title may stand before the first tag, but a line of CSV may not.
_MARKUP = re.compile(rf'\s*+(?:<[?!]|<(?:\w+:)?workbook\b)|\s*+[^<,;|\t"]{{0,500}}<(?:{_TAGS})[\s>/]', re.IGNORECASE)
_ARCHIVE = re.compile(r"\s*+(?:(?:[\w-]++:|[ \t]).*\n){0,30}?content-type:\s*multipart/related", re.IGNORECASE)
_WORKBOOK = re.compile(rb"<(?:\w+:)?Workbook[\s>]")
_TABLE = re.compile(rb"<t[rd][\s>]", re.IGNORECASE)
_CHARSET = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]{1,30})""", re.IGNORECASE)
_CODE_PAGES = re.compile(r"cp\d+|iso8859-\d+|shift_jis|euc_\w+|gb\w+|big5|koi8-\w|mac-\w+")
_ENTRY = re.compile(r"<x:ExcelWorksheet>", re.IGNORECASE)
_NAME = re.compile(r"<x:Name>([^<]{0,255})", re.IGNORECASE)
_SOURCE = re.compile(r"""<x:WorksheetSource\s+HRef=["']?([^"'>]{0,500})""", re.IGNORECASE)
_HIDDEN = re.compile(r"<x:Visible>\s*Sheet(?:Very)?Hidden", re.IGNORECASE)


def is_markup(content: bytes) -> bool:
    head = content[:_HEAD].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    return bool(_MARKUP.match(head) or _ARCHIVE.match(head))


def read_markup(content: bytes, with_hidden: bool = False) -> Iterator[Sheet]:
    data = content if _ARCHIVE.match(content[:_HEAD].decode("latin-1")) else _as_utf8(content)
    if _ARCHIVE.match(data[:_HEAD].decode("latin-1")):
        yield from _read_pages(_parts(data), with_hidden)
    elif _WORKBOOK.search(data, 0, _HEAD):
        yield from read_spreadsheet_ml(data, with_hidden)
    else:
        yield from _read_pages([("", "text/html", data)], with_hidden)


def _read_pages(parts: list[tuple[str, str, bytes]], with_hidden: bool) -> Iterator[Sheet]:
    pages = [(name, data) for name, kind, data in parts if kind == "text/html"]
    head = pages[0][1][: 16 * _HEAD].decode(errors="ignore") if pages else ""
    entries = _ENTRY.split(head)[1:]
    sources = {_file_name(found[1]): entry for entry in entries if (found := _SOURCE.search(entry))}
    if sources:  # the first page is only a frame with tabs
        by_name = dict(pages)
        if not sources.keys() <= by_name.keys():
            raise _without_data()
        sheets = [(entry, by_name[name]) for name, entry in sources.items()]
    else:
        sheets = [(entries[0] if len(entries) == 1 else "", data) for _, data in pages if _TABLE.search(data)]
    if not sheets:
        if "<frameset" in head.lower():
            raise _without_data()
        raise not_a_table("a web page or an XML file with no table in it")

    styles = WebStyles(budget := Budget())
    for _, kind, data in parts:
        if kind == "text/css":
            styles.add(data.decode())
    for number, (entry, data) in enumerate(sheets, 1):
        is_hidden = bool(_HIDDEN.search(entry))
        if with_hidden or not is_hidden:
            name = (
                unescape(found[1]).strip() if (found := _NAME.search(entry)) else f"Page {number}" * (len(sheets) > 1)
            )
            yield read_web_page(data, Filling(budget, name, is_hidden), styles, "<x:date1904" in head.lower())


def _parts(data: bytes) -> list[tuple[str, str, bytes]]:
    """The name, kind and UTF-8 of each page and stylesheet. The email package would hold each line as an object."""
    headers, body = _split(data.lstrip())
    if not (boundary := headers.get_boundary()):
        raise damaged()
    _, *pieces = (b"\n" + body).split(f"\n--{boundary}".encode(), _MAX_PARTS + 1)
    if len(pieces) > _MAX_PARTS:
        raise too_much(f"{_MAX_PARTS:,} parts")
    if not pieces or not pieces[-1].startswith(b"--"):
        raise damaged()
    parts = []
    for piece in pieces[:-1]:
        headers, body = _split(piece.partition(b"\n")[2])
        if (kind := headers.get_content_type()) in ("text/html", "text/css"):
            encoding = str(headers.get("Content-Transfer-Encoding", "")).strip().lower()
            if encoding in ("base64", "quoted-printable"):
                body = binascii.a2b_base64(body) if encoding == "base64" else binascii.a2b_qp(body)
            name = _file_name(str(headers.get("Content-Location", "")))
            parts.append((name, kind, _as_utf8(body, headers.get_content_charset(""))))
    return parts


def _split(part: bytes) -> tuple[Message, bytes]:
    gap = re.search(rb"(?:^|\n)\r?\n", part[:_HEAD])
    end = gap.end() if gap else 0
    return BytesHeaderParser().parsebytes(part[:end]), part[end:]


def _file_name(location: str) -> str:
    return posixpath.basename(unquote(location).strip().replace("\\", "/")).lower()


def _as_utf8(content: bytes, charset: str = "") -> bytes:
    """A declared code page is believed only of bytes that are not UTF-8, since exports declare one out of habit."""
    if b"\0" not in content:
        with suppress(UnicodeDecodeError):
            content.decode()
            return content.removeprefix(codecs.BOM_UTF8)
        if not charset and (declared := _CHARSET.search(content, 0, _HEAD)):
            charset = declared[1].decode()
        with suppress(LookupError, ValueError):
            name = codecs.lookup(charset).name
            if _CODE_PAGES.fullmatch(name) and name != "iso8859-1":  # which browsers take as Windows-1252
                return content.decode(name).encode()
    return decode(content).lstrip("\ufeff").encode()


def _without_data() -> InputError:
    return InputError.at(
        "",
        "This web page holds no figures: Excel keeps them in a folder beside it. "
        "Open it in Excel, save it as .xlsx and upload that.",
    )
