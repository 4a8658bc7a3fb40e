"""Transfers, the orders that certify a surplus, revise a target or cut a revenue requirement, and the window."""

import io
import json
from datetime import date
from random import Random
from zipfile import ZipFile

import pytest
from django.db import connection

from core.audit.verifying import verify
from core.errors import Conflict, InputError
from core.proceedings.composing import Composition
from core.proceedings.services.editing import start, start_amendment
from core.proceedings.services.steps import take_step
from core.schemas import parse
from core.years import as_if
from rpo.engine.case import EntityCase, assess_case, result_data
from rpo.exports.files import audit_pack
from rpo.models import Demand, Direction, Entry, Transfer
from rpo.selectors.positions import case_file, positions_of
from rpo.services.entities import details_of, save_entity, set_opening_shortfall
from rpo.services.reports import ask_for_audit_pack
from rpo.services.transfers import record_transfer, reverse_transfer
from tests import proceedings
from tests.database import at_once, thawed
from tests.pages import errors, link, row, submit, words
from tests.rpo.books import Books, lines, lot

HOUSE = {"holding_company": "Example Holdings Limited"}


@pytest.fixture
def house(books):
    """The captive user has 120 MWh of solar to spare in 2018-19, and its sister is 80 short."""
    save_entity(books.agency, details_of(books.captive) | HOUSE, books.captive)
    books.sister = books.register("Example Sister Works", **HOUSE)
    books.file(books.captive, "2018-19", 1000, solar=200, non_solar=60)
    books.file(books.sister, "2018-19", 1000, non_solar=60)
    return books


def transfer(books, mwh, **changes):
    said = {"year": "2018-19", "giver": books.captive.pk, "taker": books.sister.pk, "ground": "holding_company"}
    return said | {"category": "solar", "mwh": mwh} | changes


def test_one_transfer_moves_both_sides_is_seen_by_them_alone_and_can_be_reversed(house, web, api):
    agency = web("agency")
    form = link(agency.get(f"/rpo/entities/{house.captive.pk}/2018-19/"), "Record a transfer")
    typed = {"taker": "example sister works", "ground": "holding_company", "category": "solar"}
    assert errors(submit(agency, form, typed | {"mwh": "120.001"})) == [
        "Energy: The surplus here is 120 MWh. Give no more than that."
    ]
    assert not Transfer.objects.exists()
    page = submit(agency, form, typed | {"mwh": "70"})
    assert "recorded already" in errors(submit(agency, form, typed | {"mwh": "70"}))[0]
    assert (
        house.result(house.captive, "2018-19").surplus_kwh,
        house.result(house.sister, "2018-19").shortfall_kwh,
    ) == (50_000, 10_000)
    assert [api(who).get("/api/v1/rpo/transfers/").json()["count"] for who in ("captive", "licensee")] == [1, 0]
    assert row(web("auditor").get("/rpo/reports/surplus/?year=2018-19"), "TRF-1")[-2:] == ["70.000", "Counted"]
    submit(agency, link(page, "Reverse it"), {"reason": "The wrong year."})
    assert house.result(house.sister, "2018-19").shortfall_kwh == 80_000
    with pytest.raises(Conflict):
        reverse_transfer(house.agency, Transfer.objects.last(), {"reason": "Again."})


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"category": "wind"}, "category"),
        ({"category": "non_solar"}, "mwh"),
        ({"taker": None}, "elsewhere"),
        ({"taker": None, "elsewhere": "Example Works, Example State"}, "file"),
        ({"year": "2017-18"}, "giver"),
        ({"year": "2019-20"}, "year"),
    ],
)
def test_a_faulty_transfer_names_its_field(house, api, changes, field):
    reply = api("agency").post("/api/v1/rpo/transfers/", transfer(house, 1, **changes), format="json")
    assert (reply.json()["errors"][0]["field"], Transfer.objects.count()) == (field, 0)


