"""Drafting, submitting and verifying returns."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import Role
from core.api.views import FILE, Endpoint, ListEndpoint, Reply, UploadSerializer, with_file
from core.reports.web import ReportReply
from core.web.downloads import download, uploaded
from rpo.api.entities import AboutAnEntity
from rpo.api.serializers import DraftReturnSerializer, Preview, ReturnSerializer, Warned, WholeReturnSerializer
from rpo.engine.periods import Period
from rpo.exports.returns import draft_report, return_report, return_workbook
from rpo.exports.working import working_table
from rpo.intake.answers import MEANINGS, Answer, Layout, read_layout
from rpo.intake.return_file import Reading
from rpo.intake.template import return_template
from rpo.models import Return
from rpo.selectors.entities import ENTERERS, READERS
from rpo.selectors.returns import Filing, ReturnFilter, evidence_in, layout_of, returns_for
from rpo.services import drafts
from rpo.services import returns as services
from rpo.services.layouts import save_layout
from rpo.services.set_off import SetOffLines, add_to_returns

PAGE = OpenApiParameter("page", int)


def _preview(reading: Reading) -> Response:
    warnings = [Warned(cell=each.field, message=each.message) for each in reading.warnings]
    lines = [line.to_data() for line in reading.lines]
    return Preview(lines=lines, warnings=warnings, cells=reading.cells, unused=reading.unused_data()).response()


class SheetSerializer(UploadSerializer):
    layout = serializers.CharField(required=False, help_text="Answers to the sheet's questions, as a layout in JSON.")
    acknowledged = serializers.BooleanField(
        required=False, help_text="That no unused figure is energy. The return records it if this is left out."
    )


class Asked(Reply):
    """Each question's `about`, `section` and `wording`, with one of its `choices` as `means`, make an answer."""

    questions: list[dict[str, Any]]
    errors: list[Warned]


class AboutADraft(AboutAnEntity):
    roles = ENTERERS

    @property
    def filing(self) -> Filing:
        return drafts.opened(Filing(self.actor, self.entity, self.kwargs["period"]))

    def reply(self, status: int = 200) -> Response:
        return self.give(DraftReturnSerializer, self.filing.draft, status)


class Draft(AboutADraft):
    @extend_schema(responses=DraftReturnSerializer)
    def get(self, request: Request, pk: int, period: Period) -> Response:
        """Until it is saved, a draft holds the lines of the last version filed, if there is one."""
        return self.reply()

    @extend_schema(request=drafts.LinesChange, responses=DraftReturnSerializer)
    def put(self, request: Request, pk: int, period: Period) -> Response:
        drafts.save_lines(self.filing, self.body)
        return self.reply()

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, period: Period) -> Response:
        drafts.discard(self.filing)
        return Response(status=204)


class AboutASheet(AboutADraft):
    parser_classes = [MultiPartParser]

    @cached_property
    def sent(self) -> dict[str, Any]:
        form = SheetSerializer(data=self.request.data)
        form.is_valid(raise_exception=True)
        return dict(form.validated_data)

    @property
    def answers(self) -> list[Answer]:
        return read_layout(self.sent["layout"].encode(), "layout") if self.sent.get("layout") else []


class Questions(AboutASheet):
    @extend_schema(request=SheetSerializer, responses=Asked)
    def post(self, request: Request, pk: int, period: Period) -> Response:
        """What the page would ask about a spreadsheet, and its faulty cells. It saves nothing."""
        reading = drafts.study(self.filing, uploaded(self.upload), self.answers)
        questions = [
            each.to_data() | {"choices": list(MEANINGS[each.about])} for each in reading.questions if not each.answer
        ]
        errors = [Warned(cell=each.field, message=each.message) for each in reading.faults]
        return Asked(questions=questions, errors=errors).response()


class PreviewUpload(AboutASheet):
    @extend_schema(request=SheetSerializer, responses=Preview)
    def post(self, request: Request, pk: int, period: Period) -> Response:
        """Reads a spreadsheet, and saves nothing."""
        return _preview(drafts.preview(self.filing, uploaded(self.upload), self.answers))


class Upload(AboutASheet):
    @extend_schema(request=SheetSerializer, responses=Preview)
    def post(self, request: Request, pk: int, period: Period) -> Response:
        """The spreadsheet's lines replace the draft's, and the answers that it needed are remembered."""
        filing, file, acknowledged = self.filing, self.upload, self.sent.get("acknowledged", False)
        return _preview(drafts.save_upload(filing, file.name or "", uploaded(file), self.answers, acknowledged))


