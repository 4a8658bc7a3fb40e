"""`make bench`: the figures in docs/performance.md."""

from tests.bench import appraisal, pages, sweep

sweep.main()
appraisal.main()
pages.main()
