"""The base, whose target, the order of meeting it, and the bank: the engine on today's law."""

from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import InputError
from core.schemas import parse
from rpo.engine.assessment import assess
from rpo.engine.case import EntityCase, assess_case, result_data
from rpo.engine.facts import categories_of
from rpo.engine.figures import total
from rpo.engine.regime import Regime
from rpo.exports.working import notes_on
from rpo.regimes import shipped_regimes
from tests.rpo.strategies import KEYS, YEARS, histories
from tests.rpo.test_assessment import assessed, figures, year

LICENSEE = "distribution_licensee"
NESTED = {
    "slug": "nested",
    "title": "Nested",
    "categories": [{"key": key, "name": key} for key in ("solar", "mini", "non_solar")],
    "targets": [{"year": "2018-19", "percent": {"solar": 5, "mini": 1, "non_solar": 9}}],
    "certificates": [{"key": key, "name": key, "meets": [key]} for key in ("solar", "non_solar")],
    "carried_without_consent_for": [LICENSEE],
}


def assessments(*years, **case):
    return assess_case(parse(EntityCase, {"entity_kind": "captive", "years": list(years)} | case), shipped_regimes())


def by_year(found, name, key):
    return [figures(each, name)[key] for each in found]


@pytest.mark.parametrize(
    ("regime", "kind", "base"),
    [
        ("rco-2025", "captive", "869.999"),  # half of 20.001 is 10.0005, which rounds up
        ("rco-2025-hilly", "open_access", "869.999"),
        ("rco-2025", LICENSEE, "900.000"),
        ("national-2018", LICENSEE, "960.000"),
        ("tripura-2015", "captive", "1000.000"),
    ],
)
def test_the_base_leaves_out_only_the_parts_that_the_regime_excludes_for_this_entity(regime, kind, base):
    parts = {"nuclear": 100, "auxiliary": 20, "aluminium_smelter": "20.001", "large_hydro": 40}
    found = assessments(year("2024-25", consumption_parts_mwh=parts), regime=regime, entity_kind=kind)
    assert result_data(found)["years"][0]["base_mwh"] == base


def test_a_commission_adds_a_part_and_leaves_it_out_by_kind():
    both = [
        {"key": "traction", "percent": 100, "kinds": [LICENSEE]},
        {"key": "traction", "percent": 25, "kinds": ["captive"]},
    ]
    years = [
        year(name, consumption_parts_mwh={"traction": 400}, entity_kind=kind)
        for name, kind in (("2018-19", LICENSEE), ("2019-20", None), ("2020-21", "open_access"))
    ]
    assert [each.base_kwh for each in assessments(*years, regime=NESTED | {"exclusions": both})] == [
        600_000,
        900_000,
        1_000_000,
    ]


@pytest.mark.parametrize(
    ("standing", "percent"),
    [
        ({"entity_kind": LICENSEE}, 8),
        ({"entity_kind": LICENSEE, "group": "HILLS"}, 2),
        ({"entity_kind": "open_access", "commissioning_date": "2010-01-01"}, 5),
        ({"commissioning_date": "2016-03-31"}, 3),
        ({"commissioning_date": "2016-04-01"}, 5),
        ({"capacity_mw": "0.999"}, 0),
        ({"capacity_mw": 1}, 5),
    ],
    ids=str,
)
def test_an_entity_takes_the_first_table_that_fits_it_in_that_year(standing, percent):
    def table(solar, **whom):
        return {"name": "Own", "targets": [{"year": "2018-19", "percent": {"solar": solar}}]} | whom

    tables = [table(2, group="Hills"), table(8, kinds=[LICENSEE]), table(3, commissioned_until="2016-03-31")]
    regime = NESTED | {"target_tables": tables, "least_captive_mw": 1}
    before, during, after = assessments(year(), year("2019-20", **standing), year("2020-21"), regime=regime)
    assert [each.rules.percents["solar"] for each in (before, during, after)] == [5, percent, 5]
    assert during.rules.percents["non_solar"] == (9 if percent else 0)
    assert "this plant's is not given" in " ".join(notes_on(before))


