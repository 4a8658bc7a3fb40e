"""The formulas of `economics.cash_flows` and `economics.tax_depreciation`, in lakh."""

from collections.abc import Iterable
from itertools import accumulate

from core.sheets.writing import Look
from tariffs.economics.cash_flows import LAKH, CashFlows
from tariffs.economics.tax_depreciation import MACRS_PERCENT, Allowances, TaxMethod, whole_cost
from tariffs.exports.studies.earnings import YEARLY_LABELS
from tariffs.exports.studies.live.columns import Line, Years

IS_MACRS, DECLINES, IS_STRAIGHT = (f'depreciation_method="{method}"' for method in TaxMethod)
FLOWS_NOTE = "The capital is spent in year 0. Every other flow comes at the end of its year."


def down_to_salvage(prefix: str = "") -> str:
    """`prefix` starts the names of the plant's life and salvage value."""
    salvage, life = f"{prefix}salvage_percent", f"{prefix}life_years"
    return f"IF({IS_STRAIGHT},(100-{salvage})/{life},MAX(0,MIN({{usual}},{{left.before}}-{salvage})))"


DOWN_TO_SALVAGE = down_to_salvage()


def in_lakh(row: Iterable[float]) -> list[float]:
    return [each / LAKH for each in row]


def write_depreciation(
    years: Years,
    method: TaxMethod,
    rate: float,
    found: Allowances,
    share: str,
    start: str,
    prefix: str = "",
    name: str = "Depreciation",
    title: str = "Tax depreciation",
) -> None:
    """`share` is the formula of a year's allowance, and `start` that of year 0. `prefix` starts the life's name."""
    rest, life = "(100-SUM({usual.so_far}))", f"{prefix}life_years"
    usual = (
        f"IF({IS_STRAIGHT},100/{life},IF({{year}}={life},{rest},"
        f"IF({IS_MACRS},N({{macrs}}),{rest}*depreciation_declining_percent/100)))"
    )
    shares = [100 * each for each in found.shares]
    left = [100 - total for total in accumulate(shares)]
    usually = [0, *(100 * each for each in whole_cost(method, rate, years.life))]
    lines = [
        Line("macrs", "MACRS table", ["", *MACRS_PERCENT], unit="%", places=3),
        Line("usual", "If the whole cost is written off", usually, usual, "0", "%", 3),
        Line("share", "Allowed", shares, share, start, "%", 3, Look.TOTAL),
        Line("left", "Left", left, "{left.before}-{share}", "100-{share}", "%", 3),
    ]
    years.write(name, title, "As a percentage of the capital cost.", lines)


def flow_lines(flows: CashFlows, capital: str, loan: str) -> list[Line]:
    """What follows from the columns revenue, running_costs, fuel, interest and principal."""

    def line(key: str, formula: str, start: str = "", look: Look = Look.BODY) -> Line:
        return Line(key, YEARLY_LABELS[key], in_lakh(getattr(flows, key)), formula, start, look=look)

    def running_total(key: str) -> Line:
        totals, formula = list(accumulate(in_lakh(getattr(flows, key)))), f"{{{key}_total.before}}+{{{key}}}"
        return Line(f"{key}_total", f"{key.capitalize()} running total", totals, formula, f"{{{key}}}")

    profit = "{surplus}-{depreciation}"
    losses, taxes = map(in_lakh, flows.unlevered_losses_and_tax)
    pre_tax = f"{{surplus}}+IF({{year}}=life_years,{capital}*salvage_percent/100,0)"
    unlevered_tax = f"MAX(0,{profit}-{{plain_loss.before}})*income_tax_percent/100"
    return [
        Line("surplus", "Surplus", in_lakh(flows.surplus), "{revenue}-{running_costs}-{fuel}", "0"),
        line("depreciation", f"{capital}*{{share}}/100"),
        line("loss_carried", f"MAX(0,{{loss_carried.before}}-({profit}-{{interest}}))", "{depreciation}"),
        line("tax", f"MAX(0,{profit}-{{interest}}-{{loss_carried.before}})*income_tax_percent/100", "0"),
        Line("pre_tax", "Flow before tax", in_lakh(flows.pre_tax), pre_tax, f"-{capital}", look=Look.TOTAL),
        line("project", "{pre_tax}-{tax}", look=Look.TOTAL),
        line("equity", "{project}-{interest}-{principal}", f"{loan}-{capital}", Look.TOTAL),
        Line(
            "plain_loss", "Tax loss with no loan", losses, f"MAX(0,{{plain_loss.before}}-({profit}))", "{depreciation}"
        ),
        Line("plain_tax", "Tax with no loan", taxes, unlevered_tax, "0"),
        Line("unlevered", "Flow with no loan", in_lakh(flows.unlevered), "{pre_tax}-{plain_tax}", look=Look.TOTAL),
        *map(running_total, ("project", "equity")),
    ]
