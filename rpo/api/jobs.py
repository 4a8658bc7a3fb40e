"""Long work as jobs. The older routes do the same, and answer when it is finished."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import COMMISSION, Role
from core.api.views import Endpoint, UploadSerializer
from core.errors import Problem
from core.jobs.api import JobSerializer
from core.web.downloads import uploaded
from rpo.services.entities import REGISTRARS, import_entities
from rpo.services.jobs import StatewideJob, ask_for_job, catching_up


class Jobs(Endpoint):
    roles = (*COMMISSION, Role.AGENCY)

    @extend_schema(request=StatewideJob, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        """Follow it at /api/v1/jobs/ID/. Only staff adopt or withdraw a regime."""
        return self.give(JobSerializer, ask_for_job(self.actor, self.body), 202)


class ImportedSerializer(serializers.Serializer):
    registered = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())
    job = JobSerializer(allow_null=True, help_text="Null if the entities have their positions already.")


class EntityImport(Endpoint):
    roles = REGISTRARS
    parser_classes = (MultiPartParser,)

    @extend_schema(request=UploadSerializer, responses={202: ImportedSerializer})
    def post(self, request: Request) -> Response:
        """The entities are registered at once, and a job gives them their first positions."""
        warnings: list[Problem] = []
        made = import_entities(self.actor, uploaded(self.upload), warnings.append, wait=False)
        reply = {"registered": len(made), "warnings": warnings, "job": catching_up(self.actor)}
        return self.give(ImportedSerializer, reply, 202)