@pytest.mark.parametrize(
    ("kind", "revised", "obligation"),
    [
        ("captive", {"other": 20}, {"total": Decimal("225.5")}),  # 0.67 + 0.38 + 1.5 + 20
        ("captive", {"total": 12}, {"total": 120}),
        (LICENSEE, {"total": 12}, {"total": 120}),
    ],
)
def test_a_revised_target_replaces_its_categories_before_any_summing(kind, revised, obligation):
    [found] = assessed(year("2024-25", target_percent=revised), regime="rco-2025", kind=kind)
    assert figures(found, "obligation_mwh") == obligation


def test_amounts_by_category_are_summed_for_one_who_owes_the_total_alone():
    ordered = {"penalised_mwh": {"wind": 5, "other": 95}, "penalty_ordered_rupees": {"wind": 500, "other": 1900}}
    said = year("2024-25", carry_forward_consented_mwh={"hydro": 3, "other": 7}, **ordered)
    [found] = assessed(said, regime="rco-2025", brought_forward_mwh={"wind": 1, "other": 2})
    wanted = {"brought_forward_mwh": 3, "penalised_mwh": 100, "penalty_rupees": 2400, "carried_forward_mwh": 10}
    assert {name: Decimal(found["total"][name]) for name in wanted} == wanted
    [found] = assessed(said | {"penalty_ordered_rupees": {"wind": 500}}, regime="rco-2025")
    assert found["total"]["penalty_rupees"] is None  # 95 of the units have no amount, and there is no rate


def test_storage_stands_outside_the_total_and_is_in_no_sum():
    said = year("2023-24", energy_mwh={"other": 100, "storage": 4})
    regime = shipped_regimes()["national-2022"].to_data()
    [by_category], [alone] = (assessments(said, regime=regime | {"total_only_for": who}) for who in ([], ["captive"]))
    for each in (by_category, alone):
        assert (each.whole.obligation_kwh, each.whole.shortfall_kwh) == (270_700, 170_700)
        assert each.categories["storage"].shortfall_kwh == 6000


def test_a_nested_targets_surplus_meets_its_parent_first_and_each_rule_tests_its_threshold_as_it_starts():
    nest = {"of": ["mini"], "meets": ["non_solar"], "after_certificates": False}
    cross = {"of": ["solar"], "meets": ["non_solar"], "once_met_percent": 85}
    said = year(energy_mwh={"solar": 70, "mini": 20, "non_solar": 70})
    # Non-solar has 70 of 90. Mini hydro's 10 takes it past 85%, and only then may solar give the other 10.
    for rules, shortfall in (([nest, cross], 0), ([cross, nest | {"after_certificates": True}], 10)):
        [found] = assessed(said, regime=NESTED | {"surplus": rules})
        assert figures(found, "shortfall_mwh")["non_solar"] == shortfall
        assert figures(found, "surplus_mwh") == {"solar": 10 + shortfall, "mini": 0, "non_solar": 0}


def test_certificates_that_cross_over_show_in_the_taker_and_are_never_banked():
    rule = {"of": ["non_solar"], "meets": ["solar"], "includes_certificates": True}
    said = year(energy_mwh={"solar": 20, "non_solar": 100}, certificates={"non_solar": 500})
    [found] = assessed(said, regime=NESTED | {"surplus": rule, "surplus_carried_years": 2})
    assert [figures(found, name)["solar"] for name in ("offset_in_mwh", "certificates_mwh")] == [10, 20]
    assert set(figures(found, "banked_mwh").values()) == {0}


def test_the_oldest_surplus_is_used_first_before_certificates_and_in_its_own_category_alone():
    solar = {"2018-19": 80, "2019-20": 70, "2020-21": 40, "2021-22": 45, "2022-23": 0}
    years = [year(name, energy_mwh={"solar": mwh}, certificates={"solar": 1}) for name, mwh in solar.items()]
    found = assessed(*years, regime=NESTED | {"surplus_carried_years": 2})
    assert by_year(found, "banked_used_mwh", "solar") == [0, 0, 10, 5, 0]
    assert by_year(found, "lapsed_mwh", "solar") == [0, 0, 20, 15, 0]
    assert by_year(found, "banked_mwh", "solar") == [30, 50, 20, 0, 0]
    assert by_year(found, "certificates_mwh", "solar") == [0, 0, 0, 0, 1]
    assert by_year(found, "shortfall_mwh", "non_solar") == [90] * 5


