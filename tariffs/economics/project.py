"""One plant, or the parts of a hybrid, as one project: the tariffs' yearly rows summed, and the price it is paid."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from tariffs.economics.tariff_rows import TariffRows, rows_of
from tariffs.economics.tax_depreciation import Allowances, TaxMethod, down_to_salvage
from tariffs.engine.hybrid import combined, weight_of
from tariffs.engine.tariff import Tariff


def salvage_percent(tariff: Tariff) -> float:
    """A method with its own depreciation need not state one."""
    return tariff.case.salvage_percent or 0


def allowances_of(tariff: Tariff, method: TaxMethod, rate: float) -> Allowances:
    return down_to_salvage(method, rate, len(tariff.years), salvage_percent(tariff) / 100)


@dataclass(frozen=True)
class Project:
    """Money is in lakh. Rows start at year 1, and run for the longest of the lives."""

    tariffs: Sequence[Tariff]

    @property
    def life_years(self) -> int:
        return max(len(each.years) for each in self.tariffs)

    @property
    def tariff_period_years(self) -> int:
        """The shortest, as in a hybrid's order."""
        return min(each.case.tariff_period_years for each in self.tariffs)

    @property
    def capital_lakh(self) -> float:
        return sum(each.capital_lakh for each in self.tariffs)

    @property
    def loan_lakh(self) -> float:
        return sum(each.loan_lakh for each in self.tariffs)

    @cached_property
    def _capital_shares(self) -> list[float]:
        return _shares([each.capital_lakh for each in self.tariffs])

    @cached_property
    def _energy_shares(self) -> list[float]:
        return _shares([weight_of(each) for each in self.tariffs])

    @property
    def discount_rate_percent(self) -> float:
        return _mean((each.discount_rate_percent for each in self.tariffs), self._capital_shares)

    @cached_property
    def levellised_per_kwh(self) -> float:
        return combined(self.tariffs).total

    @cached_property
    def rows(self) -> TariffRows:
        """Prices are weighted as a hybrid's order weights them: by each part's energy over its life."""
        parts = [rows_of(each) for each in self.tariffs]
        prices = zip_longest(*(each.yearly_price for each in parts), fillvalue=0.0)
        return TariffRows(
            energy_mu=_summed(each.energy_mu for each in parts),
            incentive=_summed(each.incentive for each in parts),
            running_costs=_summed(each.running_costs for each in parts),
            fuel=_summed(each.fuel for each in parts),
            interest=_summed(each.interest for each in parts),
            principal=_summed(each.principal for each in parts),
            book_depreciation=_summed(each.book_depreciation for each in parts),
            yearly_price=[_mean(year, self._energy_shares) for year in prices],
            levellised_yearly_price=_mean((each.levellised_yearly_price for each in parts), self._energy_shares),
        )

    @property
    def salvage(self) -> list[float]:
        return _summed(
            [*[0.0] * (len(each.years) - 1), salvage_percent(each) / 100 * each.capital_lakh] for each in self.tariffs
        )

    def allowances(self, method: TaxMethod, rate: float) -> Allowances:
        """Each plant is written off over its own life."""
        own = [allowances_of(each, method, rate) for each in self.tariffs]
        years = zip_longest(*(each.shares for each in own), fillvalue=0.0)
        salvage = _mean((each.salvage for each in own), self._capital_shares)
        return Allowances([_mean(shares, self._capital_shares) for shares in years], salvage)

    def prices(self, levellised: float, later: float | None) -> list[float]:
        """₹/kWh. Another levellised tariff moves each year's price by the same amount."""
        level, period = levellised - self.rows.levellised_yearly_price, self.tariff_period_years
        return [
            level + part if later is None or year <= period else later
            for year, part in enumerate(self.rows.yearly_price, start=1)
        ]

    @property
    def _sales(self) -> float:
        """Over the whole life at its own tariff, in ₹/kWh × MU."""
        years = zip(self.prices(self.levellised_per_kwh, None), self.rows.energy_mu, strict=True)
        return sum(price * energy for price, energy in years)

    @property
    def blending_gain_percent(self) -> float:
        """How much more the one price brings in than each part's own would. It is seldom nil if their lives differ."""
        apart = sum(Project([each])._sales for each in self.tariffs)
        return 100 * (self._sales / apart - 1) if apart > 0 else 0.0


def _summed(rows: Iterable[Iterable[float]]) -> list[float]:
    return [sum(year) for year in zip_longest(*rows, fillvalue=0.0)]


def _shares(weights: Sequence[float]) -> list[float]:
    total = sum(weights)
    return [each / total if total else 1 / len(weights) for each in weights]


def _mean(figures: Iterable[float], shares: Sequence[float]) -> float:
    return sum(figure * share for figure, share in zip(figures, shares, strict=True))
