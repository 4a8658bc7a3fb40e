"""The study of a station's annual cost."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from core.reports.model import Column, Figure, Table
from core.units import round_half_up, rupees, trimmed
from tariffs.economics.generation.station import CostBasis, Costing, Station, cost_station
from tariffs.exports.studies.facts import Fact, as_given, facts_of, facts_table, rate_figure
from tariffs.exports.studies.generation_cost.load_factors import LOAD_FACTORS, load_factor_chart, load_factor_table
from tariffs.exports.studies.outcome import Outcome, Study

BASES = {
    CostBasis.AMOUNT: "₹ a year",
    CostBasis.PERCENT_OF_CAPITAL: "% of capital a year",
    CostBasis.PER_KW_OF_DEMAND: "₹/kW of demand a year",
    CostBasis.PER_KW_OF_CAPACITY: "₹/kW installed a year",
    CostBasis.PER_KWH: "₹/kWh generated",
}
_PARTS = {"fixed": "Fixed", "demand": "With demand", "energy": "With energy"}


def work_out(station: Station) -> Outcome:
    costing = cost_station(station)
    curves = {"Cost of a kWh": costing.per_kwh_at}
    curve = [{"load_factor_percent": each, "cost_per_kwh": costing.per_kwh_at(each)} for each in LOAD_FACTORS]
    return Outcome(
        title="Annual cost of a station",
        data=asdict(costing) | {"by_load_factor": curve},
        findings=list(_findings(station, costing)),
        tables=[
            _costs(costing),
            facts_table("rates", "Demand, energy and rates", _facts(station, costing)),
            load_factor_table("Cost at each load factor", curves),
        ],
        inputs=[facts_table("inputs", "Inputs for the station", facts_of(station)), _lines(station)],
        notes=["At other load factors, the maximum demand stays the same and only the energy part of the cost moves."],
        warnings=list(station.warnings()),
        charts=lambda: {"load_factors": load_factor_chart(curves)},
    )


def _at_the_consumer(station: Station) -> bool:
    return station.loss_percent > 0 or station.diversity_factor > 1


def _findings(station: Station, costing: Costing) -> Iterator[str]:
    whose, kwh = ("the consumers' ", "delivered") if _at_the_consumer(station) else ("", "generated")
    yield (
        f"The station costs {rupees(costing.annual_cost.total, 0)} a year. At a load factor of "
        f"{trimmed(station.load_factor_percent)}%, that is {rupees(*rate_figure(costing.cost_per_kwh))} "
        f"for each kWh {kwh}."
    )
    two, three = costing.two_part, costing.three_part
    energy = f"{rupees(*rate_figure(two.per_kwh))} for each kWh"
    yield f"In two parts: {rupees(two.per_kw)} a year for each kW of {whose}maximum demand, and {energy}."
    if three.fixed:
        yield f"In three parts: {rupees(three.fixed, 0)} a year, {rupees(three.per_kw)} for each kW, and {energy}."
    if costing.reserve_kw:
        yield f"It has {trimmed(costing.reserve_kw, 1)} kW in reserve above the maximum demand."


def _costs(costing: Costing) -> Table:
    figures = (_PARTS | {"total": "Total"}).items()
    return Table(
        "costs",
        "Annual cost",
        [Column("name", "Cost", width=34), *(Column(key, label, unit="₹", places=0) for key, label in figures)],
        [*costing.costs, costing.annual_cost],
        is_total=lambda each: each is costing.annual_cost,
    )


def _facts(station: Station, costing: Costing) -> Iterator[Fact]:
    yield Fact("Maximum demand on the station", as_given(round_half_up(costing.maximum_demand_kw, 3)), "kW")
    if costing.reserve_kw is not None:
        yield Fact("Reserve capacity", as_given(round_half_up(costing.reserve_kw, 3)), "kW")
    yield Fact("Energy generated", Figure(costing.generated_kwh, 0), "kWh a year")
    if _at_the_consumer(station):
        yield Fact(
            "Sum of the consumers' maximum demands", as_given(round_half_up(costing.consumers_demand_kw, 3)), "kW"
        )
        yield Fact("Energy delivered", Figure(costing.delivered_kwh, 0), "kWh a year")
    yield Fact("Fixed charge, in three parts", Figure(costing.three_part.fixed, 0), "₹ a year")
    yield Fact("Demand charge, in three parts", rate_figure(costing.three_part.per_kw), "₹/kW a year")
    yield Fact("Demand charge, in two parts", rate_figure(costing.two_part.per_kw), "₹/kW a year")
    yield Fact("Energy charge", rate_figure(costing.three_part.per_kwh), "₹/kWh")
    yield Fact("Overall cost", rate_figure(costing.cost_per_kwh), "₹/kWh")


def _lines(station: Station) -> Table:
    def share(place: int, key: str) -> Column:
        return Column(key, _PARTS[key], lambda line: as_given(line.split_percent[place]), "%", 0)

    columns = [
        Column("name", "Cost", width=34),
        Column("value", "Figure", lambda line: as_given(line.value), places=2),
        Column("basis", "Unit", lambda line: BASES[line.basis], width=24),
        *(share(place, key) for place, key in enumerate(_PARTS)),
    ]
    return Table("lines", "Costs as given", columns, station.costs)


def _line(name: str, value: float, basis: CostBasis, **split: float) -> dict[str, Any]:
    return {"name": name, "value": value, "basis": basis.value, **split}


def _on_capital(percent: float) -> dict[str, Any]:
    return _line("Interest and depreciation", percent, CostBasis.PERCENT_OF_CAPITAL)


STUDY = Study(
    key="station-cost",
    section="station",
    title="Annual cost of a station",
    question="What does a station cost in a year, for each kW and for each kWh?",
    schema=Station,
    work_out=work_out,
    examples={
        "Cost of a kWh": {
            "maximum_demand_kw": 50_000,
            "load_factor_percent": 40,
            "capital_cost": 95_000_000,
            "costs": [_on_capital(12), _line("Running costs", 16_500_000, CostBasis.AMOUNT, energy_percent=100)],
        },
        "Reserve capacity": {
            "capacity_kw": 300_000,
            "capacity_factor_percent": 50,
            "load_factor_percent": 60,
            "capital_cost": 1_000_000_000,
            "costs": [_on_capital(10), _line("Fuel", 90_000_000, CostBasis.AMOUNT, energy_percent=100)],
        },
        "Hydro in two parts": {
            "capacity_kw": 50_000,
            "maximum_demand_kw": 40_000,
            "load_factor_percent": 60,
            "capital_cost_per_kw": 1000,
            "costs": [
                _line("Depreciation", 10, CostBasis.PERCENT_OF_CAPITAL),
                _line("Royalty on demand", 1, CostBasis.PER_KW_OF_DEMAND),
                _line("Royalty on energy", 0.01, CostBasis.PER_KWH),
                _line("Upkeep", 700_000, CostBasis.AMOUNT, fixed_percent=20, energy_percent=80),
            ],
        },
        "Three parts": {
            "maximum_demand_kw": 60_000,
            "load_factor_percent": 50,
            "capital_cost": 5_000_000,
            "costs": [
                _line("Organisation", 500_000, CostBasis.AMOUNT, fixed_percent=100),
                _on_capital(10),
                _line("Running costs", 900_000, CostBasis.AMOUNT, energy_percent=100),
            ],
        },
        "Losses and diversity": {
            "capacity_kw": 100,
            "maximum_demand_kw": 80,
            "load_factor_percent": 40,
            "capital_cost_per_kw": 3000,
            "loss_percent": 12.5,
            "diversity_factor": 1.25,
            "costs": [
                _line("Fixed charges", 7, CostBasis.PERCENT_OF_CAPITAL),
                _line("Running costs", 3.5, CostBasis.PERCENT_OF_CAPITAL, energy_percent=100),
            ],
        },
    },
)
