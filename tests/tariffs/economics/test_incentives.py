import csv
import json
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import datafiles
from core.errors import InputError
from tariffs.exports.studies.incentives import STUDY

# Tables 3 to 7 of the study as printed, and as its method gives them under each treatment of the moratorium.
FIGURES = list(csv.DictReader(Path(__file__).with_name("incentives_figures.csv").read_text().splitlines()))
PRINTED_TO = {"3": 1, "4": 0.00005, "5": 0.005, "6": 0.005, "7": 0.005}
HEATER = STUDY.examples["Domestic solar water heater"]
TREATMENTS = ("ignored", "capitalised", "interest_paid")


def results(case=HEATER, **changes):
    data = STUDY.run({**case, **changes}).data
    return {each["equation"]: each for each in (*data["combinations"], *data["thresholds"])}


def computed(figure, treatment="ignored"):
    case = STUDY.examples[figure["system"]]
    if not figure["equation"]:
        return STUDY.run(case).data["capital_cost"]
    if figure["table"] == "3":
        return results(case, moratorium=treatment)[figure["equation"]]["effective_cost"]
    return results(case, **{figure["changed"]: figure["to"]})[figure["equation"]]["percent"] / 100


@pytest.mark.parametrize("figure", FIGURES, ids=lambda each: f"{each['equation']} {each['system']} {each['to']}")
def test_every_figure_follows_the_method_under_each_treatment_of_the_moratorium(figure):
    for treatment in TREATMENTS:
        expected = float(figure[treatment] or figure["ignored"])
        assert computed(figure, treatment) == pytest.approx(expected, abs=0.0051 if figure["table"] == "3" else 5.1e-7)


def test_69_of_the_84_printed_figures_are_reproduced():
    agree = [each for each in FIGURES if abs(computed(each) - float(each["printed"])) <= PRINTED_TO[each["table"]]]
    assert (len(agree), len(FIGURES)) == (69, 84)
    assert Counter(each["table"] for each in agree) == {"3": 50, "4": 4, "5": 9, "7": 6}


def test_all_fourteen_combinations_are_ranked_from_the_cheapest():
    combinations = STUDY.run(HEATER).data["combinations"]
    assert [each["rank"] for each in combinations] == list(range(1, 15))
    assert [int(each["equation"][2:]) for each in combinations] == [12, 14, 10, 7, 9, 11, 6, 13, 1, 8, 3, 4, 2, 5]


def test_equal_costs_share_a_rank():
    found = results(subsidy_percent=0)
    assert found["A.9"]["rank"] == found["A.12"]["rank"] == 1


def test_one_answer_gives_the_cost_under_all_three_treatments():
    costs = results(STUDY.examples["Industrial solar water heater"])["A.2"]["effective_cost_by_moratorium"]
    assert costs == pytest.approx({"ignored": 12234279, "capitalised": 11936235, "interest_paid": 12043145}, abs=0.5)


def test_the_two_thresholds_that_the_study_does_not_print():
    found = results()
    assert found["B.4"]["solution_percent"] == pytest.approx(-1.9732, abs=5e-5)
    assert found["B.5"]["percent"] == pytest.approx(10.0512, abs=5e-5)


@pytest.mark.parametrize(
    ("equation", "changes", "reason"),
    [
        ("B.4", {}, "costs more than paying cash"),
        ("B.4", {"commercial_loan_percent": None}, "No commercial loan"),
        ("B.1", {"soft_loan_interest_percent": 12}, "costs more than paying cash"),
        ("B.2", {"subsidy_percent": 95}, "Even a rate of 100%"),
        ("B.6", {"capital_gains_percent": 0}, "Nothing is paid out of capital gains"),
    ],
)
def test_a_threshold_that_does_not_exist_is_null_with_its_reason(equation, changes, reason):
    threshold = results(**changes)[equation]
    assert threshold["percent"] is None
    assert reason in threshold["reason"]


def test_deductible_interest_is_not_ranked_without_a_commercial_loan():
    last = STUDY.run(STUDY.examples["Solar dryer"]).data["combinations"][-1]
    assert (last["equation"], last["rank"], last["effective_cost"]) == ("A.5", None, None)
    assert last["reason"] == "No commercial loan is given."


