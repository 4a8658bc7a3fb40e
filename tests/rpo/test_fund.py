"""The ledger, approvals and the audit."""

from contextlib import suppress
from datetime import date, timedelta
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from hypothesis import example, given, settings
from hypothesis import strategies as st

from core.accounts.services import add_person
from core.audit.models import Event
from core.errors import Conflict, InputError
from core.proceedings.services.editing import start_amendment
from core.proceedings.services.steps import take_step
from core.years import FinancialYear, as_if
from rpo.fund.balances import age_of, balances
from rpo.models import Approval, Certification, Demand, Deposit, Entry
from rpo.selectors.fund import bank_balance, demands, movements
from rpo.services import fund
from rpo.services.verifying import fund_faults
from tests.database import assert_frozen, at_once
from tests.pages import errors, link, row, submit, words
from tests.proceedings import issue, pdf, save
from tests.rpo.books import lot, money

ORDERED = date(2019, 8, 1)
REVIEWED = date(2019, 11, 1)
YEAR = FinancialYear(2019)


@pytest.fixture
def demand(books):
    """₹3,48,000, for 70 MWh of solar and 60 of non-solar."""
    books.file(books.captive, "2018-19", 1000, solar=10)
    with as_if(ORDERED):
        books.penalise()
    return Demand.objects.get()


@pytest.fixture
def approval(books, demand):
    """For ₹1,50,000, from a fund that receives ₹1,00,000 on 1 September."""
    fund.record_payment(books.agency, demand, money(100_000, "UTR-IN", "2019-09-01"))
    with as_if(ORDERED + timedelta(10)):
        return books.approve(150_000, valid_until="2021-03-31")


@pytest.fixture
def reduced(books, demand, approval):
    """On 1 November a review cuts the penalty to 130 MWh at ₹500, so ₹35,000 of the ₹1,00,000 is overpaid."""
    with as_if(REVIEWED):
        return books.review(demand.first_order, rupees_per_mwh={"solar": 500, "non_solar": 500})


def test_an_approval_cannot_lapse_before_it_was_asked_for(books):
    with pytest.raises(InputError, match="before the request itself"):
        books.approve(1000, valid_until="2019-03-31")


def test_a_payment_may_be_in_part_is_recorded_once_and_never_exceeds_the_demand(books, demand, web):
    agency = web("agency")
    page = agency.get(f"{demand.get_absolute_url()}pay/")
    for _ in range(2):
        assert "Outstanding₹2,47,999.50" in words(submit(agency, page, money("1,00,000.50", on="2019-09-01")))
    assert "has this reference" in errors(submit(agency, page, money(5)))[0]
    assert "Only ₹2,47,999.50" in errors(submit(agency, page, money(248_000, "UTR-2")))[0]
    assert "before the order" in errors(submit(agency, page, money(1, "UTR-2", "2019-07-31")))[0]
    assert "Pay the penalty for 2018-19" in words(web("captive").get("/"))


@pytest.mark.parametrize(
    ("days", "age"),
    [(0, "Not yet due"), (1, "Up to 30 days"), (31, "31 to 90 days"), (365, "91 days to a year"), (366, "Over a year")],
)
def test_dues_are_aged_from_their_due_date(days, age):
    assert age_of(ORDERED, ORDERED + timedelta(days)) == age


@pytest.mark.parametrize(
    ("rupees", "on", "why"),
    [
        (1, "2019-08-10", "approval must come first"),
        (1, "2019-08-31", "holds only ₹0.00 on 31 August 2019"),
        ("100000.01", "2019-10-01", "holds only ₹1,00,000.00"),
        (150_001, "2019-10-01", "Only ₹1,50,000.00 is left"),
        (1, "2021-04-01", "lapsed"),
    ],
)
def test_money_leaves_only_within_a_prior_approval_and_the_balance(books, approval, rupees, on, why):
    with pytest.raises(InputError, match=why):
        fund.spend(books.agency, approval, money(rupees, on=on))
    assert bank_balance() == 10_000_000


def test_a_negative_amount_is_refused_in_plain_figures(books, web):
    page = submit(web("agency"), "/rpo/fund/receipts/new/", money("-1,250.5"))
    assert errors(page) == ["Amount: Must be at least 0, not −1,250.5."]


def test_only_the_empowered_officer_spends(approval):
    with pytest.raises(PermissionDenied, match="empowered"):
        fund.spend(add_person(None, {"username": "second", "name": "Second", "roles": ["agency"]}), approval, money(1))


