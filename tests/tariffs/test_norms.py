"""Norms on both sides of each change of year, with no database."""

import pytest
from pytest import approx

from core.errors import InputError
from core.schemas import parse
from core.years import FinancialYear
from tariffs.norms.compare import compare
from tariffs.norms.resolve import Basis, ClassInYear
from tariffs.norms.schema import RegulationFile
from tariffs.norms.shipped import shipped_cases, shipped_regulations

ARUNACHAL, _, TRIPURA = shipped_regulations()


def twelve(year, value):
    return {f"{year}-{month:02d}": value for month in range(1, 13)}


def tripura(*wind_norms, steel=(100, 105), machinery=(100, 102)):
    """Tripura with made-up rates and indices for 2016-17, and any further norms for wind."""
    data = TRIPURA.to_data()
    data["series"][0]["values"] |= twelve(2015, 9.7) | {"2015-04": 9.85, "2015-05": 9.85}
    for series, values in zip(data["series"][1:], (steel, machinery), strict=True):
        series["values"] = twelve(2014, values[0]) | twelve(2015, values[1])
    data["classes"][0]["norms"] += wind_norms
    return parse(RegulationFile, data)


def subject(regulation, slug, year):
    return ClassInYear(regulation, regulation.class_named(slug), FinancialYear.parse(year))


def test_arunachals_derived_rates_are_those_of_the_order_with_their_working():
    sources = shipped_cases()["arunachal-2018-small-hydro-below-500kw"].by_the_text().sources
    keys = (
        "loan_interest_percent",
        "working_capital.interest_percent",
        "return_on_equity_percent",
        "income_tax_percent",
    )
    assert [sources[key].value for key in keys] == [10.08, 11.08, 17.56, 29.12]
    assert (
        "December 2017 to May 2018: the mean of 7.95, 7.95, 8.15, 8.15, 8.15, 8.15 is 8.0833"
        in sources[keys[0]].working[0]
    )
    assert sources[keys[2]].working[-1].startswith("14% ÷ (1 − 20.26%) = 17.56%")


def test_the_second_year_is_indexed_escalated_and_on_its_own_bank_rate():
    case = subject(tripura(), "wind", "2016-17").by_the_text().case
    assert case.capital_cost_lakh_per_mw == approx(643.064, abs=0.0005)
    assert case.om_lakh_per_mw == approx(10.63 * 1.0572)
    assert case.loan_interest_percent == 12.75  # the mean of 9.85, 9.85 and four of 9.70, plus 3


def test_fuel_rises_five_percent_and_biomass_weighs_steel_at_seven_tenths():
    case = subject(tripura(), "biomass", "2016-17").by_the_text().case
    assert case.fuel.price_per_tonne == approx(3144.8 * 1.05)
    assert case.capital_cost_lakh_per_mw == approx(610.437 * (1 + 0.7 * 0.05 + 0.3 * 0.02))


def test_a_departure_belongs_to_the_notified_year_alone():
    assert subject(tripura(), "small-hydro-below-5mw", "2015-16").on_basis(Basis.NOTIFIED).case.auxiliary_percent == 0
    assert subject(tripura(), "small-hydro-below-5mw", "2016-17").on_basis(Basis.NOTIFIED).case.auxiliary_percent == 1


def test_missing_index_values_are_named_and_never_taken_as_zero():
    with pytest.raises(InputError) as refusal:
        subject(TRIPURA, "wind", "2016-17").by_the_text()
    messages = {problem.field: problem.message for problem in refusal.value.problems}
    assert "steel has no value for January 2014 to December 2014" in messages["capital_cost_lakh_per_mw"]
    assert "April 2015 to September 2015" in messages["loan_interest_percent"]


def test_a_solar_capital_cost_must_be_set_each_year():
    with pytest.raises(InputError, match=r"^capital_cost_lakh_per_mw: .* ends with 2015-16"):
        subject(tripura(), "solar-pv", "2016-17").by_the_text()


