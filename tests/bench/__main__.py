"""`make bench`: the figures in docs/performance.md."""

from tests.bench import pages, readers, sweep

sweep.main()
pages.main()
readers.main()
