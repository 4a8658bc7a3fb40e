"""A formula as it stands in a cell of a workbook."""

from collections.abc import Callable

from tariffs.formulas.tree import Node, needs_brackets
from tariffs.formulas.words import Reference

_TESTS = ("compare", "AND", "OR")


def cell_formula(node: Node, refer: Callable[[Reference], str], is_first_year: bool = False) -> str:
    def test(each: Node) -> str:
        if each.kind == "compare":
            return each.text.join(figure(part, each) for part in each.parts)
        return f"{each.kind}({','.join(map(test, each.parts))})" if each.kind in _TESTS else f"{figure(each)}<>0"

    def figure(each: Node, within: Node | None = None) -> str:
        if each.kind == "PREVIOUS" and is_first_year:
            return figure(each.parts[1], within)
        text = bare(each)
        return f"({text})" if within and each.kind not in _TESTS and needs_brackets(each, within) else text

    def bare(each: Node) -> str:
        parts = each.parts
        match each.kind:
            case "number":
                return repr(float(each.value)).removesuffix(".0").upper()
            case "name":
                return refer(Reference(each.text))
            case "PREVIOUS" | "CUMULATIVE":
                return refer(Reference(parts[0].text, each.kind.lower()))
            case "compare" | "AND" | "OR":  # Excel does not add up or compare TRUE as it does 1
                return f"IF({test(each)},1,0)"
            case "IF":
                return f"IF({test(parts[0])},{figure(parts[1])},{figure(parts[2])})"
            case "choice":
                given = refer(Reference(each.text))
                chosen = f'{given}="{each.option}"' if each.option else f"ISNUMBER({given})"
                return f"IF({chosen},{figure(parts[0])},{figure(parts[1])})"
            case "settled":
                return f"IF(ABS({figure(parts[0])})<{figure(parts[1])},0,{figure(parts[0])})"
            case "in_percent":
                return f"({figure(parts[0])})*100"
            case "percent":
                return f"{figure(parts[0], each)}%"
            case "negative":
                return f"-{figure(parts[0], each)}"
            case "power":
                return "^".join(figure(part, each) for part in parts)
            case "sum" | "product":
                return "".join(sign + figure(part, each) for sign, part in zip(each.text, parts, strict=True))[1:]
        return f"{each.kind}({','.join(map(figure, parts))})"

    return figure(node)
