"""Telling what kind of file an upload is, from its content alone, and opening it."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator

from core.errors import InputError
from core.sheets.reading.cells import MAX_BYTES, Cells, Sheet, damaged, not_a_table
from core.sheets.reading.formats.delimited import read_delimited
from core.sheets.reading.formats.markup import is_markup, read_markup
from core.sheets.reading.formats.ods import read_ods
from core.sheets.reading.formats.package import Package
from core.sheets.reading.formats.xls import SIGNATURE, read_xls
from core.sheets.reading.formats.xlsx import read_xlsx

logger = logging.getLogger(__name__)

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_ARCHIVE = "a compressed archive, not a spreadsheet"
_OTHER_KINDS = {
    "a PDF, not a spreadsheet": rb"\s{0,100}%PDF-",
    "an image, not a spreadsheet": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP|\0.{3}ftyp",
    _ARCHIVE: rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf",
}


def read_sheets(content: bytes, score: Callable[[Cells], int], with_hidden: bool = False) -> Iterator[Sheet]:
    """The sheets of a workbook, or a text file as one sheet. `score` says how like the headings a row is."""
    if len(content) > MAX_BYTES:
        raise InputError.at("", "The file is larger than 20 MB. Split it, or copy only the table to a new workbook.")
    for what, start in _OTHER_KINDS.items():
        if re.match(start, content, re.DOTALL):
            raise not_a_table(what)
    if not content.startswith((*_ZIP, SIGNATURE)) and not is_markup(content):
        yield read_delimited(content, score)
        return
    try:
        yield from _workbook(content, with_hidden)
    except InputError:
        raise
    except Exception as error:
        # Zip, XML and record parsers fail in too many ways to list, and the remedy is the same for all.
        logger.info("A workbook could not be read.", exc_info=True)
        raise damaged() from error


def _workbook(content: bytes, with_hidden: bool) -> Iterable[Sheet]:
    if content.startswith(SIGNATURE):
        return read_xls(content, with_hidden)
    if not content.startswith(_ZIP):
        return read_markup(content, with_hidden)
    package = Package(content)
    if "_rels/.rels" in package:
        return read_xlsx(package, with_hidden)
    if "mimetype" in package:
        return read_ods(package, with_hidden)
    raise not_a_table(_ARCHIVE)
