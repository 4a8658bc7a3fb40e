"""`make bench`: the figures in docs/performance.md."""

from tests.bench import pages, sweep

sweep.main()
pages.main()
