"""Yearly compliance, penalties and consent to carry forward."""

from datetime import date

import pytest

from core.errors import Conflict, InputError
from core.proceedings.composing import Composition
from core.proceedings.services.editing import start, start_amendment
from core.proceedings.services.steps import take_step
from core.years import as_if
from rpo.models import Consent, Demand, Penalty
from rpo.selectors.fund import bank_balance, demands
from rpo.services.entities import details_of, save_entity
from rpo.services.fund import record_payment
from tests.database import assert_frozen
from tests.pages import errors, row, submit, words
from tests.proceedings import give_notice, issue, put_up, save
from tests.rpo.books import lines, lot, money


@pytest.fixture
def short(books):
    """For 2018-19 the captive user lacks 70 MWh of solar and 60 of non-solar, and the licensee 800 of solar."""
    books.file(books.captive, "2018-19", 1000, solar=10)
    books.file(books.licensee, "2018-19", 10_000, non_solar=600)
    return books


def findings(proceeding):
    return {each.title: each.detail for each in Composition(proceeding).findings}


def test_the_proceeding_opens_against_every_defaulter_and_non_filer_and_raises_the_demands(short, web):
    non_filer, good = short.register("Example Silent Buyer"), short.register("Example Good Buyer")
    short.file(good, "2018-19", 100, solar=8, non_solar=6)
    order = short.penalise(fines=[{"entity": non_filer.pk, "rupees": 50_000}])
    assert {each.name for each in order.proceeding.respondents.all()} == {
        short.captive.name,
        short.licensee.name,
        non_filer.name,
    }
    assert {each.entity: (each.demanded, each.fine) for each in demands()} == {
        short.captive: ((70 * 2400 + 60 * 3000) * 100, 0),
        non_filer: (0, 5_000_000),
    }
    assert "The total is ₹3,48,000.00" in words(web().get(order.get_absolute_url()))
    assert [short.position(each, "2018-19").status for each in (short.captive, short.licensee)] == [
        "penalised",
        "carried",
    ]
    assert_frozen(Penalty)
    assert_frozen(Demand)


def test_penalising_a_licensee_needs_the_finding_and_those_units_are_not_carried(short):
    part = {"exceptions": [{"entity": short.licensee.pk, "category": "solar", "mwh": 300}]}
    with pytest.raises(InputError, match="renewable energy was available"):
        short.compliance(**part)
    order = short.penalise(energy_was_available="Certificates went unsold all year.", **part)
    assert "went unsold" in order.words
    assert short.result(short.licensee, "2019-20").brought_forward_kwh == 500_000


def test_with_no_rate_the_order_waits_for_one_and_another_amount_needs_reasons(short, web):
    short.file(short.captive, "2021-22", 1000, non_solar=60)
    proceeding = short.compliance("2021-22")
    assert "None is set for solar in 2021-22" in findings(proceeding)["No penalty rate"]
    with pytest.raises(InputError, match="No penalty rate"):
        take_step(short.staff, give_notice(short.people, proceeding), "put_up", {})
    page = submit(web("staff"), f"{proceeding.get_absolute_url()}sections/terms/", {"rupees_per_mwh.solar": "1,000"})
    assert row(page, "Total")[-1] == "90,000.00"
    proceeding.refresh_from_db()
    assert list(findings(proceeding)) == ["A rate fixed by this order"]
    fixed = {"entity": short.captive.pk, "category": "solar", "rupees": 1000}
    assert list(findings(short.compliance(exceptions=[fixed], rupees_per_mwh={"non_solar": 10}))) == [
        "Another amount",
        "Another rate",
    ]


def test_penalising_units_that_the_next_year_has_met_calls_for_a_reason(short):
    terms = {"penalise_licensees": True, "energy_was_available": "Certificates went unsold."}
    proceeding = short.compliance(**terms)
    assert "A shortfall has been made good" not in findings(proceeding)
    short.file(short.licensee, "2019-20", 10_000, solar=800)
    assert findings(proceeding)["A shortfall has been made good"].endswith(f"{short.licensee.name}.")


def test_consent_carries_the_units_and_bars_a_penalty_and_a_fine_on_them(short):
    with pytest.raises(InputError, match=r"Only 70\.000 MWh"):
        short.consent(short.captive, "2018-19", solar=71)
    short.consent(short.captive, "2018-19", solar=70, non_solar=20)
    assert short.result(short.captive, "2019-20").brought_forward_kwh == 70_000
    with pytest.raises(InputError, match=r"Only 0 MWh"):
        short.compliance(exceptions=[{"entity": short.captive.pk, "category": "solar", "mwh": 1}])
    assert Composition(short.compliance()).subject.imposed[0].kwh == {"non_solar": 40_000}
    short.consent(short.captive, "2018-19", non_solar=40)
    named = start(short.staff, "rpo-compliance", {"year": "2018-19", "entities": [short.captive.pk]})
    with pytest.raises(InputError, match="bars a fine"):
        save(short.staff, named, "terms", {"fines": [{"entity": short.captive.pk, "rupees": 1}]})
    assert_frozen(Consent)