def test_a_stranger_takes_a_surplus_only_as_a_successor_and_another_state_only_with_evidence(house, api):
    with pytest.raises(InputError, match="one holding company"):
        record_transfer(house.agency, transfer(house, 1, taker=house.licensee.pk))
    record_transfer(house.agency, transfer(house, 1, taker=house.licensee.pk, ground="successor"))
    said = transfer(house, 80, elsewhere="Example Works, Example State", file=proceedings.pdf())
    del said["giver"]
    assert api("staff").post("/api/v1/rpo/transfers/", said, format="multipart").status_code == 201
    assert house.position(house.sister, "2018-19").outcome == "compliant"
    _, content = audit_pack(ask_for_audit_pack(house.staff, {"year": "2018-19"}), lambda done: None)
    assert len([name for name in ZipFile(io.BytesIO(content)).namelist() if name.startswith("transfers/")]) == 1


def test_a_revision_that_removes_a_transferred_surplus_leaves_the_giver_short_and_staff_are_told(house, web):
    record_transfer(house.agency, transfer(house, 100))
    house.file(house.captive, "2018-19", 1000, solar=30, non_solar=60)
    giver = house.result(house.captive, "2018-19")
    assert (giver.due_kwh, giver.shortfall_kwh, giver.overdrawn_kwh) == (80_000, 150_000, 100_000)
    assert house.result(house.sister, "2018-19").shortfall_kwh == 0
    staff = web("staff")
    page = staff.get(link(staff.get("/"), "Look at the surplus"))
    assert "100 MWh more was certified or transferred" in words(page)
    assert (giver.met_kwh, giver.percent_met) == (-70_000, 0)
    assert row(page, "% of obligation met")[0] == "0.00"


def test_two_transfers_at_once_cannot_pass_the_surplus(transactional_db, people):
    books = Books(people)
    books.sister = books.licensee
    books.file(books.captive, "2018-19", 1000, solar=200, non_solar=60)
    at_once(
        *(lambda mwh=mwh: record_transfer(books.agency, transfer(books, mwh, ground="successor")) for mwh in (70, 71))
    )
    assert Transfer.objects.count() == 1


def test_an_order_certifies_a_surplus_once_and_a_review_frees_it(house, web):
    filer, staff = web("captive"), web("staff")
    request = submit(filer, link(filer.get(f"/rpo/entities/{house.captive.pk}/2018-19/"), "Have its surplus certified"))
    assert "The surplus here is 120 MWh" in errors(submit(filer, request, {"mwh.solar": "121", "grounds": "Ours."}))[0]
    order = house.direct("surplus-certification", house.captive, "2018-19", mwh={"solar": 100})
    assert "certifies 100.000 MWh" in words(staff.get(order.get_absolute_url()))
    assert row(staff.get(f"/rpo/entities/{house.captive.pk}/2018-19/"), "Surplus, MWh")[0] == "20.000"
    with pytest.raises(InputError, match="surplus here is 20 MWh"):
        record_transfer(house.agency, transfer(house, 21))
    review = start_amendment(house.staff, order, {"amendment": "review", "grounds": "Too much."})
    take_step(house.staff, review, "open", {})
    proceedings.save(house.staff, review, "certified", {"mwh": {"solar": 40}, "reasons": "So it was."})
    proceedings.issue(house.people, review)
    assert house.result(house.captive, "2018-19").surplus_kwh == 80_000


def test_a_transfer_after_the_draft_is_put_up_stops_the_surplus_being_certified(house):
    matter = house.propose("surplus-certification", house.captive, "2018-19", mwh={"solar": 100})
    record_transfer(house.agency, transfer(house, 50))
    assert [each.detail for each in Composition(matter).findings if each.blocks] == [
        "Units to certify: The surplus here is 70 MWh. Give no more than that."
    ]


def test_an_order_revises_one_entitys_target_for_one_year(house, web, api):
    order = house.direct("target-revision", house.sister, "2018-19", percent={"solar": "2.5"})
    obligations = [
        house.position(each, year).rules.percents["solar"]
        for each, year in ((house.sister, "2018-19"), (house.sister, "2019-20"), (house.captive, "2018-19"))
    ]
    assert obligations == [2.5, 9, 8]
    page = web("staff").get(f"/rpo/entities/{house.sister.pk}/2018-19/")
    assert row(page, "Target, %") == ["2.50", "6.00", "8.50", "Regulation 26. Revised by order: solar"]
    assert link(page, order.number) == order.get_absolute_url()
    assert [api(who).get("/api/v1/rpo/directions/").json()["count"] for who in ("auditor", "captive")] == [1, 0]
    with pytest.raises(InputError, match="Amend that order"):
        start(house.staff, "target-revision", {"year": "2018-19", "entity": house.sister.pk})
    with pytest.raises(InputError, match="petitioner's own"):
        start(house.people["captive"], "target-revision", {"year": "2018-19", "entity": house.sister.pk})


