"""The pages, endpoints and commands of the appraisal and the investor's view."""

import json

import pytest
from django.core.management import CommandError, call_command

from tariffs.demonstration import PETITION
from tariffs.exports.studies import investor
from tariffs.models import RegisteredTariff
from tests import proceedings, servers
from tests.libreoffice import Values
from tests.pages import errors, link, row, soup, submit, words
from tests.tariffs.cases import as_notified, by_the_text
from tests.tariffs.economics.plants import PAPER, PAPER_FILE, bare, paper, plant
from tests.tariffs.test_project_petitions import TRIPURA, in_tripura

PAGE, WIND = "/economics/appraisal/", "/tariffs/tripura-2015/2015-16/wind/"


def finding_for(case, **terms):
    return investor.STUDY.run({"case": case.to_data()} | terms).findings[0]


def test_the_appraisal_opens_with_the_papers_plants_their_charts_and_the_choice(web):
    page = web().get(link(web().get("/economics/"), "Investment appraisal"))
    assert row(page, "Wind")[:4] == ["386.08", "27.39", "21.62", "19.86"]
    assert "Choose Wind." in words(page)
    assert "With fuel cost 5% lower, the choice is Diesel." in words(page)
    assert len(soup(page).select("figure svg")) == 4
    assert not soup(page).select("script, [style]")


def test_the_form_changes_the_terms_drops_a_plant_and_adds_another(web):
    keys = ("name", "capital_cost", "annual_kwh", "tariff_per_kwh", "annual_om", "annual_fuel")
    typed = {f"plants.2.{key}": "" for key in keys} | {"depreciation.method": "declining_balance"}
    twin = ("Twin", "3,86,08,237.50", "17,52,000", "4.88", "7,38,650", "")
    page = submit(web(), PAGE, typed | {f"plants.5.{key}": each for key, each in zip(keys, twin, strict=True)})
    assert row(page, "Wind")[1] == row(page, "Twin")[1] == "32.02"
    assert "Equity in Solar PV" not in words(page)


def test_the_form_names_what_is_wrong_and_warns_of_a_fraction(web):
    (said,) = errors(submit(web(), PAGE, {"plants.3.capital_cost": "-1"}))
    assert said.startswith("Plant 3: Capital cost")
    assert "If you meant 14%, type 14." in words(submit(web(), PAGE, {"hurdle_percent": "0.14"}))


def test_the_page_gives_its_workbook_and_a_file_that_the_command_reads(web, tmp_path, capsys):
    typed = {"depreciation.definition": "A"}
    workbook = submit(web(), PAGE, typed, button="Download the workbook").content
    assert Values(workbook)["plant_1_equity_irr_percent"] == pytest.approx(28.50, abs=0.005)
    (file := tmp_path / "case.json").write_bytes(
        submit(web(), PAGE, typed, button="Download the inputs as a file").content
    )
    call_command("appraise", file)
    assert "Equity in Wind earns 28.50%" in capsys.readouterr().out


def test_appraise_prints_only_json_and_needs_no_data_folder(tmp_path):
    done = servers.run(tmp_path / "home", "appraise", PAPER_FILE, "--json", "--xlsx", tmp_path / "out.xlsx")
    data = json.loads(done.stdout)
    assert [each["name"] for each in data["plants"]] == ["wind", "pv", "diesel"]
    assert data["plants"][0]["project_irr_percent"] == pytest.approx(21.6244, abs=1e-4)
    assert data["choice"] == Values((tmp_path / "out.xlsx").read_bytes())["choice"] == "wind"
    assert not (tmp_path / "home").exists()


def test_appraise_refuses_a_misspelt_key_and_warns_apart_from_its_json(tmp_path, capsys):
    (file := tmp_path / "case.json").write_text(json.dumps(paper(hurdel_percent=14)))
    with pytest.raises(CommandError, match=r"hurdel_percent: Unknown key. Did you mean hurdle_percent"):
        call_command("appraise", file)
    file.write_text(json.dumps(paper(hurdle_percent=0.14)))
    call_command("appraise", file, "--json")
    printed = capsys.readouterr()
    assert json.loads(printed.out)["warnings"]
    assert printed.err.startswith("Warning: ")


def test_investor_reads_a_shipped_name_a_case_file_or_a_case_with_terms(tmp_path, capsys):
    case = as_notified("tripura-2015-wind")
    (bare := tmp_path / "case.json").write_text(json.dumps(case.to_data()))
    (whole := tmp_path / "terms.json").write_text(json.dumps({"case": case.to_data(), "tariff_per_kwh": 7}))
    for source, tariff in (("tripura-2015-wind", "₹6.58"), (bare, "₹6.58"), (whole, "₹7.00")):
        call_command("investor", source)
        assert f"At a levellised tariff of {tariff} a kWh" in capsys.readouterr().out


