"""The assessment engine, and `niyamak rpo_assess`."""

import json
import re
from decimal import Decimal
from fractions import Fraction
from math import floor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import rpo.engine
from core.errors import InputError
from core.schemas import parse
from core.years import FinancialYear
from rpo.engine.assessment import Facts, assess, total
from rpo.engine.case import EntityCase, assess_case, result_data
from rpo.engine.facts import category_of
from rpo.engine.law import Law, Span
from rpo.engine.vocabulary import EntityKind
from rpo.regimes import shipped_regimes
from tests.rpo.books import REFERENCE
from tests.servers import run

CASES = [
    each for name in ("rpo-cases", "rpo-today-cases") for each in json.loads((REFERENCE / f"{name}.json").read_text())
]


def assessed(*years, regime="tripura-2015", kind="captive", **more):
    if isinstance(regime, tuple):
        regime = shipped_regimes()[regime[0]].to_data() | regime[1]
    case = {"entity_kind": kind, "years": list(years)} | ({"regime": regime} if regime else {}) | more
    return [
        year["categories"] for year in result_data(assess_case(parse(EntityCase, case), shipped_regimes()))["years"]
    ]


def year(name="2018-19", consumption=1000, **more):
    return {"year": name, "consumption_mwh": consumption} | more


def figures(categories, name):
    return {key: each[name] and Decimal(each[name]) for key, each in categories.items()}


@pytest.mark.parametrize("reference", CASES, ids=[each["shows"] for each in CASES])
def test_each_reference_case_comes_out_exactly(reference):
    found = result_data(assess_case(parse(EntityCase, reference["case"]), shipped_regimes()))["years"]
    for got, expected in zip(found, reference["expected"]["years"], strict=True):
        assert (got["year"], list(got["categories"])) == (expected["year"], list(expected["categories"]))
        for key, wanted in expected["categories"].items():
            assert {name: Decimal(got["categories"][key][name]) for name in wanted} == {
                name: Decimal(value) for name, value in wanted.items()
            }


def test_the_command_needs_no_database_and_names_a_fault_without_a_traceback(tmp_path):
    file = tmp_path / "case.json"
    file.write_text(json.dumps(CASES[4]["case"]))
    done = run(tmp_path / "home", "rpo_assess", file, "--json")
    assert json.loads(done.stdout)["years"][0]["categories"]["solar"]["penalty_rupees"] == "3716297.80"
    assert "37,16,297.80" in run(tmp_path / "home", "rpo_assess", file).stdout
    assert not (tmp_path / "home").exists()
    file.write_text(json.dumps(CASES[4]["case"] | {"entity_knd": "captive"}))
    refused = run(tmp_path / "home", "rpo_assess", file)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "entity_knd: Unknown key. Did you mean entity_kind?" in refused.stderr


@pytest.mark.parametrize(
    ("name", "rupees"), [("2016-17", "58000.00"), ("2017-18", "24000.00"), ("2019-20", "24000.00"), ("2020-21", None)]
)
def test_the_penalty_rate_is_that_of_the_years_last_day_and_is_never_zero_for_want_of_one(name, rupees):
    [found] = assessed(year(name, penalised_mwh={"solar": 10}))
    assert (found["solar"]["penalty_rupees"], found["non_solar"]["penalty_rupees"]) == (rupees, "0.00")


def test_an_order_counts_only_up_to_the_shortfall_and_consent_bars_the_penalty():
    ordered = {"penalised_mwh": {"solar": 100}, "penalty_ordered_rupees": {"solar": 1000}}
    [found] = assessed(year(carry_forward_consented_mwh={"solar": 30}, **ordered))
    wanted = {"penalised_mwh": 50, "carried_forward_mwh": 30, "ordered_in_excess_mwh": 50, "penalty_rupees": 500}
    assert {name: Decimal(found["solar"][name]) for name in wanted} == wanted


def test_consent_runs_to_the_next_year_only():
    found = assessed(year(carry_forward_consented_mwh={"solar": 80}), year("2019-20"), year("2020-21"))
    assert [Decimal(each["solar"]["brought_forward_mwh"]) for each in found] == [0, 80, 0]
    assert [Decimal(each["solar"]["cumulative_shortfall_mwh"]) for each in found] == [80, 170, 260]


