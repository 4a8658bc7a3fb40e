import csv
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.schemas import parse
from tariffs.economics.appraisal.case import AppraisalCase
from tariffs.economics.appraisal.choice import benefit_cost, increment
from tariffs.economics.appraisal.plants import cash_flows
from tariffs.economics.returns import returns
from tariffs.economics.tax_depreciation import Definition, TaxMethod, allowances
from tariffs.exports.studies.appraisal import STUDY
from tests.tariffs.economics.plants import PAPER, bare, paper, plant

FIGURES = list(csv.DictReader((Path(__file__).parent / "appraisal_figures.csv").read_text().splitlines()))
# Half of the last place, except that the paper gives its fuel cost only to the rupee.
AS_PRINTED = {"irr": 0.01, "bc_ratio": 0.0051, "repayment": 0.5, "pv_benefits": 5, "pv_costs": 5}


def ours(figure):
    case = parse(AppraisalCase, paper(depreciation={key: figure[key] for key in ("method", "definition")}))
    plants = cash_flows(case, **{figure["varied"]: 1 + float(figure["change"]) / 100})
    chosen = [plants[name] for name in figure["plant"].split("-")]
    if figure["metric"] == "repayment":
        return -(chosen[0].interest[7] + chosen[0].principal[7])
    rows = [getattr(each, figure["flow"]) for each in chosen]
    flows = increment(*rows) if len(rows) > 1 else rows[0]
    worth = benefit_cost(flows, 14)
    found = {"irr": returns(flows).percent, "bc_ratio": worth.ratio, "pv_benefits": worth[0], "pv_costs": worth[1]}
    return found[figure["metric"]]


def agrees(value, text, tolerance):
    return value is None if not text else value is not None and abs(value - float(text)) <= tolerance


def steps(data):
    return [row["test"] for row in next(each for each in STUDY.run(data).tables if each.key == "choice").to_data()]


def test_every_figure_of_the_paper_is_what_its_method_gives():
    assert len(FIGURES) == 318
    close = {"pv_benefits": 0.0051, "pv_costs": 0.0051}
    assert [
        each for each in FIGURES if not agrees(ours(each), each["recomputed"], close.get(each["metric"], 1e-4))
    ] == []


def test_275_printed_figures_follow_and_the_slips_do_not():
    following = [each for each in FIGURES if agrees(ours(each), each["printed"], AS_PRINTED[each["metric"]])]
    assert following == [each for each in FIGURES if each["reproduces"] == "yes"]
    assert len(following) == 275


def test_the_study_gives_the_papers_sensitivity_tables():
    found = STUDY.run(PAPER).data["sensitivity"]
    for each in FIGURES:
        if each["where"] in ("table4", "table5", "table6") and "-" not in each["plant"]:
            point = next(row for row in found[each["varied"]] if row["change_percent"] == float(each["change"]))
            one = next(row for row in point["plants"] if row["name"] == each["plant"])
            assert agrees(one[f"{each['flow']}_irr_percent"], each["recomputed"], 1e-4), each


def test_wind_is_chosen_and_its_return_is_lower_without_the_tax_that_interest_saves():
    data = STUDY.run(PAPER).data
    wind, (compared,) = data["plants"][0], data["comparisons"]
    assert (data["choice"], [each["passes"] for each in data["plants"]]) == ("wind", [True, False, True])
    assert (compared["cheaper"], compared["incremental_irr_percent"]) == ("diesel", pytest.approx(37.88, abs=0.005))
    assert (wind["project_irr_percent"], wind["unlevered_irr_percent"]) == pytest.approx((21.62, 19.86), abs=0.005)
    first = [wind["years"][1][key] for key in ("pre_tax", "project", "equity")]
    assert first == pytest.approx([8_220_131.75, 7_268_671.48, 516_311.47], abs=0.01)


def test_with_cheaper_fuel_the_difference_has_no_return_so_benefit_and_cost_choose_diesel():
    wind, solar, diesel = PAPER["plants"]
    case = paper(plants=[wind, solar, diesel | {"annual_fuel": 0.95 * diesel["annual_fuel"]}])
    assert STUDY.run(case).data["choice"] == "diesel"
    said = steps(case)[-1]
    assert "There is no return" in said
    assert "gain are worth ₹26.48 lakh and the years of loss ₹53.88 lakh. The ratio, 0.49, is below 1." in said


def test_the_winner_of_each_comparison_meets_the_next_dearer_plant():
    data = STUDY.run(bare(plant("c", 300, 300), plant("a", 100, 150), plant("b", 200, 200))).data
    assert [(each["cheaper"], each["dearer"], each["kept"]) for each in data["comparisons"]] == [
        ("a", "b", "a"),  # 100 more buys 50 twice, which is a return of nil
        ("a", "c", "c"),
    ]


