"""Present values and level loans, which all three studies share. Rates are fractions for one period."""

import math
from collections.abc import Sequence
from typing import NamedTuple


def annuity(rate: float, periods: float) -> float:
    """The present value of 1 at the end of each period."""
    return -math.expm1(-periods * math.log1p(rate)) / rate if rate else periods


def present_value(flows: Sequence[float], rate: float) -> float:
    """The first flow is now, and each other is one period later."""
    return math.fsum(flow / (1 + rate) ** period for period, flow in enumerate(flows))


class Instalment(NamedTuple):
    opening: float
    interest: float
    principal: float


def level_loan(amount: float, rate: float, periods: int) -> list[Instalment]:
    """Equal payments at the end of each period."""
    payment, schedule = amount / annuity(rate, periods), []
    for period in range(periods):
        # From the payments still to come, since carrying a balance forward would gather error at a high rate.
        opening = payment * annuity(rate, periods - period)
        schedule.append(Instalment(opening, opening * rate, payment - opening * rate))
    return schedule