def test_a_backdated_entry_or_a_reversal_cannot_take_a_later_day_below_zero(books, approval):
    spent = fund.spend(books.agency, approval, money(90_000, on="2019-12-01"))
    fund.record_receipt(books.agency, money(90_000, on="2020-01-01"))
    payment = Entry.objects.get(kind="payment")
    with pytest.raises(InputError, match=r"₹10,000\.00 on 1 December 2019"):
        fund.spend(books.agency, approval, money(20_000, "UTR-2", "2019-10-01"))
    with pytest.raises(InputError, match="cannot go below zero"):
        fund.reverse(books.agency, payment, {"reason": "It bounced."})
    fund.reverse(books.agency, spent, {"reason": "Entered twice."})
    fund.reverse(books.agency, payment, {"reason": "It bounced."})
    assert (bank_balance(), demands().get().paid) == (9_000_000, 0)
    with pytest.raises(Conflict):
        fund.reverse(books.agency, spent, {"reason": "Again."})


def test_spending_under_an_amended_approval_counts_against_the_new_one(books, approval):
    fund.spend(books.agency, approval, money(60_000, on="2019-10-01"))
    amended = amend(books, approval.order, 70_000)
    with pytest.raises(Conflict, match="replaced"):
        fund.spend(books.agency, approval, money(1, "UTR-2"))
    with pytest.raises(InputError, match=r"Only ₹10,000\.00 is left"):
        fund.spend(books.agency, amended, money(10_001, "UTR-2"))


def amend(books, order, rupees):
    corrigendum = start_amendment(books.staff, order, {"amendment": "corrigendum", "grounds": "A slip."})
    take_step(books.staff, corrigendum, "open", {})
    save(books.staff, corrigendum, "approval", {"rupees": rupees, "officer": books.agency.pk, "reasons": "So."})
    return Approval.objects.get(order=issue(books.people, corrigendum))


def test_an_amendment_does_not_approve_spending_that_is_dated_before_it(books, approval):
    with as_if(date(2019, 10, 1)):
        lowered = amend(books, approval.order, 10_000)
    raised = amend(books, lowered.order, 90_000)
    fund.spend(books.agency, raised, money(6000, on="2019-11-01"))
    with pytest.raises(InputError, match="approval must come first"):
        fund.spend(books.agency, raised, money(4001, "UTR-2", "2019-11-01"))
    assert fund.spend(books.agency, raised, money(84_000, "UTR-2"))


def test_a_years_statement_shows_approvals_as_they_were_at_its_end(books, approval, web):
    fund.spend(books.agency, approval, money(25_000, on="2020-03-31"))
    fund.spend(books.agency, approval, money(40_000, "UTR-2", "2020-04-01"))
    amend(books, approval.order, 70_000)
    shown = row(web("auditor").get(f"/rpo/fund/{YEAR}/"), approval.order.number)
    assert shown[-3:] == ["1,50,000.00", "25,000.00", "1,25,000.00"]


def test_certificates_that_the_fund_buys_stand_against_the_shortfall_and_are_not_the_entitys(books, demand, approval):
    def buy(count, number="F/1"):
        bought = {key: value for key, value in lot(number, count, rupees_each=1000).items() if key != "year"}
        return fund.spend(books.agency, certificates, money(count * 1000, number, lot=bought | {"demand": demand.pk}))

    certificates = books.approve(90_000, "certificates")
    with pytest.raises(InputError, match="Give the lot"):
        fund.spend(books.agency, certificates, money(1))
    entry = buy(50)
    with pytest.raises(InputError, match="room for 20"):
        buy(21, "F/2")
    with pytest.raises(InputError, match="deposited already"):
        books.deposit(books.licensee, lot("F/1"))
    assert books.result(books.captive, "2018-19").penalised_kwh == 70_000
    fund.reverse(books.agency, entry, {"reason": "The trade failed."})
    assert Deposit.objects.get().decisions.last().outcome == "cancelled"
    assert buy(70, "F/2").lot.certificates == 70


