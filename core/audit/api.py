from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import Role
from core.api.views import Endpoint, ListEndpoint
from core.audit.exports import ExportRequest, ask_for_export
from core.audit.models import Event
from core.audit.selectors import EventFilter
from core.jobs.api import JobSerializer


class EventSerializer(serializers.ModelSerializer):
    class Meta:
        model = Event
        fields = [
            "id",
            "at",
            "actor",
            "actor_name",
            "action",
            "summary",
            "subject_type",
            "subject_id",
            "details",
            "seals",
            "digest",
        ]


class Events(ListEndpoint):
    """The audit trail, newest first."""

    roles = (Role.AUDITOR,)
    queryset = Event.objects.all()
    serializer_class = EventSerializer
    filterset_class = EventFilter


class Exports(Endpoint):
    roles = (Role.AUDITOR,)

    @extend_schema(request=ExportRequest, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        """The trail as a workbook or with its hashes, or the report of `niyamak verify`."""
        return self.give(JobSerializer, ask_for_export(self.actor, self.body), 202)


urlpatterns = [
    path("audit-events/", Events.as_view(), name="audit-events"),
    path("audit-exports/", Exports.as_view(), name="audit-exports"),
]
