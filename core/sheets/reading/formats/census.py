"""Sizing up a sheet by counting its tags, which is far quicker than parsing it. Any count may fall short."""

import re
from collections.abc import Iterable
from html import unescape
from itertools import repeat
from typing import NamedTuple

from core.sheets.reading.cells import MAX_CELL_TEXT, MAX_FILLED_ROWS, too_long_a_text

_CARRIED = 2**18
_STRIDE = MAX_CELL_TEXT // 2
_TEXT_END = re.compile(rb"</(?:(?:\w+:)?[tv]|text:p|text:span)>")


class Census(NamedTuple):
    filled_rows: int
    cells: int
    merges: int


def census(chunks: Iterable[bytes], row_end: bytes, *value_ends: bytes, merge: bytes = b"") -> Census:
    """Stops once the sheet is known to be too long. Refuses a text that is plainly too long for a cell."""
    filled = cells = merges = 0
    unfinished = b""
    for chunk in chunks:
        _refuse_long_text(text := unfinished + chunk)
        whole, _, unfinished = text.rpartition(row_end)
        unfinished = unfinished[-_CARRIED:]
        merges += chunk.count(merge) if merge else 0
        if whole:
            for end in value_ends[1:]:
                whole = whole.replace(end, value_ends[0])
            counts = list(map(bytes.count, whole.split(row_end), repeat(value_ends[0])))
            filled, cells = filled + len(counts) - counts.count(0), cells + sum(counts)
            if filled > MAX_FILLED_ROWS:
                break
    return Census(filled, cells, merges)


def _refuse_long_text(xml: bytes) -> None:
    place = 0
    while (end := xml.find(b"<", place)) >= 0:
        if end - place >= _STRIDE and _TEXT_END.match(xml, end):
            text = xml[xml.rfind(b">", 0, end) + 1 : end].decode(errors="ignore")
            if len(unescape(text)) - 6 * text.count("_x") - text.count("\r") > MAX_CELL_TEXT:
                raise too_long_a_text()
        place = max(end + 1, place + _STRIDE)
