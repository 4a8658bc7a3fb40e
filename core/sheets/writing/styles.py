"""The house styles of every workbook, and number formats with Indian digit grouping.

No one number format groups every figure. The usual one, with a condition for lakhs and another for crores, misgroups
negatives, and LibreOffice drops their sign. So a cell takes the format that suits its stored value, and conditional
formats take over when the value changes size.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from core.units import grouped

FONT = {"font_name": "Arial", "font_size": 10}
MOST_COMMAS = 6


class Look(Enum):
    TITLE = auto()
    SUBTITLE = auto()
    NOTE = auto()
    ALERT = auto()
    HEADER = auto()
    SECTION = auto()
    BODY = auto()
    LINK = auto()
    INPUT = auto()
    TOTAL = auto()
    UNUSED = auto()


_RULE = {"bottom": 1, "bottom_color": "#D9DDE0"}
_TYPE: dict[Look, dict[str, Any]] = {
    Look.TITLE: {"bold": True, "font_size": 13},
    Look.SUBTITLE: {"bold": True},
    Look.NOTE: {"font_color": "#484F53"},
    Look.ALERT: {"bold": True, "font_color": "#B10E1E"},
    Look.HEADER: {"bold": True},
    Look.SECTION: {"bold": True, "font_color": "#12436D"},
    Look.LINK: {"font_color": "#12436D", "underline": 1},
    Look.INPUT: {"font_color": "#0000CC"},
    Look.TOTAL: {"bold": True},
    Look.UNUSED: {"font_color": "#B1B4B6"},
}
_SHADING: dict[Look, dict[str, Any]] = {
    Look.HEADER: {"bg_color": "#C9DAEA"},
    Look.SECTION: {"bg_color": "#E9F0F7"},
    Look.BODY: _RULE,
    Look.LINK: _RULE,
    Look.INPUT: _RULE | {"bg_color": "#FFF7D6"},
    Look.TOTAL: _RULE | {"bg_color": "#F3F2F1"},
    Look.UNUSED: {"bg_color": "#FFFFFF", "bottom": 1, "bottom_color": "#FFFFFF"},
}


@dataclass(frozen=True)
class Style:
    """With `places` a cell is a figure. A `bare` one has no fill or rule, so it cannot be seen while it is empty."""

    look: Look = Look.BODY
    places: int | None = None
    is_date: bool = False
    right: bool = False
    bare: bool = False

    def properties(self) -> dict[str, Any]:
        found = FONT | {"valign": "top"} | _TYPE.get(self.look, {}) | ({} if self.bare else _SHADING.get(self.look, {}))
        if self.places is None and not self.is_date:
            return found | {"align": "right" if self.right else "left", "indent": 1 if not self.right else 0}
        # Shrinking keeps a figure from turning into #### when a changed input makes it longer.
        shown = "dd-mm-yyyy" if self.places is None else figure_format(1, self.places)
        return found | {"num_format": shown, "align": "right", "shrink": True}


def overlay(look: Look) -> dict[str, Any]:
    """A look as a conditional format, which may not set a font's name or size."""
    return _TYPE.get(look, {}) | _SHADING.get(look, {})


def figure_format(commas: int, places: int) -> str:
    fraction = "." + "0" * places if places else ""
    return ("#," if commas == 1 else "##\\," * commas) + "##0" + fraction


def commas_in(number: float, places: int) -> int:
    """The commas in the format that suits a number. The format with one also suits anything smaller."""
    return 1 if abs(number) < 99_999 else min(grouped(number, places).count(","), MOST_COMMAS)


def least_with(commas: int, places: int) -> str:
    """The least number that is written with so many commas once it is rounded: 99999.995 for two, at two places."""
    return "9" * (2 * commas + 1) + "." + "9" * places + "5"
