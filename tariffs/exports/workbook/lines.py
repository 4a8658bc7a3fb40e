"""The lines of a case's method as cell formulas."""

from tariffs.engine.case import Case
from tariffs.engine.own_method import line_key
from tariffs.engine.standard import ONCE, STANDARD
from tariffs.exports.workbook.scope import row_of
from tariffs.exports.workbook.table import is_stepped
from tariffs.formulas.cells import cell_formula
from tariffs.formulas.words import Reference


def is_once(key: str) -> bool:
    return key in STANDARD and STANDARD[key].section == ONCE


def row_key(case: Case, key: str) -> str:
    return row_of(line_key(key)) if key in case.method.lines and key not in STANDARD else key


def line_formula(case: Case, key: str, *, is_first_year: bool = False) -> str:
    plan = case.plan.for_workbook

    def refer(read: Reference) -> str:
        name = read.name
        if name in plan.lines and plan.is_nil(name):
            return "0"
        if name == "year" or (name in plan.lines and not is_once(name)):
            row = row_key(case, name)
        elif name in plan.keys and is_stepped(case, plan.keys[name]):
            if is_once(key):
                return f"INDEX({name},1,1)"
            row = row_of(plan.keys[name])
        else:
            return f"({name}*{{year}})" if read.how == "cumulative" else name
        return {"": f"{{{row}}}", "previous": f"{{{row}.before}}", "cumulative": f"SUM({{{row}.so_far}})"}[read.how]

    return cell_formula(plan.lines[key], refer, is_first_year)