def test_the_api_gives_anyone_results_workbooks_and_errors(api):
    path = "/api/v1/public/calculators/"
    assert api().post(f"{path}appraisal/", PAPER, format="json").json()["choice"] == "wind"
    assert Values(api().post(f"{path}appraisal/workbook/", PAPER, format="json").content)["choice"] == "wind"
    case = as_notified("tripura-2015-wind").to_data()
    assert api().post(f"{path}investor/", {"case": case}, format="json").json()["target_equity_return_percent"] == 16
    refusal = api().post(f"{path}investor/", {"case": case | {"cuf_percent": 0}}, format="json")
    assert (refusal.status_code, refusal.json()["errors"][0]["field"]) == (400, "case.cuf_percent")


def test_the_tab_of_a_generic_tariff_keeps_its_basis_and_what_if(web, tripura):
    start = web().get(f"{WIND}?basis=text&with.cuf_percent=25")
    page, case = (
        web().get(link(start, "Investor's view")),
        by_the_text("tripura-2015-wind").changed({"cuf_percent": 25}),
    )
    assert finding_for(case) in words(page)
    page = submit(web(), page, {"later_price_per_kwh": "2", "target_equity_return_percent": "12"})
    assert finding_for(case, later_price_per_kwh=2, target_equity_return_percent=12) in words(page)
    assert "This is a what-if" in words(page)


def test_a_tariff_with_no_post_tax_return_asks_for_the_target(web, tripura):
    page = web().get(f"{WIND}investor/?with.discount_rate_percent=10&with.post_tax_equity_return_percent=")
    assert errors(page) == [
        "Target equity return, after tax: The tariff states no post-tax return on equity. Give one."
    ]
    assert "would give 15%" in words(submit(web(), page, {"target_equity_return_percent": "15"}))


def test_a_spoilt_case_in_the_form_is_an_error_on_the_page(web):
    assert errors(submit(web(), "/economics/investor/", {"case": "{"})) == [
        "The tariff's own inputs were lost. Open this page afresh."
    ]


def test_a_tariff_in_force_opens_on_its_frozen_case_at_the_published_tariff(web, people, tripura):
    proceedings.issue(people, proceedings.generic(people, "tripura-2015", "2015-16", "notified"))
    tripura.norms.all().delete()
    found = web().get("/tariff-in-force/?technology=wind&capacity_mw=2&commissioning_date=2015-09-01")
    page = web().get(link(found, "Investor's view"))
    assert finding_for(as_notified("tripura-2015-wind"), tariff_per_kwh=6.58) in words(page)


def test_the_api_gives_a_tariffs_inputs_for_the_investors_calculator(api, people, tripura):
    proceedings.issue(people, proceedings.generic(people, "tripura-2015", "2015-16", "notified"))
    look_up = "/api/v1/public/tariff-in-force/"
    asked = {"technology": "wind", "capacity_mw": 2, "commissioning_date": "2015-09-01"}
    in_force = api().get(look_up, asked).json()["generic"][0]
    [issued] = api().get(f"{look_up}{in_force['id']}/investor-inputs/").json()["parts"]
    [what_if] = api().get(f"/api/v1/public{WIND}investor-inputs/?basis=text&with.cuf_percent=25").json()["parts"]
    assert (float(issued["tariff_per_kwh"]), issued["case"]) == (6.58, as_notified("tripura-2015-wind").to_data())
    assert what_if["case"] == by_the_text("tripura-2015-wind").changed({"cuf_percent": 25}).to_data()
    for inputs in (issued, what_if):
        assert api().post("/api/v1/public/calculators/investor/", inputs).status_code == 200


def test_each_part_of_a_hybrid_has_its_own_view(web, people, tripura):
    proceedings.issue(people, in_tripura(people, "hybrid", {"wind": (2, 1239.044), "solar-pv": (1, 600)}))
    path = f"/tariff-in-force/{RegisteredTariff.objects.get().pk}/investor/"
    first = web().get(path)
    assert "one part of a hybrid" in words(first)
    assert (row(first, "Wind")[0], row(web().get(path + link(first, "Solar")), "Solar")[0]) == ("1,239.04", "600.00")