@pytest.mark.parametrize(("revenues", "choice"), [((90, 95), "b"), ((95, 90), "a"), ((90, 90), "a")])
def test_of_two_plants_that_cost_the_same_the_richer_is_chosen(revenues, choice):
    assert STUDY.run(bare(plant("a", 100, revenues[0]), plant("b", 100, revenues[1]))).data["choice"] == choice


def test_a_return_exactly_at_the_hurdle_passes_but_does_not_justify_more_capital():
    data = STUDY.run(bare(plant("a", 100, 114), plant("b", 200, 228), life_years=1)).data
    assert ([each["passes"] for each in data["plants"]], data["choice"]) == ([True, True], "a")


def test_when_no_plant_passes_the_choice_is_null_with_the_reason():
    data = STUDY.run(paper(equity_hurdle_percent=30)).data
    assert (data["choice"], data["choice_reason"]) == (
        None,
        "No plant earns the least acceptable equity return of 30%.",
    )


def test_a_plant_with_two_returns_gives_both_and_is_judged_by_its_present_value():
    # O&M doubles each year, from 362 to 724, against revenue of 592.
    case = bare(plant("mine", 100, 592, 181), om_escalation_percent=100)
    (found,) = STUDY.run(case).data["plants"]
    assert [year["equity"] for year in found["years"]] == [-100, 230, -132]
    assert (found["equity_irr_percent"], found["passes"]) == (None, True)
    assert found["equity_irr_rates_percent"] == pytest.approx([10, 20])
    assert "no single return" in found["equity_irr_reason"]


def test_a_loss_is_carried_forward_until_profit_absorbs_it():
    terms = {"method": "declining_balance", "declining_percent": 80}
    (found,) = STUDY.run(bare(plant("a", 100, 70), income_tax_percent=50, depreciation=terms)).data["plants"]
    assert [(year["loss_carried"], year["tax"]) for year in found["years"][1:]] == [(10, 0), (0, pytest.approx(20))]


@pytest.mark.parametrize("life", [1, 2, 7, 20, 21, 22, 40, 60])
def test_at_any_life_the_allowances_and_salvage_make_up_the_cost(life):
    for method in TaxMethod:
        for definition in Definition:
            shares, salvage = allowances(method, definition, 0.3, life)
            is_halved = definition is Definition.C and method is not TaxMethod.DECLINING_BALANCE
            assert (len(shares), sum(shares) + salvage) == (life + 1, pytest.approx(0.5 if is_halved else 1))
            assert min(shares) >= 0


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"life": 25}, "life: Unknown key"),
        ({"life_years": None}, "life_years: This is missing"),
        ({"loan_years": 26}, "loan_years: The loan must be repaid within the life"),
        ({"loan_years": 0}, "loan_years: The loan must be repaid within the life"),
        ({"debt_percent": 101}, "debt_percent: Must be at most 100"),
        ({"depreciation": {"method": "wdv"}}, "depreciation.method: Must be 'macrs'"),
        ({"depreciation": {"definition": "F"}}, "depreciation.definition: Must be 'base'"),
        ({"plants": []}, "plants: Needs at least 1"),
        ({"plants": [plant("a", 0, 1)]}, "plants.1.capital_cost: Must be at least"),
        ({"plants": [plant("a", 1, float("nan"))]}, "plants.1.annual_kwh: Must be a number"),
        ({"plants": [plant("a", 1, 1)] * 2}, "plants.2.name: "),
    ],
)
def test_bad_input_names_its_field(change, said):
    with pytest.raises(InputError, match=said):
        STUDY.run(paper(**change))


def test_a_rate_typed_as_a_fraction_gets_a_warning():
    assert STUDY.run(PAPER).warnings == []
    outcome = STUDY.run(paper(loan_interest_percent=0.14))
    assert outcome.warnings == ["Interest on loan is read as 0.14%. If you meant 14%, type 14."]
    assert outcome.data["warnings"][0]["field"] == "loan_interest_percent"


@settings(max_examples=40)
@given(st.data())
def test_inputs_at_their_limits_give_finite_results_and_a_reason_beside_each_null(data):
    def draw(*values):
        return data.draw(st.sampled_from(values))

    life = draw(1, 25, 60)
    rates = {key: draw(-50, 5, 100) if "escalation" in key else draw(0, 14, 100) for key in PAPER if "percent" in key}
    plants = [plant(name, draw(1, 1e7, 1e13), draw(0, 5e-324, 3e6, 1e13), draw(0, 1e6, 1e13)) for name in "ab"]
    terms = {"method": draw(*TaxMethod), "definition": draw(*Definition), "declining_percent": draw(0, 30, 100)}
    outcome = STUDY.run(paper(**rates, life_years=life, loan_years=draw(1, life), plants=plants, depreciation=terms))
    json.dumps(outcome.data, allow_nan=False)
    outcome.in_an_order()
    outcome.parts()
    for found in (outcome.data, *outcome.data["plants"], *outcome.data["comparisons"]):
        for key in (key for key, value in found.items() if value is None):
            assert found[f"{key.rsplit('_', 1)[0]}_reason"]
