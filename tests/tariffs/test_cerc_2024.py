"""CERC's tariffs for 2026-27 against the published figures, and the marks on what was not checked."""

import json
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from core.audit.models import Event
from core.proceedings.composing import Composition
from core.schemas import parse
from tariffs.engine.case import Case
from tariffs.engine.tariff import compute
from tariffs.norms.resolve import Origin
from tariffs.norms.shipped import shipped_cases
from tests.pages import errors, row, submit, words
from tests.proceedings import generic, issue, project
from tests.servers import run

PUBLISHED = json.loads(Path(__file__).with_name("cerc-2026-27.json").read_text(encoding="utf-8"))
TABLE = "/tariffs/cerc-2024/2026-27/"
HILLS = "small-hydro-hills-below-5mw"


def place(printed):
    return "hills" if printed["where"].startswith("hill") else printed["where"].lower().replace(" ", "-")


@pytest.fixture
def cerc(regulations):
    return regulations["cerc-2024"]


def norm_page(cerc, key):
    return f"/regulations/cerc-2024/norms/{cerc.norms.get(key=key, tariff_class=None).pk}/"


def findings(proceeding):
    return {finding.title: finding for finding in Composition(proceeding).findings}


@pytest.mark.parametrize("printed", PUBLISHED["biomass"]["published"], ids=place)
def test_biomass_comes_out_to_the_paisa(printed):
    subject = shipped_cases()[f"cerc-2024-biomass-{place(printed)}"]
    tariff = compute(subject.by_the_text().case)
    first = tariff.payable[0]
    expected = [printed[key] for key in ("fixed", "fuel_in_year_1", "payable_in_year_1")]
    assert [round(each, 2) for each in (first.fixed, first.fuel, first.total)] == expected
    assert (subject.notified.tariff, subject.unexplained(tariff)) == (expected[-1], "")
    assert (round(tariff.discount_rate_percent, 2), tariff.warnings) == (9.08, [])
    given = parse(Case, PUBLISHED["biomass"]["case"]).changed({"fuel.price_per_tonne": printed["price_per_tonne"]})
    assert tariff.case.changed({"om_lakh_per_mw": round(tariff.case.om_lakh_per_mw, 4)}) == given


@pytest.mark.parametrize("printed", PUBLISHED["small_hydro"]["published"], ids=lambda each: place(each) + each["size"])
def test_small_hydro_is_not_tuned_and_its_difference_is_unexplained(printed):
    size = "below-5mw" if printed["size"] == "below 5 MW" else "5-25mw"
    subject = shipped_cases()[f"cerc-2024-small-hydro-{place(printed)}-{size}"]
    tariff = compute(subject.by_the_text().case)
    own = {key: printed[key] for key in ("capital_cost_lakh_per_mw", "cuf_percent")}
    own["om_lakh_per_mw"] = printed["om_lakh_per_mw_in_2024_25"] * 1.0525**2
    assert tariff.case == parse(Case, PUBLISHED["small_hydro"]["case_less_the_keys_below"] | own)
    assert (subject.notified.tariff, subject.notified.departures) == (printed["levellised_total"], [])
    assert 0.006 < tariff.levellised.total - printed["levellised_total"] < 0.02
    assert subject.unexplained(tariff).endswith("paise more, and the difference is unexplained.")
    assert round(tariff.discount_rate_percent, 2) == 9.38


@pytest.mark.parametrize(("name", "more"), [(HILLS, []), ("biomass-punjab", ["useful_life_years"])])
def test_exactly_the_recalled_norms_are_marked(name, more):
    sourced = shipped_cases()[f"cerc-2024-{name}"].by_the_text()
    listed = (*PUBLISHED["recalled"], "tariff_period_years", *more)
    assert {each.key for each in sourced.recalled} == {key for key in sourced.sources if key.startswith(listed)}
    assert all(each.source.endswith(", recalled") for each in sourced.recalled)


def test_a_what_if_is_not_recalled_but_the_norm_it_replaces_is():
    sourced = shipped_cases()[f"cerc-2024-{HILLS}"].by_the_text().changed({"loan_years": 12}, Origin.WHAT_IF)
    tenure = sourced.sources["loan_years"]
    assert (tenure.recalled, tenure.source) == (False, "What-if, in place of 15 years (The 2024 regulations, recalled)")


def test_the_command_says_what_stands_behind_a_shipped_name(tmp_path):
    said = run(tmp_path, "tariff", f"cerc-2024-{HILLS}").stdout
    for phrase in ("1 August 2026", "₹6.69 a kWh", "unexplained", "Check against the order", "Recalled"):
        assert phrase in said


def test_the_pages_compare_like_with_like_and_mark_what_is_unchecked(cerc, web):
    table = web().get(TABLE)
    assert row(table, "Biomass, Tamil Nadu")[:5] == ["9.71 in year 1", "9.71", "0.0", "3.40", "6.31"]
    assert row(table, "Small hydro, below 5 MW, hill")[:3] == ["6.69", "6.71", "−1.7 unexplained"]
    assert row(web().get(f"{TABLE}{HILLS}/bridge/?basis=text"), "Unexplained")[1] == "−1.67"
    punjab = words(web().get(f"{TABLE}biomass-punjab/"))
    assert ("₹11.14 a kWh in year 1, which" in punjab, "unexplained" in punjab) == (True, False)
    assumptions = web().get(f"{TABLE}{HILLS}/assumptions/")
    assert [row(assumptions, name)[0] for name in ("Loan tenure", "Useful life")] == ["15 years Recalled", "40 years"]
    assert row(web().get(cerc.get_absolute_url()), "Loan tenure")[0] == "Recalled 15 years"
    for path in ("/tariffs/", TABLE, f"{TABLE}{HILLS}/", f"{TABLE}{HILLS}/investor/", cerc.get_absolute_url()):
        assert "Check against the order" in words(web().get(path)), path
    assert "Check against" not in words(web().get("/tariffs/tripura-2015/2015-16/"))


