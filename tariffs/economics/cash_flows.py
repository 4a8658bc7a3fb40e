"""A plant's cash flows before and after tax. Money is in rupees, and every row starts at year 0."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import add
from typing import Any

from core.labelled import Labelled
from tariffs.economics.discounting import present_value
from tariffs.economics.income_tax import MinimumAlternateTax, TaxHoliday, TaxYear, losses_and_tax, tax_ledger
from tariffs.economics.returns import Returns, payback_years, returns
from tariffs.economics.tax_depreciation import Allowances

Row = Sequence[float]

LAKH = 100_000
YEARLY = (
    *("revenue", "running_costs", "fuel", "depreciation", "interest", "principal", "loss_carried", "tax"),
    *("project", "equity", "pre_tax", "unlevered"),
)


class Flow(Labelled):
    EQUITY = "equity", "Equity return"
    PROJECT = "project", "Project return"
    UNLEVERED = "unlevered", "Return with no loan"
    PRE_TAX = "pre_tax", "Return before tax"


@dataclass(frozen=True)
class CashFlows:
    """Salvage comes in the last year, unless `salvage_by_year` says when."""

    capital: float
    loan: float
    revenue: Row
    running_costs: Row
    fuel: Row
    interest: Row
    principal: Row
    allowances: Allowances
    tax_rate: float
    book_depreciation: Row | None = None
    minimum_tax: MinimumAlternateTax | None = None
    holiday: TaxHoliday | None = None
    salvage_by_year: Row | None = None
    _returns: dict[Flow, Returns] = field(default_factory=dict, init=False, repr=False, compare=False)

    @cached_property
    def surplus(self) -> Row:
        return [
            earned - run - fuel for earned, run, fuel in zip(self.revenue, self.running_costs, self.fuel, strict=True)
        ]

    @cached_property
    def depreciation(self) -> Row:
        return [share * self.capital for share in self.allowances.shares]

    @property
    def has_tax_options(self) -> bool:
        return bool(self.minimum_tax or self.holiday)

    def _profits(self, written_off: Row, *, with_loan: bool) -> Row:
        profits = _less(self.surplus, written_off)
        return _less(profits, self.interest) if with_loan else profits

    def ledger(self, *, with_loan: bool = True) -> list[TaxYear]:
        taxable = self._profits(self.depreciation, with_loan=with_loan)
        book = self._profits(self.book_depreciation or self.depreciation, with_loan=with_loan)
        return tax_ledger(taxable, book, self.tax_rate, self.minimum_tax, self.holiday)

    def _taxed(self, *, with_loan: bool) -> tuple[Row, Row]:
        if not self.has_tax_options:  # an appraisal works out hundreds of flows, and needs no ledger
            return losses_and_tax(self._profits(self.depreciation, with_loan=with_loan), self.tax_rate)
        ledger = self.ledger(with_loan=with_loan)
        return [year.loss_carried for year in ledger], [year.tax for year in ledger]

    @cached_property
    def _losses_and_tax(self) -> tuple[Row, Row]:
        return self._taxed(with_loan=True)

    @property
    def loss_carried(self) -> Row:
        return self._losses_and_tax[0]

    @property
    def tax(self) -> Row:
        return self._losses_and_tax[1]

    @cached_property
    def unlevered_losses_and_tax(self) -> tuple[Row, Row]:
        return self._taxed(with_loan=False)

    @cached_property
    def pre_tax(self) -> Row:
        if self.salvage_by_year:
            return [-self.capital, *map(add, self.surplus[1:], self.salvage_by_year[1:])]
        return [-self.capital, *self.surplus[1:-1], self.surplus[-1] + self.allowances.salvage * self.capital]

    @cached_property
    def project(self) -> Row:
        """It keeps the tax that interest saves, but pays the lender nothing."""
        return _less(self.pre_tax, self.tax)

    @cached_property
    def unlevered(self) -> Row:
        return _less(self.pre_tax, self.unlevered_losses_and_tax[1])

    @cached_property
    def equity(self) -> Row:
        return [self.loan - self.capital, *_less(_less(self.project, self.interest), self.principal)[1:]]

    def row(self, flow: Flow) -> Row:
        found: Row = getattr(self, flow)
        return found

    def returns(self, flow: Flow) -> Returns:
        if flow not in self._returns:
            self._returns[flow] = returns(self.row(flow))
        return self._returns[flow]

    def npv(self, flow: Flow, percent: float) -> float:
        return present_value(self.row(flow), percent / 100)

    def to_data(self, hurdle_percent: float, equity_hurdle_percent: float) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for flow in Flow:
            data |= returns_data(f"{flow}_irr", self.returns(flow))
        for flow, percent in ((Flow.PROJECT, hurdle_percent), (Flow.EQUITY, equity_hurdle_percent)):
            payback = payback_years(self.row(flow))
            data |= {f"{flow}_npv": self.npv(flow, percent), f"{flow}_payback_years": payback}
            if payback is None:
                data[f"{flow}_payback_reason"] = "The receipts never add up to the outlay."
        rows = zip(*(getattr(self, name) for name in YEARLY), strict=True)
        return data | {
            "years": [{"year": year, **dict(zip(YEARLY, row, strict=True))} for year, row in enumerate(rows)]
        }


def returns_data(key: str, found: Returns) -> dict[str, Any]:
    """A null has its reason beside it, and the rates if there are several."""
    if found.percent is not None:
        return {f"{key}_percent": found.percent}
    return {f"{key}_percent": None, f"{key}_reason": found.reason, f"{key}_rates_percent": list(found.rates_percent)}


def _less(row: Row, other: Row) -> list[float]:
    return [one - two for one, two in zip(row, other, strict=True)]
