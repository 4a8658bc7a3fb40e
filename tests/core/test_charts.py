import math

import pytest

from core.web.charts import lines


@pytest.mark.parametrize("level", [0.0, 0.15, 1e5, 1e20])
def test_a_line_that_is_flat_but_for_rounding_is_drawn(level):
    assert "<path" in lines("Flat", {"Cost": [(0, level), (1, math.nextafter(level, math.inf))]}, "x", "y").svg
