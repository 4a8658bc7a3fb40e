import json

import numpy_financial
import pytest
from hypothesis import given, settings

from core.errors import InputError
from core.schemas import merged
from tariffs.engine.tariff import compute
from tariffs.exports.studies.investor import STUDY
from tests.tariffs.cases import REFERENCE, as_notified, by_the_text
from tests.tariffs.strategies import cases

# 1 MU a year from ₹100 lakh, half of it borrowed at 10% for one year. It costs ₹10 lakh a year to run.
SMALL = {
    "useful_life_years": 2,
    "tariff_period_years": 1,
    "hours_per_year": 1000,
    "cuf_percent": 100,
    "auxiliary_percent": 0,
    "capital_cost_lakh_per_mw": 100,
    "debt_percent": 50,
    "loan_years": 1,
    "loan_interest_percent": 10,
    "return_on_equity_percent": 20,
    "post_tax_equity_return_percent": 16,
    "income_tax_percent": 20,
    "depreciation_percent": 45,
    "depreciation_years": 2,
    "salvage_percent": 10,
    "om_lakh_per_mw": 10,
    "om_escalation_percent": 0,
    "working_capital": {"om_months": 12, "spares_percent_of_om": 0, "receivable_months": 0, "interest_percent": 10},
}


def small(case=None, **terms):
    asked = {"case": merged(SMALL, case or {}), "tariff_per_kwh": 8, "depreciation": {"method": "straight_line"}}
    return STUDY.run(merged(asked, terms)).data


def lakh(data, key):
    return pytest.approx([year[key] / 1e5 for year in data["years"]])


def test_the_flows_of_a_small_tariff_are_as_worked_by_hand():
    data = small()
    # Each year: 80 − 10 of O&M − 1 of interest on working capital = 69, and 45 of depreciation. Interest is 2.5.
    assert lakh(data, "tax") == [0, 0.2 * (69 - 45 - 2.5), 0.2 * (69 - 45)]
    assert lakh(data, "equity") == [-50, 69 - 4.3 - 2.5 - 50, 69 - 4.8 + 10]
    assert data["equity_irr_percent"] == pytest.approx(100 * numpy_financial.irr([-50, 12.2, 74.2]))


def test_the_tariff_for_a_target_is_as_worked_by_hand():
    # Each rupee more a kWh leaves 8 lakh more after tax in both years.
    surplus = -50 + 12.2 / 1.16 + 74.2 / 1.16**2
    assert small()["target_tariff_per_kwh"] == pytest.approx(8 - surplus / (8 / 1.16 + 8 / 1.16**2))


def test_a_stated_price_after_the_tariff_period_does_not_move_with_the_tariff():
    for tariff in (8, 9):
        assert lakh(small(later_price_per_kwh=3, tariff_per_kwh=tariff), "revenue") == [0, 10 * tariff, 30]


def test_a_subsidy_lowers_the_outlay_and_an_incentive_is_paid_besides_the_tariff():
    data = small({"capital_subsidy_lakh_per_mw": 20, "incentive": {"rupees_per_kwh": 0.5, "years": 1}})
    assert (data["years"][0]["project"], lakh(data, "revenue")) == (-80e5, [0, 85, 80])


def test_a_loan_that_the_tariff_never_repays_falls_due_in_the_last_year():
    data = small({"debt_percent": 95, "conventions": {"loan_repayment": "equal_to_depreciation"}})
    assert lakh(data, "principal") == [0, 45, 50]


@pytest.mark.parametrize("name", REFERENCE)
def test_each_published_tariff_is_paid_as_it_says_and_its_solved_tariff_gives_the_target(name):
    asked = {"case": as_notified(name).to_data(), "target_equity_return_percent": 18}
    data, payable = STUDY.run(asked).data, compute(as_notified(name)).payable
    prices = [year["price_per_kwh"] for year in data["years"][1 : len(payable) + 1]]
    assert prices == pytest.approx([row.total for row in payable])
    solved = STUDY.run(asked | {"tariff_per_kwh": data["target_tariff_per_kwh"]}).data
    assert numpy_financial.npv(0.18, [year["equity"] for year in solved["years"]]) == pytest.approx(0, abs=0.01)


def test_after_its_period_a_fuel_tariff_still_passes_the_fuel_cost_through():
    case = by_the_text("tripura-2015-biomass")
    years = STUDY.run({"case": case.to_data()}).data["years"]
    assert case.tariff_period_years < case.useful_life_years
    assert years[-1]["revenue"] - years[-1]["fuel"] == pytest.approx(years[5]["revenue"] - years[5]["fuel"])


@pytest.mark.parametrize(
    ("case", "terms", "reason"),
    [
        ({"debt_percent": 100}, {}, "puts in no equity"),
        ({}, {"later_price_per_kwh": 100}, "even at a tariff of nil"),
        ({}, {"income_tax_percent": 100}, "No tariff gives the target"),
    ],
)
def test_a_target_that_no_tariff_gives_says_why(case, terms, reason):
    data = small(case, **terms)
    assert data["target_tariff_per_kwh"] is None
    assert reason in data["target_tariff_reason"]


def test_a_tariff_that_states_no_tax_or_return_needs_them_given():
    case = {"income_tax_percent": None, "post_tax_equity_return_percent": None, "discount_rate_percent": 10}
    with pytest.raises(InputError, match=r"(?s)target_equity_return_percent: .*income_tax_percent: "):
        small(case)
    assert small(case, income_tax_percent=20, target_equity_return_percent=16)["years"] == small()["years"]


@settings(max_examples=40)
@given(cases())
def test_any_tariff_gives_finite_results_and_draws(case):
    outcome = STUDY.run({"case": case.to_data()})
    json.dumps(outcome.data, allow_nan=False)
    assert outcome.parts()
    assert all(outcome.findings)
