"""Certificates, buyout, accreditation and the agency's charges."""

from functools import partial

import pytest
from django.core.exceptions import PermissionDenied

from core.errors import Conflict, InputError
from rpo.models import AccreditedProject, Deposit, DepositDecision, Entry
from rpo.services.deposits import decide, deposit_buyout, deposit_lot
from tests.database import assert_frozen, at_once
from tests.pages import errors, link, row, soup, submit, text_of, words
from tests.proceedings import pdf
from tests.rpo.books import lot

SERIALS = {"first_serial": "SOL-0101", "last_serial": "SOL-0200"}


def test_a_lot_counts_only_while_it_is_accepted(books):
    def short():
        return books.result(books.captive, "2018-19").shortfall_kwh // 1000

    books.file(books.captive, "2018-19", 10_000)
    made = books.deposit(books.captive, lot(**SERIALS), action=None)
    assert short() == 800
    decide(books.agency, made, {"action": "accept"})
    assert short() == 700
    with pytest.raises(Conflict):
        decide(books.agency, made, {"action": "accept"})
    decide(books.agency, made, {"action": "cancel", "remarks": "The count was wrong."})
    assert short() == 800
    books.deposit(books.captive, lot(count=50, first_serial="SOL-0101", last_serial="SOL-0150"))
    assert short() == 750
    assert_frozen(Deposit)
    assert_frozen(DepositDecision)


@pytest.mark.parametrize(
    ("second", "field"),
    [
        (lot("iex - 1", year="2019-20", certificate_type="non_solar"), "number"),
        (lot("IEX/2", 1, first_serial="sol 200", last_serial="SOL/0200"), "first_serial"),
        (lot("IEX/2", 300, first_serial="SOL-0001", last_serial="SOL-0300"), "first_serial"),
        (lot("IEX/2", 5, first_serial="SOL-0201", last_serial="SOL-0300"), "last_serial"),
        (lot("IEX/2", first_serial="SOL-0201"), "last_serial"),
        (lot("IEX/2", certificate_type="any"), "certificate_type"),
        (lot("IEX/2", year="2017-18"), "year"),
    ],
)
def test_no_lot_or_serial_counts_twice_across_entities_or_years(books, second, field):
    books.deposit(books.captive, lot(**SERIALS), action=None)
    with pytest.raises(InputError) as refusal:
        books.deposit(books.licensee, second)
    assert [each.field for each in refusal.value.problems] == [field]
    assert books.captive.name not in str(refusal.value)


def test_the_next_serials_and_a_rejected_lots_number_are_free(books):
    books.deposit(books.captive, lot(**SERIALS), action="reject")
    books.deposit(books.licensee, lot(**SERIALS))
    books.deposit(books.captive, lot("IEX/2", first_serial="SOL-0201", last_serial="SOL-0300"))
    assert Deposit.objects.filter(live__state="accepted").count() == 2


def test_a_repeated_click_deposits_once(books, web):
    filer = web("captive")
    page = filer.get(f"/rpo/entities/{books.captive.pk}/certificates/new/")
    for _ in range(2):
        assert "receipt DEP-1 of" in words(submit(filer, page, lot() | {"file": pdf()}))
    assert Deposit.objects.count() == 1


def test_of_two_entities_racing_for_one_serial_range_one_wins(transactional_db, books):
    entities = [books.captive, books.licensee, *(books.register(f"Example Buyer {n}") for n in range(4))]
    jobs = [partial(deposit_lot, books.filer(each), each, pdf(), lot(f"IEX/{each.pk}", **SERIALS)) for each in entities]
    assert sorted(type(each).__name__ for each in at_once(*jobs)) == ["Deposit", *["InputError"] * 5]


def test_an_officer_may_withdraw_but_not_accept_their_own_entry(books):
    made = deposit_lot(books.agency, books.captive, pdf(), lot())
    with pytest.raises(PermissionDenied):
        decide(books.agency, made, {"action": "accept"})
    assert decide(books.agency, made, {"action": "withdraw"}).outcome == "withdrawn"


