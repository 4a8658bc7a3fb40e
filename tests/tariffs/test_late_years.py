"""A year whose tariffs start after 1 April."""

import json

import pytest

from core.audit.verifying import verify
from core.proceedings.composing import Composition
from core.proceedings.models import Proceeding
from tariffs.demonstration import PETITION
from tests.pages import errors, link, submit, words
from tests.proceedings import generic, issue, project

pytestmark = pytest.mark.usefixtures("regulations")

BIOMASS = {"technology": "biomass", "capacity_mw": 10}
SMALL = {"technology": "small_hydro", "capacity_mw": 0.4}


def look_up(api, plant, day):
    return api().get("/api/v1/public/tariff-in-force/", plant | {"commissioning_date": day}).json()


def start_late(web, typed):
    return submit(web("staff"), "/regulations/arunachal-2018/change/", {"year_starts": typed})


def test_a_printed_tariff_is_in_force_from_the_years_first_day(api, web):
    days = ("2026-07-31", "2026-08-01", "2027-03-31", "2027-04-01")
    found = [[each["tariff"] for each in look_up(api, BIOMASS, day)["notified"]] for day in days]
    assert [sorted(each) for each in found] == [[], [9.71, 10.3, 11.14], [9.71, 10.3, 11.14], []]
    page = words(web().get("/tariff-in-force/", BIOMASS | {"commissioning_date": days[1]}))
    assert "₹9.71 a kWh, payable in year 1, for commissioning in 2026-27 (1 August 2026 to 31 March 2027)" in page
    assert "Check against the order" in page
    assert "commissioned on 31 July 2026" in words(
        web().get("/tariff-in-force/", BIOMASS | {"commissioning_date": days[0]})
    )


def test_an_order_states_its_days_and_the_register_keeps_them(people, api, web):
    start_late(web, "1 August 2018; 2019-06-01")
    order = issue(people, generic(people, basis="notified"))
    assert "commissioned in 2018-19 (1 August 2018 to 31 May 2019) is as" in words(web().get(order.get_absolute_url()))
    assert json.loads(web().get(f"/orders/{order.slug}.json").content)["commissioned_until"] == "2019-05-31"
    start_late(web, "")
    days = ("2018-07-31", "2018-08-01", "2019-05-31", "2019-06-01")
    found = [look_up(api, SMALL, day)["generic"] for day in days]
    assert [[each["levellised"] for each in some] for some in found] == [[], [6.31], [6.31], []]
    assert (found[2][0]["year"], found[2][0]["commissioned_from"], verify()[1]) == ("2018-19", "2018-08-01", True)


def test_an_order_reaches_a_later_start_only_once_it_is_amended(people, api, web):
    order = issue(people, generic(people))
    start_late(web, "1 June 2019")
    assert look_up(api, SMALL, "2019-05-31")["generic"] == []
    page = submit(
        web("staff"), f"{order.get_absolute_url()}amend/", {"amendment": "review", "grounds": "To extend it."}
    )
    submit(web("staff"), link(page, "Open and number it"))
    later = issue(people, Proceeding.objects.get(amends=order))
    assert [each["order"] for each in look_up(api, SMALL, "2019-05-31")["generic"]] == [later.slug]


def test_the_year_before_runs_until_a_late_start(api, web):
    start_late(web, "1 June 2019")
    found = [look_up(api, SMALL, day)["notified"] for day in ("2019-05-31", "2019-06-01")]
    assert [[(each["year"], each["tariff"]) for each in some] for some in found] == [[("2018-19", 6.31)], []]


@pytest.mark.parametrize(
    ("start", "commissioned", "finding"),
    [
        ("1 June 2019", "2019-05-31", []),
        ("1 August 2018", "2018-07-31", ["The regulation does not apply on 31 July 2018"]),
    ],
)
def test_a_petition_takes_the_norms_of_the_year_that_covers_its_day(people, web, start, commissioned, finding):
    start_late(web, start)
    composition = Composition(project(people, project=PETITION["project"] | {"commissioning_date": commissioned}))
    assert str(composition.subject.plants[0].subject.year) == "2018-19"
    said = [each.detail.partition(",")[0] for each in composition.findings if each.title == "Year of commissioning"]
    assert said == finding


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("August 2018", "has no day"),
        ("1 August 2018; 1 January 2019", "in one financial year"),
        ("1 August 2016", "does not apply in 2016-17"),
    ],
)
def test_a_doubtful_first_day_is_refused(web, typed, advice):
    [error] = errors(start_late(web, typed))
    assert (error.startswith("First day"), advice in error) == (True, True), error


def test_a_first_day_must_lie_in_its_year(api, arunachal):
    sent = arunachal.details.to_data() | {"status": "published", "year_starts": {"2018-19": "2019-08-01"}}
    refused = api("staff").put("/api/v1/regulations/arunachal-2018/", sent)
    assert "Give a day from 1 April 2018 to 31 March 2019" in refused.content.decode()
