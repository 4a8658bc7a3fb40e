"""The tax on a row of yearly profits: losses carried forward, a holiday, and minimum alternate tax with its credit."""

from collections.abc import Iterator, Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from core.errors import Problem
from core.schemas import IsWhole, Schema
from tariffs.economics.quantities import about
from tariffs.engine.case import MAX_LIFE_YEARS, Percent, Years


class MinimumAlternateTax(Schema):
    percent: Annotated[Percent, about("Minimum alternate tax", "% of book profit", "Include any surcharge and cess.")]
    credit_years: Annotated[
        Annotated[int, Field(ge=0, le=MAX_LIFE_YEARS), IsWhole],
        about("Life of the minimum tax's credit", "years", "After the year that earns it. Give 0 for no credit."),
    ]


class TaxHoliday(Schema):
    first_year: Annotated[Years, about("First year of the tax holiday", "", "The plant's first year is 1.")]
    last_year: Annotated[Years, about("Last year of the tax holiday")]

    def problems(self) -> Iterator[Problem]:
        if self.last_year < self.first_year:
            yield Problem("last_year", f"The holiday would end before it starts. Give {self.first_year} or later.")

    def covers(self, year: int) -> bool:
        return self.first_year <= year <= self.last_year


class TaxYear(NamedTuple):
    """`taxable_profit` is before losses. `ordinary_tax` is after losses and any holiday. `tax` is what is paid."""

    taxable_profit: float
    loss_carried: float
    ordinary_tax: float
    book_profit: float
    minimum_tax: float
    credit_earned: float
    credit_used: float
    credit_lapsed: float
    credit_carried: float
    tax: float


def losses_and_tax(profits: Sequence[float], rate: float) -> tuple[list[float], list[float]]:
    """A loss is carried forward without limit, and is never refunded."""
    losses, taxes, carried = [], [], 0.0
    for profit in profits:
        taxes.append(rate * max(0.0, profit - carried))
        carried = max(0.0, carried - profit)
        losses.append(carried)
    return losses, taxes


def tax_ledger(
    profits: Sequence[float],
    book_profits: Sequence[float],
    rate: float,
    minimum: MinimumAlternateTax | None = None,
    holiday: TaxHoliday | None = None,
) -> list[TaxYear]:
    """From year 0. A holiday exempts the profit that is left after losses, so it uses them up as any year does."""
    minimum_rate, credit_years = (minimum.percent / 100, minimum.credit_years) if minimum else (0.0, 0)
    ledger = []
    credits: dict[int, float] = {}  # by the year that earned each, oldest first
    for year, (loss, due, book) in enumerate(zip(*losses_and_tax(profits, rate), book_profits, strict=True)):
        ordinary = 0.0 if holiday and holiday.covers(year) else due
        least = minimum_rate * max(0.0, book)
        used = _draw(credits, max(0.0, ordinary - least))
        if earned := max(0.0, least - ordinary):
            credits[year] = earned
        lapsed = credits.pop(year - credit_years, 0.0)
        paid = max(least, ordinary - used)
        carried = sum(credits.values(), 0.0)
        ledger.append(TaxYear(profits[year], loss, ordinary, book, least, earned, used, lapsed, carried, paid))
    return ledger


def _draw(credits: dict[int, float], room: float) -> float:
    """Takes up to `room` out of the credits, and gives how much it took."""
    left = room
    for year, credit in credits.items():
        taken = min(credit, left)
        credits[year] -= taken
        left -= taken
    return room - left
