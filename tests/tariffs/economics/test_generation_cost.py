"""The expected figures are the textbook's worked examples, without its rounding midway."""

import pytest
from pytest import approx

from core.errors import InputError
from core.schemas import merged
from tariffs.exports.studies.generation_cost import plant_mix, station, supplies, write_off

DEPRECIATION, STATION, SUPPLIES, MIX = write_off.STUDY, station.STUDY, supplies.STUDY, plant_mix.STUDY
BASE, PEAK = MIX.examples["A load that falls evenly"]["plants"]


def outcome(study, example=None, **changes):
    return study.run(merged(study.examples[example or next(iter(study.examples))], changes))


def data(study, example=None, **changes):
    return outcome(study, example, **changes).data


def test_the_straight_line_charge():
    assert [year["charge"] for year in data(DEPRECIATION, "Straight-line charge")["straight_line"]] == approx(
        [4000] * 20
    )


def test_the_sinking_fund_deposit():
    assert data(DEPRECIATION, "Sinking-fund deposit")["sinking_fund"][0]["charge"] == approx(4151.92, abs=0.005)


def test_the_value_after_twenty_years_by_each_method():
    expected = {"straight_line": 360_000, "diminishing_value": 115_118.71, "sinking_fund": 520_780.51}
    assert data(DEPRECIATION)["values"] == approx(expected, abs=0.005)


def test_a_stated_rate_serves_where_there_is_no_scrap_value():
    result = outcome(DEPRECIATION, cost=1000, scrap_value=0, life_years=2, diminishing_percent=10, value_after_years=2)
    assert [year["value"] for year in result.data["diminishing_value"]] == approx([900, 810])
    assert "never writes off the last ₹810.00" in result.findings[1]


def test_a_stated_rate_stops_at_the_scrap_value():
    years = data(DEPRECIATION, cost=1000, scrap_value=400, diminishing_percent=50)["diminishing_value"]
    assert [year["charge"] for year in years[:3]] == approx([500, 100, 0])


def test_the_cost_of_a_kwh():
    assert data(STATION, "Cost of a kWh")["cost_per_kwh"] == approx(0.15925, abs=5e-6)


def test_the_reserve_follows_from_the_capacity_factor():
    result = data(STATION, "Reserve capacity")
    assert result["reserve_kw"] == approx(50_000)
    assert result["cost_per_kwh"] == approx(0.14460, abs=5e-6)


def test_the_two_part_form_spreads_the_fixed_cost_over_the_demand():
    expected = {"fixed": 0, "per_kw": 129.5, "per_kwh": 0.012664}
    assert data(STATION, "Hydro in two parts")["two_part"] == approx(expected, abs=5e-7)


def test_the_three_part_form():
    expected = {"fixed": 500_000, "per_kw": approx(8.3333, abs=5e-5), "per_kwh": approx(0.0034247, abs=5e-8)}
    assert data(STATION, "Three parts")["three_part"] == expected


def test_losses_and_diversity_give_the_rates_at_the_consumer():
    result = data(STATION, "Losses and diversity")
    assert result["two_part"] == approx({"fixed": 0, "per_kw": 210, "per_kwh": 0.042808}, abs=5e-7)
    assert result["cost_per_kwh"] == approx(0.12842, abs=5e-6)


def test_a_rate_may_be_on_the_capacity_installed():
    costs = [{"name": "Insurance", "value": 2, "basis": "per_kw_of_capacity"}]
    assert data(STATION, "Hydro in two parts", costs=costs)["two_part"]["per_kw"] == approx(2 * 50 / 40)


def test_doubling_the_load_factor_halves_only_the_standing_part_of_a_kwh():
    curve = data(STATION, "Losses and diversity")["by_load_factor"]
    costs = {each["load_factor_percent"]: each["cost_per_kwh"] for each in curve}
    assert (costs[40], costs[80]) == approx((31_500 / 245_280, (21_000 / 2 + 10_500) / 245_280))


