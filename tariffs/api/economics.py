"""The economic studies."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import COMMISSION
from core.api.views import FILE, CalculatorEndpoint, Endpoint, ListEndpoint, UploadSerializer, Warns
from core.errors import Problem
from core.web.downloads import download, uploaded
from tariffs.economics.generation.load_file import read_loads
from tariffs.exports.studies.catalogue import STUDIES
from tariffs.exports.studies.outcome import Study
from tariffs.models import SavedStudy
from tariffs.services.studies import StudyToSave, save_study


def _routes_of(study: Study[Any]) -> list[URLPattern]:
    """Each study has endpoints of its own, so that the API's description gives its inputs."""

    class Results(CalculatorEndpoint):
        @extend_schema(request=study.schema, responses={200: {"type": "object"}}, description=study.question)
        def post(self, request: Request) -> Response:
            return Response(study.run(self.body).data)

    class Workbook(CalculatorEndpoint):
        @extend_schema(request=study.schema, responses=FILE)
        def post(self, request: Request) -> HttpResponse:
            return download(request, study.run(self.body).workbook(), f"{study.key}.xlsx")

    return [
        path(f"public/calculators/{study.key}/", Results.as_view(), name=study.key),
        path(f"public/calculators/{study.key}/workbook/", Workbook.as_view(), name=f"{study.key}-workbook"),
    ]


class Loads(Warns):
    hourly_kw: list[float]


class LoadFile(CalculatorEndpoint):
    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses=Loads)
    def post(self, request: Request) -> Response:
        """Read a spreadsheet with a Load (MW) or Load (kW) column, for the study of base and peak capacity."""
        warnings: list[Problem] = []
        loads = read_loads(uploaded(self.upload), warnings.append)
        return Loads(hourly_kw=loads, warnings=warnings).response()


class SavedStudySerializer(serializers.ModelSerializer):
    class Meta:
        model = SavedStudy
        fields = ["id", "study", "title", "at", "inputs", "results"]


class SavedStudies(ListEndpoint):
    roles = COMMISSION
    queryset = SavedStudy.objects.defer("document")
    serializer_class = SavedStudySerializer

    @extend_schema(request=StudyToSave, responses={201: SavedStudySerializer})
    def post(self, request: Request) -> Response:
        return self.give(SavedStudySerializer, save_study(self.actor, self.body), 201)


class WholeStudySerializer(SavedStudySerializer):
    class Meta(SavedStudySerializer.Meta):
        fields = [*SavedStudySerializer.Meta.fields, "document"]


class OneSavedStudy(Endpoint):
    roles = COMMISSION

    @extend_schema(responses=WholeStudySerializer)
    def get(self, request: Request, pk: int) -> Response:
        """`document` is how it reads when it is annexed to an order."""
        return self.give(WholeStudySerializer, get_object_or_404(SavedStudy, pk=pk))


class SavedStudyWorkbook(Endpoint):
    roles = COMMISSION

    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """Worked out from the saved inputs."""
        saved = get_object_or_404(SavedStudy, pk=pk)
        return download(request, STUDIES[saved.study].run(saved.inputs).workbook(), f"{saved.study}.xlsx", saved)


urlpatterns = [
    *(route for study in STUDIES.values() for route in _routes_of(study)),
    path("public/calculators/base-and-peak/loads/", LoadFile.as_view(), name="base-and-peak-loads"),
    path("studies/", SavedStudies.as_view(), name="saved-studies"),
    path("studies/<int:pk>/", OneSavedStudy.as_view(), name="saved-study"),
    path("studies/<int:pk>/workbook/", SavedStudyWorkbook.as_view(), name="workbook-of-study"),
]
