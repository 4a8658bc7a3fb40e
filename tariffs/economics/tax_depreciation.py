"""What may be written off against tax in each year, and what is left as salvage, as shares of the capital cost."""

from collections.abc import Sequence
from typing import NamedTuple

from core.labelled import Labelled
from tariffs.economics.depreciation import declining_balance, straight_line

# The United States' table for 20-year property, at the three places to which it is published.
MACRS_PERCENT = (3.75, 7.219, 6.677, 6.177, 5.713, 5.285, 4.888, 4.522, *(4.462, 4.461) * 6, 2.231)
TENTH, SLOW_RATE, SLOW_YEARS = 0.1, 0.06, 21


class TaxMethod(Labelled):
    MACRS = "macrs", "MACRS, the United States' 20-year table"
    DECLINING_BALANCE = "declining_balance", "Declining balance (written-down value)"
    STRAIGHT_LINE = "straight_line", "Straight line"


class Definition(Labelled):
    BASE = "base", "The whole cost, with no salvage"
    A = "A", "10% at once, and the rest over the life (A)"
    B = "B", "90% of the cost, with 10% as salvage (B)"
    C = "C", "Half the usual allowance (C)"
    D = "D", "Down to what 6% a year leaves in 21 years (D)"
    E = "E", "Down to what 6% a year leaves at the end (E)"


class Allowances(NamedTuple):
    """`shares` start at year 0."""

    shares: Sequence[float]
    salvage: float = 0


def whole_cost(method: TaxMethod, rate: float, life: int) -> list[float]:
    """For years 1 to `life`. The last takes whatever is left."""
    if method is TaxMethod.STRAIGHT_LINE:
        return straight_line(life)
    if method is TaxMethod.DECLINING_BALANCE:
        return [*declining_balance(life - 1, rate), (1 - rate) ** (life - 1)]
    table = [percent / 100 for percent in MACRS_PERCENT] + [0.0] * life
    return [*table[: life - 1], sum(table[life - 1 :])]


def down_to_salvage(method: TaxMethod, rate: float, life: int, salvage: float) -> Allowances:
    if method is TaxMethod.STRAIGHT_LINE:
        return Allowances([0, *straight_line(life, salvage)], salvage)
    shares, left = [0.0], 1 - salvage
    for share in whole_cost(method, rate, life):
        shares.append(min(share, left))
        left -= shares[-1]
    return Allowances(shares, salvage)


def allowances(method: TaxMethod, definition: Definition, rate: float, life: int) -> Allowances:
    """`rate` is that of the declining balance."""
    usual, declines = whole_cost(method, rate, life), method is TaxMethod.DECLINING_BALANCE
    if definition is Definition.A:
        return Allowances([TENTH, *(share * (1 - TENTH) for share in usual)])
    if definition is Definition.C and not declines:
        return Allowances([0, *(share / 2 for share in usual)])
    if definition is Definition.C and life > 1:
        return Allowances([0, rate / 2, *(share * (1 - rate / 2) for share in whole_cost(method, rate, life - 1))])
    # MACRS knows no salvage.
    if definition in (Definition.BASE, Definition.C) or method is TaxMethod.MACRS:
        return Allowances([0, *usual])
    if definition is Definition.B:
        return down_to_salvage(method, rate, life, TENTH)
    years = min(SLOW_YEARS, life) if definition is Definition.D else life
    salvage = (1 - SLOW_RATE) ** years
    if declines:
        return Allowances([0, *declining_balance(years, SLOW_RATE), *[0] * (life - years)], salvage)
    return down_to_salvage(method, rate, life, salvage)