def test_an_order_for_the_total_alone_can_be_set_aside_after_a_penalty_on_that_total(house):
    order = house.direct("target-revision", house.sister, "2018-19", percent={"total": 10})
    house.penalise(rupees_per_mwh={"solar": 10, "non_solar": 10})
    assert house.result(house.sister, "2018-19", "total").penalty_paise == 40_000
    review = start_amendment(house.staff, order, {"amendment": "review", "grounds": "It was wrong."})
    take_step(house.staff, review, "open", {})
    proceedings.save(house.staff, review, "revision", {"reasons": "So it was."})
    proceedings.issue(house.people, review)
    found = house.position(house.sister, "2018-19")
    assert (found.open_kwh, found.ordered_in_excess_kwh) == (80_000, 40_000)
    assert len(assess_case(parse(EntityCase, case_file(positions_of(house.sister))), {})) > 1


def test_self_retained_certificates_with_no_energy_set_aside_for_them_are_pointed_out(house, web):
    house.deposit(house.captive, lot(is_self_retained=True))
    position = f"/rpo/entities/{house.captive.pk}/2018-19/"
    assert "not counted as well" in words(web("agency").get(position))
    house.direct("surplus-certification", house.captive, "2018-19", mwh={"solar": 100})
    assert "not counted as well" not in words(web("agency").get(position))


def test_a_licensees_penalty_as_a_cut_raises_no_demand_and_is_charged_again_until_it_is_met(books, web):
    rate = {"first_day": "2018-04-01", "rupees_per_mwh": {"solar": 100, "non_solar": 100}}
    books.amend("2018-19", licensee_penalty_is_revenue_cut=True, penalised_is_also_carried=True, penalty_rates=[rate])
    terms = {"penalise_licensees": True, "energy_was_available": "It was."}
    books.file(books.licensee, "2018-19", 1000, solar=30, non_solar=60)
    books.file(books.licensee, "2019-20", 1000, solar=100, non_solar=60)
    first, second = books.penalise("2018-19", **terms), books.penalise("2019-20", **terms)
    assert [books.result(books.licensee, year).penalty_paise for year in ("2018-19", "2019-20")] == [500_000, 400_000]
    assert (Demand.objects.count(), Entry.objects.count()) == (0, 0)
    assert "reduced by its penalty. The total is ₹5,000.00" in words(web().get(first.get_absolute_url()))
    assert row(web("auditor").get("/rpo/reports/dues/?year=2019-20"), second.number)[-1] == "4,000.00"
    assert row(web("licensee").get("/rpo/demands/"), second.number)[-1] == "4,000.00"
    books.review(second)
    assert books.result(books.licensee, "2019-20").penalty_paise == 0
    assert verify()[1]


def test_deposits_close_with_the_window_which_staff_extend_and_those_accepted_stay(books, web):
    books.file(books.captive, "2018-19", 1000)
    books.deposit(books.captive, lot(count=10))
    books.amend("2018-19", window_days_after_year=214)
    with as_if(date(2019, 10, 31)):
        waiting = books.deposit(books.captive, lot("IEX/2", 1), action=None)
    with as_if(date(2019, 11, 1)):
        with pytest.raises(InputError, match="closed on 31 October 2019"):
            books.deposit(books.captive, lot("IEX/3", 2))
        submit(web("agency"), f"/rpo/deposits/{waiting.pk}/decide/", {"action": "accept"})
        typed = {"year": "2018-19", "closes_on": "2019-12-31", "reason": "The exchange was shut."}
        submit(web("staff"), f"/rpo/entities/{books.captive.pk}/window/", typed)
        books.deposit(books.captive, lot("IEX/3", 2))
        with pytest.raises(InputError, match="closed on"):
            books.deposit(books.licensee, lot("IEX/4", 2))
    assert books.result(books.captive, "2018-19").certificates_kwh == 13_000


