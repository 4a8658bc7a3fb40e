import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pytest import approx

from tests.tariffs.cases import REFERENCE

pytestmark = pytest.mark.usefixtures("regulations")

PUBLIC = "/api/v1/public/"
YEAR = f"{PUBLIC}tariffs/tripura-2015/2015-16/"
CALCULATOR = f"{PUBLIC}calculators/tariff/"
WIND = REFERENCE["tripura-2015-wind"]["case_by_the_text"]


def test_the_table_gives_both_bases(api):
    tariffs = {each["tariff_class"]: each for each in api().get(YEAR).json()["tariffs"]}
    biomass = tariffs["biomass"]
    assert [biomass["printed"], biomass["as_notified"]["total"], biomass["by_the_text"]["total"]] == approx(
        [10.55, 10.5532, 9.8975], abs=1e-4
    )
    assert tariffs["rooftop-pv"]["as_notified"] is None


def test_a_tariffs_case_recomputes_to_its_result(api):
    reply = api().get(f"{YEAR}biomass/?basis=text&with.loan_years=10").json()
    sources = {each["key"]: each for each in reply["assumptions"]}
    assert (sources["loan_years"]["origin"], sources["debt_percent"]["clause"]) == ("what_if", "Regulation 13")
    assert api().post(CALCULATOR, reply["case"]).json() == reply["result"]


def test_the_bridge_and_a_working(api):
    assert api().get(f"{YEAR}biomass/bridge/").json()["steps"][0]["effect_on_total"] == approx(0.5491, abs=1e-4)
    assert api().get(f"{YEAR}wind/working/om_lakh/?of_year=2").json()["in_figures"] == "1 × 10.63 × (1 + 5.72%) ^ 1"


def test_the_calculators_answer_anyone(api):
    assert api().post(f"{CALCULATOR}sensitivity/", {"case": WIND}).json()["tornado"][0]["key"] == "cuf_percent"
    assert api().post(f"{CALCULATOR}range/", {"case": WIND, "scenarios": 2000}).json()["p50"] == approx(6.58, abs=0.05)
    assert api().post(f"{CALCULATOR}solve/", {"case": WIND, "target": 3.2912, "input": "cuf_percent"}).json()[
        "value"
    ] == approx(40, abs=0.001)


def test_every_workbook_is_at_the_same_address_and_no_class_can_take_it(api):
    replies = [api().post(f"{CALCULATOR}workbook/", WIND), *(api().get(f"{YEAR}{of}workbook/") for of in ("", "wind/"))]
    assert [reply.content[:2] for reply in replies] == [b"PK"] * 3
    named = {"slug": "workbook", "name": "Workbook", "technology": "other"}
    assert api("staff").post("/api/v1/regulations/tripura-2015/classes/", named).json()["errors"][0]["field"] == "slug"


def test_every_refusal_has_the_same_shape(api):
    replies = [
        (api().post(CALCULATOR, WIND | {"cuf_percent": 0}), 400, "cuf_percent"),
        (api().post(f"{CALCULATOR}solve/", {"case": WIND | {"loan_years": 40}, "target": 5}), 400, "case.loan_years"),
        (api().post(CALCULATOR, [1]), 400, ""),
        (api().post(CALCULATOR, "{", content_type="application/json"), 400, ""),
        (api().get(f"{PUBLIC}tariffs/tripura-2015/2016-17/wind/"), 400, "capital_cost_lakh_per_mw"),
        (api().get(f"{PUBLIC}regulations/none/"), 404, ""),
        (api().post("/api/v1/regulations/", {}), 401, ""),
        (api("auditor").post("/api/v1/regulations/", {}), 403, ""),
    ]
    assert [(reply.status_code, reply.json()["errors"][0]["field"]) for reply, *_ in replies] == [
        tuple(expected) for _, *expected in replies
    ]


def test_staff_keep_a_regulation_through_the_api(api):
    staff, own = api("staff"), "/api/v1/regulations/example/"
    file = staff.get(f"{PUBLIC}regulations/tripura-2015/").json()
    details = staff.post("/api/v1/regulations/", file | {"slug": "example"}).json()
    assert details.pop("years")[0] == "2015-16"

    norm = {"key": "loan_years", "value": 10, "from_year": "2015-16", "clause": "X", "tariff_class": "wind"}
    pk = staff.post(f"{own}norms/", norm).json()["id"]
    assert staff.put(f"{own}norms/{pk}/", norm | {"value": 11}).json()["value"] == 11
    compared = staff.get(f"{PUBLIC}regulations/compare/?before=tripura-2015&after=example").json()
    assert compared["classes"][0]["changes"][0]["after"] == "11 years (X)"
    assert staff.delete(f"{own}norms/{pk}/").status_code == 204
    assert pk not in [each["id"] for each in staff.get(f"{own}norms/").json()]

    tidal = {"slug": "tidal", "name": "Tidal", "technology": "other"}
    assert staff.post(f"{own}classes/", tidal).status_code == 201
    assert staff.post(f"{own}classes/", tidal).json()["errors"][0]["field"] == "slug"
    assert staff.put(f"{own}classes/tidal/", tidal | {"below_mw": 5}).json()["below_mw"] == 5
    assert (
        staff.put(f"{own}classes/tidal/notified/2015-16/", {"tariff": 9, "source": "Order"}).json()["year"] == "2015-16"
    )
    assert [staff.delete(f"{own}classes/tidal/{tail}").status_code for tail in ("notified/2015-16/", "")] == [204, 204]

    copy = {"slug": "copy", "title": "Copy", "commission": "Example", "first_year": "2020-21"}
    assert staff.post(f"{own}copies/", copy).json()["status"] == "draft"
    assert staff.delete("/api/v1/regulations/copy/").status_code == 204
    staff.put(own, details | {"status": "published"})
    assert "example" in [each["slug"] for each in api().get(f"{PUBLIC}regulations/").json()["results"]]


def test_staff_keep_a_series_through_the_api(api):
    staff, details = api("staff"), {"slug": "example", "name": "Example", "kind": "bank_rate"}
    staff.post("/api/v1/series/", details)
    assert staff.put("/api/v1/series/example/", details | {"kind": "price_index"}).status_code == 400
    staff.post("/api/v1/series/example/values/", {"values": {"2020-01": 8}})
    file = SimpleUploadedFile("rates.csv", b"Month,Rate\nFeb-20,8.5\n")
    assert staff.post("/api/v1/series/example/upload/", {"file": file}, format="multipart").json() == {
        "months_changed": 1
    }
    assert api().get(f"{PUBLIC}series/example/").json()["values"] == {"2020-01": 8, "2020-02": 8.5}