def test_an_overpaid_penalty_is_refunded_once_and_shows_in_the_years_statement(demand, reduced, web, api):
    agency, filer = web("agency"), web("captive")
    assert "Paid in excess₹35,000.00" in words(filer.get(demand.get_absolute_url()))
    form = agency.get(link(agency.get(link(agency.get("/"), f"Refund {demand.entity}")), "Record a refund"))
    for _ in range(2):
        assert "Paid in excess₹5,000.00" in words(submit(agency, form, money(30_000, "OUT-1", "2019-12-01")))
    assert "a refund to you of ₹30,000.00" in words(filer.get("/notifications/"))
    assert Event.objects.filter(action="fund.entered", summary__contains="penalty refunded: ₹30,000.00").count() == 1
    made = api("agency").post(f"/api/v1/rpo/demands/{demand.pk}/refunds/", money(5000, "OUT-2", "2020-04-01"))
    assert (made.status_code, made.json()["debit"], made.json()["credit"]) == (201, "dues", "bank")
    [dues] = api("captive").get("/api/v1/rpo/demands/").json()["results"]
    assert [dues[f"{each}_paise"] for each in ("paid", "refunded", "outstanding")] == [6_500_000, 3_500_000, 0]
    page = web("auditor").get(f"/rpo/fund/{YEAR}/")
    wanted = {
        "Add: penalties received": "1,00,000.00",
        "Less: penalties refunded": "30,000.00",
        "Closing balance": "70,000.00",
        "Add: demands raised": "65,000.00",
        "Dues at the end": "−5,000.00",
    }
    assert {label: row(page, label)[0] for label in wanted} == wanted
    assert list(fund_faults()) == []


@pytest.mark.parametrize(
    ("rupees", "on", "why"),
    [
        ("35000.01", "2019-12-01", "rupees: Only ₹35,000.00 is paid in excess"),
        (1, "2019-10-31", "on: Only ₹0.00 was paid in excess on 31 October 2019"),
        (20_001, "2019-11-01", "rupees: The fund holds only ₹20,000.00 on 1 January 2020"),
    ],
)
def test_a_refund_stays_within_the_excess_and_the_balance_on_every_date(
    books, demand, approval, reduced, rupees, on, why
):
    fund.spend(books.agency, approval, money(80_000, on="2020-01-01"))
    with pytest.raises(InputError, match=why):
        fund.record_refund(books.agency, demand, money(rupees, on=on))
    assert bank_balance() == 2_000_000


def test_a_refund_is_reversed_before_the_payment_that_it_rests_on(books, demand, reduced):
    fund.record_receipt(books.agency, money(500_000, on="2019-08-01"))
    payment, refund = Entry.objects.get(kind="payment"), fund.record_refund(books.agency, demand, money(35_000))
    with pytest.raises(InputError, match=f"{refund} is a refund that rests on this payment"):
        fund.reverse(books.agency, payment, {"reason": "It bounced."})
    fund.reverse(books.agency, refund, {"reason": "Never sent."})
    assert (demands().get().outstanding, bank_balance()) == (-3_500_000, 60_000_000)
    fund.reverse(books.agency, payment, {"reason": "It bounced."})
    assert (demands().get().outstanding, bank_balance()) == (6_500_000, 50_000_000)


def test_a_payment_made_before_a_review_can_be_recorded_after_it(books, demand, reduced, web):
    fund.record_refund(books.agency, demand, money(35_000))
    for rupees, on, left in ((1, REVIEWED, "₹0.00"), (248_001, "2019-10-31", "₹2,48,000.00")):
        with pytest.raises(InputError, match=f"Only {left} is outstanding"):
            fund.record_payment(books.agency, demand, money(rupees, on=on))
    agency = web("agency")
    form = link(agency.get(demand.get_absolute_url()), "Record an earlier payment")
    assert "Paid in excess₹2,48,000.00" in words(submit(agency, form, money(248_000, on="2019-10-31")))
    first, late = Entry.objects.filter(kind="payment")
    fund.reverse(books.agency, first, {"reason": "It bounced."})
    with pytest.raises(InputError, match="rests on this payment"):
        fund.reverse(books.agency, late, {"reason": "So did this."})


def test_simultaneous_refunds_cannot_pass_the_excess(transactional_db, books, demand, reduced):
    jobs = [partial(fund.record_refund, books.agency, demand, money(20_000, f"OUT-{n}")) for n in range(4)]
    assert sorted(type(each).__name__ for each in at_once(*jobs)) == ["Entry", *["InputError"] * 3]


def test_the_auditors_certificate_closes_the_year_and_a_mistake_in_it_is_reversed_today(books, approval, web):
    auditor = web("auditor")
    stale = auditor.get(link(auditor.get(f"/rpo/fund/{YEAR}/"), "Certify"))
    spent = fund.spend(books.agency, approval, money(25_000, on="2020-03-31"))
    assert submit(auditor, stale, {"opinion": "True and fair."}).status_code == 409
    page = submit(auditor, link(auditor.get(f"/rpo/fund/{YEAR}/"), "Certify"), {"opinion": "True and fair."})
    assert [row(page, each) for each in ("Closing balance", "Dues at the end")] == [["75,000.00"], ["2,48,000.00"]]
    with pytest.raises(InputError, match="certified 2019-20"):
        fund.record_receipt(books.agency, money(1, on="2019-03-01"))
    assert fund.reverse(books.agency, spent, {"reason": "Never paid."}).on > YEAR.last_day
    assert fund.figures_of(YEAR) == Certification.objects.get().statement
    with pytest.raises(InputError, match="runs until"):
        fund.certify(books.people["auditor"], FinancialYear.current(), {"opinion": "Too soon."})
    page = submit(auditor, link(page, "File an audit report"), {"summary": "Nothing amiss.", "file": pdf()})
    assert web("member").get(link(page, "Audit report")).content.startswith(b"%PDF")
    assert_frozen(Certification)


