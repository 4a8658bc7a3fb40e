"""Filing, examining and deciding."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import COMMISSION, PETITIONERS, Role
from core.api.views import FILE, Endpoint, ListEndpoint, UploadSerializer
from core.proceedings.actions import ACTIONS
from core.proceedings.api.replies import (
    DispatchSerializer,
    DraftReply,
    ProceedingReply,
    ProceedingSerializer,
    SectionReply,
    SubjectReply,
)
from core.proceedings.dispatches import DispatchFilter, dispatches_for
from core.proceedings.exports import draft_file
from core.proceedings.models import Dispatch, Order, Proceeding
from core.proceedings.selectors import ProceedingFilter, Standing, standing_in, visible_to, working_standing
from core.proceedings.services import editing, submissions
from core.proceedings.services.steps import take_step
from core.proceedings.subjects import SUBJECTS
from core.schemas import Schema, parse
from core.web.downloads import download

_STEP_SCHEMAS: list[Any] = list(dict.fromkeys(each.schema for each in ACTIONS.values()))
_STEP = PolymorphicProxySerializer("StepRequest", _STEP_SCHEMAS, None, many=False)


class NewProceeding(Schema):
    """`data` is the first section of the subject."""

    subject: str
    data: dict[str, Any]


class PaperSerializer(UploadSerializer):
    description = serializers.CharField()


class Subjects(Endpoint):
    @extend_schema(responses={200: {"type": "array", "items": {"type": "object"}}})
    def get(self, request: Request) -> Response:
        """Each subject, with the JSON schema of each of its sections."""
        replies = []
        for each in SUBJECTS.values():
            sections = [
                SectionReply.model_validate(vars(section) | {"json_schema": section.schema.model_json_schema()})
                for section in each.all_sections
            ]
            replies.append(SubjectReply(key=each.key, label=each.label, may_skip=sorted(each.skips), sections=sections))
        return Response([reply.model_dump() for reply in replies])


class Proceedings(ListEndpoint):
    write_roles = PETITIONERS
    queryset = Proceeding.objects.none()
    serializer_class = ProceedingSerializer
    filterset_class = ProceedingFilter

    def get_queryset(self) -> QuerySet[Proceeding]:
        return visible_to(self.actor).select_related("petitioner")

    @extend_schema(request=NewProceeding, responses={201: ProceedingReply})
    def post(self, request: Request) -> Response:
        asked = parse(NewProceeding, self.body)
        return ProceedingReply.of(Standing(self.actor, editing.start(self.actor, asked.subject, asked.data))).response(
            201
        )


class Amendments(Endpoint):
    roles = PETITIONERS

    @extend_schema(request=editing.AmendmentRequest, responses={201: ProceedingReply})
    def post(self, request: Request, slug: str) -> Response:
        proceeding = editing.start_amendment(self.actor, get_object_or_404(Order, slug=slug), self.body)
        return ProceedingReply.of(Standing(self.actor, proceeding)).response(201)


class AboutAProceeding(Endpoint):
    @property
    def standing(self) -> Standing:
        return standing_in(self.actor, self.kwargs["pk"])

    @property
    def proceeding(self) -> Proceeding:
        return self.standing.proceeding

    @property
    def pending(self) -> Proceeding:
        return working_standing(self.actor, self.kwargs["pk"]).proceeding

    def reply(self, status: int = 200) -> Response:
        return ProceedingReply.of(self.standing).response(status)


class Dispatches(AboutAProceeding, ListEndpoint):
    """Each legal notice to a party, and whether the mail server took it. A party sees only its own."""

    queryset = Dispatch.objects.none()
    serializer_class = DispatchSerializer
    filterset_class = DispatchFilter

    def get_queryset(self) -> QuerySet[Dispatch]:
        return dispatches_for(self.standing)


class OneProceeding(AboutAProceeding):
    write_roles = PETITIONERS

    @extend_schema(responses=ProceedingReply)
    def get(self, request: Request, pk: int) -> Response:
        return self.reply()

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Only a draft can be deleted."""
        editing.discard(self.actor, self.proceeding)
        return Response(status=204)


class OneSection(AboutAProceeding):
    roles = PETITIONERS

    @extend_schema(request=editing.SectionChange, responses=ProceedingReply)
    def put(self, request: Request, pk: int, key: str) -> Response:
        editing.save_section(self.actor, self.proceeding, key, self.body)
        return self.reply()


class Steps(AboutAProceeding):
    roles = (*PETITIONERS, Role.MEMBER)

    @extend_schema(request=_STEP, responses=ProceedingReply)
    def post(self, request: Request, pk: int, action: str) -> Response:
        """`action` is one of the proceeding's `actions`."""
        take_step(self.actor, self.proceeding, action, self.body)
        return self.reply()


class DraftOrder(AboutAProceeding):
    roles = COMMISSION

    @extend_schema(responses=DraftReply)
    def get(self, request: Request, pk: int) -> Response:
        """The order as it would read now, with the findings of the checks before issue."""
        return DraftReply.of(self.pending).response()


class DraftFile(AboutAProceeding):
    roles = COMMISSION

    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int, kind: str) -> HttpResponse:
        return download(request, *draft_file(self.pending, kind), self.proceeding)


class Reasons(AboutAProceeding):
    roles = (Role.STAFF,)

    @extend_schema(request=editing.ReasonsChange, responses=DraftReply)
    def post(self, request: Request, pk: int) -> Response:
        editing.record_reasons(self.actor, self.proceeding, self.body)
        return DraftReply.of(self.proceeding).response()


class Wording(AboutAProceeding):
    roles = (Role.STAFF,)

    @extend_schema(request=editing.WordingChange, responses=DraftReply)
    def put(self, request: Request, pk: int, key: str) -> Response:
        editing.reword(self.actor, self.proceeding, key, self.body)
        return DraftReply.of(self.proceeding).response()


class Papers(AboutAProceeding):
    roles = PETITIONERS
    parser_classes = [MultiPartParser]

    @extend_schema(request=PaperSerializer, responses={201: ProceedingReply})
    def post(self, request: Request, pk: int) -> Response:
        submissions.attach(
            self.actor, submissions.open_to_papers(self.standing).proceeding, self.upload, self.body_beside_upload
        )
        return self.reply(201)


class OnePaper(AboutAProceeding):
    write_roles = PETITIONERS

    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int, paper: int) -> HttpResponse:
        upload = get_object_or_404(self.standing.papers, pk=paper).upload
        return download(request, upload.content(), upload.name, self.proceeding)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, paper: int) -> Response:
        submissions.detach(self.actor, get_object_or_404(self.standing.papers, pk=paper))
        return Response(status=204)


class Withhold(AboutAProceeding):
    roles = (Role.STAFF,)

    @extend_schema(request=submissions.Withholding, responses={204: None})
    def post(self, request: Request, pk: int, comment: int) -> Response:
        submissions.withhold(self.actor, get_object_or_404(self.standing.comments, pk=comment), self.body)
        return Response(status=204)
