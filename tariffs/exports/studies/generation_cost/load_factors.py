"""The cost of a kWh against the load factor, as a table and its chart."""

from collections.abc import Callable, Mapping

from core.reports.model import Column, Table
from core.web.charts import Chart, lines

Curves = Mapping[str, Callable[[float], float]]

LOAD_FACTORS = range(10, 101, 10)


def load_factor_table(caption: str, curves: Curves) -> Table:
    columns = [Column(f"cost_{n}", name, curves[name], "₹/kWh", 5, width=20) for n, name in enumerate(curves, 1)]
    first = Column("load_factor", "Load factor", lambda percent: f"{percent}%", width=24)
    return Table("load_factors", caption, [first, *columns], LOAD_FACTORS)


def load_factor_chart(curves: Curves) -> Chart:
    series = {name: [(percent, cost(percent)) for percent in range(10, 101, 2)] for name, cost in curves.items()}
    return lines("Cost of a kWh against load factor", series, "Load factor, %", "Cost, ₹/kWh")
