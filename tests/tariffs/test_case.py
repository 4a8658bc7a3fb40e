"""Bad input names its field; doubtful input gets a warning."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import datafiles
from core.errors import InputError
from core.schemas import flattened, parse
from tariffs.engine.case import Case
from tariffs.engine.inputs import fixed_inputs, input_for
from tariffs.engine.tariff import compute
from tests.tariffs.cases import REFERENCE, as_notified, by_the_text
from tests.tariffs.strategies import cases

WIND = by_the_text("tripura-2015-wind")


@pytest.mark.parametrize(
    ("change", "field", "advice"),
    [
        ({"cuf_percent": 0}, "cuf_percent", "at least"),
        ({"cuf_percent": 450}, "cuf_percent", "at most 100, not 450"),
        ({"cuf_percent": {"1": 20, "5": 450}}, "cuf_percent", "In year 5"),
        ({"cuf_percent": {"2": 20}}, "cuf_percent", "start at year 1"),
        ({"auxiliary_percent": 100}, "auxiliary_percent", "at most 99"),
        ({"loan_years": 26}, "loan_years", "longer than the useful life"),
        ({"loan_years": 12.5}, "loan_years", "whole number"),
        ({"om_lakh_per_mw": None}, "om_lakh_per_mw", "missing"),
        ({"post_tax_equity_return_percent": None}, "post_tax_equity_return_percent", "missing"),
        ({"debt_percent": math.nan}, "debt_percent", "Must be a number"),
        ({"debt_percent": math.inf}, "debt_percent", "Must be a number"),
        ({"debt_percent": True}, "debt_percent", "Must be a number"),
        ({"debt_percent": "70%"}, "debt_percent", "no unit"),
        ({"om_lakh_per_mw": "10,63"}, "om_lakh_per_mw", "Must be a number"),
        ({"cuf_precent": 20}, "cuf_precent", "Did you mean cuf_percent?"),
        ({"working_capital": {"om_month": 1}}, "working_capital.om_month", "Did you mean om_months?"),
        ({"capital_subsidy_lakh_per_mw": 700}, "capital_subsidy_lakh_per_mw", "more than the capital cost"),
        ({"conventions": {"discounting": "mid_year"}}, "conventions.discounting", "'standard' or 'skips_one_year'"),
        ({"commissioning_date": "31/03/2018"}, "commissioning_date", "like 2018-07-19"),
        ({"other_costs": {"Lease rent": {"lakh_per_mw": 1}}}, "other_costs.Lease rent", "like lease_rent"),
        ({"accelerated_depreciation": {"tax_percent": 90}}, "accelerated_depreciation.additional_percent", "100%"),
        (
            {"fuel": {"price_per_tonne": 1, "escalation_percent": 5, "heat_rate_kcal_per_kwh": 4200}}
            | {"working_capital.fuel_months": 1},
            "fuel.gcv_kcal_per_kg",
            "both the heat rate and the calorific value",
        ),
        (
            {"fuel": {"price_per_tonne": 1, "escalation_percent": 5, "consumption_kg_per_kwh": 1}},
            "working_capital.fuel_months",
            "missing",
        ),
    ],
)
def test_bad_input_names_the_field_and_the_fix(change, field, advice):
    with pytest.raises(InputError) as refusal:
        WIND.changed(change)
    [problem] = refusal.value.problems
    assert problem.field == field
    assert advice in problem.message


def test_every_fault_is_reported_at_once():
    with pytest.raises(InputError) as refusal:
        WIND.changed({"cuf_percent": 0, "debt_percent": 170, "salvage": 10})
    assert {problem.field for problem in refusal.value.problems} == {"cuf_percent", "debt_percent", "salvage"}


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("loan_interest_percent", 0.13, "13%"),
        ("working_capital.interest_percent", 0.135, "13.5%"),
        ("cuf_percent", 0.2, "20%"),
        ("return_on_equity_percent", {"1": 20, "11": 0.24}, "24%"),
        ("om_escalation_percent", 0.0572, "5.72%"),
        ("auxiliary_percent", 0.1, "10%"),
    ],
)
def test_a_rate_typed_as_a_fraction_gets_a_warning(key, typed, meant):
    [warning] = compute(WIND.changed({key: typed})).warnings
    assert warning.field == key
    assert f"If you meant {meant}" in warning.message


def test_a_capital_cost_in_crore_gets_a_warning():
    [warning] = compute(WIND.changed({"capital_cost_lakh_per_mw": 6.2})).warnings
    assert "not crore" in warning.message


def test_depreciation_that_falls_short_and_an_unpaid_loan_get_warnings():
    assert "81.27%" in compute(as_notified("tripura-2015-solar-pv")).warnings[0].message
    unpaid = WIND.changed({"debt_percent": 100, "conventions": {"loan_repayment": "equal_to_depreciation"}})
    assert "₹62.08 lakh of the loan is never repaid" in compute(unpaid).warnings[0].message  # 10.02% of 619.522


def test_nested_objects_merge_and_steps_replace():
    case = WIND.changed({"working_capital": {"om_months": 2}, "return_on_equity_percent": {"1": 15, "6": 16}})
    assert (case.working_capital.om_months, case.working_capital.receivable_months) == (2, 2)
    assert case.return_on_equity_percent == {1: 15, 6: 16}


@given(cases())
def test_a_case_survives_json_yaml_and_a_form(case):
    for write in (datafiles.to_json, datafiles.to_yaml):
        assert parse(Case, datafiles.read(write(case.to_data()).encode())) == case
    typed = {key: input_for(key).read_typed(input_for(key).typed(value)) for key, value in case.values.items()}
    assert case.changed(typed).values == case.values


extremes = st.sampled_from([0, 1e-6, 0.01, 1, 12, 60, 99, 100, 1e9, -50, 1e308, -1, "", [], {}, {"1": 0.01}])


@given(
    st.sampled_from(sorted(REFERENCE)),
    st.dictionaries(st.sampled_from([each.key for each in fixed_inputs()]), extremes, max_size=3),
)
def test_any_case_is_either_refused_or_gives_finite_figures(name, change):
    try:
        tariff = compute(by_the_text(name).changed(change))
    except InputError as error:
        fields = [problem.field for problem in error.problems]
    else:
        fields = list(flattened(datafiles.read(datafiles.to_json(tariff.to_data()).encode())))  # refuses NaN
    assert fields
    assert all(fields)