def test_a_buyout_is_paid_at_the_years_price_meets_distributed_first_and_stays_out_of_the_fund(books):
    books.adopt("rco-2025-hilly", "2024-25", solar="other", non_solar="other")
    books.file(books.licensee, "2025-26", 1000)
    paid = {"year": "2025-26", "mwh": 12, "number": "UTR-9", "paid_on": "2026-04-10"}
    filer = books.people["licensee"]
    with pytest.raises(InputError, match=r"₹347\.00 a MWh this comes to ₹4,164\.00"):
        deposit_buyout(filer, books.licensee, pdf(), paid | {"rupees": "4163.99"})
    with pytest.raises(InputError, match="no buyout price"):
        deposit_buyout(filer, books.licensee, pdf(), paid | {"rupees": 4164, "year": "2023-24"})
    decide(books.agency, deposit_buyout(filer, books.licensee, pdf(), paid | {"rupees": 4164}), {"action": "accept"})
    used = {
        key: each.buyout_kwh for key, each in books.position(books.licensee, "2025-26").assessment.categories.items()
    }
    assert used == {"distributed": 10_500, "wind": 1500, "hydro": 0, "other": 0}
    assert not Entry.objects.exists()


def test_a_project_is_accredited_recommended_and_charged_for(people, web):
    plant = {
        "name": "Example Weir",
        "site": "Here",
        "technology": "small_hydro",
        "capacity_mw": "4.5",
        "commissioning_date": "2020-01-01",
    }
    submit(web("generator"), "/rpo/accreditation/new/", plant)
    assert "already in the register" in errors(submit(web("generator"), "/rpo/accreditation/new/", plant))[0]
    agency, project = web("agency"), AccreditedProject.objects.get()
    assert "Give the reason" in errors(submit(agency, f"{project.get_absolute_url()}decide/", {"action": "refuse"}))[0]
    for action in ("accredit", "recommend"):
        submit(agency, f"{project.get_absolute_url()}decide/", {"action": action})
    assert row(web("generator").get("/rpo/accreditation/"), "Example Weir")[-1] == "Recommended for registration"

    charge = {"organisation": project.organisation_id, "description": "Fee", "rupees": "30,000", "due_on": "2020-02-01"}
    page = submit(agency, "/rpo/charges/new/", charge)
    assert row(web("generator").get("/rpo/charges/"), "Fee")[1:4] == ["30,000.00", "1 Feb 2020", "Overdue"]
    assert "Fee" not in words(web("licensee").get("/rpo/charges/"))
    page = submit(agency, link(page, "Fee"), {"action": "pay", "paid_on": "2020-02-03", "reference": "UTR-3"})
    assert row(page, "Fee")[3:] == ["Paid", "3 Feb 2020", "UTR-3"]


def test_the_form_offers_the_types_of_the_entitys_own_years_and_names_those_years(books, web):
    def offered(entity, query=""):
        page = web("agency").get(f"/rpo/entities/{entity.pk}/certificates/new/{query}")
        return [text_of(each) for each in soup(page).select("[name=certificate_type] option")[1:]]

    books.adopt("rco-2025", "2024-25", solar="other", non_solar="other")
    both = books.register("Example Mill", obligated_until="2026-03-31")
    late = books.register("Example Works", obligated_from="2024-04-01", obligated_until="2025-03-31")
    assert offered(both) == [
        "Any source, for 2024-25 to 2025-26",
        "Solar, for 2018-19 to 2023-24",
        "Non-solar, for 2018-19 to 2023-24",
    ]
    assert offered(both, "?year=2019-20") == ["Solar, for 2019-20", "Non-solar, for 2019-20"]
    assert offered(late) == ["Any source, for 2024-25"]
