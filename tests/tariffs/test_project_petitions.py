"""Project-specific tariffs."""

from datetime import date

import pytest
from pytest import approx

from core.errors import InputError
from core.proceedings.composing import Composition
from core.proceedings.models import Proceeding
from core.proceedings.services.editing import start, start_amendment
from core.proceedings.services.steps import take_step
from core.proceedings.subjects import subject_of
from core.years import as_if
from tariffs.demonstration import PETITION
from tariffs.engine.tariff import levellised_total
from tariffs.norms.shipped import shipped_regulations
from tariffs.services.norms import save_norm
from tariffs.services.register import file_exchange_statement
from tests.pages import errors, link, row, submit, words
from tests.proceedings import HYDRO, exchange_claim, issue, project, save
from tests.tariffs.cases import by_the_text

pytestmark = pytest.mark.usefixtures("regulations")
TRIPURA = {"regulation": "tripura-2015", "name": "Example", "site": "Here", "commissioning_date": "2015-10-01"}


def in_tripura(people, tariff_class, plants, equity=None, answers=None, inputs=None, filed=date(2015, 9, 1)):
    """`plants` gives each part's MW and cost in lakh."""
    with as_if(filed):
        return project(
            people,
            project=TRIPURA | {"tariff_class": tariff_class},
            capacity={"capacity_mw": {slug: mw for slug, (mw, _) in plants.items()}},
            costs={"plants": {slug: {"lakh": {"other": lakh}} for slug, (_, lakh) in plants.items()}},
            financing={"rupee_equity_lakh": equity or 0.3 * sum(lakh for _, lakh in plants.values())},
            operation={"plants": inputs or {}},
            fee={"rupees": 0, "paid_on": "2015-01-01", "reference": "None"},
            eligibility=answers or {"new_plant": True, "mnre_approved": True, "fossil_fuel_percent": 0},
        )


def findings(proceeding):
    return {each.title: each.detail for each in Composition(proceeding).findings}


def hydro(**changes):
    """The Arunachal norms, from the published case, with the O&M of 5 to 25 MW."""
    case = by_the_text("arunachal-2018-small-hydro-below-500kw")
    return levellised_total(case.changed({"om_lakh_per_mw": 28.54, "capital_cost_lakh_per_mw": 1000} | changes))


def test_claimed_normative_and_admitted_stand_side_by_side(people, staff, web):
    proceeding = project(people)
    form = f"{proceeding.get_absolute_url()}sections/admitted-costs/"
    cut = {f"plants.{HYDRO}.civil_works.lakh": "3,700"}
    assert "Give the reason" in errors(submit(web("staff"), form, cut))[0]
    assert "More cannot be admitted" in errors(submit(web("staff"), form, dict.fromkeys(cut, "4201")))[0]
    submit(web("staff"), form, cut | {f"plants.{HYDRO}.civil_works.reason": "A public road."})
    page = submit(web("staff"), form.replace("costs", "inputs"), {f"plants.{HYDRO}.cuf_percent": "43"})
    expected = [
        hydro(debt_percent=60, cuf_percent=42),
        hydro(capital_cost_lakh_per_mw=950),
        hydro(capital_cost_lakh_per_mw=950, cuf_percent=43),
    ]
    assert row(page, "Levellised tariff") == [f"{each:.2f}" for each in expected]
    assert row(page, "Debt share") == ["60%", "70% (Paragraph 12)", "70%"]
    assert row(page, "Tariff period") == ["35 years", "No norm", "35 years"]
    proceeding.refresh_from_db()
    assert list(findings(proceeding)) == ["Capacity utilisation factor (CUF)"]
    order = words(web().get(issue(people, proceeding).get_absolute_url()))
    for printed in ("A public road.", "relaxes these norms", "Reason: For a test.", f"₹{expected[2]:.2f} a kWh"):
        assert printed in order


def test_equity_below_the_norm_is_used_as_it_is_with_foreign_equity_at_each_dates_rate_and_subsidy_off(people):
    dollars = [
        {"invested_on": "2017-05-01", "currency": "USD", "amount": 1_000_000, "rupees_per_unit": 64},
        {"invested_on": "2018-10-01", "currency": "USD", "amount": 500_000, "rupees_per_unit": 72},
    ]
    costs = {"plants": {HYDRO: {"lakh": {"other": 10_000}, "subsidy_lakh": 2000}}}
    proceeding = project(people, costs=costs, financing={"rupee_equity_lakh": 600, "foreign_equity": dollars})
    [plant] = subject_of(proceeding).plants
    assert (plant.admitted.equity_lakh, plant.admitted.loan_lakh) == approx((600 + 640 + 360, 6400))
    assert plant.admitted.levellised.total == approx(hydro(capital_cost_lakh_per_mw=800, debt_percent=80))
    assert findings(proceeding) == {}