def test_the_api_and_the_workbook_carry_the_marks(cerc, api, web):
    table = api().get(f"/api/v1/public{TABLE}").json()
    hydro, biomass = table["tariffs"][0], table["tariffs"][-1]
    assert (table["check_against_order"], table["commissioned_from"]) == (True, "2026-08-01")
    assert (hydro["printed"] - hydro["as_notified"]["total"], "loan_years" in hydro["recalled"]) == (
        hydro["unexplained"],
        True,
    )
    assert (biomass["printed"], biomass["printed_measure"], biomass["unexplained"]) == (11.14, "first_year", 0)
    inputs = {
        each["key"]: each["recalled"] for each in api().get(f"/api/v1/public{TABLE}{HILLS}/").json()["assumptions"]
    }
    assert (inputs["loan_years"], inputs["debt_percent"]) == (True, False)
    book = openpyxl.load_workbook(BytesIO(web().get(f"{TABLE}biomass-punjab/workbook.xlsx").content))
    cells = [cell for sheet in book for line in sheet.values for cell in line]
    assert "The 2024 regulations, recalled" in cells
    assert any("Check against the order" in str(cell) for cell in cells)
    assert 11.14 not in cells  # it would stand beside the levellised total


def test_an_order_needs_a_reason_for_each_doubt_and_prints_it(cerc, people, web):
    proceeding = generic(people, "cerc-2024", "2026-27", "notified")
    found = findings(proceeding)
    assert len(Composition(proceeding).unsettled) == len(found) == 2 + 8
    assert "Loan tenure: 15 years." in found["Recalled norms"].detail
    assert "₹5.00 a kWh" in found["Small hydro, 5 to 25 MW, Odisha: unexplained difference"].detail
    text = words(web().get(issue(people, proceeding).get_absolute_url()))
    assert "entered from memory" in text
    assert "not taken from the official text" in text


def test_a_petition_is_told_of_a_recalled_norm_too(people, web, arunachal):
    arunachal.norms.filter(key="loan_years").update(recalled=True)
    proceeding = project(people)
    assert findings(proceeding)["Recalled norms"].detail.endswith("Loan tenure: 13 years.")
    assert row(web("staff").get(f"{proceeding.get_absolute_url()}petition/"), "Loan tenure")[1].endswith("recalled)")


def test_staff_clear_the_marks_once_they_have_checked(cerc, people, web):
    proceeding, officer = generic(people, "cerc-2024", "2026-27"), web("staff")
    submit(officer, norm_page(cerc, "loan_years"), {"recalled": [], "clause": "Regulation 14"})
    assert Event.objects.filter(action="norm.saved").get().summary.endswith("no longer marked as recalled")
    change = "/regulations/cerc-2024/change/"
    assert errors(submit(officer, change, {"check_against_order": []})) == []
    found = findings(proceeding)
    assert (list(found), "Loan tenure" in found["Recalled norms"].detail) == (["Recalled norms"], False)


def test_a_program_that_does_not_know_the_marks_leaves_them(cerc, api):
    tenure = cerc.norms.get(key="loan_years")
    sent = {"key": "loan_years", "value": 12, "from_year": "2026-27", "clause": "Regulation 14"}
    path = f"/api/v1/regulations/cerc-2024/norms/{tenure.pk}/"
    assert api("staff").put(path, sent).json()["recalled"] is True
    assert api("member").put(path, sent | {"recalled": False}).status_code == 403
    assert api("staff").put(path, sent | {"recalled": False}).json()["recalled"] is False
    old = cerc.details.to_data() | {"status": "retired"}
    del old["year_starts"], old["check_against_order"]
    kept = api("staff").put("/api/v1/regulations/cerc-2024/", old).json()
    assert (kept["year_starts"], kept["check_against_order"]) == ({"2026-27": "2026-08-01"}, True)


def test_a_copy_keeps_the_marks_and_a_file_keeps_everything(cerc, api):
    copy = {"slug": "state", "title": "State", "commission": "State", "first_year": "2027-28"}
    made = api("staff").post("/api/v1/regulations/cerc-2024/copies/", copy).json()
    assert (made["check_against_order"], made["year_starts"]) == (True, {})
    assert "loan_years" in api("staff").get("/api/v1/public/tariffs/state/2027-28/").json()["tariffs"][0]["recalled"]
    whole = api().get("/api/v1/public/regulations/cerc-2024/").json() | {"slug": "again"}
    assert api("staff").post("/api/v1/regulations/", whole).status_code == 201
    assert api("staff").get("/api/v1/public/regulations/again/").json() == whole


def test_staff_change_the_steps_of_the_return_on_equity(cerc, web):
    officer, page = web("staff"), norm_page(cerc, "return_on_equity_percent")
    later = "rule.grossed_up.later_tax_percent"

    def returns():
        return row(officer.get(f"{TABLE}biomass-punjab/assumptions/"), "Return on equity")[0]

    assert (errors(submit(officer, page)), returns()) == ([], "16.96% from year 1, 21.52% from year 21")
    submit(officer, page, {later: "21: 50; 11: 30%"})
    assert returns() == "16.96% from year 1, 20% from year 11, 28% from year 21"
    for typed, advice in (("34.94", "like 21: 34.94"), ("1: 30", "at least 2"), ("21: 100", "at most 99")):
        [error] = errors(submit(officer, page, {later: typed}))
        assert ("later years" in error, advice in error) == (True, True), error
    submit(officer, page, {later: ""})
    assert returns() == "16.96%"