def test_across_a_change_of_regime_a_balance_keeps_its_age_and_its_life():
    spans = [
        {"first_year": "2018-19", "regime": NESTED | {"surplus_carried_years": 2}},
        {"first_year": "2024-25", "regime": "rco-2025", "carry_into": {"solar": "wind"}},
    ]
    met = {"solar": 80, "mini": 10, "non_solar": 90}
    years = [year("2023-24", energy_mwh=met), *(year(name) for name in ("2024-25", "2025-26", "2026-27"))]
    _, *found = assessed(*years, regime=None, regimes=spans, kind=LICENSEE)
    assert by_year(found, "banked_used_mwh", "wind") == [Decimal("6.7"), Decimal("14.5"), 0]
    assert by_year(found, "lapsed_mwh", "wind") == [0, Decimal("8.8"), 0]


@pytest.mark.parametrize(
    ("moves", "goes_to"), [({"other": "mini"}, "mini"), ({"other": "mini", "total": "solar"}, "solar")]
)
def test_the_total_goes_where_other_does_unless_it_is_mapped(moves, goes_to):
    spans = [
        {"first_year": "2024-25", "regime": "rco-2025"},
        {"first_year": "2025-26", "regime": NESTED, "carry_into": moves},
    ]
    years = [year("2024-25", carry_forward_consented_mwh={"total": 50}), year("2025-26")]
    brought = figures(assessed(*years, regime=None, regimes=spans)[1], "brought_forward_mwh")
    assert {key: mwh for key, mwh in brought.items() if mwh} == {goes_to: 50}


def test_only_a_category_that_carries_something_needs_to_be_mapped():
    spans = [{"first_year": "2018-19", "regime": "national-2018"}, {"first_year": "2022-23", "regime": "tripura-2015"}]
    years = [year("2021-22", energy_mwh={"solar": 105, "non_solar": 105}), year("2022-23", 0)]
    found = assessed(*years, regime=None, regimes=spans)
    assert figures(found[1], "cumulative_shortfall_mwh") == {"solar": 0, "non_solar": Decimal("1.8")}
    with pytest.raises(InputError, match=r"regimes\.2\.carry_into\.hydro"):
        assessed(*years, regime=None, regimes=spans, kind=LICENSEE)


def test_open_storage_shortfall_never_enters_a_later_total():
    spans = [{"first_year": "2022-23", "regime": "national-2022"}, {"first_year": "2024-25", "regime": "rco-2025"}]
    found = assessed(year("2023-24"), year("2024-25", 0), regime=None, regimes=spans)
    assert figures(found[1], "cumulative_shortfall_mwh") == {"total": Decimal("270.7")}


def test_a_year_without_an_obligation_banks_nothing():
    regime = NESTED | {"surplus_carried_years": 1, "least_captive_mw": 1}
    found = assessed(year(energy_mwh={"solar": 90}, capacity_mw=0.5), year("2019-20"), regime=regime)
    assert by_year(found, "shortfall_mwh", "solar") == [0, 50]


@pytest.mark.parametrize("way", ["transferred_out_mwh", "sold_as_certificates_mwh"])
def test_what_has_left_is_taken_off_in_full_even_if_the_surplus_has_gone(way):
    [found] = assessed(year(energy_mwh={"solar": 10}, **{way: {"solar": 30}}), regime=NESTED)
    assert [figures(found, name)["solar"] for name in ("due_mwh", "shortfall_mwh")] == [50, 70]


