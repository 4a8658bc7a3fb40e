"""The pooled cost of purchase: the energy-weighted mean price, leaving out renewables."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from core.errors import InputError


class Source(NamedTuple):
    """A purchase, or a licensee's own station, over the previous year."""

    name: str
    is_renewable: bool
    kwh: int
    paise: int

    @property
    def rupees_per_kwh(self) -> Decimal | None:
        return Decimal(self.paise) / 100 / self.kwh if self.kwh else None


def pool(sources: Iterable[Source]) -> Source:
    """A source with a fixed charge and no energy still adds its cost."""
    counted = [source for source in sources if not source.is_renewable]
    whole = Source("Pooled", False, sum(each.kwh for each in counted), sum(each.paise for each in counted))
    if not whole.kwh:
        raise InputError.at("", "There is no conventional energy to pool. List the licensee's other sources too.")
    return whole
