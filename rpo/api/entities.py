"""The register, positions and what is published of them."""

import json
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import COMMISSION, Role
from core.api.views import FILE, Endpoint, ListEndpoint, PublicEndpoint, Reply, UploadSerializer, with_file
from core.errors import Problem
from core.reports.model import Report
from core.reports.web import ReportReply, workbook_of
from core.web.downloads import download, uploaded
from core.years import FinancialYear
from rpo.api import serializers
from rpo.engine.case import EntityCase
from rpo.engine.planning import Outlook
from rpo.exports.planning import plan_for
from rpo.exports.working import notes_on, working_table
from rpo.intake.entities_file import entities_template
from rpo.models import Entity, Estimate, Position
from rpo.selectors import positions as selectors
from rpo.selectors.entities import ENTERERS, READERS, EntityFilter, entities_for, entity_for
from rpo.services import entities as services
from rpo.services import positions
from rpo.services.entities import REGISTRARS
from rpo.services.returns import EstimateDetails, file_estimate
from rpo.services.window import WindowDetails, extend_window


class AboutAnEntity(Endpoint):
    roles = READERS

    @property
    def entity(self) -> Entity:
        return entity_for(self.actor, self.kwargs["pk"])


class Entities(ListEndpoint):
    roles, write_roles = READERS, REGISTRARS
    queryset = Entity.objects.none()
    serializer_class = serializers.EntitySerializer
    filterset_class = EntityFilter

    def get_queryset(self) -> QuerySet[Entity]:
        return entities_for(self.actor)

    @extend_schema(request=services.EntityDetails, responses={201: serializers.EntitySerializer})
    def post(self, request: Request) -> Response:
        return self.give(serializers.EntitySerializer, services.save_entity(self.actor, self.body), 201)


class ImportEntities(Endpoint):
    roles = REGISTRARS
    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses={201: serializers.EntitySerializer(many=True)})
    def post(self, request: Request) -> Response:
        """A spreadsheet with the columns Name, Kind and Obligated from.

        The reply is a list, so what was not read is told in the header Niyamak-Warnings, as JSON.
        """
        warnings: list[Problem] = []
        added = services.import_entities(self.actor, uploaded(self.upload), warnings.append)
        reply = self.give(serializers.EntitySerializer, added, 201)
        if warnings:
            reply["Niyamak-Warnings"] = json.dumps(list(map(str, warnings[:5])))
        return reply


class EntitiesTemplate(Endpoint):
    roles = REGISTRARS

    @extend_schema(responses=FILE)
    def get(self, request: Request) -> HttpResponse:
        return download(request, entities_template(), "obligated-entities.xlsx")


class OneEntity(AboutAnEntity):
    write_roles = REGISTRARS

    @extend_schema(responses=serializers.EntitySerializer)
    def get(self, request: Request, pk: int) -> Response:
        return self.give(serializers.EntitySerializer, self.entity)

    @extend_schema(request=services.EntityDetails, responses=serializers.EntitySerializer)
    def put(self, request: Request, pk: int) -> Response:
        return self.give(serializers.EntitySerializer, services.save_entity(self.actor, self.body, self.entity))


class Opening(AboutAnEntity):
    roles = (Role.STAFF,)

    @extend_schema(request=services.OpeningShortfall, responses=serializers.EntitySerializer)
    def put(self, request: Request, pk: int) -> Response:
        services.set_opening_shortfall(self.actor, self.entity, self.body)
        return self.give(serializers.EntitySerializer, self.entity)


class Extensions(Endpoint):
    roles = (Role.STAFF,)

    @extend_schema(request=services.ExtensionDetails, responses={201: serializers.ExtensionSerializer})
    def post(self, request: Request) -> Response:
        return self.give(serializers.ExtensionSerializer, services.extend_deadline(self.actor, self.body), 201)


