"""The regimes that come with Niyamak."""

from functools import cache
from pathlib import Path

from core import datafiles
from core.schemas import parse
from rpo.engine.regime import Regime


@cache
def shipped_regimes() -> dict[str, Regime]:
    regimes = (parse(Regime, datafiles.read_path(path)) for path in Path(__file__).parent.glob("*.yaml"))
    return {regime.slug: regime for regime in sorted(regimes, key=lambda each: (each.targets[0].year, each.slug))}