def test_the_public_supply_is_cheaper_than_an_own_plant_at_any_load_factor():
    result = data(SUPPLIES, "Own plant or public supply")
    costs = {each["name"]: each["annual_cost"] for each in result["schemes"]}
    assert costs == approx({"Own plant": 2_294_300, "Public supply": 807_000})
    assert result["choice"] == "Public supply"
    assert result["break_even"][0]["load_factor_percent"] is None
    assert result["break_even"][0]["reason"].startswith("Public supply is never the dearer")


def test_a_mixed_scheme_is_ranked_with_the_others():
    costs = {each["name"]: each["cost_per_kwh"] for each in data(SUPPLIES)["schemes"]}
    assert list(costs) == ["Steam", "Hydro with Steam", "Hydro"]
    assert list(costs.values()) == approx([0.10708, 0.10974, 0.11213], abs=5e-6)


@pytest.mark.parametrize(
    ("example", "percent"), [("Break-even load factor", 37.291), ("Break-even with reserve", 47.232)]
)
def test_hydro_is_cheaper_above_the_break_even_load_factor(example, percent):
    [found] = data(SUPPLIES, example)["break_even"]
    assert found["load_factor_percent"] == approx(percent, abs=5e-4)
    assert (found["cheaper_below"], found["cheaper_above"]) == ("Steam", "Hydro")


def test_supplies_that_cost_the_same_leave_no_choice():
    result = data(SUPPLIES, supplies=[{"name": name, "per_kwh": 4} for name in "AB"], mixed=None)
    assert (result["choice"], result["reason"]) == (None, "A and B cost the same.")
    assert result["break_even"][0]["reason"] == "They cost the same at every load factor."


def test_the_peak_plant_runs_3000_hours_with_17123_kw():
    base, peak = data(MIX)["plants"]
    assert (peak["running_hours"], peak["capacity_kw"]) == approx((3000, 17_123), abs=0.5)
    assert (base["running_hours"], base["capacity_kw"]) == approx((8760, 32_877), abs=0.5)
    assert peak["energy_kwh"] == approx(peak["capacity_kw"] * 3000 / 2)


def test_an_hourly_series_gives_what_its_curve_does():
    loads = [50_000 * (hour * 11 % 8760 + 0.5) / 8760 for hour in range(8760)]
    result = outcome(MIX, points=None, hourly_kw=loads)
    assert result.data["plants"][1]["capacity_kw"] == approx(17_123, abs=6)
    assert result.data["annual_cost"] == approx(data(MIX)["annual_cost"], rel=1e-4)
    assert not result.warnings


def test_a_third_plant_takes_the_middle_of_the_load():
    middle = {"name": "Middle", "per_kw": 60, "per_kwh": 0.025}  # it meets the others at 2,000 and 4,000 hours
    plants = data(MIX, plants=[PEAK, middle, BASE])["plants"]
    assert [each["name"] for each in plants] == ["Base plant", "Middle", "Peak plant"]
    assert [each["running_hours"] for each in plants] == approx([8760, 4000, 2000])


@pytest.mark.parametrize(("fixed", "not_built"), [(256_000, []), (257_000, ["Peak plant"])])
def test_a_plant_is_left_out_if_it_saves_less_than_its_fixed_cost(fixed, not_built):
    # It saves 30 × 17,123 ÷ 2 = 2,56,849 a year.
    assert data(MIX, plants=[BASE, PEAK | {"fixed_per_year": fixed}])["not_built"] == not_built


def points(*pairs):
    return [{"hours": hours, "load_kw": load} for hours, load in pairs]


def wages(**more):
    return [{"name": "Wages", "value": 100, "basis": "amount", **more}]


def beside_a_grid(**supply):
    return {"supplies": [{"name": "Grid", "per_kwh": 5}, {"name": "Own", **supply}], "mixed": None}


