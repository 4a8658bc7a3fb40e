import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

from core.errors import InputError
from tariffs.engine.inputs import scaled
from tariffs.engine.sensitivity import solve, tornado, two_way, variable_inputs
from tariffs.engine.simulation import simulate, sweep
from tariffs.engine.tariff import levellised_total
from tests.tariffs.cases import by_the_text
from tests.tariffs.strategies import cases

WIND = by_the_text("tripura-2015-wind")
WIND_TARIFF = 6.5824


@settings(max_examples=40)
@given(cases())
def test_a_sweep_gives_what_each_scenario_gives_alone(case):
    random = np.random.default_rng(1)
    scales = {each.key: random.uniform(0.9, 1, 3) for each in variable_inputs(case)}
    alone = [
        levellised_total(case.changed({key: scaled(case.values[key], scale[n]) for key, scale in scales.items()}))
        for n in range(3)
    ]
    assert sweep(case, scales).tolist() == approx(alone)


def test_a_sweep_keeps_its_order_across_batches():
    scale = np.linspace(0.5, 1.5, 20_001)
    assert sweep(WIND, {"cuf_percent": scale}) == approx(WIND_TARIFF / scale, abs=2e-4)


def test_the_band_of_one_input_follows_from_its_range():
    # The tariff is inversely proportional to the CUF, whose own P90 and P10 are 8% above and below.
    band = simulate(WIND, 200_000, {"cuf_percent": 10})
    assert [band.p10, band.p50, band.p90] == approx([WIND_TARIFF / 1.08, WIND_TARIFF, WIND_TARIFF / 0.92], abs=0.006)
    assert sum(each.scenarios for each in band.histogram) == 200_000


def test_a_seed_gives_the_same_band_again():
    assert simulate(WIND, 500) == simulate(WIND, 500)
    assert simulate(WIND, 500, seed=1).p50 != simulate(WIND, 500).p50


def test_a_drawn_cuf_stops_at_100_percent():
    flat_out = WIND.changed({"cuf_percent": 100})
    assert simulate(flat_out, 1000, {"cuf_percent": 10}).p10 == approx(WIND_TARIFF / 5, abs=1e-4)


@pytest.mark.parametrize(
    ("scenarios", "spreads", "field"),
    [
        (0, {}, "scenarios"),
        (9, {"cuf_percent": 100}, "cuf_percent"),
        (9, {"loan_years": 5}, "loan_years"),
        (9, {"fuel.price_per_tonne": 5}, "fuel.price_per_tonne"),
    ],
)
def test_a_simulation_refuses_what_it_cannot_draw(scenarios, spreads, field):
    with pytest.raises(InputError, match=field):
        simulate(WIND, scenarios, spreads)


def test_the_tornado_puts_the_strongest_input_first():
    first, second, *_ = tornado(WIND)
    assert (first.key, second.key) == ("cuf_percent", "capital_cost_lakh_per_mw")
    assert [first.tariff_lowered, first.tariff_raised] == approx([WIND_TARIFF / 0.9, WIND_TARIFF / 1.1], abs=1e-4)


def test_an_impossible_cell_of_the_two_way_table_is_empty():
    table = two_way(WIND.changed({"cuf_percent": 100}), "om_lakh_per_mw", "cuf_percent")
    assert table.column_values == approx([90, 95, 100, 105, 110])
    assert table.tariffs[2] == [approx(WIND_TARIFF / share, abs=1e-4) for share in (4.5, 4.75, 5)] + [None, None]


@pytest.mark.parametrize("target", [1.2, 5, WIND_TARIFF, 40])
def test_the_capital_cost_found_gives_the_wanted_tariff(target):
    found = solve(WIND, target)
    assert levellised_total(WIND.changed({found.key: found.value})) == approx(target, abs=1e-9)


def test_solving_reaches_an_answer_close_to_the_inputs_limit():
    assert solve(WIND, WIND_TARIFF * 20 / 99, "cuf_percent").value == approx(99, abs=0.001)


def test_solving_keeps_steps_in_proportion():
    steps = solve(WIND, 7, "return_on_equity_percent").value
    assert steps[11] / steps[1] == approx(24 / 20)


def test_a_tariff_out_of_reach_says_how_far_the_input_can_go():
    with pytest.raises(InputError, match=r"target: .* below ₹1\.32"):  # 6.5824 at a CUF of 100% and not 20%
        solve(WIND, 1, "cuf_percent")
