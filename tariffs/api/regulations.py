"""Reading regulations, which anyone may, and keeping them, which is for staff."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import Role
from core.api.views import Endpoint, ListEndpoint, PublicEndpoint, Reply
from core.errors import InputError
from core.schemas import parse_attributes
from core.years import FinancialYear
from tariffs.models import Norm, Regulation
from tariffs.norms.compare import Changed, ClassComparison
from tariffs.norms.project_rules import ProjectRules
from tariffs.norms.schema import ClassDetails, NotifiedFile, RegulationFile
from tariffs.selectors.regulations import class_for, comparison, regulation_file, regulation_for, visible_to
from tariffs.services import norms, regulations


class RegulationSerializer(serializers.ModelSerializer):
    first_year = serializers.CharField()
    years = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Regulation
        fields = [*regulations.RegulationChange.model_fields, "years"]


class NormSerializer(serializers.ModelSerializer):
    tariff_class = serializers.CharField(source="tariff_class.slug", allow_null=True)
    from_year = serializers.CharField()
    to_year = serializers.CharField(allow_null=True)

    class Meta:
        model = Norm
        fields = ["id", *norms.NormRequest.model_fields]


class ComparisonReply(Reply):
    before: str
    after: str
    changes: list[Changed]
    classes: list[ClassComparison]


class Regulations(PublicEndpoint, ListEndpoint):
    serializer_class = RegulationSerializer

    def get_queryset(self) -> QuerySet[Regulation]:
        return visible_to(self.request.user)


class WholeRegulation(PublicEndpoint):
    @extend_schema(responses=RegulationFile)
    def get(self, request: Request, slug: str) -> Response:
        """The regulation with its classes, norms and series, in the form in which it can be imported."""
        return Response(regulation_file(regulation_for(request.user, slug)).to_data())


class Compare(PublicEndpoint):
    @extend_schema(
        parameters=[
            *(
                OpenApiParameter(side, required=True, description="A regulation's slug.")
                for side in ("before", "after")
            ),
            *(
                OpenApiParameter(f"{side}_year", description="Its first year, unless given.")
                for side in ("before", "after")
            ),
        ],
        responses=ComparisonReply,
    )
    def get(self, request: Request) -> Response:
        return ComparisonReply.model_validate(comparison(request.user, request.query_params.dict())).response()


class StaffEndpoint(Endpoint):
    roles = (Role.STAFF,)

    @property
    def regulation(self) -> Regulation:
        return regulation_for(self.actor, self.kwargs["slug"])


class Import(StaffEndpoint):
    @extend_schema(request=RegulationFile, responses={201: RegulationSerializer})
    def post(self, request: Request) -> Response:
        """Add a regulation as a draft."""
        return self.give(RegulationSerializer, regulations.import_regulation(self.actor, self.body), 201)


class OneRegulation(StaffEndpoint):
    @extend_schema(request=regulations.RegulationChange, responses=RegulationSerializer)
    def put(self, request: Request, slug: str) -> Response:
        return self.give(RegulationSerializer, regulations.change_regulation(self.actor, self.regulation, self.body))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str) -> Response:
        """Only a draft can be deleted."""
        regulations.delete_regulation(self.actor, self.regulation)
        return Response(status=204)


class Rules(StaffEndpoint):
    @extend_schema(request=ProjectRules, responses={204: None})
    def put(self, request: Request, slug: str) -> Response:
        regulations.set_project_rules(self.actor, self.regulation, self.body)
        return Response(status=204)


class Copies(StaffEndpoint):
    @extend_schema(request=regulations.CopyRequest, responses={201: RegulationSerializer})
    def post(self, request: Request, slug: str) -> Response:
        return self.give(RegulationSerializer, regulations.copy_regulation(self.actor, self.regulation, self.body), 201)


class Classes(StaffEndpoint):
    @extend_schema(request=ClassDetails, responses={201: ClassDetails})
    def post(self, request: Request, slug: str) -> Response:
        return Response(norms.save_class(self.actor, self.regulation, self.body).details.to_data(), 201)


class OneClass(StaffEndpoint):
    @extend_schema(request=ClassDetails, responses=ClassDetails)
    def put(self, request: Request, slug: str, class_slug: str) -> Response:
        old = class_for(self.actor, slug, class_slug)
        return Response(norms.save_class(self.actor, old.regulation, self.body, old).details.to_data())

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str, class_slug: str) -> Response:
        norms.delete_class(self.actor, class_for(self.actor, slug, class_slug))
        return Response(status=204)


class Notified(StaffEndpoint):
    @extend_schema(request=NotifiedFile, responses=NotifiedFile)
    def put(self, request: Request, slug: str, class_slug: str, year: FinancialYear) -> Response:
        """Record the tariff that was printed for a year, with its departures from the text."""
        if self.body.get("year", str(year)) != str(year):
            raise InputError.at("year", "This differs from the year in the address.")
        saved = norms.save_notified(self.actor, class_for(self.actor, slug, class_slug), self.body | {"year": year})
        return Response(parse_attributes(NotifiedFile, saved).to_data())

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str, class_slug: str, year: FinancialYear) -> Response:
        norms.delete_notified(
            self.actor, get_object_or_404(class_for(self.actor, slug, class_slug).notified, year=year)
        )
        return Response(status=204)


class Norms(StaffEndpoint):
    @extend_schema(responses=NormSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        return Response(NormSerializer(self.regulation.norms.select_related("tariff_class"), many=True).data)

    @extend_schema(request=norms.NormRequest, responses={201: NormSerializer})
    def post(self, request: Request, slug: str) -> Response:
        return self.give(NormSerializer, norms.save_norm(self.actor, self.regulation, self.body), 201)


class OneNorm(StaffEndpoint):
    @extend_schema(request=norms.NormRequest, responses=NormSerializer)
    def put(self, request: Request, slug: str, pk: int) -> Response:
        old = get_object_or_404(self.regulation.norms, pk=pk)
        return self.give(NormSerializer, norms.save_norm(self.actor, old.regulation, self.body, old))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str, pk: int) -> Response:
        norms.delete_norm(self.actor, get_object_or_404(self.regulation.norms, pk=pk))
        return Response(status=204)
