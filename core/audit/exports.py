"""The audit trail as a workbook, as a chain that anyone can recompute, and as a report of its verification."""

import json
from collections.abc import Callable, Mapping
from typing import Any, Literal

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.models import Event
from core.audit.selectors import EventFilter
from core.audit.verifying import verify
from core.jobs.models import Job
from core.jobs.services import ask_for
from core.reports.model import Column, Report, Table
from core.reports.web import workbook_of
from core.schemas import Day, OptionalLine, Schema, parse
from core.years import INDIA

TITLES = {
    "workbook": "The audit trail, as a workbook",
    "chain": "The audit trail, with its hashes",
    "verification": "Verification of the records",
}


class ExportRequest(Schema):
    """The search and the dates narrow only the workbook."""

    kind: Literal["workbook", "chain", "verification"]
    search: OptionalLine = ""
    since: Day | None = None
    until: Day | None = None


def ask_for_export(actor: User, data: Mapping[str, Any]) -> Job:
    actor.require(Role.AUDITOR)
    asked = parse(ExportRequest, data)
    return ask_for(actor, "audit-trail", TITLES[asked.kind], asked.to_data())


def export(job: Job, progress: Callable[[float], None]) -> tuple[str, bytes]:
    if job.arguments["kind"] == "verification":
        return "verification.txt", "\n".join([*verify()[0], ""]).encode()
    if job.arguments["kind"] == "chain":
        events = Event.objects.order_by("id").iterator(2000)
        lines = (json.dumps({"event": each.content, "digest": each.digest}) + "\n" for each in events)
        return "audit-trail.jsonl", "".join(lines).encode()
    columns = [
        Column("id", "Entry", width=10),
        Column("at", "When, IST", lambda each: f"{each.at.astimezone(INDIA):%Y-%m-%d %H:%M:%S}", width=20),
        Column("actor_name", "Who", width=36),
        Column("action", "Action", width=28),
        Column("summary", "What", width=80),
        Column("digest", "Hash", width=68),
    ]
    table = Table(
        "events", "Events", columns, EventFilter(job.arguments, Event.objects.defer("details", "seals")).qs, paged=True
    )
    return "audit-trail.xlsx", workbook_of(Report("Audit trail", [table]), progress)
