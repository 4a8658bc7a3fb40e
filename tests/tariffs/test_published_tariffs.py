"""The engine against eleven printed annexures, and against an independent recomputation of their regulations' text."""

import base64
import json

import pytest

from core.schemas import parse
from core.units import round_half_up
from tariffs.engine.bridge import bridge
from tariffs.engine.case import Case
from tariffs.engine.tariff import compute
from tariffs.norms.resolve import Basis
from tariffs.norms.shipped import shipped_cases
from tests.tariffs.cases import REFERENCE, as_notified, by_the_text
from tests.test_backups import FIRST_RELEASE, stored_in

each_case = pytest.mark.parametrize("name", REFERENCE)


def test_there_are_eleven():
    assert len(REFERENCE) == 11


@each_case
def test_the_text_gives_the_recomputed_components(name):
    levellised = compute(by_the_text(name)).levellised
    for key, expected in REFERENCE[name]["computed_by_the_text"].items():
        assert getattr(levellised, key) == pytest.approx(expected, abs=5.01e-5), key


@each_case
def test_the_notified_case_rounds_to_every_printed_figure(name):
    levellised = compute(as_notified(name)).levellised
    printed = REFERENCE[name]["printed"]
    assert {key: float(round_half_up(getattr(levellised, key))) for key in printed} == printed


@each_case
def test_the_notified_case_gives_the_printed_years(name):
    years = compute(as_notified(name)).years
    for key, printed in REFERENCE[name]["printed_years"].items():
        assert {year: getattr(years[int(year) - 1], key) for year in printed} == pytest.approx(printed, abs=0.01)


@each_case
def test_each_departure_has_its_recomputed_effect(name):
    departures = REFERENCE[name]["departures"]
    found = bridge(by_the_text(name), [(each["what"], each["change"]) for each in departures])
    assert [step.effect_on_total for step in found.steps] == pytest.approx(
        [each["effect_on_total"] for each in departures], abs=1e-4
    )
    assert found.end == compute(as_notified(name)).levellised.total


@each_case
def test_the_shipped_norms_give_the_same_inputs(name):
    subject = shipped_cases()[name]
    assert subject.on_basis(Basis.TEXT).case == by_the_text(name)
    assert subject.on_basis(Basis.NOTIFIED).case == as_notified(name)
    assert subject.notified.tariff == REFERENCE[name]["printed"]["total"]


def test_rooftop_pv_has_no_annexure_so_both_bases_are_the_text():
    subject = shipped_cases()["tripura-2015-rooftop-pv"]
    assert {str(round_half_up(compute(subject.on_basis(basis).case).levellised.total)) for basis in Basis} == {"7.31"}


@each_case
def test_the_text_raises_no_warning(name):
    assert compute(by_the_text(name)).warnings == []


def test_orders_of_the_first_release_recompute_from_their_files():
    def assert_holds(then, now):
        if isinstance(then, dict):
            for key in then:
                assert_holds(then[key], now[key])
        elif isinstance(then, list):
            for pair in zip(then, now, strict=True):
                assert_holds(*pair)
        else:
            assert now == pytest.approx(then, abs=1e-9)

    files = stored_in(FIRST_RELEASE)[0]["proceedings.orderfile"]
    records = [json.loads(base64.b64decode(each["content"])) for each in files if each["kind"] == "json"]
    tariffs = [each for record in records for each in record.get("tariffs", [])]
    assert len(tariffs) == 3
    for each in tariffs:
        assert_holds(each, each | compute(parse(Case, each["case"])).to_data())
