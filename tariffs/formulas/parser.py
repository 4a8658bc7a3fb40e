"""Reading a formula, which is written as in Excel. It is never run as Python."""

import math
import re
from collections.abc import Callable
from functools import lru_cache

from tariffs.formulas.tree import FormulaError, Node, name, number

MOST_CHARACTERS = 2000
MOST_VALUES = 100  # which also keeps a cell's formula within Excel's 8,192 characters
MOST_DEPTH = 20

# Each with how it is written, and its least and most arguments.
FUNCTIONS = {
    "IF": ("IF(test, value if true, value if false)", 3, 3),
    "AND": ("AND(test, test)", 1, MOST_VALUES),
    "OR": ("OR(test, test)", 1, MOST_VALUES),
    "MIN": ("MIN(value, value)", 1, MOST_VALUES),
    "MAX": ("MAX(value, value)", 1, MOST_VALUES),
    "ROUND": ("ROUND(value, decimal places)", 2, 2),
    "PREVIOUS": ("PREVIOUS(line, value in year 1)", 2, 2),
    "CUMULATIVE": ("CUMULATIVE(line)", 1, 1),
}
_COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|[a-z_][a-z0-9_]*|<[>=]|>=|\*\*|[=!]=|\S")
_TYPESET = str.maketrans({"×": "*", "÷": "/", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "≠": "<>"})
_INSTEAD = {
    "**": "Write a power with ^.",
    "==": "Compare with one =.",
    "!=": "Write “not equal” as <>.",
    ";": "Put commas between a function's arguments.",
    ",": "Write numbers without commas.",
    ".": "Join the parts of an input's name with _, as in working_capital_om_months.",
    "if": "Write IF(test, value if true, value if false).",
    "and": "Write AND(test, test).",
    "or": "Write OR(test, test).",
    ")": "Remove it, or add its opening bracket.",
}


@lru_cache(maxsize=2000)
def parse_formula(text: str) -> Node:
    if len(text) > MOST_CHARACTERS:
        raise FormulaError(f"A formula may have {MOST_CHARACTERS:,} characters. Split it into several lines.")
    return _Parser(_TOKEN.findall(text.translate(_TYPESET).lower().strip().removeprefix("="))).whole()


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self._tokens, self._depth, self._values = ["", *reversed(tokens)], 0, 0

    @property
    def _next(self) -> str:
        return self._tokens[-1]

    def _take(self, *wanted: str) -> str:
        return self._tokens.pop() if self._next in wanted else ""

    def whole(self) -> Node:
        node = self._comparison()
        if self._next:
            raise self._unexpected("Put a sign such as + or * between values.")
        return node

    def _unexpected(self, advice: str) -> FormulaError:
        if not self._next:
            return FormulaError(f"The formula ends too soon. {advice}")
        return FormulaError(f"“{self._next[:40]}” is not expected here. {_INSTEAD.get(self._next, advice)}")

    def _deeper(self, read: Callable[[], Node]) -> Node:
        self._depth += 1
        if self._depth > MOST_DEPTH:
            raise FormulaError(f"A formula may be nested {MOST_DEPTH} deep. Split it into several lines.")
        node = read()
        self._depth -= 1
        return node

    def _comparison(self) -> Node:
        node = self._sum()
        if sign := self._take(*_COMPARISONS):
            node = Node("compare", (node, self._sum()), sign)
            if self._next in _COMPARISONS:
                raise FormulaError("Compare two values at a time, like AND(1 < year, year < 5).")
        return node

    def _sum(self) -> Node:
        return self._chain("sum", "+-", lambda: self._chain("product", "*/", self._signed))

    def _chain(self, kind: str, signs: str, read: Callable[[], Node]) -> Node:
        parts, found = [read()], signs[0]
        while sign := self._take(*signs):
            parts.append(read())
            found += sign
        return Node(kind, tuple(parts), found) if len(parts) > 1 else parts[0]

    def _signed(self, may_be_a_power: bool = True, advice: str = "") -> Node:
        if sign := self._take("+", "-"):
            advice = advice or "Excel and arithmetic read -a^b differently. Write -(a^b) or (-a)^b."
            node = self._deeper(lambda: self._signed(may_be_a_power and sign == "+", advice))
            return Node("negative", (node,)) if sign == "-" else node
        node = self._value()
        if self._take("%"):
            node = Node("percent", (node,))
        if not self._take("^"):
            return node
        if not may_be_a_power:
            raise FormulaError(advice)
        advice = "Excel and arithmetic read a^b^c differently. Write (a^b)^c or a^(b^c)."
        return Node("power", (node, self._signed(False, advice)))

    def _value(self) -> Node:
        if self._take("("):
            node = self._deeper(self._comparison)
            self._close()
            return node
        token = self._next
        if not re.match(r"[a-z0-9_]|\.[0-9]", token):
            raise self._unexpected("A number, a name or an opening bracket is wanted.")
        self._tokens.pop()
        self._values += 1
        if self._values > MOST_VALUES:
            raise FormulaError(f"A formula may have {MOST_VALUES} numbers, names and functions. Split it into lines.")
        if token[0] in ".0123456789":
            if not math.isfinite(value := float(token)) or value > 1e100:
                raise FormulaError(f"{token[:40]} is too large a number.")
            return number(value)
        return self._call(token.upper()) if self._take("(") else name(token)

    def _close(self) -> None:
        if not self._take(")"):
            raise self._unexpected("Close each bracket, and put a sign such as + or * between values.")

    def _call(self, function: str) -> Node:
        if function not in FUNCTIONS:
            raise FormulaError(f"There is no function {function[:40]}. Use {', '.join(FUNCTIONS)}.")
        usage, least, most = FUNCTIONS[function]
        parts = [] if self._next == ")" else [self._deeper(self._comparison)]
        while self._take(","):
            parts.append(self._deeper(self._comparison))
        self._close()
        if not least <= len(parts) <= most:
            raise FormulaError(f"Write {usage}.")
        if function in ("PREVIOUS", "CUMULATIVE") and parts[0].kind != "name":
            raise FormulaError(f"Write {usage}, with a name for the line. Give any working a line of its own.")
        return Node(function, tuple(parts))
