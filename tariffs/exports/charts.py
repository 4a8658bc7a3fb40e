"""The charts of a tariff."""

from core.web import charts
from tariffs.engine.bridge import Bridge
from tariffs.engine.case import Case
from tariffs.engine.figures import figures_of
from tariffs.engine.inputs import input_for
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.engine.sensitivity import Swing
from tariffs.engine.simulation import Simulation
from tariffs.engine.tariff import COMPONENTS, Levellised, Tariff


def components_chart(tariff: Tariff) -> charts.Chart:
    series = {}
    for figure in figures_of(Levellised, tariff.case):
        if figure.key in COMPONENTS and not figure.is_total:
            per_lakh = (-1 if figure.key == "incentive" else 1) / LAKH_PER_MU_IN_A_RUPEE_PER_KWH
            series[figure.label] = [
                getattr(row, COMPONENTS[figure.key]) / row.net_generation_mu * per_lakh for row in tariff.years
            ]
    years = [str(row.year) if len(tariff.years) <= 40 or row.year % 2 else "" for row in tariff.years]
    return charts.stacked_columns("Cost per unit in each year, by component", years, series, "Year", "₹/kWh")


def bridge_chart(bridge: Bridge, start: str, end: str) -> charts.Chart:
    steps = [(f"Step {number}", step.total) for number, step in enumerate(bridge.steps, start=1)]
    levels = [(start, bridge.start), *steps, (end, bridge.end)]
    return charts.waterfall(f"{start} to {end.lower()}, step by step", levels, "Levellised tariff, ₹/kWh")


def tornado_chart(swings: list[Swing], base: float, spread: str, case: Case | None = None) -> charts.Chart:
    def paise(tariff: float | None) -> float:
        return 0 if tariff is None else (tariff - base) * 100

    series = {
        f"Input {spread}% lower": [paise(swing.tariff_lowered) for swing in swings],
        f"Input {spread}% higher": [paise(swing.tariff_raised) for swing in swings],
    }
    labels = [input_for(swing.key, case).label for swing in swings]
    return charts.diverging_bars(
        "Effect of each input on the tariff", labels, series, "Change in the tariff, paise/kWh"
    )


def range_chart(simulation: Simulation) -> charts.Chart:
    inside, outside = list[tuple[float, float, float]](), list[tuple[float, float, float]]()
    for band in simulation.histogram:
        within = simulation.p10 <= (band.low + band.high) / 2 <= simulation.p90
        (inside if within else outside).append((band.scenarios / simulation.scenarios * 100, band.low, band.high))
    series = {"From P10 to P90": inside, "Outside that band": outside}
    return charts.histogram("How often each tariff came up", series, "Levellised tariff, ₹/kWh", "% of scenarios")
