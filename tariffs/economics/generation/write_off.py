"""Depreciating a plant to its scrap value by straight line, diminishing value and sinking fund."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Annotated

from pydantic import Field

from core.errors import Problem
from core.schemas import IsWhole, Schema
from tariffs.economics import depreciation
from tariffs.economics.quantities import Amount, Cost, about
from tariffs.engine.case import Percent

Years = Annotated[int, Field(ge=1, le=100), IsWhole]


class Asset(Schema):
    cost: Annotated[Cost, about("Cost of the plant", "₹")]
    scrap_value: Annotated[Amount, about("Scrap value", "₹", "What it will fetch at the end of its life.")]
    life_years: Annotated[Years, about("Useful life", "years")]
    interest_percent: Annotated[Percent, about("Interest earned by the sinking fund", "% a year")]
    diminishing_percent: Annotated[
        Percent | None,
        about("Diminishing-value rate", "% a year", "Leave it empty for the rate that ends at the scrap value."),
    ] = None
    value_after_years: Annotated[Years | None, about("Give the value after", "years")] = None

    def problems(self) -> Iterator[Problem]:
        if self.scrap_value > self.cost:
            yield Problem("scrap_value", "Must not be more than the cost of the plant.")
        if not self.scrap_value and self.diminishing_percent is None:
            yield Problem(
                "diminishing_percent", "A diminishing value never reaches a scrap value of 0. Give the rate to use."
            )
        if (self.value_after_years or 0) > self.life_years:
            yield Problem("value_after_years", f"Must be within the useful life of {self.life_years} years.")


@dataclass(frozen=True)
class Year:
    """`charge` is set aside from revenue. A sinking fund also earns `interest`. `value` is at the year's end."""

    year: int
    charge: float
    interest: float
    value: float


@dataclass(frozen=True)
class WriteOff:
    diminishing_percent: float
    straight_line: list[Year]
    diminishing_value: list[Year]
    sinking_fund: list[Year]


def write_off(asset: Asset) -> WriteOff:
    years, salvage = asset.life_years, asset.scrap_value / asset.cost
    rate = 1 - salvage ** (1 / years) if asset.diminishing_percent is None else asset.diminishing_percent / 100
    return WriteOff(
        100 * rate,
        _schedule(asset, depreciation.straight_line(years, salvage)),
        _schedule(asset, depreciation.declining_balance(years, rate)),
        _sinking_fund(asset),
    )


def _schedule(asset: Asset, shares: Sequence[float]) -> list[Year]:
    # A stated rate may reach the scrap value early, and nothing is written off below it.
    values = [max(asset.cost * (1 - taken), asset.scrap_value) for taken in accumulate(shares, initial=0.0)]
    return [Year(year, opening - closing, 0, closing) for year, (opening, closing) in enumerate(pairwise(values), 1)]


def _sinking_fund(asset: Asset) -> list[Year]:
    rate, salvage = asset.interest_percent / 100, asset.scrap_value / asset.cost
    deposit = asset.cost * depreciation.sinking_fund_deposit(asset.life_years, rate, salvage)
    fund, schedule = 0.0, []
    for year in range(1, asset.life_years + 1):
        interest = fund * rate
        fund += interest + deposit
        schedule.append(Year(year, deposit, interest, max(asset.cost - fund, asset.scrap_value)))
    return schedule
