"""Reports, the audit pack and the calculators."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import OVERSEERS
from core.api.views import FILE, CalculatorEndpoint, Endpoint, UploadSerializer
from core.jobs.api import JobSerializer
from core.jobs.models import Job
from core.reports.model import Report
from core.reports.web import ReportReply, workbook_of
from core.schemas import parse
from core.web.downloads import download, uploaded
from rpo.engine.case import EntityCase, assess_case, result_data
from rpo.exports.asked import Question
from rpo.exports.calculators import pooled_cost_in, set_off_report, settlement_of
from rpo.exports.reports import REPORTS, report_for
from rpo.regimes import shipped_regimes
from rpo.selectors.entities import READERS
from rpo.services.positions import YearOnly
from rpo.services.reports import ask_for_audit_pack, workbook_or_job

_QUESTION = [
    OpenApiParameter("key", location="path", enum=list(REPORTS)),
    *(OpenApiParameter(name) for name in Question.model_fields),
]


class AboutAReport(Endpoint):
    roles = READERS

    @property
    def question(self) -> dict[str, Any]:
        return {name: value for name, value in self.request.query_params.dict().items() if name != "page"}


class OneReport(AboutAReport):
    @extend_schema(parameters=[*_QUESTION, OpenApiParameter("page", int)], responses=ReportReply)
    def get(self, request: Request, key: str) -> Response:
        """A filer may have only its own entity statement and national statement."""
        return ReportReply.of(request, report_for(self.actor, key, self.question)).response()


class ReportWorkbook(AboutAReport):
    @extend_schema(parameters=_QUESTION, responses=FILE | {(202, "application/json"): JobSerializer})
    def get(self, request: Request, key: str) -> HttpResponse:
        """A large one is made in the background, and the reply is then its job."""
        made = workbook_or_job(self.actor, key, self.question)
        return self.give(JobSerializer, made, 202) if isinstance(made, Job) else download(request, *made)


class AuditPacks(Endpoint):
    roles = OVERSEERS

    @extend_schema(request=YearOnly, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        return self.give(JobSerializer, ask_for_audit_pack(self.actor, self.body), 202)


class Assess(CalculatorEndpoint):
    @extend_schema(request=EntityCase, responses={200: {"type": "object"}})
    def post(self, request: Request) -> Response:
        """As `niyamak rpo_assess --json`."""
        return Response(result_data(assess_case(parse(EntityCase, self.body), shipped_regimes())))


class MetersSerializer(serializers.Serializer):
    generation = serializers.FileField()
    consumption = serializers.FileField()


class Calculator(CalculatorEndpoint):
    parser_classes = [MultiPartParser]

    def pooled_cost(self) -> Report:
        return pooled_cost_in(uploaded(self.upload))[0]

    def set_off(self, *, with_blocks: bool = False) -> Report:
        form = MetersSerializer(data=self.request.data)
        form.is_valid(raise_exception=True)
        return set_off_report(settlement_of(*map(uploaded, form.validated_data.values())), with_blocks=with_blocks)


class PooledCost(Calculator):
    @extend_schema(request=UploadSerializer, responses=ReportReply)
    def post(self, request: Request) -> Response:
        """The last row of the table `counted` is the pool."""
        return ReportReply.of(request, self.pooled_cost()).response()


class PooledCostWorkbook(Calculator):
    @extend_schema(request=UploadSerializer, responses=FILE)
    def post(self, request: Request) -> HttpResponse:
        return download(request, workbook_of(self.pooled_cost()), "pooled-cost.xlsx")


class SetOff(Calculator):
    @extend_schema(request=MetersSerializer, responses=ReportReply)
    def post(self, request: Request) -> Response:
        return ReportReply.of(request, self.set_off()).response()


class SetOffWorkbook(Calculator):
    @extend_schema(request=MetersSerializer, responses=FILE)
    def post(self, request: Request) -> HttpResponse:
        return download(request, workbook_of(self.set_off(with_blocks=True)), "set-off.xlsx")
