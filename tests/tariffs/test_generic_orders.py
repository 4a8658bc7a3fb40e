"""Suo-motu orders, from the draft to the register."""

import json
from hashlib import sha256
from io import BytesIO

import docx
import openpyxl
import pytest

from core.errors import Conflict
from core.proceedings.composing import Composition
from core.proceedings.models import Order, OrderFile, Proceeding
from core.proceedings.services.steps import take_step
from core.schemas import parse
from tariffs.engine.case import Case
from tariffs.engine.tariff import levellised_total
from tariffs.models import RegisteredTariff
from tariffs.services.norms import save_norm
from tests.database import assert_frozen
from tests.pages import errors, link, row, soup, submit, words
from tests.proceedings import generic, give_notice, issue, put_up, save

LOOK_UP = "/api/v1/public/tariff-in-force/"
SMALL = {"technology": "small_hydro", "capacity_mw": 0.4, "commissioning_date": "2019-03-31"}


@pytest.fixture
def order(people, arunachal):
    return issue(people, generic(people, basis="notified"))


def change_cuf(staff, regulation, value=50):
    norm = regulation.norms.get(key="cuf_percent", tariff_class__slug="small-hydro-below-500kw")
    save_norm(
        staff, regulation, norm.details.to_data() | {"value": value, "tariff_class": norm.tariff_class.slug}, norm
    )


def test_editing_a_norm_changes_no_byte_of_an_issued_order_and_sql_cannot(order, web, staff, arunachal):
    paths = [order.get_absolute_url(), *(f"/orders/{order.slug}.{kind}" for kind in order.fingerprints)]
    before = [web().get(path).content for path in paths]
    change_cuf(staff, arunachal)
    assert [web().get(path).content for path in paths] == before
    assert [sha256(content).hexdigest() for content in before[1:]] == list(order.fingerprints.values())
    for model in (Order, OrderFile, RegisteredTariff):
        assert_frozen(model)


def test_an_outsider_recomputes_the_order_from_its_files(order, web):
    record = json.loads(web().get(f"/orders/{order.slug}.json").content)
    assert [round(levellised_total(parse(Case, each["case"])), 2) for each in record["tariffs"]] == [6.31, 5.68]
    summary = openpyxl.load_workbook(BytesIO(web().get(f"/orders/{order.slug}.xlsx").content), data_only=True)[
        "Summary"
    ]
    assert {6.31, 5.68} <= {round(cell, 2) for line in summary.values for cell in line if isinstance(cell, float)}


def test_a_norm_that_changes_after_put_up_stops_the_issue(people, staff, arunachal):
    proceeding = put_up(people, give_notice(people, generic(people)))
    change_cuf(staff, arunachal)
    with pytest.raises(Conflict, match="changed since staff put it up"):
        take_step(people["member"], proceeding, "issue", {})
    assert not RegisteredTariff.objects.exists()


def test_reworded_prose_keeps_its_figure_tied_to_the_norm(people, web, staff, arunachal):
    home, officer = generic(people).get_absolute_url(), web("staff")
    form = link(officer.get(f"{home}draft/wording/"), "Loan tenure")
    assert "Keep {value}" in errors(submit(officer, form, {"words": "Ten years. {basis}"}))[0]
    submit(officer, form, {"words": "Lenders give {value}. {basis}\r\n\r\nNobody objected."})
    tenure = arunachal.norms.get(key="loan_years")
    save_norm(staff, arunachal, tenure.details.to_data() | {"value": 12}, tenure)
    paragraphs = [each.text for each in docx.Document(BytesIO(officer.get(f"{home}draft.docx").content)).paragraphs]
    assert {"Lenders give 12 years. Basis: Paragraphs 15 to 17.", "Nobody objected."} <= set(paragraphs)


def test_the_public_reads_the_proposal_as_it_was_noticed(people, web, staff, arunachal):
    home = give_notice(people, generic(people)).get_absolute_url()
    change_cuf(staff, arunachal)
    assert row(web().get(f"{home}petition/"), "Small hydro, below 500")[0] == "6.41"


def test_a_class_that_lacks_a_norm_blocks_the_order_until_it_is_left_out(people, staff, tripura):
    proceeding = generic(people, "tripura-2015", "2016-17")
    assert all(finding.blocks for finding in Composition(proceeding).findings)
    assert len(Composition(proceeding).findings) == 10
    save(
        staff,
        proceeding,
        "classes",
        {"classes": {each.slug: "left_out" for each in tripura.classes.filter(route="generic")[1:]}},
    )
    [finding] = Composition(proceeding).findings
    assert finding.detail.startswith("Wind: Capital cost:")


def test_the_look_up_follows_the_band_and_the_year(order, api, web):
    def tariffs(**asked):
        return [each["levellised"] for each in api().get(LOOK_UP, SMALL | asked).json()["generic"]]

    assert [tariffs(), tariffs(capacity_mw=0.5), tariffs(capacity_mw=1)] == [[6.31], [5.68], []]
    assert tariffs(commissioning_date="2019-04-01") == []
    assert row(web().get("/tariff-in-force/", SMALL), "Tariff") == ["6.31"] * 35
    earlier = api().get(LOOK_UP, SMALL | {"commissioning_date": "2015-04-01"}).json()
    assert [each["tariff"] for each in earlier["notified"]] == [4.69]


def test_a_corrigendum_names_the_order_shows_what_it_changes_and_takes_its_place(order, people, web, api, staff):
    page = submit(web("staff"), f"{order.get_absolute_url()}amend/", {"amendment": "corrigendum", "grounds": "A slip."})
    corrigendum = Proceeding.objects.get(amends=order)
    submit(web("staff"), link(page, "Open and number it"))
    corrigendum.refresh_from_db()
    assert Composition(corrigendum).unsettled == []
    save(staff, corrigendum, "classes", {"classes": {"small-hydro-below-500kw": "text"}})
    assert "levellised tariff: 6.31 becomes 6.41" in Composition(corrigendum).unsettled[0].detail
    later = issue(people, corrigendum)
    assert f"in Petition No. {order.number}" in words(web().get(later.get_absolute_url()))
    assert later.number in soup(web().get(order.get_absolute_url())).select_one("main .notice").text
    assert [(each["levellised"], each["order"]) for each in api().get(LOOK_UP, SMALL).json()["generic"]] == [
        (6.41, later.slug)
    ]
    again = {"amendment": "review", "grounds": "Again."}
    assert api("staff").post(f"/api/v1/orders/{order.slug}/amendments/", again).status_code == 409


def test_the_register_is_searched_by_number_and_by_words(order, api):
    searches = (order.number.lower(), "HYDRO 6.31", "biogas", "%%")
    assert [api().get("/api/v1/public/orders/", {"search": each}).json()["count"] for each in searches] == [1, 1, 0, 0]


def test_a_table_that_is_split_over_pages_says_what_it_is(order):
    lines = [each.text for each in docx.Document(BytesIO(order.files.get(kind="docx").content)).paragraphs]
    assert "Tax saved in each year (part 2 of 3)" in lines
    assert not [line for line in lines if line.startswith("(part")]
