"""Yearly depreciation, as shares of the cost."""

from tariffs.economics.discounting import annuity


def straight_line(years: int, salvage: float = 0) -> list[float]:
    return [(1 - salvage) / years] * years


def declining_balance(years: int, rate: float) -> list[float]:
    """Each year takes `rate` of the value that is left."""
    return [rate * (1 - rate) ** year for year in range(years)]


def sinking_fund_deposit(years: int, interest: float, salvage: float = 0) -> float:
    """The level yearly sum that grows, with interest, to the cost less salvage."""
    return float((1 - salvage) / (annuity(interest, years) * (1 + interest) ** years))
