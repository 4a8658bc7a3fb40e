"""The study of base and peak capacity."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from core.reports.model import Column, Figure, Table
from core.units import grouped, rupees, trimmed
from core.web.charts import Chart, lines
from tariffs.economics.generation.annual import HOURS
from tariffs.economics.generation.duration import DurationCurve
from tariffs.economics.generation.plant_mix import Duty, System, duty, least_cost
from tariffs.exports.studies.facts import Fact, facts_table, list_table, rate_figure
from tariffs.exports.studies.outcome import Outcome, Study

_MOST_LINES = 7  # a chart has eight colours, and the load takes one
_STEPS = 200


def work_out(system: System) -> Outcome:
    curve = system.curve()
    duties = least_cost(curve, system.plants)
    cost, built = math.fsum(each.annual_cost for each in duties), {each.name for each in duties}
    whole = Duty("Total", 0, curve.peak_kw, curve.hours_above(0), curve.energy_kwh, cost)
    alone = sorted((duty(curve, plant, 0, curve.peak_kw) for plant in system.plants), key=lambda each: each.annual_cost)
    unused = [plant.name for plant in system.plants if plant.name not in built]
    return Outcome(
        title="Base and peak capacity",
        data={
            "peak_kw": curve.peak_kw,
            "energy_kwh": curve.energy_kwh,
            "load_factor_percent": _load_factor(whole),
            "annual_cost": cost,
            "cost_per_kwh": cost / curve.energy_kwh,
            "plants": [asdict(each) for each in duties],
            "not_built": unused,
            "annual_cost_alone": {each.name: each.annual_cost for each in alone},
        },
        findings=list(_findings(duties, whole, alone[0], unused)),
        tables=[_duties(duties, whole), _durations(curve), _alone(alone, whole)],
        inputs=[list_table("plants", "Plants as given", system.plants), _load_as_given(system)],
        notes=[
            "Each kW of load goes to the plant that is cheapest for the hours that it lasts. A plant is left out if "
            "it saves less than its fixed cost. No reserve is allowed for, and any plant can be built to any size."
        ],
        warnings=list(system.warnings()),
        charts=lambda: {"durations": _chart(curve, duties)},
    )


def _load_factor(each: Duty) -> float:
    return each.energy_kwh / each.capacity_kw / HOURS * 100


def _kw(value: float) -> str:
    return f"{trimmed(value, 0 if value >= 100 else 3)} kW"


def _findings(duties: Sequence[Duty], whole: Duty, best_alone: Duty, unused: Sequence[str]) -> Iterator[str]:
    yield (
        f"The load peaks at {_kw(whole.capacity_kw)}, with a load factor of {grouped(_load_factor(whole), 1)}%. "
        f"It can be met for {rupees(whole.annual_cost, 0)} a year, or "
        f"{rupees(*rate_figure(whole.annual_cost / whole.energy_kwh))} for each kWh."
    )
    for each in duties:
        hours = grouped(each.running_hours, 0)
        yield f"{each.name}: build {_kw(each.capacity_kw)}, to run for {hours} hours a year."
    if len(duties) > 1:
        saving = rupees(best_alone.annual_cost - whole.annual_cost, 0)
        yield f"That saves {saving} a year against the cheapest plant on its own, which is {best_alone.name}."
    if unused:
        yield f"Not worth building for this load: {', '.join(unused)}."


def _duties(duties: Sequence[Duty], whole: Duty) -> Table:
    columns = [
        Column("name", "Plant", width=28),
        Column("capacity_kw", "Capacity", unit="kW", places=0 if whole.capacity_kw >= 1000 else 2),
        Column("running_hours", "Runs for", unit="hours a year", places=0),
        Column("energy_kwh", "Energy", unit="kWh a year", places=0, width=20),
        Column("load_factor_percent", "Load factor", _load_factor, "%", 1),
        Column("annual_cost", "Annual cost", unit="₹", places=0, width=20),
    ]
    return Table("duties", "Plants, from base to peak", columns, [*duties, whole], is_total=lambda each: each is whole)


def _durations(curve: DurationCurve) -> Table:
    def load(percent: int) -> float:
        return curve.load_at(HOURS * percent / 100) if percent else curve.peak_kw

    columns = [
        Column("share", "Share of the year", lambda percent: f"{percent}%", width=24),
        Column("hours", "Time", lambda percent: HOURS * percent / 100, "hours a year", 0),
        Column("load_kw", "Load reached or passed", load, "kW", 0 if curve.peak_kw >= 1000 else 2, width=26),
    ]
    return Table("durations", "Load-duration curve", columns, range(0, 101, 10))


def _alone(alone: Sequence[Duty], whole: Duty) -> Table:
    columns = [
        Column("name", "Plant", width=28),
        Column("annual_cost", "Annual cost", unit="₹", places=0, width=20),
        Column("more", "Above the least cost", lambda each: each.annual_cost - whole.annual_cost, "₹ a year", 0),
    ]
    return Table("alone", "If one plant met the whole load", columns, alone)


def _load_as_given(system: System) -> Table:
    if system.points:
        return list_table("points", "Load as given", system.points)
    loads = system.hourly_kw
    summary = {"Highest": max(loads), "Average": math.fsum(loads) / len(loads), "Lowest": min(loads)}
    facts = [Fact(f"{label} load", Figure(value, 2), "kW") for label, value in summary.items()]
    return facts_table("points", "Load as given", [Fact("Loads in the series", Figure(len(loads), 0)), *facts])


def _chart(curve: DurationCurve, duties: Sequence[Duty]) -> Chart:
    unit, size = ("MW", 1000) if curve.peak_kw >= 10_000 else ("kW", 1)
    points = curve.points
    if len(points) > _STEPS:
        hours = (HOURS * step / _STEPS for step in range(1, _STEPS + 1))
        points = [points[0], *((each, curve.load_at(each)) for each in hours)]
    # Closing the curve keeps the axis at zero, so that the base plant's share is seen whole.
    series = {"Load": [(hours, load / size) for hours, load in (*points, (HOURS, 0))]}
    for each in duties[:-1][:_MOST_LINES]:
        top = each.above_kw + each.capacity_kw
        series[f"{each.name} meets the load up to here"] = [(0, top / size), (curve.hours_above(top), top / size)]
    return lines("Load-duration curve, shared between the plants", series, "Hours a year", f"Load, {unit}")


STUDY = Study(
    key="base-and-peak",
    section="base_and_peak",
    title="Base and peak capacity",
    question="How much of each kind of plant meets a year's load at the least cost?",
    schema=System,
    work_out=work_out,
    examples={
        "A load that falls evenly": {
            "plants": [
                {"name": "Base plant", "fixed_per_year": 75_000, "per_kw": 80, "per_kwh": 0.02},
                {"name": "Peak plant", "fixed_per_year": 50_000, "per_kw": 50, "per_kwh": 0.03},
            ],
            "points": [{"hours": 0, "load_kw": 50_000}, {"hours": HOURS, "load_kw": 0}],
        },
    },
)
