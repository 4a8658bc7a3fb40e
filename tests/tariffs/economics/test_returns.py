import math

import numpy as np
import numpy_financial
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.economics.discounting import level_loan, present_value
from tariffs.economics.returns import payback_years, returns


def with_returns(*percents):
    """The flows whose present value is nil at just these rates."""
    return (-np.poly([1 + percent / 100 for percent in percents])).tolist()


def test_flows_that_change_sign_twice_report_both_returns():
    found = returns([-100, 230, -132])
    assert found.rates_percent == pytest.approx((10, 20))
    assert found.percent is None
    assert "10.00% and 20.00%" in found.reason


@pytest.mark.parametrize(
    ("flows", "reason"),
    [
        ([], "every flow is nil"),
        ([0, 0], "every flow is nil"),
        ([0, 5, 5], "no year has a net outlay"),
        ([-5, 0, -5], "no year has a net receipt"),
        ([-100, 230, -133], "below nil at every rate"),
        ([100, -230, 133], "above nil at every rate"),
    ],
)
def test_flows_with_no_return_say_why(flows, reason):
    found = returns(flows)
    assert (found.rates_percent, found.percent) == ((), None)
    assert reason in found.reason


@pytest.mark.parametrize(
    "percents", [(10, 10), (0, 0), (10, 10, 10), (25, 25, 25, 25), (5, 5, 30), (10, 10.01), (-90, -20, 0, 15, 400)]
)
def test_each_return_is_found_once_even_if_repeated_or_close_to_another(percents):
    assert returns(with_returns(*percents)).rates_percent == pytest.approx(sorted(set(percents)), abs=1e-6)


@pytest.mark.parametrize(
    ("flows", "percent"),
    [
        ([-1, *[0] * 59, 2**60], 100),
        ([-(2**60), *[0] * 59, 1], -50),
        ([-100, *[7] * 999, 107], 7),
        ([0, 0, -100, 110, 0], 10),
        ([-1e-300, 1.1e-300], 10),
        ([-1e300, 1.1e300], 10),
        ([-1, 1e12], 1e14 - 100),
        ([-1, 1] * 30, 0),
    ],
)
def test_long_lives_and_extreme_sizes_give_the_exact_return(flows, percent):
    assert returns(flows).percent == pytest.approx(percent, rel=1e-9, abs=1e-9)


def test_a_return_next_to_total_loss_stays_above_it():
    assert -100 < returns([-1, 1e-30]).percent < -99.999


@pytest.mark.parametrize("bad", [math.nan, math.inf])
def test_a_flow_that_is_no_number_is_refused(bad):
    with pytest.raises(ValueError, match="finite"):
        returns([-1, bad])


def test_only_the_return_of_an_investment_is_set_against_a_hurdle():
    assert returns([-100, 110]).decisive_percent == pytest.approx(10)
    assert returns([100, -110]).decisive_percent is None
    assert returns(with_returns(10, 10)).decisive_percent is None


@settings(max_examples=300)
@given(
    st.lists(st.integers(1, 10**6), min_size=1, max_size=4), st.lists(st.integers(1, 10**6), min_size=1, max_size=56)
)
def test_a_single_return_agrees_with_numpy_financial(outlays, receipts):
    flows = [*(-each for each in outlays), *receipts]
    assert returns(flows).percent == pytest.approx(100 * numpy_financial.irr(flows), rel=1e-7, abs=1e-6)


def test_every_return_of_random_flows_is_a_root_that_numpy_also_finds():
    random = np.random.default_rng(6)
    for _ in range(200):
        flows = random.normal(size=random.integers(2, 61))
        expected = sorted(100 * (root.real - 1) for root in np.roots(flows) if not root.imag and root.real > 0)
        assert returns(flows.tolist()).rates_percent == pytest.approx(expected, rel=1e-7, abs=1e-6)


@pytest.mark.parametrize(
    ("flows", "years"),
    [
        ([-100, 40, 40, 40], 2.5),
        ([-100, 150, -100, 200], 2.25),
        ([-100, 100], 1),
        ([0, 5], 0),
        ([-100, 150, -60], None),
    ],
)
def test_payback_comes_when_the_running_total_stays_positive(flows, years):
    assert payback_years(flows) == years


@pytest.mark.parametrize("rate", [0, 0.14, 1])
def test_a_level_loan_is_worth_its_amount_and_is_wholly_repaid(rate):
    schedule = level_loan(1000, rate, 60)
    assert sum(each.principal for each in schedule) == pytest.approx(1000)
    assert present_value([0, *(each.interest + each.principal for each in schedule)], rate) == pytest.approx(1000)
