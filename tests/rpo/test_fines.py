"""Fines under section 142, which are collected outside the fund."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from core.audit.models import Event
from core.errors import InputError
from core.years import as_if
from rpo.models import Demand, Entry, FinePayment
from rpo.selectors.fund import demands
from rpo.services import fines
from tests.database import assert_frozen
from tests.pages import link, row, submit, words
from tests.rpo.books import money


@pytest.fixture
def demand(books):
    """The captive user has filed nothing, and is fined ₹50,000."""
    with as_if(date(2019, 8, 1)):
        books.penalise(fines=[{"entity": books.captive.pk, "rupees": 50_000}])
    return Demand.objects.get()


def test_a_fine_is_paid_once_outside_the_fund_and_shows_in_the_dues(demand, web):
    agency, number = web("agency"), demand.first_order.number
    form = agency.get(link(agency.get(demand.get_absolute_url()), "Record a payment of the fine"))
    for _ in range(2):
        submit(agency, form, money("20,000.50", on="2019-09-01"))
    assert row(web("captive").get("/rpo/demands/"), number)[-3:] == ["Fine unpaid", "20,000.50", "29,999.50"]
    assert "₹29,999.50 is outstanding, under section 142" in words(web("captive").get("/"))
    report = agency.get("/rpo/reports/dues/")
    assert [row(report, each)[0] for each in ("Imposed", "Paid", "Outstanding", "Total")] == [
        "50,000.00",
        "20,000.50",
        "29,999.50",
        "0.00",
    ]
    assert row(agency.get("/rpo/reports/dues/?as_on=2019-08-31"), "Paid") == ["0.00"]
    assert (Entry.objects.count(), Event.objects.filter(action="fine.paid").count()) == (0, 1)
    assert_frozen(FinePayment)


@pytest.mark.parametrize(
    ("said", "why"),
    [
        (money("40000.01", "UTR-2"), "rupees: Only ₹40,000.00 of the fine"),
        (money(1, "UTR-2", "2019-07-31"), "on: This cannot be before the order"),
        (money(1, "utr-1"), "reference: Another payment has this reference"),
    ],
)
def test_a_faulty_payment_of_a_fine_is_refused(books, demand, said, why):
    fines.record_payment(books.agency, demand, money(10_000))
    with pytest.raises(InputError, match=why):
        fines.record_payment(books.agency, demand, said)


def test_only_the_agency_records_a_fine_and_a_mistake_is_reversed_once(books, demand, web, api):
    with pytest.raises(PermissionDenied):
        fines.record_payment(books.people["captive"], demand, money(1))
    url, agency = f"/api/v1/rpo/demands/{demand.pk}/", web("agency")
    paid = api("agency").post(f"{url}fine-payments/", money(50_000)).json()
    submit(agency, link(agency.get(demand.get_absolute_url()), "Reverse UTR-1"), {"reason": "It bounced."})
    assert api("agency").post(f"/api/v1/rpo/fine-payments/{paid['id']}/reversal/", {"reason": "So."}).status_code == 409
    seen = api("captive").get(url).json()
    assert (seen["fine_paid_paise"], seen["fine_outstanding_paise"]) == (0, 5_000_000)
    assert [each["reverses"] for each in seen["fine_payments"]] == [None, paid["id"]]


def test_what_was_paid_outlasts_a_review_that_lowers_the_fine(books, demand, web):
    fines.record_payment(books.agency, demand, money(50_000))
    books.review(demand.first_order, fines=[{"entity": books.captive.pk, "rupees": 30_000}])
    assert demands().get().fine_outstanding == -2_000_000
    assert "Fine paid in excess₹20,000.00" in words(web("captive").get(demand.get_absolute_url()))
    report = web("agency").get("/rpo/reports/dues/")
    assert [row(report, each) for each in ("Outstanding", "Paid in excess")] == [["0.00"], ["20,000.00"]]
