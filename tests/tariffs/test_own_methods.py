"""A case with a method of its own."""

from dataclasses import fields

import numpy as np
import pytest
from pytest import approx

from core.errors import InputError
from core.schemas import parse
from tariffs.economics.investor import InvestorCase, InvestorView
from tariffs.economics.tariff_rows import rows_of
from tariffs.engine.bridge import bridge
from tariffs.engine.case import Case
from tariffs.engine.checks import compare_with_norms
from tariffs.engine.figures import figures_of
from tariffs.engine.sensitivity import solve, tornado, two_way, variable_inputs
from tariffs.engine.simulation import simulate, sweep
from tariffs.engine.tariff import Levellised, Payable, Tariff, Year, compute, levellised_total
from tariffs.engine.working import explain
from tariffs.norms.methods import examples
from tests.tariffs.cases import by_the_text
from tests.tariffs.methods import PLAIN, WORKED, random_method, with_example, with_lines

STANDARD = compute(parse(Case, PLAIN))
BATTERY = parse(Case, WORKED[2]["case"])
ROYALTY = {"royalty_lakh": ("rate * net_generation_mu * 10", "variable")}


@pytest.mark.parametrize("worked", WORKED, ids=lambda worked: worked["shows"][:30])
def test_a_worked_case_gives_its_figures(worked):
    result, expected = compute(parse(Case, worked["case"])).to_data(), worked["expected"]
    pairs = [(result["levellised"], expected["levellised"])]
    pairs += [(result[table][row["year"] - 1], row) for table in ("years", "payable") for row in expected[table]]
    for ours, theirs in pairs:
        assert {key: ours[key] for key in theirs} == approx(theirs, abs=1e-6)
    charge = "capacity_charge_lakh_per_mw_month"
    assert (result[charge], result["warnings"]) == (approx(expected[charge], abs=1e-6), [])


@pytest.mark.parametrize("slug", examples())
def test_each_example_changes_what_is_payable_and_warns_of_nothing(slug):
    tariff = compute(with_example(slug))
    assert tariff.warnings == []
    assert abs(tariff.payable[0].total - STANDARD.payable[0].total) > 1e-3


def test_a_variable_line_is_paid_yearly_and_is_in_receivables_unless_they_are_fixed_only():
    tariff = compute(with_lines(ROYALTY, {"rate": {1: 0.1, 3: 0.3}}))
    assert [row.added_variable for row in tariff.payable[:3]] == approx([0.1, 0.1, 0.3])
    # Two months of ₹2.628 lakh, and the interest on that, which is itself receivable.
    more = tariff.years[0].working_capital_lakh - STANDARD.years[0].working_capital_lakh
    assert more == approx(2.628 / 6 / (1 - 0.11 / 6))
    fixed_only = with_lines(ROYALTY, {"rate": 0.1}, conventions={"receivables": "fixed_only"})
    assert levellised_total(fixed_only) == approx(STANDARD.levellised.total + 0.1)


def test_a_fixed_line_counts_as_another_cost_does():
    as_line = compute(with_lines({"lease_lakh": ("2 * 1.03 ^ (year - 1)", "fixed")})).levellised
    as_cost = compute(parse(Case, PLAIN | {"other_costs": {"lease": {"lakh_per_mw": 2, "escalation_percent": 3}}}))
    assert (as_line.total, as_line.added_fixed) == approx((as_cost.levellised.total, as_cost.levellised.other_costs))


def test_a_yearly_shape_pays_each_years_cost_and_incentive_and_the_levellised_benefit():
    case = by_the_text("tripura-2015-biomass").changed({"incentive": {"rupees_per_kwh": 0.5, "years": 2}})
    levellised, yearly = compute(case), compute(case.changed({"tariff_shape": "yearly"}))
    assert yearly.levellised == levellised.levellised
    for row, year in zip(yearly.payable, yearly.years, strict=False):
        assert row.fixed == approx(year.fixed_per_kwh - (0.5 if row.year <= 2 else 0))
        assert row.total - row.total_after_benefit == approx(yearly.levellised.accelerated_depreciation_benefit)


