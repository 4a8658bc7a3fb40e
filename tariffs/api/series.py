"""Bank rates and price indices."""

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import Role
from core.api.views import Endpoint, ListEndpoint, PublicEndpoint, Reply, UploadSerializer, Warns
from core.errors import Problem
from tariffs.models import Series
from tariffs.norms.series import SeriesDetails, SeriesFile
from tariffs.selectors.regulations import series_file
from tariffs.services import series as services


class SeriesSerializer(serializers.ModelSerializer):
    class Meta:
        model = Series
        fields = list(SeriesDetails.model_fields)


class MonthsChanged(Reply):
    """For a daily series, this counts days."""

    months_changed: int


class MonthsUploaded(MonthsChanged, Warns):
    pass


class SeriesList(PublicEndpoint, ListEndpoint):
    queryset = Series.objects.all()
    serializer_class = SeriesSerializer


class WholeSeries(PublicEndpoint):
    @extend_schema(responses=SeriesFile)
    def get(self, request: Request, slug: str) -> Response:
        return Response(series_file(get_object_or_404(Series, slug=slug)).model_dump(mode="json"))


class AddSeries(Endpoint):
    roles = (Role.STAFF,)

    @extend_schema(request=SeriesDetails, responses={201: SeriesSerializer})
    def post(self, request: Request) -> Response:
        return self.give(SeriesSerializer, services.save_series(self.actor, self.body), 201)


class OneSeries(Endpoint):
    roles = (Role.STAFF,)

    @extend_schema(request=SeriesDetails, responses=SeriesSerializer)
    def put(self, request: Request, slug: str) -> Response:
        return self.give(
            SeriesSerializer, services.save_series(self.actor, self.body, get_object_or_404(Series, slug=slug))
        )


class Values(Endpoint):
    roles = (Role.STAFF,)

    @extend_schema(request=services.ValuesRequest, responses=MonthsChanged)
    def post(self, request: Request, slug: str) -> Response:
        """A daily series takes days in place of months, like {"2025-12-15": 8.7}. Each holds until the next."""
        changed = services.set_values(self.actor, get_object_or_404(Series, slug=slug), self.body)
        return MonthsChanged(months_changed=changed).response()


class Upload(Endpoint):
    roles = (Role.STAFF,)
    parser_classes = [MultiPartParser]

    @extend_schema(request=UploadSerializer, responses=MonthsUploaded)
    def post(self, request: Request, slug: str) -> Response:
        """A spreadsheet with a Value column, and a Month column or, for a daily series, a Date column."""
        series, warnings = get_object_or_404(Series, slug=slug), list[Problem]()
        changed = services.upload_values(self.actor, series, self.upload.read(), warnings.append)
        return MonthsUploaded(months_changed=changed, warnings=warnings).response()
