"""Rounding and the Indian way of writing figures. Everything shown or published is rounded here."""

import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal

Number = int | float | Decimal

_WIDE = Context(prec=400)  # the default 28 digits would refuse to quantize a very large float
_GROUPED = re.compile(r"[+-]?(\d{1,3}(,\d{3})+|\d{1,2}(,\d{2})+,\d{3})(\.\d*)?")


def to_decimal(value: Number) -> Decimal:
    """A float at 15 significant digits, as a spreadsheet reads it, so that 2.675 is not 2.67499…"""
    return Decimal(f"{value:.15g}") if isinstance(value, float) else Decimal(value)


def round_half_up(value: Number, places: int = 2) -> Decimal:
    rounded = to_decimal(value).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, _WIDE)
    return rounded if rounded else abs(rounded)


def grouped(value: Number, places: int = 2) -> str:
    """12,34,567.50: the last three digits, then pairs."""
    rounded = round_half_up(value, places)
    whole, point, fraction = f"{rounded.copy_abs():f}".partition(".")
    whole = re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", ",", whole)
    return f"{'−' if rounded < 0 else ''}{whole}{point}{fraction}"


def signed(value: Number, places: int = 2) -> str:
    return ("+" if round_half_up(value, places) > 0 else "") + grouped(value, places)


def trimmed(value: Number, places: int = 6) -> str:
    """Grouped, without trailing zeros: for inputs, which are shown as they were given."""
    text = grouped(value, places)
    return text.rstrip("0").rstrip(".") if "." in text else text


def places_for(values: Iterable[Number], least: int) -> int:
    """Enough to show each of them exactly, up to six."""
    return max([least, *(len(trimmed(value).partition(".")[2]) for value in values)])


def rupees(value: Number, places: int = 2) -> str:
    text = grouped(value, places)
    return f"−₹{text[1:]}" if text.startswith("−") else f"₹{text}"


def with_unit(figure: str, unit: str) -> str:
    """As people write them: 13%, 12 years, ₹619.522 lakh/MW, ₹6.58/kWh."""
    if unit.startswith("₹"):
        return f"₹{figure}{unit[1:]}".replace("₹−", "−₹")
    if figure == "1" and unit in ("months", "years", "hours"):
        unit = unit.removesuffix("s")
    return f"{figure}{unit}" if unit.startswith("%") else f"{figure} {unit}".strip()


def ungrouped(text: str) -> str:
    """Drop Indian or Western digit grouping. Any other comma stays, so that 82,4 is refused and not read as 824."""
    text = text.strip().replace("−", "-")
    return text.replace(",", "") if _GROUPED.fullmatch(text) else text


def to_paise(amount: Number) -> int:
    return int(round_half_up(amount).scaleb(2))


def from_paise(paise: int) -> Decimal:
    return Decimal(paise).scaleb(-2)


def in_rupees(paise: int) -> str:
    return rupees(from_paise(paise))
