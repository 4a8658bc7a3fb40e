"""A million scenarios of a 35-year case, beside a bare NumPy loop that computes only their total.

Given the folder of a checkout of release 1, it also times that and this by turns.
"""

import json
import resource
import subprocess
import sys
import time
from statistics import median

import numpy as np

from core.schemas import parse
from tariffs.engine.case import Case
from tariffs.engine.simulation import DEFAULT_SPREADS_PERCENT, sweep
from tests.servers import NIYAMAK
from tests.tariffs.cases import by_the_text
from tests.tariffs.methods import PLAIN, WORKED

NAME, SCENARIOS, RUNS = "tripura-2015-small-hydro-below-5mw", 1_000_000, 7
ONE_SWEEP = """
import json, sys, timeit, numpy
from core.schemas import parse
from tariffs.engine.case import Case
from tariffs.engine.simulation import DEFAULT_SPREADS_PERCENT, sweep
case, random = parse(Case, json.loads(sys.argv[1])), numpy.random.default_rng(0)
scales = {key: random.uniform(0.9, 1.1, 1_000_000) for key in DEFAULT_SPREADS_PERCENT}
print(min(timeit.repeat(lambda: sweep(case, scales), number=1, repeat=3)))
"""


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


def beside_release_1(folder):
    """Release 1 has no methods, so the worked method is set against the same case without it."""

    def seconds(checkout, case):
        command = [sys.executable, "-c", ONE_SWEEP, json.dumps(case)]
        return float(subprocess.run(command, cwd=checkout, check=True, capture_output=True).stdout)

    standard = by_the_text(NAME).to_data()
    for label, old, new in (
        ("The standard method", standard, standard),
        ("The first worked method", PLAIN, WORKED[0]["case"]),
    ):
        then, now = map(median, zip(*((seconds(folder, old), seconds(".", new)) for _ in range(RUNS)), strict=True))
        print(f"{label:26} {now:.2f} s, {now / then:.2f} times as long as release 1")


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
    worked, _ = timed(lambda: sweep(parse(Case, WORKED[0]["case"]), scales))
    print(f"The first worked method    {worked:.2f} s, {worked / bare:.1f} times as long")
    print(f"The whole command          {whole:.2f} s, {megabytes:.0f} MB at its peak")


if __name__ == "__main__":
    main()
    if sys.argv[1:]:
        beside_release_1(sys.argv[1])
