"""A little of everything that an installation stores."""

from datetime import date

from core.accounts.second_factor import device_to_set_up
from core.accounts.services import create_token
from core.proceedings.services.editing import start
from core.proceedings.services.steps import take_step
from core.proceedings.services.submissions import attach, comment
from core.years import FinancialYear, as_if
from rpo.models import Demand
from rpo.services import agency, drafts, fines, fund
from rpo.services.entities import extend_deadline
from rpo.services.layouts import save_layout
from rpo.services.positions import open_years, publish
from rpo.services.reminders import remind
from rpo.services.returns import file_estimate
from rpo.services.transfers import record_transfer
from rpo.services.window import extend_window
from tariffs.exports.studies.catalogue import STUDIES
from tariffs.models import Regulation
from tariffs.services.register import file_exchange_statement
from tariffs.services.regulations import load_shipped
from tariffs.services.studies import save_study
from tests import proceedings
from tests.rpo.books import Books, lines, lot, money


def _rule_on(statement, people):
    objection = start(people["licensee"], "exchange-objection", {"statement": statement.pk, "grounds": "Too high."})
    take_step(people["licensee"], objection, "file", {"declaration": True})
    take_step(people["staff"], objection, "admit", {})
    proceedings.save(people["staff"], objection, "ruling", {"allowed_rupees": 1000, "reasons": "That is so."})
    proceedings.issue(people, objection)


def _leave_work_in_hand(books):
    people = books.people
    plant = {"name": "Example Ridge", "site": "Example Hill", "technology": "wind", "capacity_mw": 1}
    fee = {"description": "Fee", "rupees": 5000, "due_on": "2019-11-01"}
    comment(None, proceedings.relaxation(people), {"name": "A visitor", "text": "No."}, "")
    proceedings.project(people)
    books.submit(books.licensee, "2019-20:Q1", lines("2019-20:Q1", 100, solar=5))
    drafts.save_lines(books.filing(books.licensee, "2019-20:Q2"), {"lines": lines("2019-20:Q2", 90)})
    agency.apply_for_accreditation(people["generator"], plant | {"commissioning_date": "2019-01-01"})
    agency.raise_charge(books.agency, fee | {"organisation": people["generator"].organisation_id})
    save_layout(people["licensee"], books.licensee, {"answers": [{"wording": "Misc.", "means": "unused"}]})
    create_token(people["auditor"], {})
    device_to_set_up(people["admin"])


def _use_todays_law(books):
    giver, taker = (
        books.register(name, holding_company="Example Holdings") for name in ("Example Mill", "Example Kiln")
    )
    books.file(giver, "2018-19", 1000, solar=200, non_solar=60)
    books.file(taker, "2018-19", 1000, non_solar=60)
    sides = {"giver": giver.pk, "taker": taker.pk, "ground": "holding_company"}
    record_transfer(books.agency, {"year": "2018-19", "category": "solar", "mwh": 10} | sides)
    books.direct("surplus-certification", giver, "2018-19", mwh={"solar": 5})
    books.amend("2024-25", window_days_after_year=90)
    extend_window(books.staff, {"year": "2024-25", "closes_on": "2026-06-30", "reason": "Floods."})


def make_history(people):
    load_shipped(Regulation.Status.PUBLISHED)
    with as_if(date(2019, 10, 1)):
        petition = proceedings.project(people)
        attach(people["generator"], petition, proceedings.pdf("प्रतिवेदन.pdf"), {"description": "Report"})
        tariff = proceedings.issue(people, petition).tariffs.get()
        _rule_on(file_exchange_statement(people["generator"], tariff, proceedings.exchange_claim(people)), people)
        proceedings.issue(people, proceedings.generic(people))

        example = next(iter(STUDIES["incentives"].examples.values()))
        save_study(people["staff"], {"study": "incentives", "title": "Water heaters", "inputs": example})

        books = Books(people)
        books.file(books.captive, "2018-19", 1000, solar=10)
        books.deposit(books.captive, lot(count=20, first_serial="S-1", last_serial="S-20"))
        books.consent(books.captive, "2018-19", non_solar=10)
        fine = {"fines": [{"entity": books.captive.pk, "rupees": 5000}]}
        order, demand = books.penalise(**fine), Demand.objects.get()
        fund.record_payment(books.agency, demand, money(100_000))
        fines.record_payment(books.agency, demand, money(2000, "CHALLAN-1"))
        books.review(order, rupees_per_mwh={"solar": 900, "non_solar": 900}, **fine)
        fund.record_refund(books.agency, demand, money(1000, "UTR-BACK"))
        fund.spend(books.agency, books.approve(50_000), money("12345.67", "UTR-2"))
        extend_deadline(books.staff, {"period": "2019-20:Q2", "due_on": "2019-11-30", "reason": "Floods."})
        expected = {"year": "2020-21", "consumption_mwh": 5, "renewable_mwh": 1}
        file_estimate(people["licensee"], books.licensee, proceedings.pdf(content=b"proof"), expected)
        agency.file_status(books.agency, {"period": "2019-20:Q1", "remarks": "None."})
        publish(books.staff, books.licensee, {"year": "2018-19"})
        _leave_work_in_hand(books)
    with as_if(date(2020, 6, 1)):
        remind()
        fund.certify(people["auditor"], FinancialYear(2019), {"opinion": "True and fair."})
        fund.file_audit_report(people["auditor"], FinancialYear(2019), proceedings.pdf(), {"summary": "Sound."})
    _use_todays_law(books)
    open_years()
    return books
