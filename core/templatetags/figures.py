"""Template filters for figures. A missing figure is a dash, never a zero."""

from collections.abc import Callable

from django import template

from core import units

register = template.Library()


def _add(name: str, write: Callable[[units.Number, int], str], usual_places: int) -> None:
    def show(value: units.Number | str | None, places: int = usual_places) -> str:
        return "—" if value is None or isinstance(value, str) else write(value, places)

    register.filter(name, show)


_add("figure", units.grouped, 2)
_add("signed", units.signed, 2)
_add("rupees", units.rupees, 2)
_add("trimmed", units.trimmed, 6)
register.filter("from_paise", units.from_paise)
register.filter("with_unit", units.with_unit)


@register.filter
def paise(rupees: float | None) -> float | None:
    return None if rupees is None or isinstance(rupees, str) else rupees * 100
