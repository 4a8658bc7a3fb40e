"""The checks before issue."""

import pytest
from hypothesis import given, settings

from core.proceedings.composing import Composition
from core.schemas import flattened
from tariffs.engine.checks import compare_with_norms
from tariffs.engine.inputs import input_for
from tariffs.engine.tariff import levellised_total
from tariffs.services.norms import save_norm
from tests.proceedings import generic
from tests.tariffs.cases import REFERENCE, as_notified, by_the_text
from tests.tariffs.strategies import cases

YEARS = {"tripura-2015": "2015-16", "arunachal-2018": "2018-19"}


def compared(case, norms):
    return compare_with_norms(case, dict.fromkeys(case.values) | norms.values)


@pytest.mark.parametrize(("slug", "year"), YEARS.items())
def test_every_published_departure_is_found_and_priced_and_the_text_has_none(people, regulations, slug, year):
    assert Composition(generic(people, slug, year, "text")).findings == []
    findings = Composition(generic(people, slug, year, "notified")).findings
    for each in regulations[slug].classes.filter(notified__isnull=False):
        name = f"{slug}-{each.slug}"
        changed = {key for departure in REFERENCE[name]["departures"] for key in flattened(departure["change"])}
        prices = {one.title: price for one in findings for price in one.prices if price.of == each.name}
        assert set(prices) == {input_for(key).label for key in changed}
        gap = levellised_total(as_notified(name)) - levellised_total(by_the_text(name))
        assert sum(price.effects[0].value for price in prices.values()) == pytest.approx(100 * gap, abs=1e-6)


def test_a_difference_is_priced_in_paise_and_in_rupees_a_year():
    wind = by_the_text("tripura-2015-wind")
    [priced] = compared(wind.changed({"cuf_percent": 25, "capacity_mw": 10}), wind.changed({"capacity_mw": 10})).priced
    assert priced.paise_per_kwh == pytest.approx(-658.24 / 5, abs=0.01)  # the same cost, over 25 units for every 20
    assert priced.rupees_a_year_per_mw == pytest.approx(-1.31648 * 8760 * 250, rel=1e-4)


@settings(max_examples=25)
@given(cases(), cases())
def test_any_two_cases_are_bridged_and_the_effects_add_up(case, norms):
    found = compared(case, norms)
    gap = levellised_total(case) - levellised_total(found.normative)
    assert sum(each.paise_per_kwh for each in found.priced) == pytest.approx(100 * gap, abs=1e-6, rel=1e-6)
    differing = {key for key in case.values | norms.values if case.values.get(key) != norms.values.get(key)}
    assert {each.difference.key for each in found.priced} | {each.key for each in found.unpriced} == differing


def override(staff, regulation, key, value):
    norm = {"key": key, "value": value, "from_year": "2018-19", "clause": "X", "override_reason": "A new survey."}
    save_norm(staff, regulation, norm)


def test_an_override_is_priced_and_brings_its_own_reason(people, staff, arunachal):
    override(staff, arunachal, "cuf_percent", 50)
    composition = Composition(generic(people))
    [finding] = composition.findings
    assert finding.detail == "This order uses 50%, where the regulation gives 45%."
    assert (len(finding.prices), composition.reason_for(finding)) == (2, "A new survey.")


def test_short_depreciation_and_an_unpaid_loan_are_flagged(people, staff, arunachal):
    for key, value in {"depreciation_percent": 1, "later_depreciation_percent": 1}.items():
        override(staff, arunachal, key, value)
    override(staff, arunachal, "conventions.loan_repayment", "equal_to_depreciation")
    details = " ".join(finding.detail for finding in Composition(generic(people)).unsettled)
    assert "Depreciation adds up to 35.00%" in details
    assert "₹490.00 lakh of the loan is never repaid" in details  # (70% − 35%) of 1,400
