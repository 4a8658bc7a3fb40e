"""One tariff in the engine, beside LibreOffice recalculating that tariff's workbook."""

import time
from statistics import median

from tariffs.engine.tariff import compute
from tariffs.exports.workbook import Annexure, tariff_workbook
from tests.libreoffice import Values, converted, stripped
from tests.tariffs.cases import by_the_text

BATCH = 11


def timed(work):
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def main():
    case = by_the_text("tripura-2015-small-hydro-below-5mw")
    engine = median(timed(lambda: compute(case))[1] for _ in range(200))
    book = stripped(tariff_workbook([Annexure("case", "Small hydro", compute(case))]))
    (done, one), (_, many) = (timed(lambda count=count: converted([book] * count, "xlsx")) for count in (1, BATCH))
    assert abs(Values(done[0])["levellised_total"] - compute(case).levellised.total) < 1e-6
    each = (many - one) / (BATCH - 1)
    print(
        f"One tariff: the engine {engine * 1000:.1f} ms; LibreOffice {each * 1000:.0f} ms, or {one:.1f} s with "
        "its start"
    )
