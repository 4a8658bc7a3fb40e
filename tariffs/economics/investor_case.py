"""What the investor's view is asked: a tariff, or the parts of a hybrid, and the investor's own terms."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from core.errors import Problem
from core.schemas import Line, OptionalLine, Schema
from tariffs.economics.income_tax import MinimumAlternateTax, TaxHoliday
from tariffs.economics.quantities import Rate, about, repeated_names
from tariffs.economics.tax_depreciation import TaxMethod
from tariffs.engine.case import Case, Percent

MOST_PARTS = 10


class TaxDepreciation(Schema):
    method: Annotated[TaxMethod, about("Method of tax depreciation")] = TaxMethod.DECLINING_BALANCE
    declining_percent: Annotated[
        Percent, about("Rate of the declining balance", "% a year", "For that method only.")
    ] = 15


class HybridPart(Schema):
    name: Line
    case: Case


class InvestorCase(Schema):
    """Give `case`, or a hybrid's `parts`. An input that is left out is taken from them."""

    name: Annotated[OptionalLine, about("Name of the tariff")] = ""
    case: Case | None = None
    target_equity_return_percent: Annotated[
        Percent | None,
        about("Target equity return, after tax", "%", "Leave it empty for the tariff's own post-tax return."),
    ] = None
    tariff_per_kwh: Annotated[
        Rate | None, about("Levellised tariff", "₹/kWh", "Leave it empty for the tariff as it is worked out.")
    ] = None
    later_price_per_kwh: Annotated[
        Rate | None, about("Price after the tariff period", "₹/kWh", "Leave it empty for the same tariff.")
    ] = None
    income_tax_percent: Annotated[
        Percent | None, about("Income tax", "%", "Leave it empty for the tariff's own rate.")
    ] = None
    depreciation: TaxDepreciation = TaxDepreciation()
    minimum_alternate_tax: MinimumAlternateTax | None = None
    tax_holiday: TaxHoliday | None = None
    parts: list[HybridPart] = Field(default=[], max_length=MOST_PARTS)

    @property
    def cases(self) -> list[Case]:
        return [self.case] if self.case else [each.case for each in self.parts]

    def problems(self) -> Iterator[Problem]:
        if self.case and self.parts:
            yield Problem("parts", "Give either one tariff's case or a hybrid's parts, not both.")
        elif len(self.parts) == 1:
            yield Problem("parts", "A hybrid has at least two parts. Give one plant under the key case.")
        elif not self.cases:
            yield Problem("case", "This is missing. Give a tariff's case, or a hybrid's parts.")
        else:
            yield from repeated_names("parts", (each.name for each in self.parts))
            yield from self._unsettled(
                "target_equity_return_percent", "post_tax_equity_return_percent", "post-tax return on equity"
            )
            yield from self._unsettled("income_tax_percent", "income_tax_percent", "rate of income tax")
            life = max(each.useful_life_years for each in self.cases)
            if self.tax_holiday and self.tax_holiday.last_year > life:
                yield Problem("tax_holiday.last_year", f"This is after the useful life ends. Give at most {life}.")

    def _unsettled(self, key: str, in_a_case: str, words: str) -> Iterator[Problem]:
        if getattr(self, key) is None:
            stated = {getattr(each, in_a_case) for each in self.cases}
            if len(stated) > 1:
                yield Problem(key, f"The parts do not state the same {words}. Give one for the project.")
            elif None in stated:
                yield Problem(key, f"The tariff states no {words}. Give one.")

    def for_part(self, part: HybridPart) -> "InvestorCase":
        """The part alone on the same terms, at its own tariff."""
        return self.model_copy(update={"name": part.name, "case": part.case, "parts": [], "tariff_per_kwh": None})
