import io
import json

import openpyxl
import pytest

from core.audit.models import Event
from tests.pages import errors, link, row, soup, submit, words
from tests.tariffs.cases import REFERENCE

pytestmark = pytest.mark.usefixtures("regulations")

TABLE = "/tariffs/tripura-2015/2015-16/"
WIND = f"{TABLE}wind/"


def stored(response, name):
    workbook = openpyxl.load_workbook(io.BytesIO(response.content), data_only=True)
    [(sheet, cell)] = workbook.defined_names[name].destinations
    return workbook[sheet][cell].value


def test_the_table_shows_each_tariff_as_notified_and_by_the_text(web):
    page = web().get(TABLE)
    assert row(page, "Biomass (")[:3] == ["10.55", "9.90", "+65.6"]
    assert row(page, "Rooftop")[:3] == ["—", "7.31", "—"]
    assert row(web().get("/tariffs/arunachal-2018/2018-19/"), "Small hydro, 500 kW")[:2] == ["5.68", "5.77"]


def test_the_tables_workbook_follows_the_basis_and_its_download_is_recorded(web):
    page = web().get(TABLE)
    assert stored(web().get(link(page, "Download the workbook")), "biomass_levellised_total") == pytest.approx(
        10.55, abs=0.005
    )
    assert stored(web("auditor").get(link(page, "Workbook by the text")), "biomass_levellised_total") == pytest.approx(
        9.8975, abs=1e-4
    )
    assert [event.actor.username for event in Event.objects.filter(action="file.downloaded")] == ["auditor"]


@pytest.mark.parametrize("name", REFERENCE)
def test_every_tab_of_every_tariff_opens_and_shows_the_printed_figure(web, name):
    state, first_year, class_slug = name.split("-", 2)
    path = f"/tariffs/{state}-{first_year}/{first_year}-{int(first_year) % 100 + 1}/{class_slug}/"
    for tab in soup(web().get(path)).select(".tabs a"):
        page = web().get(tab["href"])
        assert soup(page).select_one(".headline strong").text == f"₹{REFERENCE[name]['printed']['total']:.2f}"
        assert not errors(page)


def test_a_figure_can_be_followed_down_to_its_clause(web):
    visitor = web()
    page = visitor.get(link(visitor.get(WIND), "1.48"))
    page = visitor.get(link(page, "54.03"))
    assert "13% × (433.6654 + 397.526617) ÷ 2" in words(page)
    assert row(page, "Interest on loan") == ["13", "%", "Regulation 15"]
    assert "10% + 300 basis points = 13.00%" in words(visitor.get(link(page, "Regulation 15")))


def test_a_departure_is_marked_among_the_assumptions_and_priced_in_the_bridge(web):
    assert (
        "As notified, in place of 0.25% (Regulation 21)"
        in row(web().get(f"{TABLE}solar-pv/assumptions/"), "Auxiliary")[1]
    )
    bridge = web().get(f"{TABLE}solar-pv/bridge/")
    assert [row(bridge, step)[1] for step in "123"] == ["−1.76", "−5.75", "0.00"]


def test_a_what_if_carries_to_the_other_tabs_and_files_and_saves_nothing(web):
    visitor = web()
    page = submit(visitor, f"{WIND}what-if/", {"with.cuf_percent": "25%"})
    assert row(page, "Levellised tariff") == ["6.58", "5.27", "−131.6"]
    assert "with 1 input changed" in words(page)
    summary = visitor.get(soup(page).select_one(".tabs a")["href"])
    assert stored(visitor.get(link(summary, "Download the workbook")), "cuf_percent") == 25
    assert json.loads(visitor.get(link(summary, "Inputs as a file")).content)["cuf_percent"] == 25
    assert row(visitor.get(TABLE), "Wind")[1] == "6.58"


