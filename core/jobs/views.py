from django.contrib.messages import get_messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from core.accounts.access import SignedInRequest
from core.jobs.models import Job
from core.web.downloads import download


def job(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(request.user.jobs, pk=pk)
    response = render(request, "job.html", {"job": found})
    if found.is_unfinished:
        response["Refresh"] = "3"
        get_messages(request).used = False  # type: ignore[union-attr]  # or an import's warnings would go unread
    return response


def job_file(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(request.user.jobs, pk=pk, state=Job.State.DONE, file__gt="")
    return download(request, found.content(), found.filename, found)


app_name = "jobs"
urlpatterns = [path("<int:pk>/", job, name="job"), path("<int:pk>/file/", job_file, name="file")]