@pytest.mark.parametrize(("opened", "is_found"), [(date(2019, 10, 31), True), (date(2019, 11, 1), False)])
def test_penalising_while_the_window_is_open_needs_a_reason(books, opened, is_found):
    books.amend("2018-19", window_days_after_year=214)
    books.file(books.captive, "2018-19", 1000)
    with as_if(opened):
        titles = [each.title for each in Composition(books.compliance()).findings]
    assert ("The window was still open" in titles) == is_found


def test_a_shortfall_in_storage_alone_is_a_default_that_the_lists_show(books, web):
    books.adopt("national-2022", "2023-24", solar="other", non_solar="other")
    consumed, *bought = lines("2023-24", 1000, wind=300)
    books.verify(books.submit(books.captive, "2023-24", [consumed, bought[0] | {"commissioning_date": "2023-01-01"}]))
    assert (
        books.position(books.captive, "2023-24").outcome,
        books.position(books.captive, "2023-24").shortfall_kwh,
    ) == ("open", 0)
    for url in ("/rpo/", "/rpo/reports/defaulters/", "/rpo/reports/national-statement/"):
        assert row(web("staff").get(f"{url}?year=2023-24"), books.captive.name)[-1] == "10.000"


@pytest.mark.parametrize("table", ["rpo_transfer", "rpo_direction"])
def test_verify_finds_a_changed_transfer_or_direction(house, table):
    record_transfer(house.agency, transfer(house, 1))
    house.direct("surplus-certification", house.captive, "2018-19", mwh={"solar": 1})
    assert verify()[1]
    connection.check_constraints()
    with thawed(), connection.cursor() as cursor:
        cursor.execute(f"UPDATE {table} SET year = 2019")
        connection.check_constraints()
    assert f"(rpo.{table[4:]}:" in "\n".join(verify()[0])


@pytest.mark.parametrize("seed", range(4))
def test_stored_positions_equal_the_exported_cases_and_no_unit_counts_for_two_entities(books, seed):
    chance, years = Random(seed), ["2018-19", "2019-20", "2020-21"]
    table = {"name": "Own", "group": "Hills", "targets": [{"year": "2019-20", "percent": {"solar": 3}}]}
    exclusions = [{"key": "auxiliary", "percent": "33.3333"}]
    books.amend(
        "2018-19",
        surplus_carried_years=1 + seed % 2,
        exclusions=exclusions,
        target_tables=[table],
        total_only_for=["captive"] * (seed > 1),
    )
    entities, filed = (
        [books.captive, books.register("Example Hills Works", group="hills"), books.register("Example Mill")],
        {},
    )
    set_opening_shortfall(books.staff, entities[1], {"mwh": {"solar": 7}, "banked_mwh": {"non_solar": 11}})

    def file(entity, year):
        filed[entity, year] = {"solar": chance.randrange(220), "non_solar": chance.randrange(160)}
        rows = lines(year, 1000, **filed[entity, year])
        part = rows[0] | {"item": "consumption_part", "part": "auxiliary", "energy_kwh": chance.randrange(10**5)}
        books.verify(books.submit(entity, year, [*rows, part]))

    for year in years:
        for entity in entities:
            file(entity, year)
    for number in range(8):
        (giver, taker), year = chance.sample(entities, 2), chance.choice(years)
        key, result = max(
            books.position(giver, year).assessment.categories.items(), key=lambda each: each[1].surplus_kwh
        )
        if result.surplus_kwh:
            said = {"year": year, "giver": giver.pk, "taker": taker.pk, "ground": "successor", "category": key}
            record_transfer(books.agency, said | {"mwh": chance.randint(1, result.surplus_kwh) / 1000})
        if number % 3 == 0:
            file(giver, year)
            books.deposit(taker, lot(f"IEX/{number}", 5, year=year, is_self_retained=bool(number % 2)))
    books.direct("target-revision", entities[2], "2019-20", percent={"total": 11})
    assert Transfer.objects.exists()
    assert Direction.objects.exists()
    for entity in entities:
        stored = positions_of(entity)
        case = parse(EntityCase, json.loads(json.dumps(case_file(stored))))
        assert result_data(assess_case(case, {})) == result_data([each.assessment for each in stored])
    for year in years:
        counted = sum(books.position(entity, year).counted_kwh for entity in entities)
        assert counted == 1000 * sum(sum(filed[entity, year].values()) for entity in entities)
    assert verify()[1]
