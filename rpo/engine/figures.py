"""The figures of one category in one year, and their sum over categories."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import Decimal
from operator import attrgetter
from typing import Any

from rpo.engine.vocabulary import percent


class Derived:
    """Figures that follow from a category's result, whether it is fresh or stored."""

    __slots__ = ()

    obligation_kwh: Any
    brought_forward_kwh: Any
    energy_kwh: Any
    sold_kwh: Any
    transferred_in_kwh: Any
    transferred_out_kwh: Any
    banked_used_kwh: Any
    offset_in_kwh: Any
    offset_out_kwh: Any
    certificates_kwh: Any
    self_retained_kwh: Any
    buyout_kwh: Any
    shortfall_kwh: Any
    penalised_kwh: Any
    consented_kwh: Any
    open_earlier_kwh: Any

    @property
    def due_kwh(self) -> int:
        return int(self.obligation_kwh + self.brought_forward_kwh)

    @property
    def counted_kwh(self) -> int:
        """Below zero where more has been given away than there now is."""
        return int(self.energy_kwh - self.sold_kwh + self.transferred_in_kwh - self.transferred_out_kwh)

    @property
    def met_kwh(self) -> int:
        return int(self.due_kwh - self.shortfall_kwh)

    @property
    def by_energy_kwh(self) -> int:
        """All that stands against the target but certificates and buyout."""
        return int(self.counted_kwh + self.banked_used_kwh + self.offset_in_kwh - self.offset_out_kwh)

    @property
    def achieved_kwh(self) -> int:
        """Unlike what is met, this may pass what is due."""
        return int(self.by_energy_kwh + self.certificates_kwh + self.buyout_kwh)

    @property
    def bought_kwh(self) -> int:
        """The certificates used that were not the entity's own."""
        return int(self.certificates_kwh - self.self_retained_kwh)

    @property
    def own_shortfall_kwh(self) -> int:
        """On this year's obligation alone."""
        return int(max(self.obligation_kwh - self.met_kwh, 0))

    @property
    def cumulative_shortfall_kwh(self) -> int:
        return int(self.shortfall_kwh + self.open_earlier_kwh)

    @property
    def gap_kwh(self) -> int:
        """What certificates could still close."""
        return int(self.shortfall_kwh - self.penalised_kwh)

    @property
    def undecided_kwh(self) -> int:
        """Neither penalised nor under consent."""
        return int(self.shortfall_kwh - self.penalised_kwh - self.consented_kwh)

    @property
    def percent_met(self) -> Decimal | None:
        return percent(max(self.met_kwh, 0), self.due_kwh)


@dataclass(slots=True)
class Result(Derived):
    """Certificates and buyout are those used. A sum of money is None where it has units and no rate."""

    obligation_kwh: int = 0
    brought_forward_kwh: int = 0
    energy_kwh: int = 0
    sold_kwh: int = 0
    pooled_cost_kwh: int = 0
    offset_in_kwh: int = 0
    offset_out_kwh: int = 0
    certificates_kwh: int = 0
    buyout_kwh: int = 0
    shortfall_kwh: int = 0
    penalised_kwh: int = 0
    consented_kwh: int = 0
    carried_kwh: int = 0
    open_kwh: int = 0
    open_earlier_kwh: int = 0
    ordered_in_excess_kwh: int = 0
    penalty_paise: int | None = 0
    at_stake_paise: int | None = 0
    # Stored digests depend on the order of these fields. Add new ones at the end.
    surplus_kwh: int = 0
    transferred_in_kwh: int = 0
    transferred_out_kwh: int = 0
    banked_used_kwh: int = 0
    banked_kwh: int = 0
    lapsed_kwh: int = 0
    overdrawn_kwh: int = 0  # certified or transferred, beyond the surplus that there now is
    self_retained_kwh: int = 0  # a part of certificates_kwh


FIGURES = tuple(each.name for each in fields(Result))
figures_of = attrgetter(*FIGURES)
_MONEY = FIGURES.index("penalty_paise")


def total(results: Iterable[Any]) -> Result:
    """For an assessment use its `whole`, which knows what stands outside the total."""
    columns = list(zip(*map(figures_of, results), strict=True))
    money = (None if None in each else sum(each) for each in columns[_MONEY : _MONEY + 2])
    return Result(*map(sum, columns[:_MONEY]), *money, *map(sum, columns[_MONEY + 2 :]))