@pytest.mark.parametrize(
    ("study", "changes", "message"),
    [
        (DEPRECIATION, {"scrap_value": 0}, "diminishing_percent: A diminishing value never reaches"),
        (DEPRECIATION, {"scrap_value": 2e6}, "scrap_value: Must not be more than the cost"),
        (DEPRECIATION, {"value_after_years": 26}, "value_after_years: Must be within the useful life"),
        (STATION, {"load_factor_percent": 0}, "load_factor_percent: Must be at least 0.01"),
        (STATION, {"maximum_demand_kw": None}, "maximum_demand_kw: Give the maximum demand"),
        (STATION, {"capacity_kw": 50}, "maximum_demand_kw: Must not be more than the installed capacity"),
        (STATION, {"capacity_factor_percent": 30}, "capacity_factor_percent: Give the maximum demand or"),
        (
            STATION,
            {"maximum_demand_kw": None, "capacity_kw": 9, "capacity_factor_percent": 41},
            "capacity_factor_percent: Must not be more than the load factor",
        ),
        (STATION, {"capital_cost": None}, "capital_cost: A cost is a share of capital"),
        (STATION, {"capital_cost": None, "capital_cost_per_kw": 9}, "capacity_kw: A cost is for each kW installed"),
        (STATION, {"costs": wages()}, "costs.1.fixed_percent: Say which part"),
        (STATION, {"costs": wages(fixed_percent=0.2, energy_percent=0.8)}, "must add up to 100%, not 1%"),
        (SUPPLIES, {"mixed": {"supply": "Wind"}}, "mixed.supply: Must be the name of a supply: Steam, Hydro."),
        (SUPPLIES, {"mixed": {"energy_kwh": 3e8}}, "mixed.energy_kwh: Must be from 0 to 26,28,00,000 kWh"),
        (SUPPLIES, {"load_factor_percent": 90}, "mixed.energy_kwh: Must be from 26,28,00,000 to 35,04,00,000 kWh"),
        (SUPPLIES, {"load_factor_percent": None}, "load_factor_percent: A mixed scheme needs"),
        (SUPPLIES, beside_a_grid(), "supplies.2.name: This supply has no costs"),
        (SUPPLIES, beside_a_grid(name="GRID", per_kw=1), "supplies.2.name: “GRID” is used twice"),
        (SUPPLIES, beside_a_grid(capital_cost=9), "supplies.2.capital_charge_percent: Give the share"),
        (SUPPLIES, beside_a_grid(fuel_kg_per_kwh=1), "supplies.2.fuel_price_per_kg: Give both"),
        (SUPPLIES, beside_a_grid(per_kw=1, reserve_percent=9), "supplies.2.reserve_percent: Reserve is priced"),
        (MIX, {"points": None}, "points: Give the points"),
        (MIX, {"hourly_kw": [1]}, "hourly_kw: Give the points of the curve or the hourly loads, not both"),
        (MIX, {"points": points((0, 5), (100, 0))}, "points.2.hours: The last point must be at 8,760"),
        (MIX, {"points": points((0, 5), (8760, 6))}, "points.2.load_kw: Must not rise"),
        (MIX, {"points": points((0, 0), (8760, 0))}, "points: There is no load to meet"),
    ],
)
def test_bad_input_names_the_key_and_the_fix(study, changes, message):
    with pytest.raises(InputError) as refused:
        outcome(study, **changes)
    assert message in str(refused.value)


@pytest.mark.parametrize(
    ("study", "changes", "warning"),
    [
        (DEPRECIATION, {"interest_percent": 0.05}, "If you meant 5%, type 5."),
        (STATION, {"load_factor_percent": 0.4}, "Load factor is read as 0.4%"),
        (STATION, {"costs": wages(value=0.12, basis="percent_of_capital")}, "Wages is read as 0.12%"),
        (SUPPLIES, beside_a_grid(capital_cost=9, capital_charge_percent=0.1), "Own: Interest and depreciation is"),
        (MIX, {"points": None, "hourly_kw": [5] * 24}, "Each is taken to last 365 hours"),
    ],
)
def test_what_is_probably_not_meant_gets_a_warning(study, changes, warning):
    [given] = outcome(study, **changes).warnings
    assert warning in given
