"""A method in a regulation: its form, its API, and all that is built on a tariff."""

import json

import pytest
from pytest import approx

from core.audit.models import Event
from core.errors import InputError
from core.proceedings.composing import Composition
from core.proceedings.subjects import subject_of
from core.schemas import parse
from core.years import FinancialYear
from tariffs.engine.case import Case
from tariffs.engine.tariff import levellised_total
from tariffs.models import Norm, RegisteredTariff
from tariffs.norms.methods import examples
from tariffs.norms.resolve import ClassInYear
from tariffs.selectors.regulations import regulation_file
from tariffs.services.methods import change_method
from tariffs.services.norms import delete_norm, save_norm, save_notified
from tariffs.services.regulations import import_regulation
from tests.pages import errors, row, submit, words
from tests.proceedings import HYDRO, generic, issue, project
from tests.tariffs.methods import PLAIN, WORKED

FORM = "/regulations/arunachal-2018/method/"
SMALL = "small-hydro-below-500kw"
TARIFF = f"/tariffs/arunachal-2018/2018-19/{SMALL}/"
SOURCE = {"from_year": "2018-19", "clause": "Regulation 40"}
RATE = {"key": "method.inputs.rate.value", "name": "Rate of {royalty}", "unit": "₹/kWh", "value": 0.25} | SOURCE
ROYALTY = SOURCE | {
    "key": "method.lines.royalty_lakh",
    "name": "Royalty <b>",
    "value": {"formula": "rate * net_generation_mu * 10", "adds_to": "variable"},
}


@pytest.fixture
def law(regulations):
    return regulations["arunachal-2018"]


@pytest.fixture
def with_royalty(law, people):
    change_method(people["staff"], law, {"norms": [RATE, ROYALTY]})
    return law


def case_of(law, year="2018-19", slug=SMALL):
    file = regulation_file(law)
    return ClassInYear(file, file.class_named(slug), FinancialYear.parse(year)).by_the_text().case


def record_of(order):
    return json.loads(bytes(order.files.get(kind="json").content))


def method_norms():
    return Norm.objects.filter(key__startswith="method.")


@pytest.mark.parametrize("slug", examples())
def test_an_example_shows_its_effect_and_saves_nothing(law, web, slug):
    before = Norm.objects.count()
    page = submit(web("staff"), f"{FORM}?example={slug}", {})
    assert errors(page) == []
    assert "The effect, which is not saved yet" in words(page)
    assert Norm.objects.count() == before