def test_a_hybrid_is_weighted_by_net_energy_and_solar_thermal_needs_three_quarters(people):
    order = issue(people, in_tripura(people, "hybrid", {"wind": (2, 1239.044), "solar-pv": (1, 600)}))
    wind, solar = 2 * 0.20, 0.19 * 0.9975
    totals = [levellised_total(by_the_text(f"tripura-2015-{name}")) for name in ("wind", "solar-pv")]
    assert order.tariffs.get().levellised == round((totals[0] * wind + totals[1] * solar) / (wind + solar), 2)
    for wind_mw, fails in ((3.4, False), (3.5, True)):  # 10 MW × 23% × 0.9 is three times 3.45 MW × 20%
        hybrid = in_tripura(people, "hybrid-solar-thermal", {"solar-thermal": (10, 12_000), "wind": (wind_mw, 2000)})
        assert ("Eligibility" in findings(hybrid)) == fails


def test_municipal_waste_must_state_what_has_no_norm(people):
    with pytest.raises(InputError, match=r"plants.municipal-waste.cuf_percent: There is no norm"):
        in_tripura(people, "municipal-waste", {"municipal-waste": (5, 7500)})
    own = {"useful_life_years": 20, "tariff_period_years": 20, "cuf_percent": 65, "auxiliary_percent": 15}
    inputs = {"municipal-waste": own | {"om_lakh_per_mw": 90}}
    proceeding = in_tripura(people, "municipal-waste", {"municipal-waste": (5, 7500)}, inputs=inputs)
    assert findings(proceeding) == {}
    save(people["staff"], proceeding, "admitted-inputs", {"plants": {"municipal-waste": {"om_lakh_per_mw": 75}}})
    assert "There is no norm. The claim is" in next(iter(findings(proceeding).values()))


@pytest.mark.parametrize(("heat", "met"), [(30, False), (30.2, True)])
def test_cogeneration_must_exceed_45_percent(people, heat, met):
    answers = {"new_plant": True, "topping_cycle": True, "gross_power_mw": 30, "fuel_energy_mw": 100}
    proceeding = in_tripura(
        people, "cogeneration", {"cogeneration": (30, 12_000)}, answers=answers | {"useful_heat_mw": heat}
    )
    assert [each.passed for each in subject_of(proceeding).eligibility] == [True, True, met]


def test_an_oversized_late_project_is_filed_and_flagged(people):
    answers = {"new_plant": True, "approved_site": True}
    found = findings(in_tripura(people, HYDRO, {HYDRO: (26, 20_000)}, answers=answers, filed=date(2016, 3, 30)))
    assert {"Capacity outside its class", "Eligibility", "A generic tariff applies", "Capital cost"} < set(found)
    assert found["Late filing"] == "The petition was due by 29 March 2016, and was filed on 30 March 2016."


@pytest.mark.parametrize(
    ("notified", "commissioning", "due"),
    [(None, date(2015, 4, 1), date(2015, 11, 30)), (date(2015, 10, 1), date(2015, 4, 1), date(2016, 3, 29))],
)
def test_a_petition_is_due_by_the_latest_of_its_dates(notified, commissioning, due):
    rules = shipped_regulations()[-1].project_rules.model_copy(update={"notified_on": notified})
    assert rules.last_date_to_file(commissioning) == due


def test_staff_set_the_fee_and_a_short_one_is_flagged(people, web, tripura):
    before = tripura.project_rules
    submit(web("staff"), "/regulations/tripura-2015/project-rules/", {"fee_rupees": "1,00,000"})
    tripura.refresh_from_db()
    assert tripura.project_rules == before | {"fee_rupees": "100000.00"}
    proceeding = in_tripura(people, "hybrid", {"wind": (2, 1200), "solar-pv": (1, 600)})
    assert findings(proceeding)["Fee"] == "₹0.00 is paid, of ₹1,00,000.00."


