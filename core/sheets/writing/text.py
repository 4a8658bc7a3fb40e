"""Making users' text fit for a cell, a sheet's name or a page header."""

import re
import textwrap
from collections.abc import Iterable
from itertools import count

_SHEET_NAME_UNITS, _HEADER_UNITS = 31, 110  # a header holds 255, with its codes and with every & doubled
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Quotes and ! are legal, but XlsxWriter and some readers mistake them in a reference to the sheet.
_NOT_IN_A_SHEET_NAME = re.compile(r"""[\[\]:*?/\\'"!]""")


def plain(text: str) -> str:
    """Line breaks stay. Other control characters, which XML cannot hold, become spaces."""
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n"))


def _cut(text: str, units: int) -> str:
    """Excel counts in UTF-16, where an emoji is two."""
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore").rstrip()


def sheet_name(wanted: str, taken: Iterable[str]) -> str:
    base = " ".join(_NOT_IN_A_SHEET_NAME.sub(" ", plain(wanted)).split()) or "Sheet"
    used = {name.casefold() for name in taken} | {"history"}  # Excel keeps that one for itself
    endings = (f" {number}" if number > 1 else "" for number in count(1))
    names = (_cut(base, _SHEET_NAME_UNITS - len(ending)) + ending for ending in endings)
    return next(name for name in names if name.casefold() not in used)


def header_text(text: str) -> str:
    line = " ".join(plain(text).split())
    short = _cut(line, _HEADER_UNITS)
    # XlsxWriter reads &G and &[Picture] as a picture even after another &, so a zero-width space parts them.
    escaped = re.sub(r"&(?=[G\[])", "&\u200b", short).replace("&", "&&")
    return escaped if short == line else f"{escaped}…"


def line_count(text: str, width: float) -> int:
    """About how many lines the text takes in a cell. Capitals run wider than the digit that a width counts in."""
    capitals = sum(map(str.isupper, text)) / max(len(text), 1)
    room = max(int((width - 1) * 1.08 / (1 + 0.45 * capitals)), 1)
    return sum(1 if len(line) <= room else len(textwrap.wrap(line, room)) for line in text.split("\n"))
