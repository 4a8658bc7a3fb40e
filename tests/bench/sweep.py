"""A million scenarios of a 35-year case, beside a bare NumPy loop that computes only their total."""

import resource
import subprocess
import sys
import time
from statistics import median

import numpy as np

from tariffs.engine.simulation import DEFAULT_SPREADS_PERCENT, sweep
from tests.servers import NIYAMAK
from tests.tariffs.cases import by_the_text

NAME, SCENARIOS, RUNS = "tripura-2015-small-hydro-below-5mw", 1_000_000, 7


def bare_loop(capital, cuf, om, rate):
    """The same tariff with this one case's norms written in, and nothing kept but the total."""
    one_year = 1 / (1 + 0.7 * rate * (1 - 0.3399) + 0.3 * 0.16)
    interest, factor = capital * rate, np.ones_like(rate)
    cost, factors = np.zeros_like(rate), np.zeros_like(rate)
    for year in range(1, 36):
        charges = (0.0583 if year <= 12 else 0.0087) + 0.3 * (0.20 if year <= 10 else 0.24)
        owed = 0.7 * max(1 - (year - 0.5) / 12, 0)
        om_with_stores = 1.0572 ** (year - 1) * (1 + 0.135 * (1 / 12 + 0.15))
        cost += (capital * charges + interest * owed + om * om_with_stores) * factor
        factors += factor
        factor *= one_year
    return cost / factors / (1 - 0.135 / 6) / (8.76 * cuf * 0.99 * 10)


def timed(work):
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return median(seconds), result


def main():
    # First, while this process is small: a child's peak memory starts from its parent's.
    start = time.perf_counter()
    subprocess.run([*NIYAMAK, "tariff", NAME, "--json", "--simulate", str(SCENARIOS)], check=True, capture_output=True)
    whole = time.perf_counter() - start
    megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)

    random, case = np.random.default_rng(0), by_the_text(NAME)
    scales = {key: random.uniform(0.9, 1.1, SCENARIOS) for key in DEFAULT_SPREADS_PERCENT}
    inputs = [scale * usual for scale, usual in zip(scales.values(), (850, 0.45, 30, 0.13), strict=True)]
    bare, expected = timed(lambda: bare_loop(*inputs))
    engine, totals = timed(lambda: sweep(case, scales))
    np.testing.assert_allclose(totals, expected)
    print(f"Bare NumPy loop            {bare:.2f} s")
    print(f"The engine's sweep         {engine:.2f} s, {engine / bare:.1f} times as long")
    print(f"The whole command          {whole:.2f} s, {megabytes:.0f} MB at its peak")