def test_the_benefit_keeps_its_own_span_and_the_standard_rate():
    wind = by_the_text("tripura-2015-wind")
    other = compute(wind.changed({"levellising_years": 2, "method.lines.discount_factor": "1"}))
    assert other.levellised.total == approx((other.years[0].total_per_kwh + other.years[1].total_per_kwh) / 2)
    assert other.benefit_years == compute(wind).benefit_years


def test_a_stepped_loan_rate_discounts_at_year_ones():
    tariff = compute(parse(Case, PLAIN | {"loan_interest_percent": {1: 10, 3: 8}}))
    assert tariff.discount_rate_percent == approx(0.7 * 10 * 0.7 + 0.3 * 14)
    assert tariff.years[2].loan_interest_lakh == approx(0.08 * (336 + 294) / 2)


def test_a_replaced_working_capital_is_the_final_sum_and_frees_its_inputs():
    case = with_lines({"working_capital_lakh": "100"}, working_capital={"interest_percent": 11})
    assert compute(case).years[0].working_capital_interest_lakh == approx(11)


def test_own_discount_factors_need_no_rate_and_imply_one():
    case = with_lines({"discount_factor": "1 / 1.08 ^ (year - 1)"}, income_tax_percent=None)
    assert compute(case).discount_rate_percent == approx(8)


@pytest.mark.parametrize("convention", ["equal_instalments", "equal_to_depreciation"])
def test_the_loan_in_closed_form_is_the_loan_year_by_year(convention):
    terms = {"conventions": {"loan_repayment": convention}, "loan_years": 7}
    quick = compute(parse(Case, PLAIN | terms))
    slow = compute(with_lines({"opening_loan_lakh": "PREVIOUS(closing_loan_lakh, loan_lakh)"}, **terms))
    assert [row.closing_loan_lakh for row in quick.years] == approx([row.closing_loan_lakh for row in slow.years])
    assert slow.years[-1].closing_loan_lakh == quick.years[-1].closing_loan_lakh == 0


@pytest.mark.parametrize(
    ("lines", "field", "advice"),
    [
        ({"a_lakh": "capitl_lakh"}, "a_lakh", "Did you mean capital_lakh?"),
        ({"a_lakh": "b_lakh", "b_lakh": "a_lakh"}, "a_lakh", "a_lakh → b_lakh → a_lakh"),
        ({"a_lakh": "CUMULATIVE(a_lakh)"}, "a_lakh", "a_lakh → a_lakh"),
        ({"a_lakh": ("1% * fixed_cost_lakh", "fixed")}, "a_lakh", "fixed_before_working_capital_lakh"),
        ({"a_lakh": "1 / closing_loan_lakh"}, "a_lakh", "In year 10, this divides by zero"),
        ({"a_lakh": "10 ^ year"}, "a_lakh", "In year 18, this is too large"),
        ({"a_lakh": "NPV(1, 2)"}, "a_lakh.formula", "There is no function NPV"),
        ({"a_lakh": "tariff_shape"}, "a_lakh", "is not a number"),
        ({"gross_generation_mu": "IF(year = 5, 0, 2)"}, "gross_generation_mu", "In year 5, there is no generation"),
        ({"discount_factor": "0"}, "discount_factor", "add up to nothing"),
        ({"fy24": "1"}, "fy24", "address of a cell"),
        ({"loan_years": "1"}, "loan_years", "already an input"),
        ({"fixed_cost_lakh": "1"}, "fixed_cost_lakh", "cannot be replaced"),
        ({"om_lakh": ("1", "fixed")}, "om_lakh.adds_to", "already counted"),
        ({"Royalty": "1", "royalty": "2"}, "royalty", "given twice"),
        ({"net block": "1"}, "net block", "like royalty_lakh"),
        ({"a_cost": {"formula": "1", "adds_to": "fixed", "unit": "₹/kWh"}}, "a_cost.unit", "is in ₹ lakh"),
        ({f"line_{number}": "1" for number in range(61)}, "", "may have 60"),
        ({f"line_{number}": "+".join("1" * 90) for number in range(7)}, "", "600 numbers, names and operations"),
        ({f"line_{number}": "-" * 19 + "1" for number in range(31)}, "", "600 numbers"),
        ({f"a_{n}": f"PREVIOUS(a_{n}, 0)" + "+1" * 90 for n in range(2)}, "a_0", "120 numbers"),
    ],
)
def test_a_fault_names_its_line(lines, field, advice):
    with pytest.raises(InputError) as refusal:
        with_lines(lines)
    [problem] = refusal.value.problems
    assert problem.field == f"method.lines.{field}".rstrip(".")
    assert advice in problem.message


