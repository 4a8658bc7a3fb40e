"""What a tariff earns its investor, on the tariff's own yearly rows, and the tariff that would earn a target."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from core.errors import InputError, Problem
from core.units import grouped
from tariffs.economics.cash_flows import LAKH, CashFlows, Flow
from tariffs.economics.debt_cover import DebtCover
from tariffs.economics.described import doubts
from tariffs.economics.investor_case import InvestorCase, TaxDepreciation
from tariffs.economics.project import Project
from tariffs.economics.returns import root_between
from tariffs.economics.tariff_rows import added_costs, is_repaid_by_a_subsidy
from tariffs.engine.inputs import label_of
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.engine.own_method import line_key
from tariffs.engine.tariff import Tariff, compute

__all__ = ["InvestorCase", "InvestorView", "TaxDepreciation"]

HIGHEST_TARIFF = 1e9
NOTABLE_BLENDING_PERCENT = 0.1


@dataclass(frozen=True)
class InvestorView:
    asked: InvestorCase

    @cached_property
    def project(self) -> Project:
        tariffs = []
        for place, case in zip(self._places, self.asked.cases, strict=True):
            try:
                tariffs.append(compute(case))
            except InputError as error:
                raise InputError(Problem(place + each.field, each.message) for each in error.problems) from None
        return Project(tariffs)

    @property
    def _places(self) -> list[str]:
        """Where each case is in what was asked."""
        return [f"parts.{number}.case." for number in range(1, len(self.asked.parts) + 1)] or ["case."]

    @property
    def tariff(self) -> Tariff:
        if self.asked.parts:
            raise ValueError("A hybrid has a tariff for each part. Read project.tariffs.")
        return self.project.tariffs[0]

    @cached_property
    def parts(self) -> dict[str, "InvestorView"]:
        """A hybrid's parts, each as if it stood alone."""
        return {each.name: InvestorView(self.asked.for_part(each)) for each in self.asked.parts}

    @property
    def tariff_per_kwh(self) -> float:
        return _first(self.asked.tariff_per_kwh, self.project.levellised_per_kwh)

    @property
    def target_percent(self) -> float:
        return _first(self.asked.target_equity_return_percent, self.asked.cases[0].post_tax_equity_return_percent)

    @property
    def income_tax_percent(self) -> float:
        return _first(self.asked.income_tax_percent, self.asked.cases[0].income_tax_percent)

    @property
    def filled_in(self) -> InvestorCase:
        """What was asked, with the inputs that were taken from the tariff."""
        taken = {"tariff_per_kwh": self.tariff_per_kwh, "income_tax_percent": self.income_tax_percent}
        return self.asked.model_copy(update=taken | {"target_equity_return_percent": self.target_percent})

    def prices(self, levellised: float) -> list[float]:
        """₹/kWh from year 1."""
        return self.project.prices(levellised, self.asked.later_price_per_kwh)

    @cached_property
    def _without_revenue(self) -> CashFlows:
        project, rows, terms = self.project, self.project.rows, self.asked.depreciation
        return CashFlows(
            capital=project.capital_lakh * LAKH,
            loan=project.loan_lakh * LAKH,
            revenue=(),
            running_costs=_in_rupees(rows.running_costs),
            fuel=_in_rupees(rows.fuel),
            interest=_in_rupees(rows.interest),
            principal=_in_rupees(rows.principal),
            allowances=project.allowances(terms.method, terms.declining_percent / 100),
            tax_rate=self.income_tax_percent / 100,
            book_depreciation=_in_rupees(rows.book_depreciation),
            minimum_tax=self.asked.minimum_alternate_tax,
            holiday=self.asked.tax_holiday,
            salvage_by_year=_in_rupees(project.salvage) if self.asked.parts else None,
        )

    def flows_at(self, levellised: float) -> CashFlows:
        rows = self.project.rows
        # The tariff is net of a government incentive, which the investor is paid besides.
        revenue = _in_rupees(
            price * energy * LAKH_PER_MU_IN_A_RUPEE_PER_KWH + incentive
            for price, energy, incentive in zip(self.prices(levellised), rows.energy_mu, rows.incentive, strict=True)
        )
        return replace(self._without_revenue, revenue=revenue)

    @cached_property
    def flows(self) -> CashFlows:
        return self.flows_at(self.tariff_per_kwh)

    @cached_property
    def cover(self) -> DebtCover:
        return DebtCover(self.flows)

    @cached_property
    def target_tariff(self) -> tuple[float | None, str | None]:
        """The levellised tariff that gives the target, or why there is none."""

        # Unlike the return, the present value always exists, and it rises with the tariff.
        def surplus(levellised: float) -> float:
            return self.flows_at(levellised).npv(Flow.EQUITY, self.target_percent)

        if self.flows.loan >= self.flows.capital:
            return None, "The investor puts in no equity, so no tariff gives a return on it."
        if surplus(0) > 0:
            return None, "The investor earns more than the target even at a tariff of nil."
        if surplus(HIGHEST_TARIFF) <= 0:
            also = " and of minimum alternate tax" if self.asked.minimum_alternate_tax else ""
            return None, f"No tariff gives the target. Check the rate of income tax{also}."
        return root_between(surplus, 0, HIGHEST_TARIFF), None

    @property
    def warnings(self) -> list[Problem]:
        return list(self._warnings())

    def _warnings(self) -> Iterator[Problem]:
        asked = self.asked
        yield from doubts(asked)
        yield from doubts(asked.depreciation, "depreciation.")
        if minimum := asked.minimum_alternate_tax:
            yield from doubts(minimum, "minimum_alternate_tax.")
            if minimum.percent >= self.income_tax_percent and minimum.percent:
                advice = "Minimum alternate tax is not below the rate of income tax. Check that each is the one meant."
                yield Problem("minimum_alternate_tax.percent", advice)
        if abs(gain := self.project.blending_gain_percent) >= NOTABLE_BLENDING_PERCENT:
            yield Problem(
                "parts",
                f"Over its life, the hybrid's own tariff brings in {grouped(abs(gain), 1)}% "
                f"{'more' if gain > 0 else 'less'} than its parts' tariffs would. An order weights the parts once, but "
                "their shares of the energy change from year to year. Compare the return with that of each part alone.",
            )
        owners = [f"{each.name}: " for each in asked.parts] or [""]
        for place, owner, tariff in zip(self._places, owners, self.project.tariffs, strict=True):
            for each in tariff.warnings:
                yield Problem(place + each.field, f"{owner}{label_of(each.field, tariff.case)}: {each.message}")
            for key in map(line_key, added_costs(tariff.case)[0]):
                if re.search(r"tax|\bmat\b", f"{key} {label_of(key, tariff.case)}".lower().replace("_", " ")):
                    advice = "This is taken as a running cost. If it allows for income tax, put income_tax in its name."
                    yield Problem(place + key, f"{owner}{label_of(key, tariff.case)}: {advice}")
            if is_repaid_by_a_subsidy(tariff.case):
                yield Problem(
                    place + line_key("loan_repayment_lakh"),
                    f"{owner}The investor is taken to make every repayment. A subsidy that prepays the loan is not "
                    "counted as income, so the returns and the debt cover are understated.",
                )

    def to_data(self) -> dict[str, Any]:
        needed, reason = self.target_tariff
        data = {
            "name": self.asked.name,
            "tariff_per_kwh": self.tariff_per_kwh,
            "target_equity_return_percent": self.target_percent,
            "target_tariff_per_kwh": needed,
            **({"target_tariff_reason": reason} if reason else {}),
            **self.cover.to_data(),
            **self.flows.to_data(self.project.discount_rate_percent, self.target_percent),
            "warnings": [vars(each) for each in self.warnings],
            **({"parts": [each.to_data() for each in self.parts.values()]} if self.parts else {}),
        }
        for year, price in zip(data["years"][1:], self.prices(self.tariff_per_kwh), strict=True):
            year["price_per_kwh"] = price
        for number, year in enumerate(data["years"]):
            year |= {"debt_service": self.cover.service[number], "debt_service_cover": self.cover.by_year.get(number)}
        if self.flows.has_tax_options:
            for year, taxed in zip(data["years"], self.flows.ledger(), strict=True):
                year |= taxed._asdict()
        return data


def _first(*figures: float | None) -> float:
    return next(each for each in figures if each is not None)


def _in_rupees(lakh: Iterable[float]) -> list[float]:
    return [0.0, *(each * LAKH for each in lakh)]
