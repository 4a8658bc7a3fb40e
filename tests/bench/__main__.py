"""`make bench`: the figures in docs/performance.md."""

import os

from tests.bench import appraisal, deadline, limits, pages, readers, scale, spreadsheet, sweep

for benchmark in (sweep, spreadsheet, pages, appraisal, readers, limits, deadline):
    benchmark.main()
if os.environ.get("TEST_DATABASE_URL"):
    scale.main()
