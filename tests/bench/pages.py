"""How long the demonstration takes to answer, over HTTP, one request at a time."""

import tempfile
import time
from pathlib import Path
from statistics import median, quantiles
from urllib.request import ProxyHandler, build_opener

from tests.servers import serving

TABLE = "/tariffs/tripura-2015/2015-16/"
TABS = (
    "",
    "assumptions/",
    "years/",
    "working/om/",
    "bridge/",
    "what-if/?with.cuf_percent=50",
    "sensitivity/",
    "range/",
    "solve/?target=5",
)
BATTERY = "/tariffs/example-storage/2026-27/battery/"
BATTERY_TABS = (
    "",
    "assumptions/",
    "years/",
    "working/charging_lakh/2/",
    "what-if/?with.debt_percent=50",
    "sensitivity/",
    "range/",
    "solve/?target=7",
    "investor/",
)
PATHS = (TABLE, *(f"{TABLE}small-hydro-below-5mw/{tab}" for tab in TABS), *(BATTERY + tab for tab in BATTERY_TABS))
RUNS = 40


def main():
    opener = build_opener(ProxyHandler({}))
    with tempfile.TemporaryDirectory() as home, serving(Path(home)) as address:
        for path in PATHS:
            times = []
            for _ in range(RUNS + 1):
                start = time.perf_counter()
                opener.open(address + path).read()
                times.append((time.perf_counter() - start) * 1000)
            warm, name = times[1:], path.split("/", 4)[4] or "the table"
            print(f"{name:52} median {median(warm):4.0f} ms, p95 {quantiles(warm, n=20)[-1]:4.0f} ms")


if __name__ == "__main__":
    main()
