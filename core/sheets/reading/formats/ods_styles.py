"""The styles of an .ods file. Number styles are spelt as Excel's codes, so that one set of rules judges both."""

import re
from functools import lru_cache

from core.sheets.reading.formats.filling import LEAST_POINTS, Budget
from core.sheets.reading.formats.format_codes import MAX_CODE
from core.sheets.reading.formats.number_formats import NumberFormat, format_of
from core.sheets.reading.formats.streaming import Listener

_PARTS = {
    "number:year": "yyyy",
    "number:month": "mmm",
    "number:day": "dd",
    "number:day-of-week": "ddd",
    "number:hours": "hh",
    "number:minutes": "mm",
    "number:seconds": "ss",
    "number:text-content": "@",
    "number:boolean": "General",
    "number:fraction": "# ?/?",
    "number:scientific-number": "0.00E+00",
}
_TEXTS = ("number:text", "number:currency-symbol", "number:embedded-text")
_USUAL_CONDITIONS = ([">=0"], [">0", "<0"], [">0", "<0", "=0"])
_LENGTH = re.compile(r"(\d*\.?\d+)(cm|mm|in|pt)")
_POINTS = {"cm": 28.35, "mm": 2.835, "in": 72, "pt": 1}
_MAX_NAME, _MAX_ANCESTORS = 255, 20


class Styles(Listener):
    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget
        self.hidden: set[tuple[str, str]] = (
            set()
        )  # the family and name of each style that hides its table, row or column
        self._cells: dict[str, tuple[str, str]] = {}  # the number style and the parent of each cell style
        self._numbers: dict[str, tuple[str, list[tuple[str, str]]]] = {}  # the code, and the styles for other ranges
        self.format = lru_cache(maxsize=1_000)(self._format)
        self._name = self._kind = self._code = ""
        self._maps: list[tuple[str, str]] = []
        self._digits: dict[str, str] = {}
        self._position = 0
        self._embedded: dict[int, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if tag == "style:style" or (tag.startswith("number:") and tag.endswith("-style")):
            self.budget.styles.spend()
            self._name, self._kind, self._code, self._maps = _named(attributes, "style:name"), tag, "", []
            if attributes.get("style:family") == "table-cell":
                own, parent = (_named(attributes, f"style:{key}-style-name") for key in ("data", "parent"))
                self._cells[self._name] = own, parent
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden.add(("table", self._name))
        elif tag == "style:table-column-properties" and _is_nil(attributes.get("style:column-width", "")):
            self.hidden.add(("column", self._name))
        elif tag == "style:table-row-properties" and _is_nil(attributes.get("style:row-height", "")):
            if attributes.get("style:use-optimal-row-height") != "true":
                self.hidden.add(("row", self._name))
        elif self._kind.startswith("number:") and len(self._code) < MAX_CODE:
            self._start_part(tag, attributes)

    def _start_part(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _TEXTS:
            self.listening, self.pieces = True, []
            self._position = min(int(attributes.get("number:position", 0)), 20)
        elif tag == "number:number":
            self._digits, self._embedded = attributes, {}
        elif tag == "style:map" and len(self._maps) < 3:
            condition = _named(attributes, "style:condition").replace(" ", "").removeprefix("value()")
            self._maps.append((condition.replace("!=", "<>"), _named(attributes, "style:apply-style-name")))
        elif tag == "style:text-properties" and "fo:color" in attributes:
            self._code += "[Red]"
        else:
            self._code += _PARTS.get(tag, "")

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self.listening:
            self.listening, text = False, "".join(self.pieces)[:MAX_CODE].replace('"', "")
            spelt = f'"{text}"' if text else ""
            if tag == "number:embedded-text":
                self._embedded[self._position] = spelt
            else:
                self._code += spelt.replace("%", '"%"', self._kind == "number:percentage-style").replace('""', "")
        elif tag == "number:number" and len(self._code) < MAX_CODE:
            self._code += self._spelt_digits()
        elif tag == self._kind:
            if tag.startswith("number:"):
                self._numbers[self._name] = self._code[:MAX_CODE], self._maps
            self._kind = ""

    def _format(self, style: str) -> NumberFormat:
        name = ""
        for _ in range(_MAX_ANCESTORS):
            name, style = self._cells.get(style, ("", ""))
            if name or not style:
                break
        code, maps = self._numbers.get(name, ("General", []))
        is_usual = [condition for condition, _ in maps] in _USUAL_CONDITIONS
        others = (f"[{when}]" * (not is_usual) + self._numbers.get(other, ("General",))[0] for when, other in maps)
        return format_of(";".join([*others, code]) or ";;;")

    def _spelt_digits(self) -> str:
        factor = len(str(int(float(self._digits.get("number:display-factor", 1))))) - 1
        if "number:decimal-places" not in self._digits and not (factor or self._embedded):
            return "General"
        places = "0" * min(int(self._digits.get("number:decimal-places", 0)), 15)
        whole = "#,##0" if self._digits.get("number:grouping") == "true" else "0"
        if self._embedded:
            whole = "".join(f"0{self._embedded.get(place, '')}" for place in range(max(0, *self._embedded), -1, -1))
        return f"{whole}{'.' * bool(places)}{places}{',' * -(-factor // 3)}"


def _named(attributes: dict[str, str], key: str) -> str:
    return attributes.get(key, "")[:_MAX_NAME]


def _is_nil(length: str) -> bool:
    found = _LENGTH.fullmatch(length[:30])
    return found is not None and float(found[1]) * _POINTS[found[2]] < LEAST_POINTS