def test_a_change_of_class_in_a_draft_is_caught_at_filing_and_breaks_no_page(people, web, api):
    filer = api("generator")
    pk = filer.post("/api/v1/proceedings/", {"subject": "project-tariff", "data": PETITION["project"]}).json()["id"]
    proceeding = Proceeding.objects.get(pk=pk)
    for key, data in PETITION.items():
        save(people["generator"], proceeding, key, data)
    save(people["generator"], proceeding, "project", PETITION["project"] | {"tariff_class": "wind"})
    refusal = filer.post(f"/api/v1/proceedings/{pk}/steps/file/", {"declaration": True}).json()
    assert "Capacity" in refusal["errors"][0]["message"]
    for tail in ("", "petition/", "steps/file/", "sections/capacity/"):
        assert web("generator").get(f"/proceedings/{pk}/{tail}").status_code == 200


def test_an_exchange_statement_is_worked_out_objected_to_and_ruled_on(people, staff, web, api):
    proceeding = project(people, financing={"rupee_equity_lakh": 3000})
    save(staff, proceeding, "admitted-costs", {"plants": {HYDRO: {"civil_works": {"lakh": 2200, "reason": "Cut."}}}})
    tariff = issue(people, proceeding).tariffs.get()
    hedge = {"hedged_percent": 25, "hedging_cost_rupees": 50_000, "self_caused_loss_rupees": 10_000}
    dates = {"hedged_on": "2019-04-01", "beneficiary_told_on": "2019-05-02"}
    path = f"/api/v1/project-tariffs/{tariff.pk}/exchange-statements/"
    filed = api("generator").post(path, exchange_claim(people, **hedge, **dates)).json()
    # (4,00,000 − 1,00,000 − 10,000 + 50,000) × 5,600 ÷ 7,000
    assert filed["recoverable_paise"] == 272_000_00 == sum(paise for _, paise in filed["working"][:-1])
    assert "within 30 days" not in filed["caution"]  # Arunachal's norms set no such period
    assert api("generator").post(path, exchange_claim(people, **hedge, **dates)).json()["id"] == filed["id"]

    buyer = web("licensee")
    page = submit(buyer, link(buyer.get(f"/exchange-statements/{filed['id']}/"), "Object"), {"grounds": "Too high."})
    submit(buyer, link(page, "Check and file"), {"declaration": "on"})
    objection = Proceeding.objects.get(subject="exchange-objection")
    submit(web("staff"), f"{objection.get_absolute_url()}steps/admit/")
    submit(
        web("staff"),
        f"{objection.get_absolute_url()}sections/ruling/",
        {"allowed_rupees": "2,00,000", "reasons": "So."},
    )
    objection.refresh_from_db()
    issue(people, objection)
    assert "allows ₹2,00,000.00" in words(web("generator").get(f"/exchange-statements/{filed['id']}/"))


def test_a_gain_goes_to_the_beneficiary_and_a_late_notice_of_a_hedge_is_flagged(people, web):
    tariff = issue(people, in_tripura(people, "hybrid", {"wind": (2, 1200), "solar-pv": (1, 600)})).tariffs.get()
    typed = {key: value for key, value in exchange_claim(people).items() if key != "payments"}
    typed |= {"payments.3.paid_on": "2020-04-01", "payments.3.amount": "1,000", "payments.3.rupees_per_unit": "68"}
    form = f"/exchange-statements/new/{tariff.pk}/"
    assert errors(submit(web("generator"), form, typed)) == ["Payment 3: Date: This is outside 2019-20."]
    typed |= {"payments.3.paid_on": "2020-03-31", "hedged_percent": "50", "hedged_on": "2019-04-01"}
    for told, late in (("2019-05-01", False), ("2019-05-02", True)):
        page = submit(web("generator"), form, typed | {"beneficiary_told_on": told})
        assert row(page, "Recoverable") == ["−1,000.00"]
        assert ("within 30 days" in words(page)) == late


def test_the_company_cannot_have_caused_more_loss_than_there_was(people, api):
    path = f"/api/v1/project-tariffs/{issue(people, project(people)).tariffs.get().pk}/exchange-statements/"
    claim = exchange_claim(people, hedged_percent=25, hedged_on="2019-04-01")
    refused = api("generator").post(path, claim | {"self_caused_loss_rupees": 300_001}).json()
    assert "more than the ₹3,00,000.00 lost" in refused["errors"][0]["message"]
    assert api("generator").post(path, claim | {"self_caused_loss_rupees": 300_000}).json()["recoverable_paise"] == 0


def test_a_part_of_one_megawatt_is_admitted_like_any_other(people):
    hybrid = subject_of(in_tripura(people, "hybrid", {"wind": (2, 1200), "solar-pv": (1, 600)}))
    assert [each.to_record()["sources"]["capacity_mw"] for each in hybrid.determined] == ["As admitted, no norm"] * 2