def test_carrying_the_same_units_again_calls_for_a_reason(short):
    short.consent(short.captive, "2018-19", solar=70)
    short.file(short.captive, "2019-20", 1000, solar=30)
    assert "40.000 mwh of solar was carried once already" in short.consent(short.captive, "2019-20", solar=130).words


def test_a_petition_to_carry_forward_is_filled_in_pages_and_needs_the_public_notice(short, web):
    filer = web("captive")
    assert "no shortfall" in errors(submit(filer, "/proceedings/new/carry-forward/", {"year": "2019-20"}))[0]
    page = submit(filer, "/proceedings/new/carry-forward/?year=2018-19")
    assert "Up to 70 MWh" in words(page)
    submit(filer, page, {"mwh.solar": "70", "grounds": "None was on offer."})
    proceeding = short.captive.organisation.petitions.get()
    take_step(short.people["captive"], proceeding, "file", {"declaration": True})
    take_step(short.staff, proceeding, "admit", {})
    submit(
        web("staff"), f"{proceeding.get_absolute_url()}sections/consent/", {"mwh.solar": "50", "reasons": "In part."}
    )
    with pytest.raises(Conflict):
        take_step(short.staff, proceeding, "put_up", {})
    issue(short.people, proceeding)
    assert short.result(short.captive, "2018-19").carried_kwh == 50_000


def test_an_entity_is_not_offered_carry_forward_from_its_last_year(short, web):
    url = short.position(short.captive, "2018-19").get_absolute_url()
    assert "Ask to carry it forward" in words(web("captive").get(url))
    save_entity(short.agency, details_of(short.captive) | {"obligated_until": "2019-03-31"}, short.captive)
    assert "Ask to carry it forward" not in words(web("captive").get(url))


def test_a_deposit_after_the_draft_is_put_up_stops_its_issue(short):
    proceeding = put_up(short.people, give_notice(short.people, short.compliance()))
    short.deposit(short.captive, lot(count=70))
    with pytest.raises(Conflict, match="has changed"):
        take_step(short.people["member"], proceeding, "issue", {})
    assert not Demand.objects.exists()


def test_two_proceedings_never_penalise_the_same_units(short):
    second = short.compliance()
    short.penalise()
    assert "no penalty is imposed" in issue(short.people, second).words


@pytest.mark.parametrize(
    ("amendment", "since", "due_on"),
    [("corrigendum", "the order of 1 august 2019", date(2019, 8, 31)), ("review", "this order", date(2020, 7, 1))],
)
def test_the_days_to_pay_start_again_with_a_review_but_not_with_a_corrigendum(short, amendment, since, due_on):
    with as_if(date(2019, 8, 1)):
        order = short.penalise()
    with as_if(date(2020, 6, 1)):
        later = start_amendment(short.staff, order, {"amendment": amendment, "grounds": "A name is misspelt."})
        take_step(short.staff, later, "open", {})
        assert f"within 30 days of {since}." in issue(short.people, later).words
    assert demands().get().due_on == due_on


def test_an_order_that_a_revision_overtakes_stays_is_flagged_and_can_be_reviewed(short, web):
    order = short.penalise()
    record_payment(short.agency, Demand.objects.get(), money(200_000))
    short.verify(short.submit(short.captive, "2018-19", lines("2018-19", 1000, solar=80, non_solar=10)))
    position = short.position(short.captive, "2018-19")
    assert (position.penalised_kwh, position.ordered_in_excess_kwh, demands().get().demanded) == (
        50_000,
        80_000,
        34_800_000,
    )
    assert f"Look at {short.captive}, 2018-19" in words(web("staff").get("/"))

    review = start_amendment(short.staff, order, {"amendment": "review", "grounds": "The return was revised."})
    take_step(short.staff, review, "open", {})
    issue(short.people, review)
    demand = demands().get()
    assert (demand.demanded, demand.paid, bank_balance()) == (15_000_000, 20_000_000, 20_000_000)
    assert short.position(short.captive, "2018-19").ordered_in_excess_kwh == 0
    assert row(web("captive").get("/rpo/demands/"), order.number)[-3] == "Paid in excess"