def test_a_saved_example_needs_its_clauses_and_reads_back_unchanged(law, web):
    staff, page = web("staff"), f"{FORM}?example=free-power"
    assert "Input 1: Clause" in " ".join(errors(submit(staff, page, button="Save")))
    submit(staff, page, {"inputs.1.clause": "Regulation 9", "lines.1.clause": "Regulation 9"}, button="Save")
    saved = list(method_norms().values())
    assert case_of(law).method.inputs["free_power_percent"].value == {1: 0, 13: 12}
    assert Event.objects.filter(action="method.saved").count() == 1
    submit(staff, FORM, button="Save")
    assert list(method_norms().values()) == saved


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("capitl_lakh", "Did you mean capital_lakh?"),
        ("fixed_cost_lakh", "form a circle"),
        ("1 / (year - 2)", "In year 2, this divides by zero"),
        ("NPV(1)", "no function NPV"),
        ("2 ** 3", "Write a power with ^"),
        ("(" * 5000, "2,000 characters"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_line_is_named_and_nothing_is_saved(law, web, people, formula, said):
    line = {"name": "a_lakh", "formula": formula, "adds_to": "fixed", "clause": "9"}
    page = submit(web("staff"), FORM, {f"lines.2.{key}": text for key, text in line.items()}, button="Save")
    [error] = errors(page)
    assert "Line 2: Formula" in error
    assert said in error
    norm = {"key": "method.lines.a_lakh", "value": {"formula": formula, "adds_to": "fixed"}} | SOURCE
    with pytest.raises(InputError, match="a_lakh"):
        save_norm(people["staff"], law, norm)
    file = regulation_file(law).to_data()
    with pytest.raises(InputError, match="a_lakh"):
        import_regulation(people["staff"], file | {"slug": "other", "norms": [*file["norms"], norm]})
    assert not method_norms().exists()


def test_an_input_that_a_line_reads_cannot_be_removed(with_royalty, people):
    with pytest.raises(InputError, match="no input or line called rate"):
        delete_norm(people["staff"], Norm.objects.get(key=RATE["key"]))


def test_a_class_or_year_without_an_input_lacks_a_norm(law, people):
    change_method(people["staff"], law, {"tariff_class": SMALL, "norms": [RATE | {"to_year": "2018-19"}]})
    change_method(people["staff"], law, {"norms": [ROYALTY]})
    assert case_of(law).method.lines["royalty_lakh"].clause == "Regulation 40"
    with pytest.raises(InputError, match=r"^method.inputs.rate.value: There is no norm for 2018-19[^\n]*$"):
        case_of(law, slug="small-hydro-500kw-1mw")


def test_the_api_previews_saves_and_keeps_anothers_change(law, api):
    staff, url = api("staff"), "/api/v1/regulations/arunachal-2018/method/"
    change = {"norms": [RATE, ROYALTY], "version": staff.get(url).json()["version"]}
    preview = staff.put(url, change | {"preview": True}, format="json").json()
    assert (preview["norms"], preview["effects"][0]["after"]["added_variable"]) == ([], approx(0.25))
    assert len(staff.put(url, change, format="json").json()["norms"]) == 2
    assert staff.put(url, change | {"norms": []}, format="json").status_code == 409
    assert method_norms().count() == 2


def test_the_calculators_take_a_method(api):
    client, battery, url = api(None), WORKED[2], "/api/v1/public/calculators/tariff/"
    reply = client.post(url, battery["case"], format="json").json()
    assert reply["years"][0]["charging_lakh"] == approx(battery["expected"]["years"][0]["charging_lakh"])
    assert reply["capacity_charge_lakh_per_mw_month"] == approx(4.041122)
    for study in ("sensitivity", "range"):
        assert client.post(f"{url}{study}/", {"case": battery["case"]}, format="json").status_code == 200


def test_the_public_range_of_a_long_method_has_fewer_scenarios(api):
    lines = {f"line_{number}": "+".join("1" * 99) for number in range(5)}  # 500 × 60 years × 10,000 is the bound
    asked = {"case": PLAIN | {"useful_life_years": 60, "method": {"lines": lines}}}
    client, url = api(None), "/api/v1/public/calculators/tariff/range/"
    assert client.post(url, asked, format="json").json()["scenarios"] == 10_000
    assert "at most 10,000 scenarios" in client.post(url, asked | {"scenarios": 10_001}, format="json").text


def test_it_travels_in_the_regulations_file(with_royalty, people):
    copy = import_regulation(people["staff"], regulation_file(with_royalty).to_data() | {"slug": "copy"})
    assert case_of(copy) == case_of(with_royalty)


@pytest.mark.parametrize(
    ("tail", "shown"),
    [
        ("", "Royalty <b>"),
        ("assumptions/", "rate * net_generation_mu * 10"),
        ("years/", "Royalty <b>"),
        ("working/royalty_lakh/3/", "Rate of {royalty} × Net generation × 10"),
        ("working/added_variable/", "Added variable costs"),
        ("what-if/?with.method.inputs.rate.value=0.5", "Rate of {royalty}: ₹0.25/kWh → ₹0.5/kWh"),
        ("what-if/?with.method.lines.royalty_lakh=1/0", "divides by zero"),
        ("sensitivity/?rows=method.inputs.rate.value", "Down the side: Rate of {royalty}"),
        ("range/?range.method.inputs.rate.value=50", "8 scenarios out of 10"),
        ("solve/?target=7&input=method.inputs.rate.value", "Rate of {royalty}, for ₹7.00"),
        ("investor/", "running costs too: Royalty <b>"),
    ],
)
def test_every_page_of_a_tariff_shows_it(with_royalty, web, tail, shown):
    assert shown in words(web(None).get(TARIFF + tail))


def test_a_departure_may_change_a_formula(with_royalty, people, web):
    departure = {"what": "No royalty.", "change": {"method.lines.royalty_lakh": "0"}}
    notified = {"year": "2018-19", "tariff": 6, "source": "An order", "departures": [departure]}
    save_notified(people["staff"], with_royalty.classes.get(slug=SMALL), notified)
    assert "→ 0, added to the variable cost" in words(web(None).get(f"{TARIFF}bridge/"))


def test_an_override_of_a_line_keeps_what_it_adds_to_and_is_priced(with_royalty, web, people):
    page = f"/regulations/arunachal-2018/norms/new/?key={ROYALTY['key']}&class={SMALL}&year=2018-19&clause=9&override"
    assert "Rises each year" not in words(web("staff").get(page))
    submit(web("staff"), page, {"value": "rate * net_generation_mu * 20", "override_reason": "Doubled."})
    assert case_of(with_royalty).method.lines["royalty_lakh"].adds_to == "variable"
    [finding] = Composition(generic(people)).findings
    assert finding.prices[0].effects[0].value == approx(25, abs=0.7)


def test_an_order_freezes_and_prints_it(with_royalty, people, web):
    total = levellised_total(case_of(with_royalty))
    order = issue(people, generic(people))
    change_method(people["staff"], with_royalty, {"norms": []})
    assert levellised_total(parse(Case, record_of(order)["tariffs"][0]["case"])) == approx(total)
    page = web(None).get(order.get_absolute_url())
    assert "Rate of {royalty} (rate). The Commission adopts ₹0.25/kWh" in words(page)
    assert "rate * net_generation_mu * 10, added to the variable cost" in row(page, "Royalty <b> (royalty_lakh)")
    assert RegisteredTariff.objects.last().variable_parts[0][1][0] == 0.25


def test_a_petition_claims_an_input_but_not_a_formula(with_royalty, people):
    def claiming(inputs):
        return project(people, operation={"plants": {HYDRO: {"tariff_period_years": 35} | inputs}})

    proceeding = claiming({RATE["key"]: 0.4})
    [plant] = subject_of(proceeding).plants
    assert (plant.claimed.values[RATE["key"]], plant.admitted.levellised.added_variable) == (0.4, approx(0.25))
    assert record_of(issue(people, proceeding))["levellised"]["added_variable"] == approx(0.25)
    with pytest.raises(InputError, match="The method is the regulation's"):
        claiming({ROYALTY["key"]: "0"})


def test_a_norm_that_the_method_does_without_is_marked_and_not_adopted(law, people, web):
    change_method(people["staff"], law, {"norms": [SOURCE | {"key": "method.lines.om_lakh", "value": "30"}]})
    label, mark = "O&M expenses in the first year", "not used by this method"
    assert mark in row(web(None).get(f"{TARIFF}assumptions/"), label)[1]
    assert mark.capitalize() in words(web(None).get(f"{TARIFF}what-if/"))
    proceeding = project(people)
    assert mark in row(web("staff").get(f"{proceeding.get_absolute_url()}examination/"), label)[1]
    order = words(web(None).get(issue(people, proceeding).get_absolute_url()))
    assert "Useful life. The Commission adopts" in order
    assert f"{label}. The Commission adopts" not in order


def test_an_input_with_no_norm_for_the_class_keeps_its_label_and_unit(law, people, web):
    change_method(people["staff"], law, {"tariff_class": SMALL, "norms": [RATE]})
    change_method(people["staff"], law, {"norms": [ROYALTY]})
    for tail in ("", "small-hydro-500kw-1mw/"):
        assert RATE["name"] in words(web(None).get(f"/tariffs/arunachal-2018/2018-19/{tail}"))
    claim = {"plants": {HYDRO: {"tariff_period_years": 35, RATE["key"]: 0.4}}}
    order = words(web(None).get(issue(people, project(people, operation=claim)).get_absolute_url()))
    assert "Rate of {royalty} (rate). The Commission adopts ₹0.4/kWh" in order
    assert "The added variable costs (Royalty <b>) are paid" in order
    assert "Fuel cost" not in order


def test_an_example_that_meets_a_line_of_the_method_says_so(law, people, web):
    change_method(people["staff"], law, {"norms": [SOURCE | {"key": "method.lines.net_generation_mu", "value": "3"}]})
    page = words(web("staff").get(f"{FORM}?example=free-power"))
    assert "which is kept" in page
    assert "(1 - free_power_percent%)" in page


def test_a_fault_names_a_class_only_if_others_are_free_of_it(law, people):
    change = {"norms": [SOURCE | {"key": "method.lines.a_lakh", "value": "capitl_lakh"}]}
    with pytest.raises(InputError, match=r"Did you mean capital_lakh\?$"):
        change_method(people["staff"], law, change)
    with pytest.raises(InputError, match=r"\(Small hydro, below 500 kW, 2018-19\)$"):
        change_method(people["staff"], law, change | {"tariff_class": SMALL})


def test_a_hybrids_form_says_that_its_parts_follow_their_own_classes(regulations, web):
    for slug, is_said in (("hybrid", True), ("wind", False)):
        page = web("staff").get(f"/regulations/tripura-2015/classes/{slug}/method/")
        assert ("count for nothing" in words(page)) == is_said