def test_solar_energy_meets_only_what_non_solar_still_lacks_and_never_the_reverse():
    [found] = assessed(year(energy_mwh={"solar": 200}, certificates={"non_solar": 45, "solar": 80}))
    assert figures(found, "offset_in_mwh") == {"solar": 0, "non_solar": 15}
    [found] = assessed(year(energy_mwh={"non_solar": 500}))
    assert figures(found, "shortfall_mwh") == {"solar": 80, "non_solar": 0}


def test_a_surplus_needs_the_declaration_and_may_be_kept_to_licensees():
    rich = year(energy_mwh={"solar": 200})
    licensees_only = ("tripura-2015", {"surplus": {"of": ["solar"], "meets": ["non_solar"], "licensees_only": True}})
    offsets = [
        assessed(rich),
        assessed(rich | {"surplus_is_saleable": True}),
        assessed(rich, regime=licensees_only),
        assessed(rich, regime=licensees_only, kind="distribution_licensee"),
    ]
    assert [Decimal(found["non_solar"]["offset_in_mwh"]) for [found] in offsets] == [60, 0, 0, 60]


def test_a_regime_may_carry_a_penalised_unit_too_and_nothing_is_carried_out_of_a_last_year():
    also = ("tripura-2015", {"penalised_is_also_carried": True})
    [found] = assessed(year(penalised_mwh={"solar": 30}), regime=also, kind="distribution_licensee")
    assert Decimal(found["solar"]["carried_forward_mwh"]) == 80
    [found] = assessed(year(ceases=True), kind="distribution_licensee")
    assert (Decimal(found["solar"]["carried_forward_mwh"]), Decimal(found["solar"]["open_mwh"])) == (0, 80)


@pytest.mark.parametrize(("short", "rich", "due"), [("solar", "non_solar", 67_500), ("non_solar", "solar", 102_500)])
def test_excess_meets_the_other_category_only_once_85_percent_of_it_is_met(short, rich, due):
    threshold = Decimal(due) * 85 / 100
    for energy, offset in ((threshold, due - threshold), (threshold - Decimal("0.001"), 0)):
        [found] = assessed(
            year(consumption=10**6, energy_mwh={short: str(energy), rich: 500_000}), regime="national-2018"
        )
        assert Decimal(found[short]["offset_in_mwh"]) == offset


def test_the_hilly_regime_halves_distributed_and_moves_the_half_to_other():
    plain, hilly = (shipped_regimes()[slug] for slug in ("rco-2025", "rco-2025-hilly"))
    assert [sum(each.percent.values()) for each in plain.targets] == [
        Decimal(each) for each in ("29.91", "33.01", "35.95", "38.81", "41.36", "43.33")
    ]
    for usual, halved in zip(plain.targets, hilly.targets, strict=True):
        half = usual.percent["distributed"] / 2
        assert halved.percent == usual.percent | {"distributed": half, "other": usual.percent["other"] + half}


@pytest.mark.parametrize(
    ("technology", "commissioned", "mw", "category"),
    [
        ("wind", "2024-04-01", "10.001", "wind"),
        ("wind", "2024-03-31", "50", "other"),
        ("wind", "2024-04-01", "10", "distributed"),
        ("large_hydro", "2025-01-01", "600", "hydro"),
        ("solar_pv", None, None, "other"),
    ],
)
def test_a_plant_counts_once_by_its_date_and_size(technology, commissioned, mw, category):
    assert category_of(shipped_regimes()["rco-2025"], technology, commissioned, mw) == category


def test_a_captive_user_may_have_the_total_alone_as_its_target():
    [found] = assessed(
        year("2024-25", energy_mwh={"other": 200}, certificates={"any": 9}, buyout_mwh=10), regime="rco-2025"
    )
    assert figures(found, "shortfall_mwh") == {"total": Decimal("299.1") - 219}


