"""Taking proceedings through their steps, for tests that are about something further on."""

from django.core.files.base import ContentFile

from core.proceedings.composing import Composition
from core.proceedings.services.editing import record_reasons, save_section, start
from core.proceedings.services.steps import take_step
from core.years import today
from tariffs.demonstration import PETITION, file_petition

HYDRO = "small-hydro-5-25mw"
RELIEF = {"kind": "relaxation", "provision": "Regulation 19", "relief": "A lower CUF.", "grounds": "Poor wind."}


def pdf(name="report.pdf", content=b"an example"):
    return ContentFile(b"%PDF-1.4 " + content, name)


def save(actor, proceeding, key, data):
    save_section(actor, proceeding, key, {"version": proceeding.version, "data": data})


def give_notice(people, proceeding):
    take_step(people["staff"], proceeding, "give_notice", {"on": today(), "last_date": today()})
    return proceeding


def generic(people, regulation="arunachal-2018", year="2018-19", basis="text"):
    proceeding = start(people["staff"], "generic-tariff", {"regulation": regulation, "year": year, "basis": basis})
    take_step(people["staff"], proceeding, "open", {})
    return proceeding


def relaxation(people):
    """On notice, and ready to be put up."""
    proceeding = start(people["generator"], "relaxation", RELIEF)
    take_step(people["generator"], proceeding, "file", {"declaration": True})
    take_step(people["staff"], proceeding, "admit", {})
    save(people["staff"], proceeding, "decision", {"outcome": "allowed", "reasons": "The masts bear it out."})
    return give_notice(people, proceeding)


def project(people, **sections):
    """Admitted, with every cost as claimed."""
    proceeding = file_petition(people["generator"], PETITION | sections)
    take_step(people["staff"], proceeding, "admit", {})
    save(people["staff"], proceeding, "admitted-costs", {})
    return proceeding


def put_up(people, proceeding):
    reasons = {finding.key: "For a test." for finding in Composition(proceeding).unsettled}
    record_reasons(people["staff"], proceeding, {"version": proceeding.version, "reasons": reasons})
    take_step(people["staff"], proceeding, "put_up", {})
    return proceeding


def issue(people, proceeding):
    """From admission on, with notice and a hearing wherever they are needed."""
    skips = Composition(proceeding).subject.may_skip
    if proceeding.state == "admitted" and "notice" not in skips:
        give_notice(people, proceeding)
    if "hearing" not in skips:
        take_step(people["staff"], proceeding, "record_hearing", {"on": today(), "remarks": "All were heard."})
    take_step(people["member"], put_up(people, proceeding), "issue", {})
    return proceeding.order


def exchange_claim(people, **changes):
    return {
        "year": "2019-20",
        "beneficiary": people["licensee"].organisation_id,
        "currency": "usd",
        "base_rupees_per_unit": 70,
        "payments": [{"paid_on": "2019-09-30", "amount": 100_000, "rupees_per_unit": 74}],
    } | changes