class EntityLayout(AboutAnEntity):
    roles = READERS
    write_roles = ENTERERS

    @extend_schema(responses=Layout)
    def get(self, request: Request, pk: int) -> Response:
        """The entity's answers about its own sheet, as `niyamak rpo_check --layout` reads them."""
        return Response(layout_of(self.entity).to_data())

    @extend_schema(request=Layout, responses=Layout)
    def put(self, request: Request, pk: int) -> Response:
        save_layout(self.actor, self.entity, self.body)
        return self.get(request, pk)


class Template(AboutADraft):
    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int, period: Period) -> HttpResponse:
        filing = self.filing
        content = return_template(filing.title, filing.expected, filing.draft.lines)
        return download(request, content, f"return-{period.slug}.xlsx", filing.entity)


class Attach(AboutADraft):
    parser_classes = [MultiPartParser]

    @extend_schema(request=with_file(drafts.EvidenceDetails), responses={201: DraftReturnSerializer})
    def post(self, request: Request, pk: int, period: Period) -> Response:
        drafts.attach(self.filing, self.upload, self.body_beside_upload)
        return self.reply(201)


class DraftEvidence(AboutADraft):
    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int, period: Period, upload: int) -> HttpResponse:
        filing = self.filing
        found = evidence_in(filing.draft, upload)
        return download(request, found.content(), found.name, filing.entity)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, period: Period, upload: int) -> Response:
        drafts.detach(self.filing, upload)
        return Response(status=204)


class CheckDraft(AboutADraft):
    @extend_schema(parameters=[PAGE], responses=ReportReply)
    def get(self, request: Request, pk: int, period: Period) -> Response:
        """Totals, what changed, and the year's working with these lines. The notes are its obstacles and warnings."""
        filing = self.filing
        report, year = draft_report(filing), working_table(filing.supposing(filing.draft.totals)[1])
        notes = [*(each.message for each in services.obstacles(filing)), *report.notes]
        return ReportReply.of(request, replace(report, tables=[*report.tables, year], notes=notes)).response()


class Submit(AboutADraft):
    @extend_schema(request=services.Submission, responses={201: ReturnSerializer})
    def post(self, request: Request, pk: int, period: Period) -> Response:
        """Sent again, it answers 409 with the receipt, and files nothing more."""
        return self.give(ReturnSerializer, services.submit(self.filing, self.body), 201)


class Drafted(Reply):
    periods: list[str]


class AddSetOff(AboutAnEntity):
    roles = ENTERERS

    @extend_schema(request=SetOffLines, responses=Drafted)
    def post(self, request: Request, pk: int) -> Response:
        """Adds each month's energy to the draft return of its period."""
        return Drafted(periods=list(map(str, add_to_returns(self.actor, self.entity, self.body)))).response()


class Returns(ListEndpoint):
    roles = READERS
    queryset = Return.objects.none()
    serializer_class = ReturnSerializer
    filterset_class = ReturnFilter

    def get_queryset(self) -> QuerySet[Return]:
        return returns_for(self.actor).defer("totals", "evidence")


class AboutAReturn(Endpoint):
    roles = READERS

    @property
    def filed(self) -> Return:
        return get_object_or_404(returns_for(self.actor), pk=self.kwargs["pk"])


class OneReturn(AboutAReturn):
    @extend_schema(responses=WholeReturnSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return self.give(WholeReturnSerializer, self.filed)


class ReturnTables(AboutAReturn):
    @extend_schema(parameters=[PAGE], responses=ReportReply)
    def get(self, request: Request, pk: int) -> Response:
        """Its totals by category, what a revision changed, and its lines."""
        return ReportReply.of(request, return_report(self.filed)).response()


class ReturnWorkbook(AboutAReturn):
    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        filed = self.filed
        return download(request, *return_workbook(filed), filed)


class Evidence(AboutAReturn):
    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int, upload: int) -> HttpResponse:
        filed = self.filed
        found = evidence_in(filed, upload)
        return download(request, found.content(), found.name, filed)


class Verify(AboutAReturn):
    roles = (Role.AGENCY,)

    @extend_schema(request=services.Verdict, responses=ReturnSerializer)
    def post(self, request: Request, pk: int) -> Response:
        services.verify(self.actor, self.filed, self.body)
        return self.give(ReturnSerializer, self.filed)
