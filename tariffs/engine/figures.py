"""The name and unit of each figure in a result, and which of them a case shows."""

from dataclasses import dataclass, fields, replace
from typing import Any

from tariffs.engine.case import Case
from tariffs.engine.inputs import cost_label, input_for
from tariffs.engine.own_method import line_key
from tariffs.engine.standard import LAKH, PER_KWH, STANDARD


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    unit: str
    places: int = 2
    is_total: bool = False
    needs: str = ""  # what a case `has`, without which this figure is nil, and left out


def _places(unit: str) -> int:
    return {LAKH: 2, PER_KWH: 2, "MU": 3}.get(unit, 4)


def _standard(key: str, needs: str = "") -> Figure:
    line = STANDARD[key]
    return Figure(key, line.name, line.unit, _places(line.unit), line.is_total, needs)


def _levellised(key: str, line: str, needs: str = "") -> Figure:
    return replace(_standard(line, needs), key=key, unit=PER_KWH)


FIGURES = {
    figure.key: figure
    for figure in (
        *map(_standard, ("capital_lakh", "loan_lakh", "equity_lakh")),
        Figure("discount_rate_percent", "Discount rate", "%", 4),
        Figure("capacity_charge_lakh_per_mw_month", "Capacity charge", "₹ lakh/MW a month", 4),
        # By year
        *map(_standard, ("gross_generation_mu", "net_generation_mu")),
        *map(_standard, ("opening_loan_lakh", "loan_repayment_lakh", "closing_loan_lakh")),
        _standard("spares_lakh"),
        *map(_standard, ("working_capital_lakh", "om_lakh")),
        _standard("other_costs_lakh", "other_costs"),
        *map(_standard, ("depreciation_lakh", "loan_interest_lakh")),
        *map(_standard, ("working_capital_interest_lakh", "return_on_equity_lakh")),
        _standard("added_fixed_lakh", "added_fixed_lakh"),
        _standard("fixed_cost_lakh"),
        _standard("fuel_cost_lakh", "fuel_cost_lakh"),
        _standard("added_variable_lakh", "added_variable_lakh"),
        _standard("incentive_lakh", "incentive"),
        _standard("fixed_per_kwh", "is_paid_yearly"),
        _standard("fuel_per_kwh", "fuel_cost_lakh"),
        *map(_standard, ("total_per_kwh", "discount_factor")),
        # The accelerated depreciation benefit, by year
        Figure("book_depreciation_lakh", "Book depreciation", LAKH),
        Figure("opening_value_lakh", "Opening written-down value", LAKH),
        Figure("tax_depreciation_lakh", "Tax depreciation", LAKH),
        Figure("tax_saving_lakh", "Tax saving", LAKH, is_total=True),
        Figure("energy_mu", "Energy", "MU", 3),
        Figure("benefit_discount_factor", "Discount factor", "", 4),
        # Levellised
        _levellised("om", "om_lakh"),
        _levellised("other_costs", "other_costs_lakh", "other_costs"),
        _levellised("depreciation", "depreciation_lakh"),
        _levellised("loan_interest", "loan_interest_lakh"),
        _levellised("working_capital_interest", "working_capital_interest_lakh"),
        _levellised("return_on_equity", "return_on_equity_lakh"),
        _levellised("added_fixed", "added_fixed_lakh", "added_fixed_lakh"),
        _levellised("fixed", "fixed_cost_lakh"),
        _levellised("fuel", "fuel_cost_lakh", "fuel_cost_lakh"),
        _levellised("added_variable", "added_variable_lakh", "added_variable_lakh"),
        _levellised("incentive", "incentive_lakh", "incentive"),
        Figure("total", "Levellised tariff", PER_KWH, is_total=True),
        Figure(
            "accelerated_depreciation_benefit",
            "Accelerated depreciation benefit",
            PER_KWH,
            needs="accelerated_depreciation",
        ),
        Figure("total_after_benefit", "Tariff after the benefit", PER_KWH, 2, True, "accelerated_depreciation"),
    )
}


def line_figure(case: Case, key: str) -> Figure:
    """Any line of the case's plan."""
    if key in case.plan.costs:
        return Figure(key, cost_label(case.plan.costs[key]), LAKH)
    if key not in case.method.lines:
        return FIGURES.get(key) or _standard(key)
    described = input_for(line_key(key), case)
    return Figure(key, described.label, described.unit, _places(described.unit))


def figures_of(row_type: Any, case: Case) -> list[Figure]:
    """The figures of one of the result's row types that matter for this case, in order."""
    columns = {column.name for column in fields(row_type)}
    shown = [each for key, each in FIGURES.items() if key in columns and (not each.needs or case.has(each.needs))]
    return [found for figure in shown for found in _with_own_lines(figure, case, "lines" in columns)]


def _with_own_lines(figure: Figure, case: Case, has_lines: bool) -> list[Figure]:
    """A table by year has a row for each added line. Elsewhere a sum of one line takes that line's name."""

    def added(adds_to: str | None) -> list[Figure]:
        lines = case.method.lines.items()
        return [line_figure(case, key) for key, line in lines if line.adds_to == adds_to and key not in STANDARD]

    if figure.key.startswith("added_"):
        lines = added(figure.key.split("_")[1])
        return lines if has_lines else [replace(figure, label=lines[0].label) if len(lines) == 1 else figure]
    if figure.key in case.method.lines and figure.key in STANDARD:
        figure = line_figure(case, figure.key)
    elif figure.key == "spares_lakh":
        return []
    return [figure, *added(None)] if figure.key == "working_capital_lakh" else [figure]
