"""A formula as a tree."""

from collections.abc import Callable, Iterator
from typing import NamedTuple


class FormulaError(Exception):
    """What is wrong, and the fix. `line` is empty until the caller knows it."""

    def __init__(self, message: str, line: str = "") -> None:
        super().__init__(message)
        self.line = line


class Node(NamedTuple):
    """`kind` is a function's name in capitals, or one of these.

    number, name      `value`, or `text`
    sum, product      `text` has a sign for each part, like +-+ or **/
    percent, negative, power, compare (`text` is its sign)
    choice            the first part if the input `text` is `option`, or with no option is given; else the second
    in_percent        a share, stated in percent
    settled           the first part, or nil if it is smaller than the second
    """

    kind: str
    parts: tuple["Node", ...] = ()
    text: str = ""
    value: float = 0
    option: str = ""


def number(value: float) -> Node:
    return Node("number", value=value)


def name(text: str) -> Node:
    return Node("name", text=text)


NIL, ONE = number(0), number(1)


def sum_of(*parts: Node) -> Node:
    return simplified(Node("sum", parts, "+" * len(parts)))


def walk(node: Node) -> Iterator[Node]:
    yield node
    for part in node.parts:
        yield from walk(part)


def names_in(node: Node) -> list[str]:
    return list(dict.fromkeys(each.text for each in walk(node) if each.kind == "name"))


def this_years_names(node: Node) -> Iterator[str]:
    if node.kind == "name":
        yield node.text
    for part in node.parts[node.kind == "PREVIOUS" :]:
        yield from this_years_names(part)


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """With `change` applied to each node, from the leaves up."""
    return change(node._replace(parts=tuple(rebuilt(part, change) for part in node.parts)))


def simplified(node: Node) -> Node:
    """Without the parts that do nothing, such as the fuel of a plant that has none. It can hide a division by zero."""
    parts = node.parts
    if (node.kind == "product" and NIL in parts[:1] + _multipliers(node)) or (node.kind == "percent" and NIL in parts):
        return NIL
    if node.kind == "power" and parts[0] == ONE:
        return ONE
    if node.kind not in ("sum", "product"):
        return node
    idle = NIL if node.kind == "sum" else ONE
    kept = [(sign, part) for sign, part in zip(node.text, parts, strict=True) if part != idle]
    if not kept or kept[0][0] in "-/":
        kept.insert(0, ("+" if node.kind == "sum" else "*", idle))
    if len(kept) == 1:
        return kept[0][1]
    return Node(node.kind, tuple(part for _, part in kept), "".join(sign for sign, _ in kept))


def _multipliers(product: Node) -> tuple[Node, ...]:
    return tuple(part for sign, part in zip(product.text, product.parts, strict=True) if sign == "*")


_TIGHTNESS = {"compare": 0, "sum": 1, "product": 2, "negative": 3, "power": 4, "percent": 5}


def needs_brackets(part: Node, within: Node) -> bool:
    own, outer = _TIGHTNESS.get(part.kind, 6), _TIGHTNESS.get(within.kind, -1)
    # Excel would read -a^b as (-a)^b.
    return own <= outer or (within.kind, part.kind) == ("negative", "power") or (part.kind == "negative" and outer > 0)
