"""What is made in the background: a large report's workbook, and a year's audit pack."""

import gc
from collections.abc import Iterator
from hashlib import sha256
from itertools import groupby
from tempfile import TemporaryFile
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.db.models import Q
from django.utils.text import slugify
from pydantic_core import to_json

from core.accounts.roles import OVERSEERS
from core.jobs.models import Job
from core.proceedings.models import Order, OrderFile
from core.reports.web import workbook_of
from core.reports.workbook import Progress
from core.years import FinancialYear, written
from rpo.engine.case import result_data
from rpo.exports.asked import Asked, Question
from rpo.exports.reports import ENTITY_STATEMENT, REPORTS, filename_of, report_for, with_notice
from rpo.exports.statements import every_statement
from rpo.fund.accounts import EntryKind
from rpo.models import AuditReport, Consent, Demand, Entry, Penalty
from rpo.selectors.as_of import AsOf
from rpo.selectors.positions import case_file, positions, with_working
from rpo.selectors.transfers import transfers

_READ_ME = """Audit pack for {year}, as the books stood on {day}.

reports/     Each report, as a workbook. One holds the statements of all the entities.
orders/      The orders about this year, those on penalties and the fund that were issued in it, and
             those that it spent or refunded under.
entities/    For each entity, its inputs up to this year and, beside them, the positions in the books.
transfers/   The evidence of this year's transfers of surplus.
audit/       The auditor's reports on the fund.
SHA256SUMS   The hash of every other file.

To check that no file has changed:  sha256sum --check SHA256SUMS
To recompute an entity:             niyamak rpo_assess entities/NAME.json --json
That output should be the same as entities/NAME.positions.json.
"""


def report_workbook(job: Job, progress: Progress) -> tuple[str, bytes]:
    key, question = job.arguments["report"], job.arguments["question"]
    report = report_for(job.by, key, question, AsOf(job.asked_at), job.arguments.get("notice", ""))
    return filename_of(key, question), workbook_of(report, progress)


def audit_pack(job: Job, progress: Progress) -> tuple[str, bytes]:
    """Every part is drawn for the moment of asking, so they agree even if something is filed meanwhile."""
    job.by.require(*OVERSEERS)
    year, sums = FinancialYear.parse(job.arguments["year"]), []
    with TemporaryFile() as file:  # in memory it would be copied each time that it grew
        with ZipFile(file, "w", ZIP_DEFLATED) as pack:
            for name, content in _parts(job, year, AsOf(job.asked_at), progress):
                pack.writestr(name, content)
                sums.append(f"{sha256(content).hexdigest()}  {name}\n")
            pack.writestr("SHA256SUMS", "".join(sums))
        file.seek(0)
        return f"audit-pack-{year}.zip", file.read()


def _parts(job: Job, year: FinancialYear, as_of: AsOf, progress: Progress) -> Iterator[tuple[str, bytes]]:
    notice = job.arguments.get("notice", "")
    yield "README.txt", (_READ_ME.format(year=year, day=written(as_of.day)) + (notice and f"\n{notice}\n")).encode()
    keys = [key for key in REPORTS if key != ENTITY_STATEMENT]
    for index, key in enumerate(keys):
        progress(0.2 * index / len(keys))
        yield f"reports/{key}.xlsx", workbook_of(report_for(job.by, key, {"year": year}, as_of, notice))
    statements = every_statement(Asked(job.by, Question(year=year), as_of), lambda done: progress(0.2 + 0.4 * done))
    yield f"reports/{ENTITY_STATEMENT}.xlsx", workbook_of(with_notice(statements, notice))
    for each in OrderFile.objects.filter(order__in=_orders(year, as_of), kind__in=("pdf", "json")).iterator(10):
        yield f"orders/{each}", bytes(each.content)
    for report in AuditReport.objects.filter(as_of.entered(), year=year):
        yield f"audit/{report.pk}-{report.upload.name}", report.upload.content()
    for transfer in transfers(as_of).filter(year=year).select_related("evidence"):
        if transfer.evidence:
            yield f"transfers/{slugify(transfer.number)}-{transfer.evidence.name}", transfer.evidence.content()
    obligated = positions(as_of).filter(year=year)
    count = obligated.count()
    found = with_working(positions(as_of).filter(year__lte=year, entity__in=obligated.values("entity")))
    for index, (entity, own) in enumerate(
        groupby(found.order_by("entity_id", "year").iterator(1000), lambda each: each.entity)
    ):
        years, name = list(own), f"entities/{entity.pk}-{slugify(entity.name)[:60]}".rstrip("-")
        yield f"{name}.json", _json(case_file(years))
        yield f"{name}.positions.json", _json(result_data([each.assessment for each in years]))
        if index % 200 == 0:
            progress(0.6 + 0.4 * index / count)
        if index % 1000 == 0:
            gc.collect()  # a position and its categories refer to each other, and would pile up


def _json(data: dict[str, Any]) -> bytes:
    """As `datafiles.to_json` writes it, which would take a quarter of the pack's time."""
    return to_json(data, indent=2)


def _orders(year: FinancialYear, as_of: AsOf) -> list[int]:
    about = Q(pk__in=Penalty.objects.filter(demand__year=year).values("order"))
    about |= Q(pk__in=Consent.objects.filter(year=year).values("order"))
    about |= Q(subject__in=("target-revision", "surplus-certification"), proceeding__sections__year__year=str(year))
    about |= Q(subject="rpo-compliance", proceeding__sections__scope__year=str(year))
    days = (year.first_day, year.last_day)
    about |= Q(subject__in=("fund-use", "rpo-compliance"), issued_on__range=days)
    about |= Q(pk__in=Entry.objects.filter(on__range=days).values("approval__order"))
    refunded = Demand.objects.filter(entries__kind=EntryKind.REFUND, entries__on__range=days)
    about |= Q(pk__in=[order.pk for each in refunded for order in each.orders])
    return list(Order.objects.filter(about, issued_on__lte=as_of.day).values_list("pk", flat=True))
