"""The lines of the standard method, read from standard_method.yaml."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core import datafiles
from tariffs.formulas.parser import parse_formula
from tariffs.formulas.tree import NIL, Node

LAKH, PER_KWH = "₹ lakh", "₹/kWh"
LAKH_PER_MU_IN_A_RUPEE_PER_KWH = 10  # ₹1/kWh on 1 MU is ₹10 lakh
ONCE = "once"
DISCOUNT_RATE = "applied_discount_rate_percent"


@dataclass(frozen=True)
class StandardLine:
    """`written` is its formulas as the file has them, each with when it holds."""

    key: str
    section: str
    node: Node
    written: list[tuple[str, str]]
    name: str
    unit: str = LAKH
    note: str = ""
    may_be_replaced: bool = False
    is_total: bool = False
    needs: str = ""
    sum_of: str = ""
    closed_form: Node | None = None


def _node(said: Mapping[str, Any]) -> Node:
    node = parse_formula(said["formula"]) if "formula" in said else NIL
    for condition, formula in said.get("when", {}).items():
        name, option = condition.split(" is ")
        node = Node("choice", (parse_formula(formula), node), name, option=option.removeprefix("given"))
    if "nil_below" in said:
        node = Node("settled", (node, parse_formula(said["nil_below"])))
    return Node("in_percent", (node,)) if said.get("unit") == "%" else node


def _lines() -> Iterator[StandardLine]:
    for section, lines in datafiles.read_path(Path(__file__).with_name("standard_method.yaml")).items():
        for key, said in lines.items():
            rest = {name: value for name, value in said.items() if name not in ("formula", "when", "nil_below")}
            if "closed_form" in said:
                rest["closed_form"] = _node(said["closed_form"])
            written = [*said.get("when", {}).items(), *([("", said["formula"])] if "formula" in said else [])]
            yield StandardLine(key, section, _node(said), written, **rest)


STANDARD = {line.key: line for line in _lines()}
REPLACEABLE = [key for key, line in STANDARD.items() if line.may_be_replaced]