def test_an_optional_norm_that_has_run_out_does_not_become_zero():
    subsidy = {
        "key": "capital_subsidy_lakh_per_mw",
        "value": 50,
        "from_year": "2015-16",
        "to_year": "2015-16",
        "clause": "X",
    }
    with pytest.raises(InputError, match="capital_subsidy_lakh_per_mw"):
        subject(tripura(subsidy), "wind", "2016-17").by_the_text()


def test_a_class_with_no_norms_of_its_own_names_each_one_it_lacks():
    with pytest.raises(InputError) as refusal:
        subject(TRIPURA, "municipal-waste", "2015-16").by_the_text()
    assert {"cuf_percent", "capital_cost_lakh_per_mw"} < {problem.field for problem in refusal.value.problems}


def test_an_override_holds_for_its_year_only_and_keeps_its_reason():
    years = {"from_year": "2015-16", "to_year": "2015-16"}
    regulation = tripura({"key": "cuf_percent", "value": 22, "clause": "X", "override_reason": "New masts."} | years)
    first, second = (
        subject(regulation, "wind", year).by_the_text().sources["cuf_percent"] for year in ("2015-16", "2016-17")
    )
    assert (first.value, first.note, second.value) == (22, "New masts.", 20)


def test_a_class_norm_beats_a_general_one_and_a_later_norm_an_earlier():
    own = {"key": "loan_years", "value": 10, "from_year": "2015-16", "clause": "X"}
    regulation = tripura(own, own | {"value": 11, "from_year": "2016-17"})
    asked = (("wind", "2015-16"), ("wind", "2016-17"), ("biomass", "2016-17"))
    assert [subject(regulation, *each).by_the_text().case.loan_years for each in asked] == [10, 11, 12]


def test_tripura_runs_on_provisionally_and_arunachal_ends():
    year = FinancialYear.parse
    assert [TRIPURA.is_provisional_in(year(each)) for each in ("2019-20", "2020-21")] == [False, True]
    assert [ARUNACHAL.applies_in(year(each)) for each in ("2017-18", "2018-19", "2020-21", "2021-22")] == [
        False,
        True,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("slug", "inside", "outside"),
    [("small-hydro-below-5mw", [4.99], [5]), ("small-hydro-5-25mw", [5, 25], [4.99, 25.01])],
)
def test_capacity_limits_fall_on_the_right_side(slug, inside, outside):
    assert [TRIPURA.class_named(slug).admits(mw) for mw in inside + outside] == [True] * len(inside) + [False] * len(
        outside
    )


@pytest.mark.parametrize(
    ("norm", "message"),
    [
        ({"key": "cuf_pecent", "value": 20}, "Did you mean cuf_percent"),
        ({"key": "debt_percent", "value": 450}, "debt_percent: Must be at most 100"),
        ({"key": "om_lakh_per_mw", "value": 0.1, "unit": "₹ crore/MW"}, "must be given in “₹ lakh/MW”"),
        ({"key": "cuf_percent", "value": 21}, "already has a value from 2015-16"),
        ({"key": "debt_percent"}, "Give a value"),
        ({"key": "debt_percent", "value": 70, "to_year": "2014-15"}, "cannot come before"),
        (
            {"key": "debt_percent", "value": 70, "rule": {"kind": "escalated", "by": "om_escalation_percent"}},
            "does not suit",
        ),
    ],
)
def test_a_faulty_norm_is_refused(norm, message):
    with pytest.raises(InputError, match=message):
        tripura(norm | {"from_year": "2015-16", "clause": "X"})


def test_a_comparison_lists_only_what_changed_and_prices_it():
    year = TRIPURA.first_year
    changed = tripura(
        {"key": "cuf_percent", "value": 25, "from_year": year, "clause": "New 19", "override_reason": "Trial"}
    )
    [wind] = [each for each in compare(TRIPURA, year, changed, year).classes if each.changes]
    assert [(row.before, row.after) for row in wind.changes] == [("20% (Regulation 19)", "25% (New 19)")]
    assert wind.effect == approx(6.5824 * 20 / 25 - 6.5824, abs=1e-4)
