"""Asking for files that are made in the background."""

from collections.abc import Mapping
from typing import Any

from core.accounts.models import User
from core.accounts.roles import OVERSEERS
from core.jobs.models import Job
from core.jobs.services import ask_for
from core.reports.web import workbook_of
from core.schemas import parse
from rpo.exports.asked import Question
from rpo.exports.reports import filename_of, report_for
from rpo.selectors.standing import not_current_notice
from rpo.services.positions import YearOnly

MOST_ROWS_AT_ONCE = 3000


def workbook_or_job(actor: User, key: str, data: Mapping[str, Any]) -> tuple[bytes, str] | Job:
    report = report_for(actor, key, data)
    if report.rows <= MOST_ROWS_AT_ONCE:
        return workbook_of(report), filename_of(key, data)
    question = parse(Question, data)
    asked = {"report": key, "question": question.to_data(), **_notice(actor, question.entity)}
    return ask_for(actor, "rpo-report", f"{report.title}, as a workbook", asked)


def _notice(actor: User, entity: int | None = None) -> dict[str, str]:
    """A job's file shows the moment of asking, and the entities may have been re-assessed by the time that it runs."""
    return {"notice": notice} if (notice := not_current_notice(actor, entity)) else {}


def ask_for_audit_pack(actor: User, data: Mapping[str, Any]) -> Job:
    actor.require(*OVERSEERS)
    year = parse(YearOnly, data).year
    return ask_for(actor, "rpo-audit-pack", f"Audit pack for {year}", {"year": str(year), **_notice(actor)})