def test_no_key_of_a_reply_can_be_taken_as_a_name():
    for name in {each.name for kind in (Tariff, Levellised, Year, Payable) for each in fields(kind)}:
        with pytest.raises(InputError):
            with_lines({"a_lakh": "1"}, {name: 1})


def test_an_input_that_a_line_still_reads_must_be_given():
    with pytest.raises(InputError, match="hours_per_year: This is missing"):
        BATTERY.changed({"method.lines.gross_generation_mu": None})
    with pytest.raises(InputError, match=r"fuel\.price_per_tonne: This is missing"):
        with_lines({"a_lakh": "fuel_price_per_tonne"})


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ({"loan_repayment_lakh": "1"}, "₹395.00 lakh of the loan is never repaid"),
        ({"loan_repayment_lakh": "100"}, "In year 5, the loan turns negative"),
        ({"closing_loan_lakh": "opening_loan_lakh / 9"}, "In year 1, the loan does not reconcile"),
        ({"opening_loan_lakh": "0"}, "In year 1, the loan does not reconcile"),
        ({"depreciation_lakh": "4% * capital_lakh"}, "Depreciation adds up to 100.00%"),
        ({"spare_lakh": "5"}, "does not count in the tariff"),
        ({"refund_lakh": ("-500", "fixed")}, "below zero"),
    ],
)
def test_a_method_that_is_probably_not_meant_is_warned_of(lines, said):
    assert said in " ".join(each.message for each in compute(with_lines(lines)).warnings)


@pytest.mark.parametrize("seed", range(25))
def test_parts_add_up_and_a_sweep_agrees_with_single_tariffs(seed):
    case = random_method(seed)
    tariff = compute(case)
    parts = tariff.levellised
    costs = parts.om + parts.depreciation + parts.loan_interest + parts.working_capital_interest
    assert parts.fixed == approx(costs + parts.return_on_equity + parts.added_fixed)
    assert parts.total == approx(parts.fixed + parts.fuel + parts.added_variable - parts.incentive)
    assert all(row.total == approx(row.fixed + row.fuel + row.added_variable) for row in tariff.payable)
    assert parse(Case, case.to_data()) == case

    keys, factors = ("capital_cost_lakh_per_mw", "om_lakh_per_mw", "method.inputs.rate.value"), [0.83, 1, 1.17]
    singly = [levellised_total(case.changed({key: case.values[key] * each for key in keys})) for each in factors]
    assert sweep(case, dict.fromkeys(keys, np.array(factors))) == approx(singly)


def test_a_fault_in_one_scenario_is_reported():
    case = with_lines({"a_lakh": ("MIN(1, (om_lakh_per_mw - 7.5) ^ 0.5)", "fixed")})
    with pytest.raises(
        InputError, match=r"method\.lines\.a_lakh: .* root of a negative number.* some of the scenarios"
    ):
        simulate(case, 1000)


def test_studies_take_the_methods_own_inputs():
    price, total = "method.inputs.charging_rupees_per_kwh.value", levellised_total(BATTERY)
    assert price in [swing.key for swing in tornado(BATTERY)]
    band = simulate(BATTERY, 2000)
    assert band.p10 < total < band.p90
    found = solve(BATTERY, 7, "charging_rupees_per_kwh")
    assert levellised_total(BATTERY.changed({found.key: found.value})) == approx(7)
    [step] = bridge(BATTERY, [("Free charging", {"method": {"lines": {"charging_lakh": {"formula": "0"}}}})]).steps
    assert step.differences[0].after == {"formula": "0", "adds_to": "variable"}
    cheaper = BATTERY.changed({price: 2})
    [priced] = compare_with_norms(cheaper, BATTERY.values).priced
    assert priced.paise_per_kwh == approx(100 * (levellised_total(cheaper) - total))


def test_a_tariff_that_a_method_jumps_past_is_not_solved_for():
    case = with_lines({"a_lakh": ("IF(rate > 5, 100, 0)", "fixed")}, {"rate": 4})
    with pytest.raises(InputError, match="jump past"):
        solve(case, 5, "rate")


