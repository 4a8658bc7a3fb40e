"""Accreditation, charges and the quarterly status."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import FILERS, OVERSEERS, Role
from core.api.views import Endpoint, ListEndpoint
from rpo.api.serializers import ChargeSerializer, ProjectSerializer, QuarterlyStatusSerializer
from rpo.models import AccreditedProject, Charge, QuarterlyStatus
from rpo.selectors.agency import APPLICANTS, charges_for, projects_for
from rpo.services import agency as services


class Projects(ListEndpoint):
    roles, write_roles = (*OVERSEERS, Role.GENERATOR), APPLICANTS
    queryset = AccreditedProject.objects.none()
    serializer_class = ProjectSerializer

    def get_queryset(self) -> QuerySet[AccreditedProject]:
        return projects_for(self.actor)

    @extend_schema(request=services.ProjectDetails, responses={201: ProjectSerializer})
    def post(self, request: Request) -> Response:
        return self.give(ProjectSerializer, services.apply_for_accreditation(self.actor, self.body), 201)


class OneProject(Endpoint):
    roles = Projects.roles

    @extend_schema(responses=ProjectSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return self.give(ProjectSerializer, get_object_or_404(projects_for(self.actor), pk=pk))


class ProjectSteps(Endpoint):
    roles = APPLICANTS

    @extend_schema(request=services.ProjectStep, responses=ProjectSerializer)
    def post(self, request: Request, pk: int) -> Response:
        found = get_object_or_404(projects_for(self.actor), pk=pk)
        return self.give(ProjectSerializer, services.move_project(self.actor, found, self.body))


class Charges(ListEndpoint):
    roles, write_roles = (*OVERSEERS, *FILERS), (Role.AGENCY,)
    queryset = Charge.objects.none()
    serializer_class = ChargeSerializer

    def get_queryset(self) -> QuerySet[Charge]:
        return charges_for(self.actor)

    @extend_schema(request=services.ChargeDetails, responses={201: ChargeSerializer})
    def post(self, request: Request) -> Response:
        return self.give(ChargeSerializer, services.raise_charge(self.actor, self.body), 201)


class ChargeSteps(Endpoint):
    roles = (Role.AGENCY,)

    @extend_schema(request=services.ChargeStep, responses=ChargeSerializer)
    def post(self, request: Request, pk: int) -> Response:
        return self.give(
            ChargeSerializer, services.move_charge(self.actor, get_object_or_404(Charge, pk=pk), self.body)
        )


class QuarterlyStatuses(ListEndpoint):
    roles, write_roles = OVERSEERS, (Role.AGENCY,)
    queryset = QuarterlyStatus.objects.all()
    serializer_class = QuarterlyStatusSerializer

    @extend_schema(request=services.StatusDetails, responses={201: QuarterlyStatusSerializer})
    def post(self, request: Request) -> Response:
        return self.give(QuarterlyStatusSerializer, services.file_status(self.actor, self.body), 201)