def test_the_findings_name_the_best_and_a_loan_that_costs_more_than_cash():
    said = " ".join(STUDY.run(HEATER).findings)
    assert "lowest with subsidy, depreciation and capital gains relief: ₹6,360, a saving of 71.1%" in said
    assert "The loan costs ₹434 more than paying cash" in said


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"moratorium_years": 5}, "moratorium_years: Must be shorter"),
        ({"moratorium_years": 0.3}, "moratorium_years: Must be a whole number of instalments, each of 3 months"),
        ({"commercial_loan_interest_percent": None}, "commercial_loan_interest_percent: A commercial loan needs"),
        ({"subsidy_percent": 140}, "subsidy_percent: Must be at most 100"),
        ({"capital_cost": "nan"}, "capital_cost: Must be a number"),
        ({"subsidy_percnt": 1}, "Did you mean subsidy_percent?"),
    ],
)
def test_bad_input_names_the_key_and_the_fix(changes, message):
    with pytest.raises(InputError) as refused:
        results(**changes)
    assert message in str(refused.value)


def test_a_rate_typed_as_a_fraction_gets_a_warning():
    [warning] = STUDY.run({**HEATER, "discount_percent": 0.10}).warnings
    assert warning == "Discount rate is read as 0.1%. If you meant 10%, type 10."


@st.composite
def cases(draw, highest_rate=100):
    case = {key: draw(st.floats(0, 100)) for key in HEATER if key.endswith("_percent")}
    for key in ("discount_percent", "soft_loan_interest_percent"):
        case[key] = draw(st.floats(0, highest_rate).map(lambda rate: round(rate, 6)))
    years = draw(st.integers(1, 50))
    return case | {
        "capital_cost": draw(st.floats(1, 1e13)),
        "loan_years": years,
        "moratorium_years": draw(st.integers(0, years - 1)),
        "instalments_per_year": draw(st.integers(1, 12)),
        "relief_after_months": draw(st.floats(0, 120)),
        "moratorium": draw(st.sampled_from(TREATMENTS)),
    }


@given(cases())
def test_any_case_within_the_bounds_gives_finite_figures(case):
    outcome = STUDY.run(case)
    assert len(json.loads(datafiles.to_json(outcome.data))["combinations"]) == 14
    assert outcome.in_an_order()
    assert outcome.parts()


@given(cases(highest_rate=25))
def test_a_soft_loan_costs_what_its_payments_are_worth_one_by_one(case):
    a_year, treatment = case["instalments_per_year"], case["moratorium"]
    growth, discount = (1 + case[key] / 100 / a_year for key in ("soft_loan_interest_percent", "discount_percent"))
    waited = case["moratorium_years"] * a_year
    count = case["loan_years"] * a_year - waited
    owed = growth**waited if treatment == "capitalised" else 1
    instalment = owed / sum(growth**-period for period in range(1, count + 1))
    meanwhile = {"ignored": [], "capitalised": [0] * waited, "interest_paid": [growth - 1] * waited}[treatment]
    worth = sum(paid / discount**period for period, paid in enumerate([*meanwhile, *[instalment] * count], 1))
    assert STUDY.run(case).data["soft_loan_cost_per_rupee"] == pytest.approx(worth, rel=1e-6)


@given(cases(highest_rate=25))
def test_at_a_threshold_the_two_incentives_cost_the_same(case):
    turns = {
        "B.1": ("subsidy_percent", "A.1", "A.2"),
        "B.2": ("income_tax_percent", "A.3", "A.1"),
        "B.3": ("capital_gains_tax_percent", "A.4", "A.1"),
        "B.4": ("subsidy_percent", "A.1", "A.5"),
        "B.5": ("income_tax_percent", "A.3", "A.2"),
        "B.6": ("capital_gains_tax_percent", "A.4", "A.2"),
    }
    found = results(case)
    for equation, (key, one, other) in turns.items():
        if found[equation]["percent"] is not None:
            there = results(case, **{key: found[equation]["percent"]})
            assert there[one]["saving_percent"] == pytest.approx(there[other]["saving_percent"], abs=1e-6)
