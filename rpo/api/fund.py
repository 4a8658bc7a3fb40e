"""Demands, the ledger and its audit."""

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import OVERSEERS, Role
from core.api.views import FILE, Endpoint, ListEndpoint, Reply, with_file
from core.web.downloads import download
from core.years import FinancialYear
from rpo.api import serializers
from rpo.api.serializers import EntrySerializer, FinePaymentSerializer
from rpo.models import Approval, AuditReport, Certification, Demand, Entry, FinePayment
from rpo.selectors import fund as selectors
from rpo.selectors.entities import READERS
from rpo.services import fines
from rpo.services import fund as services


class Demands(ListEndpoint):
    roles = READERS
    queryset = Demand.objects.none()
    serializer_class = serializers.DemandSerializer
    filterset_class = selectors.DemandFilter

    def get_queryset(self) -> QuerySet[Demand]:
        return selectors.demands_for(self.actor)


class OneDemand(Endpoint):
    roles = READERS

    @extend_schema(responses=serializers.WholeDemandSerializer)
    def get(self, request: Request, pk: int) -> Response:
        found = get_object_or_404(selectors.demands_for(self.actor), pk=pk)
        return self.give(serializers.WholeDemandSerializer, found)


class Entries(ListEndpoint):
    roles = OVERSEERS
    queryset = Entry.objects.all()
    serializer_class = EntrySerializer


class Approvals(ListEndpoint):
    roles = OVERSEERS
    queryset = Approval.objects.none()
    serializer_class = serializers.ApprovalSerializer

    def get_queryset(self) -> QuerySet[Approval]:
        return selectors.approvals()


class Pay(Endpoint):
    roles = (Role.AGENCY,)

    @extend_schema(request=services.Money, responses={201: EntrySerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Sent again, it gives the same entry. So do refunds, receipts and spending."""
        return self.give(
            EntrySerializer, services.record_payment(self.actor, get_object_or_404(Demand, pk=pk), self.body), 201
        )


class Refund(Endpoint):
    roles = (Role.AGENCY,)

    @extend_schema(request=services.Money, responses={201: EntrySerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Of what an amending order has left paid in excess."""
        return self.give(
            EntrySerializer, services.record_refund(self.actor, get_object_or_404(Demand, pk=pk), self.body), 201
        )


class PayFine(Endpoint):
    roles = (Role.AGENCY,)

    @extend_schema(request=services.Money, responses={201: FinePaymentSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Of a fine under section 142, outside the fund. Sent again, it gives the same payment."""
        paid = fines.record_payment(self.actor, get_object_or_404(Demand, pk=pk), self.body)
        return self.give(FinePaymentSerializer, paid, 201)


class ReverseFine(Endpoint):
    roles = (Role.AGENCY,)

    @extend_schema(request=fines.FineReversal, responses={201: FinePaymentSerializer})
    def post(self, request: Request, pk: int) -> Response:
        made = fines.reverse(self.actor, get_object_or_404(FinePayment, pk=pk), self.body)
        return self.give(FinePaymentSerializer, made, 201)


class Receive(Endpoint):
    roles = (Role.AGENCY,)

    @extend_schema(request=services.Receipt, responses={201: EntrySerializer})
    def post(self, request: Request) -> Response:
        return self.give(EntrySerializer, services.record_receipt(self.actor, self.body), 201)


class Spend(Endpoint):
    roles = (Role.AGENCY,)

    @extend_schema(request=services.Spending, responses={201: EntrySerializer})
    def post(self, request: Request, pk: int) -> Response:
        return self.give(
            EntrySerializer, services.spend(self.actor, get_object_or_404(Approval, pk=pk), self.body), 201
        )


class Reverse(Endpoint):
    roles = (Role.AGENCY,)

    @extend_schema(request=services.Reversal, responses={201: EntrySerializer})
    def post(self, request: Request, pk: int) -> Response:
        return self.give(EntrySerializer, services.reverse(self.actor, get_object_or_404(Entry, pk=pk), self.body), 201)


class Certifications(ListEndpoint):
    roles = OVERSEERS
    queryset = Certification.objects.all()
    serializer_class = serializers.CertificationSerializer


class YearsStatement(Reply):
    """In paise. Send `seen` with a certificate, so that only these figures can be certified."""

    statement: dict[str, int]
    seen: str


class FundYear(Endpoint):
    roles = OVERSEERS

    @extend_schema(responses=YearsStatement)
    def get(self, request: Request, year: FinancialYear) -> Response:
        # The fingerprint comes first, so an entry made in between can only make it stale.
        return YearsStatement(seen=services.fingerprint_of(year), statement=services.figures_of(year)).response()


class Certify(Endpoint):
    roles = (Role.AUDITOR,)

    @extend_schema(request=services.Certificate, responses={201: serializers.CertificationSerializer})
    def post(self, request: Request, year: FinancialYear) -> Response:
        return self.give(serializers.CertificationSerializer, services.certify(self.actor, year, self.body), 201)


class AuditReports(ListEndpoint):
    roles = OVERSEERS
    queryset = AuditReport.objects.all()
    serializer_class = serializers.AuditReportSerializer


class FileAuditReport(Endpoint):
    roles = (Role.AUDITOR,)
    parser_classes = [MultiPartParser]

    @extend_schema(request=with_file(services.AuditSummary), responses={201: serializers.AuditReportSerializer})
    def post(self, request: Request, year: FinancialYear) -> Response:
        report = services.file_audit_report(self.actor, year, self.upload, self.body_beside_upload)
        return self.give(serializers.AuditReportSerializer, report, 201)


class AuditReportFile(Endpoint):
    roles = OVERSEERS

    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        report = get_object_or_404(AuditReport, pk=pk)
        return download(request, report.upload.content(), report.upload.name, report)