@pytest.mark.parametrize(
    ("years", "more", "field"),
    [
        ([year("2014-15")], {}, "years.1.year"),
        ([year(), year("2020-21")], {}, "years.2.year"),
        ([year(), year()], {}, "years.2.year"),
        ([year(energy_mwh={"wind": 1})], {}, "years.1.energy_mwh.wind"),
        ([year(energy_mwh={"solar": -1})], {}, "years.1.energy_mwh.solar"),
        ([year(consumption="1.0001")], {}, "years.1.consumption_mwh"),
        ([year(certificates={"solar": 1.5})], {}, "years.1.certificates.solar"),
        ([year(certificates={"any": 1})], {}, "years.1.certificates.any"),
        ([year(sold_as_certificates_mwh={"solar": 1})], {}, "years.1.sold_as_certificates_mwh.solar"),
        ([year(buyout_mwh=1)], {}, "years.1.buyout_mwh"),
        ([year()], {"regime": "tripura"}, "regime"),
        (
            [year("2023-24"), year("2024-25")],
            {
                "regime": None,
                "regimes": [
                    {"first_year": "2015-16", "regime": "tripura-2015"},
                    {"first_year": "2024-25", "regime": "rco-2025", "carry_into": {"solar": "other"}},
                ],
            },
            "regimes.2.carry_into.non_solar",
        ),
    ],
)
def test_a_faulty_case_names_its_field(years, more, field):
    with pytest.raises(InputError) as refusal:
        assessed(*years, **more)
    assert [problem.field for problem in refusal.value.problems] == [field]


@st.composite
def histories(draw):
    """Five years that cross from solar and non-solar targets to the consumption obligation."""
    old, new = (
        shipped_regimes()[draw(st.sampled_from(["tripura-2015", "national-2018"]))],
        shipped_regimes()["rco-2025"],
    )
    moves = {key: draw(st.sampled_from(new.keys)) for key in old.keys}
    law = Law([Span(FinancialYear(2021), old), Span(FinancialYear(2024), new, moves)])
    kind, years = draw(st.sampled_from(list(EntityKind))), []
    for name in FinancialYear(2021).through(FinancialYear(2025)):
        rules = law.rules(name, kind)

        def some(keys, most=2 * 10**8):
            return draw(st.dictionaries(st.sampled_from(list(keys)), st.integers(0, most)))

        energy = some(rules.percents)
        facts = Facts(
            name, draw(st.integers(0, 10**9)), energy, {key: draw(st.integers(0, kwh)) for key, kwh in energy.items()}
        )
        facts.certificates, facts.buyout_kwh = some(rules.certificates, 10**5), draw(st.integers(0, 10**7))
        facts.penalised_kwh, facts.consented_kwh = some(rules.percents), some(rules.percents)
        years.append(facts)
    return assess(law, kind, years)


@given(histories())
def test_every_unit_due_is_met_penalised_carried_or_open_and_none_is_lost_between_regimes(years):
    carried = 0
    for each in years:
        whole, facts = total(each.categories.values()), each.facts
        assert whole.brought_forward_kwh == carried
        assert whole.offset_in_kwh == whole.offset_out_kwh
        assert whole.certificates_kwh <= 1000 * sum(facts.certificates.values())
        assert whole.buyout_kwh <= facts.buyout_kwh
        for key, result in each.categories.items():
            exact = Fraction(each.rules.percents[key]) * facts.consumption_kwh / 100
            assert result.obligation_kwh == floor(exact + Fraction(1, 2))
            own = min(result.counted_kwh, result.due_kwh)
            met = own + result.offset_in_kwh + result.certificates_kwh + result.buyout_kwh
            assert result.due_kwh == met + result.penalised_kwh + result.carried_kwh + result.open_kwh
            assert min(met, result.penalised_kwh, result.carried_kwh, result.open_kwh) >= 0
            assert result.offset_out_kwh <= result.counted_kwh - own
        carried = whole.carried_kwh


def test_no_regime_or_state_is_named_in_the_engine():
    for file in Path(rpo.engine.__file__).parent.glob("*.py"):
        assert not re.findall(r"tripura|arunachal|national|\brco\b|hilly", file.read_text(), re.IGNORECASE), file.name