def test_a_hybrid_is_also_one_project_in_its_petition_and_at_its_published_tariff(web, api, people, tripura):
    petition = in_tripura(people, "hybrid", {"wind": (2, 1239.044), "solar-pv": (1, 600)})
    name, path = TRIPURA["name"], f"/proceedings/{petition.pk}/investor/"
    assert row(web("staff").get(path + link(web("staff").get(path), "The hybrid")), name)[0] == "1,839.04"
    admitted = api("staff").get(f"/api/v1/proceedings/{petition.pk}/investor-inputs/").json()
    assert admitted["project"] == {"name": name, "parts": admitted["parts"]}

    proceedings.issue(people, petition)
    tariff = RegisteredTariff.objects.get()
    asked = api().get(f"/api/v1/public/tariff-in-force/{tariff.pk}/investor-inputs/").json()["project"]
    data = api().post("/api/v1/public/calculators/investor/", asked, format="json").json()
    assert data["tariff_per_kwh"] == float(tariff.levellised)
    assert data["years"][0]["project"] == pytest.approx(-1839.044e5)

    path = f"/tariff-in-force/{tariff.pk}/investor/?whole=1"
    holiday = {"tax_holiday.first_year": "6", "tax_holiday.last_year": "15"}
    page = submit(web("staff"), path, holiday, button="Work it out")
    assert f"At a levellised tariff of ₹{tariff.levellised:.2f}" in words(page)
    assert "exempts years 6 to 15" in words(page)
    saved = submit(web("staff"), page, {"title": "Hybrid"}, button="Save the study")
    assert "Each part alone" in words(saved)
    assert errors(submit(web(), path, {"parts": "["})) == ["The tariff's own inputs were lost. Open this page afresh."]


def test_the_page_shows_debt_service_cover_and_takes_the_tax_options(web):
    path, rate = "/economics/investor/", {"minimum_alternate_tax.percent": "20"}
    page = web().get(path)
    assert "Debt service cover is least in year 1" in words(page)
    assert "Tax by year" not in words(page)
    assert errors(submit(web(), path, rate)) == [
        "Life of the minimum tax's credit: This is missing. Give a value for it."
    ]
    page = submit(web(), path, rate | {"minimum_alternate_tax.credit_years": "0"})
    assert "None of that comes back as credit." in words(page)
    assert "Tax by year" in words(page)
    assert "None of that comes back as credit." in words(submit(web(), page, {}))


def test_investor_reads_a_hybrid_with_tax_options(tmp_path, capsys):
    parts = [{"name": name, "case": as_notified(f"tripura-2015-{name}").to_data()} for name in ("wind", "biomass")]
    asked = {"parts": parts, "minimum_alternate_tax": {"percent": 20, "credit_years": 10}}
    (file := tmp_path / "hybrid.json").write_text(json.dumps(asked))
    call_command("investor", file)
    printed = capsys.readouterr().out
    for expected in ("Debt service cover is least", "at 20% of book profit", "biomass closes after year 20"):
        assert expected in printed


def test_staff_alone_reach_the_view_from_a_petition_and_only_while_it_is_examined(web, api, people, arunachal):
    petition = proceedings.project(people)
    path = link(web("staff").get(petition.get_absolute_url()), "Investor's view")
    assert row(web("staff").get(path), PETITION["project"]["name"])[0] == "10,000.00"
    assert "Investor's view" not in words(web("generator").get(petition.get_absolute_url()))
    [part] = api("staff").get(f"/api/v1/proceedings/{petition.pk}/investor-inputs/").json()["parts"]
    assert (part["name"], part["case"]["capacity_mw"]) == (PETITION["project"]["name"], 10)
    proceedings.issue(people, petition)
    for pk in (petition.pk, proceedings.relaxation(people).pk):
        assert web("staff").get(f"/proceedings/{pk}/investor/").status_code == 404
        assert api("staff").get(f"/api/v1/proceedings/{pk}/investor-inputs/").status_code == 404


def test_each_plant_has_the_benefit_cost_ratio_of_its_own_project_flow(web, api):
    page = submit(web(), PAGE, {"plants.3.annual_fuel": "35836899.4"})  # the paper's section 9, with fuel 5% lower
    rows = [list(each.stripped_strings) for each in soup(page).select("tbody tr")]
    assert ["Wind", "616.13", "386.08", "1.60"] in rows
    assert ["Diesel", "590.84", "333.40", "1.77"] in rows
    # −100, then 300 − 2 × 100 and 300 − 4 × 100, at 25%
    case = bare(plant("Fades", 100, 300, 100), om_escalation_percent=100, hurdle_percent=25)
    [found] = api().post("/api/v1/public/calculators/appraisal/", case).json()["plants"]
    assert [found[key] for key in ("benefits", "costs", "benefit_cost_ratio")] == pytest.approx([80, 164, 80 / 164])
