"""What a caller gives for each tariff in a workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tariffs.engine.tariff import Tariff


@dataclass(frozen=True)
class Annexure:
    key: str  # a slug, from which the prefix of its names is made
    title: str
    tariff: Tariff
    sources: Mapping[str, str] = field(default_factory=dict)  # the clause of each input, by its dotted key
    notes: Sequence[str] = ()
    notified: float | None = None  # the printed tariff in force, ₹/kWh
    weight: float | None = None  # for a part of a hybrid, its net generation over its life, MU
