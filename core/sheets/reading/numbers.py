"""Reading figures exactly, however their digits are grouped."""

import math
import re
from decimal import Decimal

from core.sheets.reading.cells import UNCALCULATED, Cell, CellError, Fault, Percent, quoted
from core.text import plain_figures
from core.units import to_decimal

_ZEROS = {"nil", "-", "--", "---", "nil.", "-nil-", "शून्य", "निरंक", "শূন্য"}
_DRESSED = re.compile(r"'?([+-]?) ?(?:(?:₹|rs\.?|inr) ?)?([+-]?)([0-9.,][0-9.,' ]*?)(e[+-]?[0-9]{1,2})? ?(%|/-)?")
_UNIT = re.compile(r"(?<=\d) ?[^\d.,%)]{2,}\.?$")
_STARTS_AS_FIGURE = re.compile(r"['(+\-−]?(?:₹|rs\.?|inr)? ?-?\.?\d", re.IGNORECASE)
_SHORT_UNIT = re.compile(r"(?<=\d) ?(?:[kmg]wh?r?s?|[ml]us?|(?:\w+ )?units?|lakhs?|crores?|cr)\.?$", re.IGNORECASE)
_MAX_LENGTH = 60
_LIMIT = 10**18


def _notation(decimal_mark: str, group_marks: str) -> re.Pattern[str]:
    group = f"[{group_marks}' ]"
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d{{0,2}}(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"(?:{whole})(?:[{decimal_mark}]\d+)?" + (r"|\d+\.|\.\d+" if decimal_mark == "." else ""))


_WITH_POINT, _WITH_COMMA = _notation(".", ","), _notation(",", ".")
_SIMPLE = re.compile(r"[0-9]{1,18}(\.[0-9]{1,30})?")


def decimal_mark(cell: Cell) -> str:
    """The decimal mark that this cell proves its file to use, or nothing: 1,250 proves neither."""
    if isinstance(cell, float):
        return "" if cell.is_integer() else "."
    if not isinstance(cell, str) or cell.isdecimal() or not (parts := _parts(_UNIT.sub("", cell[:100]))):
        return ""
    digits = parts[1]
    point, comma = _WITH_POINT.fullmatch(digits), _WITH_COMMA.fullmatch(digits)
    if point and ("." in digits or not comma):
        return "."
    return "," if comma and not point and "," in digits else ""


def is_figure(cell: Cell | None) -> bool:
    """Whether a person would take this for a figure, with or without a unit. An error may stand in place of one."""
    if isinstance(cell, str):
        return cell.isdecimal() or (_STARTS_AS_FIGURE.match(cell) is not None and _is_amount(cell[:100]))
    return isinstance(cell, float | Percent | Fault)


def _is_amount(text: str) -> bool:
    parts = _parts(_SHORT_UNIT.sub("", text))
    return bool(parts and (_WITH_POINT.fullmatch(parts[1]) or _WITH_COMMA.fullmatch(parts[1])))


def figure_in(cell: Cell | None) -> Decimal | None:
    """The plain figure in a cell, for telling what a row is before the table is read."""
    try:
        return None if cell is None or isinstance(cell, Fault) else read_number(cell)
    except CellError:
        return None


def read_number(cell: Cell, decimal_comma: bool = False) -> Decimal:
    if is_percentage(cell):
        raise CellError(f"{quoted(cell)} is a percentage. Type a plain number, in a cell not formatted as percent.")
    return _figure(cell, decimal_comma)


def read_percentage(cell: Cell, decimal_comma: bool = False) -> Decimal:
    """8.15, whether the cell holds 8.15, the text 8.15%, or 0.0815 formatted as a percentage."""
    return _figure(cell.fraction * 100 if isinstance(cell, Percent) else cell, decimal_comma)


def is_percentage(cell: Cell | None) -> bool:
    return isinstance(cell, Percent) or (isinstance(cell, str) and cell.endswith(("%", "％", "%)")))


def _figure(cell: Cell, decimal_comma: bool) -> Decimal:
    if isinstance(cell, str):
        if _SIMPLE.fullmatch(cell):
            return Decimal(cell)
        value = _typed(cell, decimal_comma)
    elif isinstance(cell, float):
        if not math.isfinite(cell):
            raise CellError("This cell does not hold a usable number. Type the value.")
        value = to_decimal(cell)
    else:
        raise CellError(f"{quoted(cell)} is a date, not a number. Format the cell as a number and type the value.")
    if value.copy_abs() >= _LIMIT:
        raise CellError(f"{quoted(cell)} is too large. Check the figure.")
    return value or Decimal(0)


def _typed(text: str, decimal_comma: bool) -> Decimal:
    if plain_figures(text).lower().removeprefix("₹").strip() in _ZEROS:
        return Decimal(0)
    if text.startswith("="):
        raise CellError(UNCALCULATED.message)
    if not (parts := _parts(text)):
        raise CellError(f"{quoted(text)} is not a number. Type only the figure, like 1250.5.")
    sign, digits, exponent = parts
    if decimal_comma and _WITH_COMMA.fullmatch(digits):
        digits = digits.replace(".", "").replace(",", ".")
    elif not _WITH_POINT.fullmatch(digits):
        raise CellError(f"{quoted(text)} has commas, dots or spaces out of place. Type it without grouping: 1250.5.")
    return Decimal(sign + re.sub("[,' ]", "", digits) + exponent)


def _parts(text: str) -> tuple[str, str, str] | None:
    """The sign, the digits with their marks, and the exponent."""
    if len(text) > _MAX_LENGTH:
        return None
    text = plain_figures(text).lower().replace("’", "'")
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1]}"
    match = _DRESSED.fullmatch(text)
    if not match or (match[1] and match[2]):
        return None
    return match[1] or match[2], match[3], match[4] or ""
