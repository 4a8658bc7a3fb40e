"""The tariff in force, and exchange-rate statements."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.models import Organisation
from core.accounts.roles import Role
from core.api.views import Endpoint, ListEndpoint, PublicEndpoint
from tariffs.models import ExchangeStatement, NotifiedTariff, RegisteredTariff
from tariffs.projects.exchange import ExchangeClaim
from tariffs.selectors.register import READERS, LookUp, beneficiaries, look_up, projects_of, statements_for
from tariffs.services.register import file_exchange_statement


class RegisteredTariffSerializer(serializers.ModelSerializer):
    order = serializers.CharField(source="order.slug")
    year = serializers.CharField()
    commissioned_from = serializers.DateField(source="tariff_year.first_day")
    commissioned_until = serializers.DateField(source="tariff_year.last_day")

    class Meta:
        model = RegisteredTariff
        exclude = ["normative_loan_lakh", "actual_debt_lakh"]


class PrintedTariffSerializer(serializers.ModelSerializer):
    regulation = serializers.CharField(source="tariff_class.regulation.slug")
    tariff_class = serializers.CharField(source="tariff_class.slug")
    year = serializers.CharField()
    commissioned_from = serializers.DateField(source="tariff_year.first_day")
    commissioned_until = serializers.DateField(source="tariff_year.last_day")
    check_against_order = serializers.BooleanField(source="tariff_class.regulation.check_against_order")

    class Meta:
        model = NotifiedTariff
        fields = [
            "regulation",
            "tariff_class",
            "tariff",
            "source",
            "measure",
            "year",
            "commissioned_from",
            "commissioned_until",
            "check_against_order",
        ]


class InForceSerializer(serializers.Serializer):
    year = serializers.CharField()
    generic = RegisteredTariffSerializer(many=True)
    project_specific = RegisteredTariffSerializer(many=True)
    notified = PrintedTariffSerializer(many=True)


class ExchangeStatementSerializer(serializers.ModelSerializer):
    allowed_paise = serializers.IntegerField(source="ruling.allowed_paise", default=None, allow_null=True)
    project = serializers.CharField(source="tariff.project")
    company = serializers.CharField(source="company.name")
    beneficiary = serializers.CharField(source="beneficiary.name")

    class Meta:
        model = ExchangeStatement
        exclude = ["year", "filed_by"]


class BeneficiarySerializer(serializers.ModelSerializer):
    class Meta:
        model = Organisation
        fields = ["id", "name"]


class TariffInForce(PublicEndpoint):
    @extend_schema(
        parameters=[OpenApiParameter(name, required=True) for name in LookUp.model_fields], responses=InForceSerializer
    )
    def get(self, request: Request) -> Response:
        """Figures are as the order published them, to the paisa."""
        return self.give(InForceSerializer, look_up(request.query_params.dict()))


class Statements(ListEndpoint):
    roles = READERS
    queryset = ExchangeStatement.objects.none()
    serializer_class = ExchangeStatementSerializer

    def get_queryset(self) -> QuerySet[ExchangeStatement]:
        return statements_for(self.actor)


class OneStatement(Endpoint):
    roles = READERS

    @extend_schema(responses=ExchangeStatementSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return self.give(ExchangeStatementSerializer, get_object_or_404(statements_for(self.actor), pk=pk))


class OwnProjects(ListEndpoint):
    """The company's projects that have a tariff in force, under which it may file a statement."""

    roles = (Role.GENERATOR,)
    queryset = RegisteredTariff.objects.none()
    serializer_class = RegisteredTariffSerializer

    def get_queryset(self) -> QuerySet[RegisteredTariff]:
        return projects_of(self.actor)


class Beneficiaries(ListEndpoint):
    """Those to whom a statement may be addressed."""

    roles = (Role.GENERATOR,)
    queryset = beneficiaries()
    serializer_class = BeneficiarySerializer


class FileStatement(Endpoint):
    roles = (Role.GENERATOR,)

    @extend_schema(request=ExchangeClaim, responses={201: ExchangeStatementSerializer})
    def post(self, request: Request, tariff: int) -> Response:
        """`tariff` is an id from `project-tariffs/`, and `beneficiary` one from `beneficiaries/`."""
        filed = file_exchange_statement(self.actor, get_object_or_404(projects_of(self.actor), pk=tariff), self.body)
        return self.give(ExchangeStatementSerializer, filed, 201)
