"""What a system costs its buyer under each mix of incentives: the present value of payments, less tax relief."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from core.errors import Problem
from core.schemas import IsNumber, IsWhole, OptionalLine, Schema
from tariffs.economics.discounting import annuity
from tariffs.economics.quantities import Cost, about
from tariffs.engine.case import Percent

_PLACES = 10  # shares of the cost that agree this far differ only by rounding
_NO_COMMERCIAL_LOAN = "No commercial loan is given."


class Moratorium(StrEnum):
    IGNORED = "ignored"
    CAPITALISED = "capitalised"
    INTEREST_PAID = "interest_paid"


class Incentive(StrEnum):
    SUBSIDY = "subsidy"
    SOFT_LOAN = "soft_loan"
    DEPRECIATION = "depreciation"
    CAPITAL_GAINS = "capital_gains"
    DEDUCTIBLE_INTEREST = "deductible_interest"


_SUBSIDY, _LOAN, _DEPRECIATION, _GAINS, _INTEREST = Incentive

# In the order of the study's equations A.1 to A.14.
COMBINATIONS: tuple[tuple[Incentive, ...], ...] = (
    *((each,) for each in Incentive),
    (_SUBSIDY, _LOAN),
    (_SUBSIDY, _DEPRECIATION),
    (_LOAN, _DEPRECIATION),
    (_DEPRECIATION, _GAINS),
    (_SUBSIDY, _LOAN, _DEPRECIATION),
    (_SUBSIDY, _LOAN, _GAINS),
    (_SUBSIDY, _DEPRECIATION, _GAINS),
    (_LOAN, _DEPRECIATION, _GAINS),
    (_SUBSIDY, _LOAN, _DEPRECIATION, _GAINS),
)


class IncentiveCase(Schema):
    name: Annotated[OptionalLine, about("Name of the system")] = ""
    capital_cost: Annotated[Cost, about("Capital cost", "₹")]
    discount_percent: Annotated[Percent, about("Discount rate", "% a year")]
    subsidy_percent: Annotated[Percent, about("Capital subsidy", "% of the cost")]
    soft_loan_percent: Annotated[Percent, about("Soft loan", "% of the cost", "Of the cost left after any subsidy.")]
    soft_loan_interest_percent: Annotated[Percent, about("Interest on the soft loan", "% a year")]
    loan_years: Annotated[
        int, Field(ge=1, le=50), IsWhole, about("Term of the loan", "years", "Including any moratorium.")
    ]
    instalments_per_year: Annotated[int, Field(ge=1, le=12), IsWhole, about("Instalments", "a year")] = 4
    moratorium_years: Annotated[float, Field(ge=0, le=50), IsNumber, about("Moratorium", "years")] = 0
    moratorium: Annotated[Moratorium, about("Treatment of the moratorium")] = Moratorium.IGNORED
    income_tax_percent: Annotated[Percent, about("Income tax rate", "%")]
    capital_gains_percent: Annotated[
        Percent, about("Paid out of capital gains", "%", "Of what the buyer pays after any subsidy and loan.")
    ]
    capital_gains_tax_percent: Annotated[Percent, about("Capital gains tax rate", "%")]
    relief_after_months: Annotated[
        float, Field(ge=0, le=120), IsNumber, about("Wait until tax relief arrives", "months")
    ] = 12
    commercial_loan_percent: Annotated[Percent | None, about("Commercial loan", "% of the cost")] = None
    commercial_loan_interest_percent: Annotated[
        Percent | None, about("Interest on the commercial loan", "% a year")
    ] = None

    def problems(self) -> Iterator[Problem]:
        waited = round(self.moratorium_years * self.instalments_per_year, 2)
        if waited >= self.loan_years * self.instalments_per_year:
            yield Problem("moratorium_years", "Must be shorter than the term of the loan, which includes it.")
        elif waited != round(waited):
            months = 12 / self.instalments_per_year
            yield Problem("moratorium_years", f"Must be a whole number of instalments, each of {months:.3g} months.")
        if self.commercial_loan_percent and self.commercial_loan_interest_percent is None:
            yield Problem("commercial_loan_interest_percent", "A commercial loan needs its rate of interest.")

    @property
    def relief_factor(self) -> float:
        """The present value of ₹1 of tax relief."""
        return float((1 + self.discount_percent / 100) ** (-self.relief_after_months / 12))


@dataclass(frozen=True)
class Combination:
    """Its figures are None, with the `reason`, if the case does not offer it."""

    equation: str
    incentives: tuple[Incentive, ...]
    rank: int | None = None
    effective_cost: float | None = None
    saving: float | None = None
    saving_percent: float | None = None
    reason: str | None = None


@dataclass(frozen=True)
class Threshold:
    """The rate at which `incentive` is worth as much as `matches`, each taken alone.

    `solution_percent` solves the equation. `percent` is the same if it lies from 0 to 100, and otherwise None.
    """

    equation: str
    incentive: Incentive
    matches: Incentive
    percent: float | None
    solution_percent: float | None
    reason: str | None = None


def soft_loan_cost(case: IncentiveCase, treatment: Moratorium) -> float:
    """The present cost of repaying ₹1 of the soft loan."""
    a_year = case.instalments_per_year
    interest, discount = case.soft_loan_interest_percent / 100 / a_year, case.discount_percent / 100 / a_year
    waited = round(case.moratorium_years * a_year)
    instalments = case.loan_years * a_year - waited
    repaid = annuity(discount, instalments) / annuity(interest, instalments)
    match treatment:
        case Moratorium.IGNORED:
            return repaid
        case Moratorium.CAPITALISED:
            return repaid * ((1 + interest) / (1 + discount)) ** waited
        case Moratorium.INTEREST_PAID:
            return interest * annuity(discount, waited) + repaid / (1 + discount) ** waited


def _with_deductible_interest(case: IncentiveCase) -> float | None:
    if not case.commercial_loan_percent or case.commercial_loan_interest_percent is None:
        return None
    a_year, years, discount = case.instalments_per_year, case.loan_years, case.discount_percent / 100
    instalment = 1 / annuity(case.commercial_loan_interest_percent / 100 / a_year, a_year * years)
    average_interest = a_year * instalment - 1 / years
    repaid = instalment * annuity(discount / a_year, a_year * years)
    relief = case.income_tax_percent / 100 * average_interest * annuity(discount, years)
    return 1 - case.commercial_loan_percent / 100 * (1 - repaid + relief)


def cost_share(case: IncentiveCase, incentives: tuple[Incentive, ...], treatment: Moratorium) -> float | None:
    """The effective cost of each rupee of capital cost."""
    if _INTEREST in incentives:
        return _with_deductible_interest(case)

    def share(incentive: Incentive, percent: float) -> float:
        return percent / 100 if incentive in incentives else 0

    borrowed = share(_LOAN, case.soft_loan_percent)
    paid = 1 - borrowed + borrowed * soft_loan_cost(case, treatment)
    from_gains = (1 - borrowed) * share(_GAINS, case.capital_gains_percent)
    tax_saved = share(_DEPRECIATION, case.income_tax_percent) + from_gains * case.capital_gains_tax_percent / 100
    return (1 - share(_SUBSIDY, case.subsidy_percent)) * (paid - tax_saved * case.relief_factor)


def ranked(case: IncentiveCase, treatment: Moratorium | None = None) -> list[Combination]:
    """The cheapest first. Equal costs share a rank."""
    shares = [cost_share(case, each, treatment or case.moratorium) for each in COMBINATIONS]
    order = sorted(round(share, _PLACES) for share in shares if share is not None)
    found = []
    for number, (incentives, share) in enumerate(zip(COMBINATIONS, shares, strict=True), 1):
        if share is None:
            found.append(Combination(f"A.{number}", incentives, reason=_NO_COMMERCIAL_LOAN))
        else:
            rank, cost = order.index(round(share, _PLACES)) + 1, case.capital_cost * share
            found.append(
                Combination(f"A.{number}", incentives, rank, cost, case.capital_cost - cost, 100 * (1 - share))
            )
    return sorted(found, key=lambda each: (each.rank is None, each.rank, len(each.incentives)))


def thresholds(case: IncentiveCase) -> list[Threshold]:
    """In the order of the study's equations B.1 to B.6."""
    pairs = (
        (_SUBSIDY, _LOAN),
        (_DEPRECIATION, _SUBSIDY),
        (_GAINS, _SUBSIDY),
        (_SUBSIDY, _INTEREST),
        (_DEPRECIATION, _LOAN),
        (_GAINS, _LOAN),
    )
    return [_threshold(case, f"B.{number}", *pair) for number, pair in enumerate(pairs, 1)]


def _threshold(case: IncentiveCase, equation: str, incentive: Incentive, matches: Incentive) -> Threshold:
    # Each of these saves in proportion to its rate, so the threshold is a ratio.
    saved_at_full_rate = {
        _SUBSIDY: 1,
        _DEPRECIATION: case.relief_factor,
        _GAINS: case.relief_factor * case.capital_gains_percent / 100,
    }[incentive]
    share = cost_share(case, (matches,), case.moratorium)
    if share is None:
        return Threshold(equation, incentive, matches, None, None, _NO_COMMERCIAL_LOAN)
    if not round(saved_at_full_rate, _PLACES):
        return Threshold(equation, incentive, matches, None, None, "Nothing is paid out of capital gains.")
    solution = 100 * (1 - share) / saved_at_full_rate
    if round(1 - share, _PLACES) < 0:
        reason = "The loan costs more than paying cash, so there is no saving to match."
    elif round(solution / 100, _PLACES) > 1:
        reason = "Even a rate of 100% would save less."
    else:
        return Threshold(equation, incentive, matches, min(max(solution, 0), 100), solution)
    return Threshold(equation, incentive, matches, None, solution, reason)