def test_a_licensees_rate_may_be_its_own_and_is_charged_again_on_what_is_still_carried():
    rates = [
        {"first_day": "2018-04-01", "rupees_per_mwh": {"solar": rupees}, "kinds": [kind]}
        for kind, rupees in ((LICENSEE, 100), ("captive", 1000))
    ]
    regime = NESTED | {"penalty_rates": rates, "penalised_is_also_carried": True}
    years = [year(penalised_mwh={"solar": 50}), year("2019-20", energy_mwh={"solar": 60})]
    found = assessed(*years, regime=regime, kind=LICENSEE)
    assert (found[0]["solar"]["penalty_rupees"], found[1]["solar"]["penalty_at_stake_rupees"]) == ("5000.00", "4000.00")
    assert assessed(*years, regime=regime)[0]["solar"]["penalty_rupees"] == "50000.00"


def test_the_national_trajectories_give_the_published_totals():
    old, new = (shipped_regimes()[slug] for slug in ("national-2018", "national-2022"))
    assert [str(old.total_of(each.percent).normalize()) for each in old.targets] == ["17", "17.5", "19", "21.18"]
    totals = [new.total_of(each.percent) for each in new.targets[2:]]
    assert totals == [sum(each.percent.values()) for each in shipped_regimes()["rco-2025"].targets]
    assert [list(each) for each in assessed(year("2020-21"), year("2021-22"), regime="national-2018")] == [
        ["solar", "non_solar"],
        ["solar", "non_solar", "hydro"],
    ]


@pytest.mark.parametrize(
    ("regime", "plant", "categories"),
    [
        ("national-2018", ("large_hydro", "2019-03-08", None), ["hydro"]),
        ("national-2018", ("large_hydro", "2019-03-07", None), []),
        ("national-2018", ("large_hydro", None, None), []),
        ("national-2022", ("wind", "2022-03-31", None), ["other"]),
        ("national-2022", ("storage", None, None), ["other", "storage"]),
        ("tripura-2015", ("wind_solar_hybrid", None, None), ["non_solar"]),
        ("tripura-2015", ("biomass_cofiring", None, None), ["non_solar"]),
        ("rco-2025", ("green_ammonia", None, None), ["other"]),
        *(("rco-2025", (fuel, "2025-01-01", "1"), []) for fuel in ("coal", "gas", "diesel", "nuclear", "waste_heat")),
    ],
    ids=str,
)
def test_what_each_plant_counts_as(regime, plant, categories):
    assert categories_of(shipped_regimes()[regime], *plant) == categories


def test_a_single_surplus_rule_stays_an_object():
    rule = {"of": ["mini"], "meets": ["solar"]}
    given_as = [
        parse(Regime, NESTED | {"surplus": each}).to_data().get("surplus") for each in (rule, [rule], [rule] * 2, {})
    ]
    assert given_as == [rule, rule, [rule, rule], None]