def test_a_what_if_can_add_fuel_a_cost_and_a_commissioning_date(web):
    typed = {
        "fuel.price_per_tonne": "1,000",
        "fuel.escalation_percent": "0",
        "fuel.consumption_kg_per_kwh": "2",
        "working_capital.fuel_months": "0",
        "other_costs.lease_rent.lakh_per_mw": "17.52",
        "commissioning_date": "2016-01-01",
    }
    page = submit(web(), f"{WIND}what-if/", {f"with.{key}": text for key, text in typed.items()})
    assert (row(page, "Fuel cost")[1], row(page, "Other annual costs")[1]) == ("2.00", "1.00")
    assert "2040-41" in words(web().get(link(page, "Yearly table")))


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"with.cuf_percent": "450"}, "Capacity utilisation factor (CUF): Must be at most 100, not 450."),
        ({"with.loan_years": "30"}, "Loan tenure: 30 years is longer than the useful life. Give at most 25."),
        ({"with.debt_percent": ""}, "Debt share: This is missing. Give a value for it."),
    ],
)
def test_a_bad_what_if_names_the_field_once_and_keeps_what_was_typed(web, typed, message):
    page = submit(web(), f"{WIND}what-if/", typed | {"with.om_lakh_per_mw": "11"})
    assert errors(page) == [message]
    assert soup(page).find(attrs={"name": "with.om_lakh_per_mw"})["value"] == "11"


def test_a_misspelt_input_in_an_address_is_explained(web):
    assert errors(web().get(f"{WIND}years/?with.cuf=3", follow=True))[0].startswith("cuf: Unknown key")
    assert web().get(f"{WIND}?basis=other").status_code == 400


def test_a_fraction_typed_for_a_rate_gets_a_warning(web):
    assert "If you meant 13%, type 13." in words(
        submit(web(), f"{WIND}what-if/", {"with.loan_interest_percent": "0.13"})
    )


def test_the_two_way_table_takes_any_two_inputs(web):
    page = submit(
        web(), f"{WIND}sensitivity/", {"spread_percent": "20", "rows": "cuf_percent", "columns": "om_lakh_per_mw"}
    )
    assert row(page, "16%")[2] == "8.23"  # 6.5824 × 20 ÷ 16
    assert errors(submit(web(), f"{WIND}sensitivity/", {"rows": "cuf_percent"})) == [
        "Input across the top: Choose two different inputs."
    ]


def test_the_range_takes_other_spreads(web):
    only_cuf = {f"range.{key}": "" for key in ("capital_cost_lakh_per_mw", "om_lakh_per_mw", "loan_interest_percent")}
    page = submit(web(), f"{WIND}range/", only_cuf | {"range.cuf_percent": "1"})
    assert "between ₹6.53 and ₹6.64" in words(page)  # 6.5824 ÷ 1.008 and ÷ 0.992


def test_working_backwards_leads_to_a_what_if_with_that_tariff(web):
    page = submit(web(), f"{WIND}solve/", {"target": "5"})
    assert row(web().get(link(page, "Open this as a what-if")), "Levellised tariff")[1] == "5.00"
    assert "cannot take the tariff below" in errors(submit(web(), f"{WIND}solve/", {"target": "0.1"}))[0]


def test_a_year_without_its_rates_says_what_is_lacking(web):
    page = submit(web(), TABLE, {"year": "2021-22"})
    assert "Provisional." in words(page)
    assert "SBI base rate has no value for April 2020 to September 2020" in words(page)
    assert "cannot be computed yet" in words(web().get(link(page, "Wind")))
    assert web().get("/tariffs/tripura-2015/2021-22/workbook.xlsx").status_code == 400


@pytest.mark.parametrize(
    "path",
    [
        "/tariffs/arunachal-2018/2021-22/",
        "/tariffs/tripura-2015/2015-17/",
        f"{TABLE}hybrid/",
        f"{WIND}working/om_lakh/26/",
    ],
)
def test_what_does_not_exist_is_not_found(web, path):
    assert web().get(path).status_code == 404
