from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import FILE, Endpoint
from core.jobs.models import Job
from core.web.downloads import download


class JobSerializer(serializers.ModelSerializer):
    class Meta:
        model = Job
        fields = ["id", "title", "state", "percent", "failure", "filename", "asked_at", "outcome"]


class OneJob(Endpoint):
    @extend_schema(responses=JobSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """Ask again until `state` is done or failed."""
        return self.give(JobSerializer, get_object_or_404(self.actor.jobs, pk=pk))


class JobFile(Endpoint):
    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        job = get_object_or_404(self.actor.jobs, pk=pk, state=Job.State.DONE, file__gt="")
        return download(request, job.content(), job.filename, job)


urlpatterns = [
    path("jobs/<int:pk>/", OneJob.as_view(), name="job"),
    path("jobs/<int:pk>/file/", JobFile.as_view(), name="job-file"),
]
