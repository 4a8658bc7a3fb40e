from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from core import datafiles
from tariffs.economics.generation.station import CostBasis
from tariffs.exports.studies.generation_cost import plant_mix, station, supplies, write_off

QUICK = settings(max_examples=50)  # each example draws a chart
PERCENT, AMOUNT, RATE = st.floats(0, 100), st.floats(0, 1e13), st.floats(0, 1e7)
FACTOR, KW = st.floats(0.01, 100), st.floats(0.001, 1e10)


def shown(study, inputs):
    """The results, once they have been written as strict JSON, tables and charts."""
    outcome = study.run(inputs)
    assert datafiles.to_json(outcome.data)
    assert outcome.in_an_order()
    assert outcome.parts()
    return outcome.data


def named(entries):
    return [{"name": str(number), **entry} for number, entry in enumerate(entries)]


@QUICK
@given(st.floats(1, 1e13), st.floats(1e-6, 1), st.integers(1, 100), PERCENT)
def test_every_method_writes_off_exactly_the_cost_less_scrap(cost, share, years, interest):
    asset = {"cost": cost, "scrap_value": cost * share, "life_years": years, "interest_percent": interest}
    result = shown(write_off.STUDY, asset)
    for method in ("straight_line", "diminishing_value", "sinking_fund"):
        taken = sum(year["charge"] + year["interest"] for year in result[method])
        assert (taken / cost, result[method][-1]["value"] / cost) == approx((1 - share, share), abs=1e-9)


@QUICK
@given(KW, FACTOR, AMOUNT, st.floats(0, 99), st.floats(1, 100), st.lists(st.tuples(PERCENT, PERCENT), min_size=1))
def test_both_forms_of_rate_recover_the_annual_cost(demand, load_factor, capital, loss, diversity, lines):
    costs = named(
        {"value": value, "basis": basis, "fixed_percent": fixed, "energy_percent": 100 - fixed}
        for basis, (value, fixed) in zip(CostBasis, lines, strict=False)
    )
    load = {"capacity_kw": demand, "maximum_demand_kw": demand, "load_factor_percent": load_factor}
    rest = {"capital_cost": capital, "loss_percent": loss, "diversity_factor": diversity, "costs": costs}
    result = shown(station.STUDY, load | rest)
    energy = demand * load_factor * 87.6 * (1 - loss / 100)
    for rates in (result["two_part"], result["three_part"]):
        billed = rates["fixed"] + rates["per_kw"] * demand * diversity + rates["per_kwh"] * energy
        assert billed == approx(result["annual_cost"]["total"])


RATES = st.fixed_dictionaries({"fixed_per_year": AMOUNT, "per_kw": RATE, "per_kwh": RATE})


@QUICK
@given(KW, FACTOR, st.lists(RATES, min_size=2, max_size=3))
def test_two_supplies_cost_the_same_at_their_break_even(demand, load_factor, rates):
    choice = {"maximum_demand_kw": demand, "load_factor_percent": load_factor, "supplies": named(rates)}
    for pair in shown(supplies.STUDY, choice)["break_even"]:
        assert (pair["load_factor_percent"] is None) == bool(pair["reason"])
        if not pair["reason"]:
            energy = demand * pair["load_factor_percent"] * 87.6
            both = (rates[int(name)] for name in pair["supplies"])
            one, other = (each["fixed_per_year"] + each["per_kw"] * demand + each["per_kwh"] * energy for each in both)
            assert one == approx(other)


@QUICK
@given(
    st.lists(st.integers(0, 100), max_size=12).map(lambda loads: [*loads, 50]),
    st.lists(st.tuples(st.integers(0, 500), st.integers(0, 100), st.integers(0, 30)), min_size=1, max_size=5),
)
def test_no_set_of_plants_meets_the_load_more_cheaply(loads, costs):
    def cost_with(built):
        lasting = (8760 * sum(load > kw for load in loads) / len(loads) for kw in range(max(loads)))
        running = sum(min(per_kw + paise / 1000 * hours for _, per_kw, paise in built) for hours in lasting)
        return running + sum(fixed for fixed, _, _ in built)

    plants = named({"fixed_per_year": fixed, "per_kw": kw, "per_kwh": paise / 1000} for fixed, kw, paise in costs)
    least = min(cost_with(built) for size in range(len(costs)) for built in combinations(costs, size + 1))
    assert shown(plant_mix.STUDY, {"plants": plants, "hourly_kw": loads})["annual_cost"] == approx(least)


@QUICK
@given(st.lists(st.tuples(st.floats(0, 8760), st.floats(0, 1e10)), max_size=5), st.lists(RATES, min_size=1, max_size=4))
def test_the_plants_together_meet_any_curve(inner, rates):
    hours = sorted([0, 1, 8760, *(hour for hour, _ in inner)])
    loads = [*sorted((2 + load * 0.9 for load in (0, 0, *(load for _, load in inner))), reverse=True), 0]
    points = [{"hours": hour, "load_kw": load} for hour, load in zip(hours, loads, strict=True)]
    result = shown(plant_mix.STUDY, {"plants": named(rates), "points": points})
    assert sum(each["capacity_kw"] for each in result["plants"]) == approx(loads[0])
    assert sum(each["energy_kwh"] for each in result["plants"]) == approx(result["energy_kwh"])
