"""The ledger and its audit."""

from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import OVERSEERS, Role
from core.reports.model import Column, Table, money
from core.reports.web import Action, View, main, other
from core.units import in_rupees
from core.web.downloads import download
from core.web.pages import done, form_page
from core.years import FinancialYear, today, written
from rpo.exports import registers
from rpo.exports.reports import report_for
from rpo.forms import money as forms
from rpo.fund.accounts import Account, Purpose
from rpo.fund.balances import balances, statement
from rpo.models import AuditReport, Certification, Entry
from rpo.selectors import fund as selectors
from rpo.selectors.law import adopted_law
from rpo.services import fund as services


def entered(request: SignedInRequest, entry: Entry, url: str = "") -> HttpResponse:
    return done(
        request, f"{entry} is recorded: {entry.title.lower()}, {in_rupees(entry.paise)}.", url or reverse("rpo:fund")
    )


@allow(*OVERSEERS)
def fund(request: SignedInRequest) -> HttpResponse:
    user, movements, is_agency = request.user, selectors.movements(), request.user.has_role(Role.AGENCY)
    held, closed = balances(movements), selectors.closed_through()
    certified = set(Certification.objects.values_list("year", flat=True))

    def closing(year: FinancialYear) -> int:
        return next(line.paise for line in statement(movements, year) if line.key == "closing")

    def audit(year: FinancialYear) -> str:
        return "Certified" if year in certified else "Closed" if closed and year < closed else "Open"

    years = [
        Column("year", "Year", str, link=lambda year: reverse("rpo:fund-year", args=[year])),
        money("closing", "Closing balance", closing),
        Column("audit", "Audit", audit, colour=lambda year: "green" if year in certified else ""),
    ]
    actions = [
        other("Record interest or a balance", reverse("rpo:receipt")),
        other("Ask for approval to spend", reverse("proceedings:start", args=["fund-use"])),
        Action("Record a payment against its demand", reverse("rpo:demands")),
    ]
    return View(
        "The RPO fund",
        [
            registers.approvals_table(selectors.approvals(), user.pk if is_agency else None),
            Table("years", "Yearly statements", years, selectors.fund_years()[::-1]),
            registers.ledger_table(selectors.ledger().reverse(), "Ledger, the latest first", may_reverse=is_agency),
        ],
        figures=[
            ("At the bank", in_rupees(held[Account.BANK])),
            ("Due from entities", in_rupees(held[Account.DUES])),
        ],
        actions=actions if is_agency else [],
    ).render(request)


@allow(Role.AGENCY)
def receipt(request: SignedInRequest) -> HttpResponse:
    def record(data: dict[str, Any]) -> HttpResponse:
        return entered(request, services.record_receipt(request.user, data))

    return form_page(
        request,
        forms.ReceiptForm,
        record,
        "Record a receipt",
        "Record",
        reverse("rpo:fund"),
        initial={"kind": "interest"},
    )


@allow(Role.AGENCY)
def spend(request: SignedInRequest, pk: int) -> HttpResponse:
    approval: Any = get_object_or_404(selectors.approvals(), pk=pk)
    services.require_empowered(request.user, approval)
    law, demands = adopted_law(), selectors.penalised_demands()
    penalised = demands.order_by().values_list("year", flat=True).distinct()
    years = {year: span.regime for year in penalised if (span := law.span_of(year))}
    purchase = partial(forms.PurchaseForm, demands=demands, years=years)
    return form_page(
        request,
        purchase if approval.purpose == Purpose.CERTIFICATES else forms.MoneyForm,
        lambda data: entered(request, services.spend(request.user, approval, data)),
        f"Record spending: {approval.get_purpose_display().lower()}",
        "Record the spending",
        reverse("rpo:fund"),
        intro=(
            f"{in_rupees(approval.left)} is left of this approval, and the fund holds "
            f"{in_rupees(selectors.bank_balance())}."
        ),
        context={"caption": str(approval)},
    )


@allow(Role.AGENCY)
def reverse_entry(request: SignedInRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(Entry, pk=pk)
    return form_page(
        request,
        forms.ReversalForm,
        lambda data: entered(request, services.reverse(request.user, entry, data)),
        f"Reverse entry {pk}",
        "Reverse it",
        reverse("rpo:fund"),
        intro=(
            f"{entry.title}, {in_rupees(entry.paise)}, of {written(entry.on)}. "
            "It stays in the ledger, and an opposite entry cancels it."
        ),
        context={"grave": True},
    )


@allow(*OVERSEERS)
def fund_year(request: SignedInRequest, year: FinancialYear) -> HttpResponse:
    report = report_for(request.user, "fund", {"year": year})
    is_certified = Certification.objects.filter(year=year).exists()
    actions = [other("Download the workbook", f"{reverse('rpo:report-workbook', args=['fund'])}?year={year}")]
    if request.user.has_role(Role.AUDITOR):
        if not is_certified and year.last_day < today():
            actions.insert(
                0,
                main(
                    "Certify this statement",
                    f"{reverse('rpo:certify', args=[year])}?seen={services.fingerprint_of(year)}",
                ),
            )
        actions.append(other("File an audit report", reverse("rpo:add-audit-report", args=[year])))
    for each in AuditReport.objects.filter(year=year).select_related("upload"):
        actions.append(Action(f"Audit report: {each.upload}", reverse("rpo:audit-report", args=[each.pk])))
    return View(
        f"The fund in {year}",
        report.tables,
        trail=[("Fund", reverse("rpo:fund"))],
        tag="Certified" if is_certified else "",
        colour="green",
        lead=" ".join(report.notes),
        actions=actions,
    ).render(request)


@allow(Role.AUDITOR)
def certify(request: SignedInRequest, year: FinancialYear) -> HttpResponse:
    back = reverse("rpo:fund-year", args=[year])

    def record(data: dict[str, Any]) -> HttpResponse:
        return done(request, f"The statement for {services.certify(request.user, year, data).year} is certified.", back)

    closing = in_rupees(services.figures_of(year)["closing"])
    return form_page(
        request,
        forms.CertificateForm,
        record,
        f"Certify the statement for {year}",
        "Certify",
        back,
        initial={"seen": request.GET.get("seen") or services.fingerprint_of(year)},
        intro=(
            f"The closing balance is {closing}. No entry can then be dated in {year} or before it. "
            "This cannot be undone."
        ),
    )


@allow(Role.AUDITOR)
def add_audit_report(request: SignedInRequest, year: FinancialYear) -> HttpResponse:
    back = reverse("rpo:fund-year", args=[year])

    def file(data: dict[str, Any]) -> HttpResponse:
        services.file_audit_report(request.user, year, data.pop("file"), data)
        return done(request, "The audit report is filed.", back)

    return form_page(request, forms.AuditReportForm, file, f"File an audit report for {year}", "File the report", back)


@allow(*OVERSEERS)
def audit_report(request: SignedInRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(AuditReport, pk=pk)
    return download(request, report.upload.content(), report.upload.name, report)
