"""A plant's cash flows before and after tax. Money is in rupees, and every row starts at year 0."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from core.labelled import Labelled
from tariffs.economics.discounting import present_value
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


def losses_and_tax(profits: Row, rate: float) -> tuple[list[float], list[float]]:
    """A loss is carried forward without limit, and is never refunded."""
    losses, taxes, carried = [], [], 0.0
    for profit in profits:
        taxes.append(rate * max(0.0, profit - carried))
        carried = max(0.0, carried - profit)
        losses.append(carried)
    return losses, taxes


@dataclass(frozen=True)
class CashFlows:
    capital: float
    loan: float
    revenue: Row
    running_costs: Row
    fuel: Row
    interest: Row
    principal: Row
    allowances: Allowances
    tax_rate: float
    _returns: dict[Flow, Returns] = field(default_factory=dict, init=False, repr=False, compare=False)

    @cached_property
    def surplus(self) -> Row:
        return [
            earned - run - fuel for earned, run, fuel in zip(self.revenue, self.running_costs, self.fuel, strict=True)
        ]

    @cached_property
    def depreciation(self) -> Row:
        return [share * self.capital for share in self.allowances.shares]

    @cached_property
    def _losses_and_tax(self) -> tuple[Row, Row]:
        return losses_and_tax(_less(_less(self.surplus, self.depreciation), self.interest), self.tax_rate)

    @property
    def loss_carried(self) -> Row:
        return self._losses_and_tax[0]

    @property
    def tax(self) -> Row:
        return self._losses_and_tax[1]

    @cached_property
    def unlevered_losses_and_tax(self) -> tuple[Row, Row]:
        return losses_and_tax(_less(self.surplus, self.depreciation), self.tax_rate)

    @cached_property
    def pre_tax(self) -> Row:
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
