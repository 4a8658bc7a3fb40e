"""The records that fill the addresses of the route-by-role test."""

from core.accounts.models import Organisation
from core.accounts.services import create_token
from core.audit.models import Event
from core.jobs.tasks import run_job
from core.notifications.models import Email
from core.outbox import queue
from core.proceedings.services.editing import start
from core.proceedings.services.submissions import attach, comment
from core.years import FinancialYear
from rpo.models import Demand, Entry
from rpo.services import drafts, fines
from rpo.services.agency import apply_for_accreditation, raise_charge
from rpo.services.fund import file_audit_report
from rpo.services.positions import publish
from rpo.services.reports import ask_for_audit_pack
from rpo.services.returns import file_estimate
from rpo.services.transfers import record_transfer
from tariffs.exports.studies.appraisal import EXAMPLE
from tariffs.services.register import file_exchange_statement
from tariffs.services.studies import save_study
from tests import proceedings
from tests.rpo.books import Books, lines, lot, money


def records(people, tripura):
    """The usual value of each argument, and other values for the routes whose name or address matches a pattern."""
    generator = people["generator"]
    order = proceedings.issue(people, proceedings.project(people))
    statement = file_exchange_statement(generator, order.tariffs.get(), proceedings.exchange_claim(people))
    pending, draft = proceedings.relaxation(people), start(generator, "relaxation", proceedings.RELIEF)
    papers = [attach(generator, each, proceedings.pdf(), {"description": "Report"}).pk for each in (pending, draft)]
    study = save_study(people["staff"], {"study": "appraisal", "title": "Three plants", "inputs": EXAMPLE})
    usual = {
        "slug": tripura.slug,
        "year": "2015-16",
        "class_slug": "wind",
        "figure": "total",
        "of_year": 1,
        "number": 1,
        "uidb64": "x",
        "token": "x",
        "key": create_token(people["auditor"], {})[0].token_key,
        "pk": generator.pk,
        "period": "2018-19",
        "upload": 1,
        "estimate": 1,
        "part": "x",
        "subject": "relaxation",
        "action": "record_hearing",
        "kind": "docx",
        "paper": papers[0],
        "comment": comment(None, pending, {"name": "A visitor", "text": "No."}, "").pk,
        "tariff": statement.tariff_id,
    }
    return usual, {
        "series": {"slug": "wpi-steel"},
        "norm": {"pk": tripura.norms.first().pk},
        "organisation": {"pk": Organisation.objects.first().pk},
        "event": {"pk": Event.objects.first().pk},
        "retry-email": {"pk": (Email.objects.first() or queue([people["admin"]])[0]).pk},
        "order": {"slug": order.slug},
        "exchange": {"pk": statement.pk},
        "proceeding|api:(section|step|draft|reasons|wording|paper|withhold|comments)": {"pk": pending.pk},
        "-study$|:study$": {"key": study.study, "pk": study.pk},
        "in-petition": {"pk": proceedings.project(people).pk},
        "section": {"key": "decision"},
        "word": {"key": "opening"},
        "discard|detach": {"pk": draft.pk, "paper": papers[1]},
    } | rpo_records(Books(people))


def rpo_records(books):
    entity, people, year = books.licensee, books.people, FinancialYear(2018)
    filer, auditor, filing = people["licensee"], people["auditor"], books.filing(entity, "2018-19:Q2")
    for each in (books.filing(entity, "2018-19:Q1"), filing):
        drafts.attach(each, proceedings.pdf(), {"description": "Log"})
    filed = books.submit(entity, "2018-19:Q1", lines("2018-19:Q1", 100))
    books.penalise(penalise_licensees=True, energy_was_available="It was.", fines=[{"entity": entity.pk, "rupees": 5}])
    publish(books.staff, entity, {"year": year})
    expected = {"year": FinancialYear.current(), "consumption_mwh": 1, "renewable_mwh": 1}
    plant = {"name": "Weir", "site": "Here", "technology": "wind", "capacity_mw": 1, "commissioning_date": "2020-01-01"}
    fee = {"organisation": filer.organisation_id, "description": "Fee", "rupees": 1, "due_on": "2020-01-01"}
    received = {
        "year": "2019-20",
        "taker": entity.pk,
        "elsewhere": "Example Works, Example State",
        "ground": "successor",
    }
    received |= {"category": "solar", "mwh": 1}
    job = ask_for_audit_pack(auditor, {"year": year})
    run_job(job.pk)
    own = {
        "pk": entity.pk,
        "year": year,
        "period": filing.period,
        "upload": filing.draft.evidence[0]["upload"],
        "estimate": file_estimate(filer, entity, proceedings.pdf(), expected).pk,
        "slug": "rco-2025",
        "part": "targets",
        "key": "defaulters",
    }
    return {
        "^/(api/v1/)?(public/)?rpo/": own,
        "/rpo/returns/": {"pk": filed.pk, "upload": filed.evidence[0]["upload"]},
        "/rpo/deposits/": {"pk": books.deposit(entity, lot(), action=None).pk},
        "/rpo/transfers/": {"pk": record_transfer(books.agency, received, proceedings.pdf()).pk},
        "/rpo/demands/": {"pk": Demand.objects.get().pk},
        "/fine-payments/[0-9]": {"pk": fines.record_payment(books.agency, Demand.objects.get(), money(1)).pk},
        "/rpo/fund/entries/": {"pk": Entry.objects.first().pk},
        "/rpo/fund/approvals/": {"pk": books.approve(1).pk},
        "/rpo/fund/audit-reports/": {
            "pk": file_audit_report(auditor, year, proceedings.pdf(), {"summary": "Sound."}).pk
        },
        "/rpo/(accreditation|projects)/": {"pk": apply_for_accreditation(people["generator"], plant).pk},
        "/rpo/charges/": {"pk": raise_charge(books.agency, fee).pk},
        "/jobs/": {"pk": job.pk},
    }
