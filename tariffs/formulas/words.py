"""A formula as a person would write it out for one year."""

from collections.abc import Callable
from typing import NamedTuple

from core.units import trimmed
from tariffs.formulas.tree import ONE, Node, name, needs_brackets, number


class Reference(NamedTuple):
    """A name as a formula reads it: this year's, the `previous` year's, or the `cumulative` sum."""

    name: str
    how: str = ""
    is_percent: bool = False


_YEARS_GONE = Node("sum", (name("year"), ONE), "+-")
_SIGNS = {"-": "−", "*": "×", "/": "÷", "<=": "≤", ">=": "≥", "<>": "≠"}
_PHRASES = {
    "MIN": "the lesser of",
    "MAX": "the greater of",
    "AND": "all of",
    "OR": "any of",
}


def in_year(node: Node, year: int, holds: Callable[[Node], bool], tests: list[tuple[Node, bool]]) -> Node:
    """Only the branches that are taken. Each test that chose one is added to `tests`, with whether it held."""

    def within(part: Node) -> Node:
        return in_year(part, year, holds, tests)

    if node.kind == "IF":
        test, held = within(node.parts[0]), holds(node.parts[0])
        tests.append((test, held))
        return within(node.parts[1 if held else 2])
    if node.kind == "PREVIOUS":
        return node._replace(parts=node.parts[:1]) if year > 1 else within(node.parts[1])
    if node.kind in ("settled", "in_percent"):
        return within(node.parts[0])
    if node.kind == "power" and node.parts[1] == _YEARS_GONE:
        return node._replace(parts=(within(node.parts[0]), number(year - 1)))
    return node._replace(parts=tuple(map(within, node.parts)))


def written(node: Node, refer: Callable[[Reference], str]) -> str:
    """`node` has been through `in_year`."""

    def part(each: Node) -> str:
        return f"({written(each, refer)})" if needs_brackets(each, node) else written(each, refer)

    parts = node.parts
    match node.kind:
        case "number":
            return trimmed(node.value, 15)
        case "name":
            return refer(Reference(node.text))
        case "PREVIOUS" | "CUMULATIVE":
            return refer(Reference(parts[0].text, node.kind.lower()))
        case "percent":
            return refer(Reference(parts[0].text, "", True)) if parts[0].kind == "name" else f"{part(parts[0])}%"
        case "negative":
            return f"−{part(parts[0])}"
        case "power" | "compare":
            return f" {_SIGNS.get(node.text, node.text or '^')} ".join(map(part, parts))
        case "sum" | "product":
            rest = (f" {_SIGNS.get(sign, sign)} {part(each)}" for sign, each in zip(node.text, parts, strict=True))
            return "".join(rest)[3:]
        case "ROUND":
            return f"({part(parts[0])}, rounded to {part(parts[1])} places)"
    return f"{_PHRASES[node.kind]} ({', '.join(map(part, parts))})"