def test_a_section_opened_too_early_leads_back_to_the_petition(people, web):
    home = start(people["generator"], "project-tariff", PETITION["project"]).get_absolute_url()
    page = web("generator").get(f"{home}sections/costs/", follow=True)
    assert page.wsgi_request.path == home
    assert "Fill in “Capacity” first. Give the capacity for “Small hydro, 5 to 25 MW”" in words(page)


def test_filing_names_an_input_that_has_lost_its_norm(people, web):
    proceeding = start(people["generator"], "project-tariff", PETITION["project"])
    for key, data in PETITION.items():
        save(people["generator"], proceeding, key, data)
    save(people["generator"], proceeding, "project", PETITION["project"] | {"commissioning_date": "2021-02-01"})
    page = web("generator").get(f"{proceeding.get_absolute_url()}steps/file/")
    assert "There is no norm for “Interest on loan”" in words(page)


@pytest.mark.parametrize("ending", ["issue", "withdraw"])
def test_the_petition_in_an_ended_matter_does_not_follow_later_norms(people, staff, arunachal, web, ending):
    proceeding = project(people)
    tab = f"{proceeding.get_absolute_url()}petition/"
    if ending == "issue":
        order = issue(people, proceeding)
        assert link(web("generator").get(tab), "The order") == order.get_absolute_url()
    else:
        take_step(people["generator"], proceeding, "withdraw", {"remarks": "The site is lost."})
    norm = {"key": "salvage_percent", "value": 5, "from_year": "2018-19", "to_year": "2020-21", "clause": "A18"}
    save_norm(staff, arunachal, norm | {"override_reason": "Revised."})
    assert subject_of(proceeding).plants[0].claimed.salvage_percent == 5
    for who in ("generator", "staff", "auditor"):
        page = web(who).get(tab)
        assert row(page, "Levellised tariff") == [f"{hydro(debt_percent=60, cuf_percent=42):.2f}"]
        assert row(page, "Salvage value")[0] == "10%"


def test_either_side_may_seek_a_review_of_the_order_on_an_objection(people, staff, web, api):
    company, buyer = people["generator"], people["licensee"]
    statement = file_exchange_statement(company, issue(people, project(people)).tariffs.get(), exchange_claim(people))

    def decided(filer, proceeding, allowed):
        take_step(filer, proceeding, "file", {"declaration": True})
        take_step(staff, proceeding, "admit", {})
        save(staff, proceeding, "ruling", {"allowed_rupees": allowed, "reasons": "So."})
        order = issue(people, proceeding)
        assert statement.ruling.allowed_paise == allowed * 100
        return order

    first = decided(buyer, start(buyer, "exchange-objection", {"statement": statement.pk, "grounds": "Too high."}), 100)
    path, asked = f"/api/v1/orders/{first.slug}/amendments/", {"amendment": "review", "grounds": "A payment is missed."}
    assert api("captive").post(path, asked).status_code == 403
    assert api("generator").post(path, asked | {"amendment": "corrigendum"}).status_code == 400

    filer = web("generator")
    home = submit(filer, link(filer.get(first.get_absolute_url()), "Correct or review"), asked).wsgi_request.path
    assert web("licensee").get(home).status_code == 404
    assert filer.get(f"{home}sections/objection/").status_code == 404
    second = decided(company, first.amending_proceedings.get(), 300)
    assert "A payment is missed." in words(web("licensee").get(home))

    third = decided(buyer, start_amendment(buyer, second, asked), 200)
    names = [company.organisation.name, buyer.organisation.name]
    assert [[each.name for each in order.text.parties] for order in (second, third)] == [names, names[::-1]]


def test_a_company_finds_through_the_api_all_that_it_needs_to_file_a_statement(people, api):
    filer, buyer = api("generator"), people["licensee"].organisation
    assert filer.get("/api/v1/project-tariffs/").json()["results"] == []
    issue(people, project(people))
    [tariff] = filer.get("/api/v1/project-tariffs/").json()["results"]
    ids = {each["name"]: each["id"] for each in filer.get("/api/v1/beneficiaries/").json()["results"]}
    assert people["generator"].organisation.name not in ids
    claim = exchange_claim(people, beneficiary=ids[buyer.name])
    filed = filer.post(f"/api/v1/project-tariffs/{tariff['id']}/exchange-statements/", claim).json()
    assert (filed["project"], filed["beneficiary"]) == (PETITION["project"]["name"], buyer.name)
    assert api("licensee").get(f"/api/v1/exchange-statements/{filed['id']}/").json() == filed