def test_an_investor_pays_a_royalty_but_not_the_allowance_for_tax():
    rows = rows_of(compute(with_lines(ROYALTY | {"income_tax_lakh": ("9", "fixed")}, {"rate": 0.1}, debt_percent=0)))
    year = compute(with_lines(ROYALTY | {"income_tax_lakh": ("9", "fixed")}, {"rate": 0.1}, debt_percent=0)).years[0]
    assert rows.running_costs[0] == approx(8 + 2.628 + year.working_capital_interest_lakh)
    assert (rows.yearly_price[0], rows.levellised_yearly_price) == approx((0.1, 0.1))


def test_a_working_shows_the_branch_taken_and_the_sum_so_far():
    taxed = explain(compute(with_example("income-tax")), "income_tax_lakh", 11)
    assert (taxed.in_words, taxed.in_figures) == ("Corporate tax × Return on equity", "30% × 30.6")
    assert "not so that Year ≤ Years of minimum alternate tax (11 ≤ 10)" in taxed.note
    block = explain(compute(parse(Case, WORKED[0]["case"])), "net_block_lakh", 3)
    assert block.in_figures == "600 − 61.56 + 20.52"


def test_a_table_by_year_has_a_row_for_each_added_line():
    labels = [figure.label for figure in figures_of(Year, BATTERY)]
    assert labels[labels.index("Fixed cost") + 1] == "Charging energy"


@pytest.mark.parametrize("formula", ["rate", "(rate - 0.93) ^ 0.5"])
def test_a_table_of_two_inputs_is_each_tariff_alone_or_none_where_that_is_refused(formula):
    case = with_lines({"a_lakh": (formula, "fixed")}, {"rate": 1}, capital_subsidy_lakh_per_mw=550, debt_percent=95)

    def alone(change):
        try:
            return approx(levellised_total(case.changed(change)))
        except InputError:
            return None

    for down, across in (("capital_cost_lakh_per_mw", "rate"), ("debt_percent", "capital_subsidy_lakh_per_mw")):
        table = two_way(case, down, across)
        expected = [[alone({down: row, across: column}) for column in table.column_values] for row in table.row_values]
        assert table.tariffs == expected
        assert None in [each for row in expected for each in row]


def test_a_long_method_that_fails_in_a_swing_says_so_and_does_not_try_each_alone():
    lines = {f"line_{number}": "+".join("1" * 90) for number in range(6)} | {"a_lakh": "(rate - 0.95) ^ 0.5"}
    with pytest.raises(InputError, match=r"a_lakh: .* Narrow the ranges"):
        tornado(with_lines(lines, {"rate": 1}, useful_life_years=60))


@pytest.mark.parametrize(
    ("slug", "keys"),
    [
        ("royalty", set()),
        ("share-of-capital", {"om_lakh_per_mw", "working_capital.spares_percent_of_om"}),
        ("storage", {"cuf_percent", "hours_per_year"}),
        ("moratorium", {"conventions.loan_repayment"}),
    ],
)
def test_an_input_that_only_a_replaced_line_would_read_is_set_aside(slug, keys):
    case = with_example(slug)
    assert case.plan.set_aside == keys
    assert keys.isdisjoint([*(each.key for each in variable_inputs(case)), *simulate(case, 10).spreads_percent])


def test_a_count_of_years_is_not_varied_by_a_percentage():
    case = with_example("replacement")  # in year 11.7 there would be no replacement at all
    own = [swing.key for swing in tornado(case) if swing.key.startswith("method.")]
    assert own == ["method.inputs.replacement_lakh_per_mw.value"]
    with pytest.raises(InputError, match="counts whole years"):
        simulate(case, 10, {"replacement_year": 10})
    assert not with_lines({"a_lakh": "year > om_lakh_per_mw"}).plan.counts_of_years


@pytest.mark.parametrize(("slug", "count"), [("later-subsidy", 1), ("moratorium", 0)])
def test_the_investor_is_told_that_a_later_subsidy_is_not_counted(slug, count):
    warnings = InvestorView(parse(InvestorCase, {"case": with_example(slug).to_data()})).warnings
    assert ["understated" in each.message for each in warnings] == [True] * count