class WindowExtensions(Endpoint):
    roles = (Role.STAFF,)

    @extend_schema(request=WindowDetails, responses={201: serializers.WindowExtensionSerializer})
    def post(self, request: Request) -> Response:
        """A later last day for depositing a year's certificates and buyout."""
        return self.give(serializers.WindowExtensionSerializer, extend_window(self.actor, self.body), 201)


class Positions(AboutAnEntity, ListEndpoint):
    queryset = Position.objects.none()
    serializer_class = serializers.PositionSerializer
    filter_backends = ()

    def get_queryset(self) -> Any:
        return selectors.positions_of(self.entity)


class CaseFile(AboutAnEntity):
    @extend_schema(responses=EntityCase)
    def get(self, request: Request, pk: int) -> Response:
        """What `niyamak rpo_assess` reads."""
        if not (found := selectors.positions_of(self.entity)):
            raise Http404("The entity has no year of obligation.")
        return Response(selectors.case_file(found))


class Plan(AboutAnEntity):
    @extend_schema(request=Outlook, responses=ReportReply)
    def post(self, request: Request, pk: int, year: FinancialYear) -> Response:
        """The projected year-end position, and the cost of closing its gap. Nothing is saved."""
        return ReportReply.of(request, plan_for(selectors.position_of(self.entity, year), self.body)[1]).response()


class PlanWorkbook(AboutAnEntity):
    @extend_schema(request=Outlook, responses=FILE)
    def post(self, request: Request, pk: int, year: FinancialYear) -> HttpResponse:
        entity = self.entity
        _, report = plan_for(selectors.position_of(entity, year), self.body)
        return download(request, workbook_of(report), f"plan-{year}.xlsx", entity)


class Estimates(AboutAnEntity, ListEndpoint):
    write_roles = ENTERERS
    parser_classes = [MultiPartParser]
    queryset = Estimate.objects.none()
    serializer_class = serializers.EstimateSerializer

    def get_queryset(self) -> QuerySet[Estimate]:
        return self.entity.estimates.all()

    @extend_schema(request=with_file(EstimateDetails), responses={201: serializers.EstimateSerializer})
    def post(self, request: Request, pk: int) -> Response:
        filed = file_estimate(self.actor, self.entity, self.upload, self.body_beside_upload)
        return self.give(serializers.EstimateSerializer, filed, 201)


class EstimateProof(AboutAnEntity):
    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int, estimate: int) -> HttpResponse:
        found = get_object_or_404(self.entity.estimates, pk=estimate)
        return download(request, found.proof.content(), found.proof.name, found)


class Reassessed(Reply):
    positions_changed: int


class Reassess(Endpoint):
    roles = REGISTRARS

    @extend_schema(request=None, responses=Reassessed)
    def post(self, request: Request) -> Response:
        return Reassessed(positions_changed=positions.reassess_on_request(self.actor)).response()


class Published(PublicEndpoint, ListEndpoint):
    queryset = selectors.publications()
    serializer_class = serializers.PublicationSerializer


class OnePublished(PublicEndpoint):
    @extend_schema(responses=ReportReply)
    def get(self, request: Request, pk: int, year: FinancialYear) -> Response:
        """The working, as it stood when it was published."""
        found = get_object_or_404(selectors.publications(), entity=pk, year=year)
        assessment = found.position.assessment
        report = Report(str(found), [working_table(assessment)], found.status.label, notes_on(assessment))
        return ReportReply.of(request, report).response()


class Publishing(AboutAnEntity):
    roles = COMMISSION

    @extend_schema(request=None, responses=serializers.PublicationSerializer)
    def put(self, request: Request, pk: int, year: FinancialYear) -> Response:
        return self.give(serializers.PublicationSerializer, positions.publish(self.actor, self.entity, {"year": year}))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int, year: FinancialYear) -> Response:
        positions.unpublish(self.actor, get_object_or_404(self.entity.publications, year=year))
        return Response(status=204)
