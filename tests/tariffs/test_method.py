"""The parts of the method that no published table covers, against arithmetic done by hand."""

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from core.schemas import parse
from tariffs.engine.case import Case
from tariffs.engine.tariff import compute
from tests.tariffs.cases import as_notified, by_the_text
from tests.tariffs.strategies import cases

# 4 MU a year. Fixed cost: year 1 is 10 + 45 + 4.5 + 8 = 67.5 lakh, and year 2 is 11 + 45 + 1.5 + 8 = 65.5 lakh.
TWO_YEARS = parse(
    Case,
    {
        "useful_life_years": 2,
        "tariff_period_years": 2,
        "hours_per_year": 8000,
        "cuf_percent": 50,
        "auxiliary_percent": 0,
        "capital_cost_lakh_per_mw": 100,
        "debt_percent": 60,
        "loan_years": 2,
        "loan_interest_percent": 10,
        "return_on_equity_percent": 20,
        "discount_rate_percent": 25,
        "depreciation_percent": 45,
        "depreciation_years": 1,
        "salvage_percent": 10,
        "om_lakh_per_mw": 10,
        "om_escalation_percent": 10,
        "working_capital": {"om_months": 0, "spares_percent_of_om": 0, "receivable_months": 0, "interest_percent": 12},
    },
)
PLAIN = (67.5 / 40 + 0.8 * 65.5 / 40) / 1.8


def with_(**change):
    return compute(TWO_YEARS.changed(change))


def test_two_years_by_hand():
    tariff = with_()
    assert [year.fixed_cost_lakh for year in tariff.years] == approx([67.5, 65.5])
    assert tariff.levellised.total == approx(PLAIN)
    assert tariff.levellised.accelerated_depreciation_benefit == 0


def test_levellising_weights_each_years_cost_per_unit_and_not_its_energy():
    total = with_(cuf_percent={"1": 25, "2": 50}).levellised.total
    assert total == approx((67.5 / 20 + 0.8 * 65.5 / 40) / 1.8)
    assert total != approx((67.5 + 0.8 * 65.5) / (20 + 0.8 * 40), abs=0.01)


def test_degradation_starts_in_year_two():
    assert [year.gross_generation_mu for year in with_(degradation_percent=5).years] == approx([4, 3.8])


def test_other_costs_each_rise_at_their_own_rate():
    costs = {"lease_rent": {"lakh_per_mw": 2, "escalation_percent": 50}, "insurance": {"lakh_per_mw": 1}}
    tariff = with_(other_costs=costs, capacity_mw=2)
    assert [year.other_costs_lakh for year in tariff.years] == approx([6, 8])
    assert tariff.levellised.total == approx(PLAIN + (6 / 80 + 0.8 * 8 / 80) / 1.8)


def test_an_incentive_comes_off_the_tariff_for_its_period():
    assert with_(incentive={"rupees_per_kwh": 0.5}).levellised.total == approx(PLAIN - 0.5)
    tariff = with_(incentive={"rupees_per_kwh": 0.5, "lakh_per_year": 4, "years": 1})
    assert [year.incentive_lakh for year in tariff.years] == approx([24, 0])
    assert [row.total for row in tariff.payable] == approx([PLAIN - 0.6 / 1.8] * 2)


def test_a_loan_repaid_from_depreciation_stops_when_it_is_gone():
    years = with_(conventions={"loan_repayment": "equal_to_depreciation"}).years
    assert [year.loan_repayment_lakh for year in years] == approx([45, 15])
    assert [year.loan_interest_lakh for year in years] == approx([3.75, 0.75])


def test_nothing_is_left_to_depreciate_once_the_early_rate_passes_the_limit():
    tariff = with_(depreciation_percent=95)
    assert [year.depreciation_lakh for year in tariff.years] == approx([95, 0])
    assert [warning.field for warning in tariff.warnings] == ["depreciation_percent"]


def test_with_fuel_the_payable_tariff_is_the_levellised_fixed_part_and_that_years_fuel():
    payable = compute(as_notified("tripura-2015-biomass")).payable
    first_fuel = 4200 / 3100 * 3.1448 / 0.89
    assert len(payable) == 13
    assert [payable[0].fuel, payable[12].fuel] == approx([first_fuel, first_fuel * 1.05**12])
    assert payable[12].total == approx(10.55 - 6.74 + first_fuel * 1.05**12, abs=0.01)


def test_the_first_financial_year_is_pro_rata():
    rows = with_(commissioning_date="2017-01-01").financial_years
    assert [(row.financial_year, row.days) for row in rows] == [("2016-17", 90), ("2017-18", 365), ("2018-19", 275)]
    assert rows[0].depreciation_lakh == approx(45 * 90 / 365)
    assert rows[1].om_lakh == approx(10 * 275 / 365 + 11 * 90 / 365)


def test_a_plant_commissioned_on_1_april_has_whole_financial_years():
    assert [row.om_lakh for row in with_(commissioning_date="2019-04-01").financial_years] == approx([10, 11])


def test_the_discount_rate_is_the_unrounded_post_tax_cost_of_capital():
    assert compute(by_the_text("tripura-2015-wind")).discount_rate_percent == approx(0.7 * 13 * (1 - 0.3399) + 0.3 * 16)


@given(cases())
def test_the_closed_form_agrees_with_going_round_the_circle(case):
    terms = case.working_capital
    for year in compute(case).years[:3]:
        before = (
            year.om_lakh
            + year.other_costs_lakh
            + year.depreciation_lakh
            + year.loan_interest_lakh
            + year.return_on_equity_lakh
        )
        billed = before + (year.fuel_cost_lakh if case.conventions.receivables == "fixed_and_fuel" else 0)
        held = (
            terms.om_months / 12 + terms.spares_percent_of_om / 100
        ) * year.om_lakh + terms.fuel_months / 12 * year.fuel_cost_lakh
        interest = 0
        for _ in range(30):
            interest = terms.interest_percent / 100 * (held + terms.receivable_months / 12 * (billed + interest))
        assert year.working_capital_interest_lakh == approx(interest)


@given(cases())
def test_the_parts_add_up_and_the_total_lies_among_the_years(case):
    tariff = compute(case)
    parts = tariff.levellised
    fixed = (
        parts.om
        + parts.other_costs
        + parts.depreciation
        + parts.loan_interest
        + parts.working_capital_interest
        + parts.return_on_equity
    )
    assert parts.total == approx(fixed + parts.fuel - parts.incentive)
    yearly = [year.total_per_kwh for year in tariff.years]
    assert min(yearly) - 1e-9 <= parts.total <= max(yearly) + 1e-9
    assert sum(year.loan_repayment_lakh for year in tariff.years) + tariff.years[-1].closing_loan_lakh == approx(
        tariff.loan_lakh
    )


@given(cases())
def test_the_size_of_a_plant_does_not_change_its_tariff(case):
    case = case.changed({"incentive": None})
    assert compute(case.changed({"capacity_mw": 7})).levellised.total == approx(compute(case).levellised.total)


@given(cases(), st.sampled_from(["2016-02-29", "2018-03-31", "2018-04-01", "2020-12-31"]))
def test_financial_years_lose_nothing(case, day):
    tariff = compute(case.changed({"commissioning_date": day}))
    for key in ("net_generation_mu", "depreciation_lakh", "fixed_cost_lakh", "fuel_cost_lakh"):
        assert sum(getattr(row, key) for row in tariff.financial_years) == approx(
            sum(getattr(row, key) for row in tariff.years)
        )