@pytest.mark.parametrize(
    ("said", "changes", "field"),
    [
        ({"consumption_parts_mwh": {"nuclear": 600, "auxiliary": "400.001"}}, {}, "years.1.consumption_parts_mwh"),
        ({"consumption_parts_mwh": {"traction": 1}}, {}, "years.1.consumption_parts_mwh.traction"),
        ({"target_percent": {"wind": 1}}, {}, "years.1.target_percent.wind"),
        ({"target_percent": {"total": 9, "solar": 1}}, {}, "years.1.target_percent.total"),
        ({"target_percent": {"solar": 91}}, {}, "years.1.target_percent"),
        ({"transferred_out_mwh": {"wind": 1}}, {}, "years.1.transferred_out_mwh.wind"),
        ({"self_retained_certificates": {"solar": 1}}, {}, "years.1.self_retained_certificates.solar"),
        ({}, {"surplus": [{"of": ["mini"], "meets": ["solar"]}, {"meets": ["solar"]}]}, "regime.surplus.2.of"),
        (
            {},
            {"surplus": [{"of": ["mini"], "meets": ["wind"]}, {"of": ["mini"], "meets": ["solar"]}]},
            "regime.surplus.1.meets",
        ),
        ({}, {"surplus": {"of": ["mini"], "at_most_percent": 15}}, "regime.surplus.meets"),
        (
            {},
            {"surplus": [{"of": ["mini"], "meets": ["solar"], "at_most_percent": 101}]},
            "regime.surplus.1.at_most_percent",
        ),
        (
            {},
            {
                "surplus": {
                    "of": ["mini"],
                    "meets": ["solar"],
                    "includes_certificates": True,
                    "after_certificates": False,
                }
            },
            "regime.surplus.includes_certificates",
        ),
        (
            {},
            {"exclusions": [{"key": "a", "percent": 1}, {"key": "a", "percent": 2, "kinds": ["captive"]}]},
            "regime.exclusions.2.key",
        ),
        (
            {},
            {"target_tables": [{"name": "A", "targets": [{"year": "2018-19", "percent": {"mini": 1}}]}]},
            "regime.target_tables.1.kinds",
        ),
        ({}, {"categories": [{"key": "a", "name": "A", "technologies": ["coal"]}]}, "regime.categories.1.technologies"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_fault_names_its_field(said, changes, field):
    with pytest.raises(InputError) as refusal:
        assessed(year(**said), regime=NESTED | changes)
    assert [problem.field for problem in refusal.value.problems] == [field]


@given(histories())
def test_no_unit_of_energy_or_certificate_counts_twice_across_categories_or_years(history):
    law, years = history
    found, in_the_bank, fresh = assess(law, "captive", years), 0, []
    for facts, each in zip(years, found, strict=True):
        every, whole = total(each.categories.values()), each.whole
        given = (
            facts.energy_kwh,
            facts.transferred_in_kwh,
            {key: -kwh for key, kwh in facts.transferred_out_kwh.items()},
        )
        within = sum(kwh for amounts in given for key, kwh in amounts.items() if key != "storage")
        assert (
            whole.met_kwh + whole.surplus_kwh
            == within + whole.banked_used_kwh + whole.certificates_kwh + whole.buyout_kwh
        )
        assert every.certificates_kwh <= 1000 * sum(facts.certificates.values())
        assert every.buyout_kwh <= facts.buyout_kwh
        assert every.offset_in_kwh == every.offset_out_kwh
        for result in each.categories.values():
            assert min(result.surplus_kwh, result.shortfall_kwh) == 0
        life = each.rules.regime.surplus_carried_years
        assert every.banked_used_kwh <= min(in_the_bank, sum(kwh for kwh, last in fresh if last >= facts.year))
        fresh.append((every.surplus_kwh, facts.year.shifted(life)))
        in_the_bank += every.surplus_kwh * bool(life) - every.banked_used_kwh - every.lapsed_kwh
        assert every.banked_kwh == in_the_bank


@given(histories(thresholds=False), st.integers(0, len(YEARS) - 1), st.sampled_from(KEYS), st.integers(1, 20_000))
def test_more_energy_never_raises_a_shortfall(history, when, key, kwh):
    """A threshold is left out: it can admit a category to a surplus that another would have had."""
    law, years = history
    richer = list(years)
    richer[when] = replace(
        years[when], energy_kwh=years[when].energy_kwh | {key: years[when].energy_kwh.get(key, 0) + kwh}
    )
    for before, after in zip(assess(law, "captive", years), assess(law, "captive", richer), strict=True):
        assert all(after.categories[key].shortfall_kwh <= each.shortfall_kwh for key, each in before.categories.items())


@given(st.sampled_from(list(shipped_regimes())), st.sampled_from(["captive", LICENSEE]), st.data())
def test_under_a_shipped_regime_more_energy_never_raises_the_whole_shortfall(slug, kind, data):
    regime = shipped_regimes()[slug]
    energy = {key: data.draw(st.integers(0, 350)) for key in regime.keys}
    lots = {each.key: data.draw(st.integers(0, 30)) for each in regime.certificates}
    key, more = data.draw(st.sampled_from(regime.keys)), data.draw(st.integers(1, 100))
    before, after = (
        assessments(year("2025-26", energy_mwh=each, certificates=lots), regime=slug, entity_kind=kind)[0]
        for each in (energy, energy | {key: energy[key] + more})
    )
    assert after.whole.shortfall_kwh <= before.whole.shortfall_kwh
