"""The study of choosing between supplies."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

from core.reports.model import Column, Table
from core.units import grouped, rupees, trimmed
from tariffs.economics.generation.supplies import BreakEven, Scheme, SupplyChoice, break_evens, schemes
from tariffs.exports.studies.facts import facts_of, facts_table, list_table, rate_figure
from tariffs.exports.studies.generation_cost.load_factors import load_factor_chart, load_factor_table
from tariffs.exports.studies.outcome import Outcome, Study

_MIXED_NOTE = "In the mixed scheme, each supply bears its whole fixed cost, and any capital cost given as one sum."


def work_out(choice: SupplyChoice) -> Outcome:
    ranked, pairs = schemes(choice), break_evens(choice)
    curves = {each.name: partial(each.rates.per_kwh_at, choice.maximum_demand_kw) for each in choice.supplies}
    given = [*facts_of(choice), *(facts_of(choice.mixed) if choice.mixed else ())]
    return Outcome(
        title="Choosing between supplies",
        data={
            "energy_kwh": choice.energy_kwh,
            "choice": ranked[0].name if len(_cheapest(ranked)) == 1 else None,
            "reason": _no_choice(ranked),
            "schemes": [asdict(each) for each in ranked],
            "supplies": [{"name": each.name, **asdict(each.rates)} for each in choice.supplies],
            "break_even": [asdict(each) for each in pairs],
        },
        findings=[*_findings(choice, ranked), *_turning_points(pairs)],
        tables=[
            *([_schemes(ranked)] if ranked else ()),
            _rates(choice),
            _break_evens(pairs),
            load_factor_table("Supplies at each load factor", curves),
        ],
        inputs=[
            facts_table("inputs", "Inputs for the choice", given),
            list_table("supplies", "Supplies as given", choice.supplies),
        ],
        notes=[_MIXED_NOTE] if choice.mixed else [],
        warnings=list(choice.warnings()),
        charts=lambda: {"load_factors": load_factor_chart(curves)},
    )


def _cheapest(ranked: Sequence[Scheme]) -> list[Scheme]:
    return [each for each in ranked if each.annual_cost - ranked[0].annual_cost < 0.005]


def _no_choice(ranked: Sequence[Scheme]) -> str | None:
    if not ranked:
        return "No load factor is given."
    tied = _cheapest(ranked)
    return f"{' and '.join(each.name for each in tied)} cost the same." if len(tied) > 1 else None


def _findings(choice: SupplyChoice, ranked: Sequence[Scheme]) -> Iterator[str]:
    if not choice.load_factor_percent:
        return
    best, second = ranked[:2]
    yield (
        f"At a load factor of {trimmed(choice.load_factor_percent)}%, the cheapest is {best.name}: "
        f"{rupees(best.annual_cost, 0)} a year, or {rupees(*rate_figure(best.cost_per_kwh))} for each kWh."
    )
    more = second.annual_cost - best.annual_cost
    yield _no_choice(ranked) or f"The next, {second.name}, costs {rupees(more, 0 if more >= 1 else 2)} a year more."


def _turning_points(pairs: Sequence[BreakEven]) -> Iterator[str]:
    if len(pairs) > 3:
        yield "The table of break-even load factors shows where the choice between each pair turns."
        return
    for each in pairs:
        both = " and ".join(each.supplies)
        if each.load_factor_percent is None:
            yield f"{both} have no break-even load factor. {each.reason}"
        else:
            yield (
                f"{both} cost the same at a load factor of {grouped(each.load_factor_percent)}%. "
                f"Below that, {each.cheaper_below} is cheaper. Above it, {each.cheaper_above} is."
            )


def _schemes(ranked: Sequence[Scheme]) -> Table:
    columns = [
        Column("name", "Scheme", width=34),
        Column("annual_cost", "Annual cost", unit="₹", places=0, width=20),
        Column("cost_per_kwh", "Cost of a kWh", unit="₹/kWh", places=5),
        Column("more", "Above the cheapest", lambda each: each.annual_cost - ranked[0].annual_cost, "₹ a year", 0),
    ]
    return Table("schemes", "Schemes, cheapest first", columns, ranked)


def _rates(choice: SupplyChoice) -> Table:
    columns = [
        Column("name", "Supply", width=34),
        Column("fixed", "Fixed", lambda each: each.rates.fixed, "₹ a year", 0),
        Column("per_kw", "With demand", lambda each: each.rates.per_kw, "₹/kW a year", 2),
        Column("per_kwh", "With energy", lambda each: each.rates.per_kwh, "₹/kWh", 5),
    ]
    return Table("rates", "Each supply in three parts", columns, choice.supplies)


def _break_evens(pairs: Sequence[BreakEven]) -> Table:
    def verdict(each: BreakEven) -> str:
        return each.reason or f"{each.cheaper_below} below it, and {each.cheaper_above} above it."

    columns = [
        Column("supplies", "Between", lambda each: " and ".join(each.supplies), width=34),
        Column("load_factor_percent", "Load factor", unit="%", places=3),
        Column("cheaper", "Which is cheaper", verdict, width=56),
    ]
    return Table("break_even", "Break-even load factors", columns, pairs)


def _plant(name: str, capital_per_kw: float, charge_percent: float, per_kwh: float, **more: float) -> dict[str, Any]:
    capital = {"capital_cost_per_kw": capital_per_kw, "capital_charge_percent": charge_percent}
    return {"name": name, **capital, "per_kwh": per_kwh, **more}


STUDY = Study(
    key="supplies",
    section="supplies",
    title="Choosing between supplies",
    question="Which way of meeting a load is cheapest, and at what load factor does the answer change?",
    schema=SupplyChoice,
    work_out=work_out,
    examples={
        "Steam, hydro or both": {
            "maximum_demand_kw": 100_000,
            "load_factor_percent": 30,
            "supplies": [_plant("Steam", 1250, 12, 0.05), _plant("Hydro", 2500, 10, 0.017)],
            "mixed": {"supply": "Hydro", "demand_kw": 40_000, "energy_kwh": 100_000_000, "rest_from": "Steam"},
        },
        "Own plant or public supply": {
            "maximum_demand_kw": 1000,
            "load_factor_percent": 50,
            "supplies": [
                {
                    "name": "Own plant",
                    "capital_cost": 1_200_000,
                    "capital_charge_percent": 10,
                    "fixed_per_year": 50_000,
                    "per_kwh": 0.005,
                    "fuel_kg_per_kwh": 0.3,
                    "fuel_price_per_kg": 1.6,
                },
                {"name": "Public supply", "per_kw": 150, "per_kwh": 0.15},
            ],
        },
        # With every cost per kW or per kWh, any demand gives the same break-even.
        "Break-even load factor": {
            "maximum_demand_kw": 1000,
            "supplies": [_plant("Steam", 1600, 7, 0.06), _plant("Hydro", 3000, 7, 0.03)],
        },
        "Break-even with reserve": {
            "maximum_demand_kw": 1000,
            "supplies": [
                _plant("Steam", 1200, 9, 0.05, reserve_percent=25),
                _plant("Hydro", 2100, 7.5, 0.032, reserve_percent=33),
            ],
        },
    },
)