@pytest.mark.parametrize(("left_out", "faults"), [("refunded", 0), ("received", 1)])
def test_a_certified_statement_may_lack_only_a_line_that_is_zero(books, approval, left_out, faults):
    older = {key: paise for key, paise in fund.figures_of(YEAR).items() if key != left_out}
    Certification.objects.create(year=YEAR, statement=older, opinion="Fair.", by=books.people["auditor"])
    assert len(list(fund_faults())) == faults


def test_the_database_keeps_the_ledger_append_only_and_two_sided(books, approval):
    assert_frozen(Entry)
    assert_frozen(Approval)
    for wrong in ({"paise": 0, "credit": "interest"}, {"paise": 1, "credit": "bank"}):
        with pytest.raises(IntegrityError), transaction.atomic():
            Entry.objects.create(on=ORDERED, kind="interest", debit="bank", by=books.agency, **wrong)


def test_simultaneous_withdrawals_cannot_overdraw_the_fund(transactional_db, books, approval):
    jobs = [partial(fund.spend, books.agency, approval, money(60_000, f"UTR-{n}", "2019-10-01")) for n in range(6)]
    assert sorted(type(each).__name__ for each in at_once(*jobs)) == ["Entry", *["InputError"] * 5]
    assert bank_balance() == 4_000_000


@settings(max_examples=20)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["pay", "interest", "spend", "spend", "refund", "refund", "reverse"]),
            st.integers(1, 20_000) | st.integers(1, 120_000),
            st.integers(0, 400),
        ),
        min_size=4,
        max_size=12,
    ),
    st.integers(0, 6),
)
@example([("pay", 9, 40), ("refund", 35_009, 95), ("interest", 99, 0), ("reverse", 3, 0), ("reverse", 1, 0)], 1)
def test_whatever_is_tried_the_ledger_balances_and_the_bank_is_never_negative(
    books, demand, approval, attempts, review_before
):
    services = {
        "pay": partial(fund.record_payment, demand=demand),
        "refund": partial(fund.record_refund, demand=demand),
        "interest": fund.record_receipt,
        "spend": partial(fund.spend, approval=approval),
    }
    with transaction.atomic():
        made, standing, demanded = [], {0: ("pay", date(2019, 9, 1), 10_000_000)}, 34_800_000
        for number, (kind, rupees, days) in enumerate(attempts):
            if number == review_before:
                with as_if(REVIEWED):
                    books.review(Demand.objects.get().first_order, rupees_per_mwh={"solar": 500, "non_solar": 500})
                demanded = 6_500_000
            on = ORDERED + timedelta(days)
            with suppress(InputError):
                if kind != "reverse":
                    made.append(services[kind](books.agency, data=money(rupees, f"R{number}", on)))
                    standing[made[-1].pk] = (kind, on, rupees * (-100 if kind in ("spend", "refund") else 100))
                elif made:
                    del standing[
                        fund.reverse(books.agency, made[rupees % len(made)], {"reason": "A slip."}).reverses_id
                    ]

        def net(*kinds, through=date.max):
            return sum(paise for kind, on, paise in standing.values() if kind in kinds and on <= through)

        held = balances(movements())
        assert (sum(held.values()), held["bank"]) == (0, net(*services))
        assert all(net(*services, through=on) >= 0 for _, on, _ in standing.values())
        assert held["dues"] == demands().get().outstanding == demanded - net("pay", "refund")
        assert held["evacuation"] == -net("spend") <= 15_000_000
        refunded_on = [on for kind, on, _ in standing.values() if kind == "refund"]
        assert all(on >= REVIEWED and net("pay", "refund", through=on) >= demanded for on in refunded_on)
        statement, moved = fund.figures_of(YEAR), partial(net, through=YEAR.last_day)
        assert [statement[key] for key in ("received", "refunded", "closing")] == [
            moved("pay"),
            -moved("refund"),
            moved(*services),
        ]
        assert statement["closing_dues"] == statement["raised"] + statement["given_back"] - statement["collected"]
        transaction.set_rollback(True)
