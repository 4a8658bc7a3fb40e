"""Several plants under one tariff."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

import numpy as np

from tariffs.engine.tariff import Levellised, Payable, Tariff


def weight_of(tariff: Tariff) -> float:
    """Net generation over the useful life, MU."""
    return sum(year.net_generation_mu for year in tariff.years)


def _mean(rows: Sequence[Any], tariffs: Sequence[Tariff]) -> list[float]:
    if len(rows) == 1:
        return list(astuple(rows[0]))
    return list(np.average([astuple(row) for row in rows], 0, [weight_of(each) for each in tariffs]).tolist())


def combined(tariffs: Sequence[Tariff]) -> Levellised:
    return Levellised(*_mean([each.levellised for each in tariffs], tariffs))


def combined_payable(tariffs: Sequence[Tariff]) -> list[Payable]:
    """For the shortest of the tariff periods."""
    years = zip(*(each.payable for each in tariffs), strict=False)
    return [Payable(rows[0].year, *_mean(rows, tariffs)[1:]) for rows in years]
