"""`make bench`: the figures in docs/performance.md."""

import os

from tests.bench import appraisal, deadline, pages, readers, scale, spreadsheet, sweep

for benchmark in (sweep, spreadsheet, pages, appraisal, readers, deadline):
    benchmark.main()
if os.environ.get("TEST_DATABASE_URL"):
    scale.main()
