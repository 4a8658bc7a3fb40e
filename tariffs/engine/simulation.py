"""The range of a tariff when its inputs are uncertain."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from tariffs.engine.case import Case
from tariffs.engine.method import Array, Method
from tariffs.engine.sensitivity import MAX_SPREAD_PERCENT, require_variable

DEFAULT_SPREADS_PERCENT = dict.fromkeys(
    ("capital_cost_lakh_per_mw", "cuf_percent", "om_lakh_per_mw", "loan_interest_percent"), 10.0
)
# Enough to settle P10 and P90 to about half a paisa, and quick enough for a page.
USUAL_SCENARIOS = 20_000
MAX_SCENARIOS = 10_000_000
# Scenarios are computed in batches of this many scenario-years, which bounds the memory used.
_CELLS_AT_A_TIME = 140_000
# For anyone who asks on the web: years × the size of the method's own lines × scenarios. It takes a second or two.
_MOST_PUBLIC_CELLS = 300_000_000
_BINS = 30


@dataclass(frozen=True)
class Bin:
    low: float
    high: float
    scenarios: int


@dataclass(frozen=True)
class Simulation:
    scenarios: int
    seed: int
    spreads_percent: dict[str, float]
    p10: float
    p50: float
    p90: float
    histogram: list[Bin]


def most_public_scenarios(case: Case) -> int:
    """In whole thousands. The longest method that is allowed still gets 8,000."""
    return _MOST_PUBLIC_CELLS // (case.useful_life_years * max(case.plan.own_size, 1) * 1000) * 1000


def usual_scenarios(case: Case) -> int:
    return min(USUAL_SCENARIOS, most_public_scenarios(case))


def sweep(case: Case, scales: Mapping[str, Array]) -> Array:
    """The levellised tariff of each scenario, where `scales` holds a multiplier per scenario for each input."""
    totals = np.empty(len(next(iter(scales.values()))))
    # Once glibc has freed a large block it keeps that much for reuse. Otherwise it hands every batch's arrays back to
    # the system, and fetching them again doubles the time.
    np.empty(30_000_000, dtype=np.uint8)
    step = _CELLS_AT_A_TIME // case.useful_life_years
    for start in range(0, len(totals), step):
        part = slice(start, start + step)
        totals[part] = Method(case, {key: scale[part] for key, scale in scales.items()}).total
    return totals


def simulate(
    case: Case, scenarios: int, spreads_percent: Mapping[str, float] | None = None, seed: int = 0
) -> Simulation:
    """Draw each input evenly and independently within its spread. A seed gives an outsider the same figures."""
    in_use = case.values.keys() - case.plan.set_aside
    usual = {key: spread for key, spread in DEFAULT_SPREADS_PERCENT.items() if key in in_use}
    spreads = {case.key_for(key): spread for key, spread in (spreads_percent or usual).items()}
    if not 1 <= scenarios <= MAX_SCENARIOS:
        raise InputError.at("scenarios", "Ask for between 1 and 1,00,00,000 scenarios.")
    if seed < 0:
        raise InputError.at("seed", "Give a seed of 0 or more.")
    for key, spread in spreads.items():
        require_variable(case, key)
        if not 0 <= spread <= MAX_SPREAD_PERCENT:
            raise InputError.at(key, f"Give a range between 0 and {MAX_SPREAD_PERCENT}% either way.")

    random = np.random.default_rng(seed)
    scales = {key: random.uniform(1 - spreads[key] / 100, 1 + spreads[key] / 100, scenarios) for key in sorted(spreads)}
    totals = sweep(case, scales)
    p10, p50, p90 = np.percentile(totals, [10, 50, 90]).tolist()
    # Whole paise at each end keep the bins apart even when every scenario gives the same tariff.
    low, high = np.floor(totals.min() * 100) / 100, np.floor(totals.max() * 100 + 1) / 100
    counts, edges = np.histogram(totals, np.linspace(low, high, _BINS + 1))
    bins = [Bin(*row) for row in zip(edges[:-1].tolist(), edges[1:].tolist(), counts.tolist(), strict=True)]
    return Simulation(scenarios, seed, spreads, p10, p50, p90, bins)
