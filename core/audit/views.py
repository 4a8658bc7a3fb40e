from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path

from core.accounts.access import allow
from core.accounts.roles import Role
from core.audit.models import Event
from core.audit.selectors import EventFilter, changes_in
from core.web.pages import page_of


@allow(Role.AUDITOR)
def trail(request: HttpRequest) -> HttpResponse:
    events = EventFilter(request.GET, Event.objects.all())
    return render(request, "audit/trail.html", {"form": events.form, "page": page_of(request, events.qs)})


@allow(Role.AUDITOR)
def event(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Event, pk=pk)
    return render(request, "audit/event.html", {"event": found, "changes": changes_in(found)})


app_name = "audit"
urlpatterns = [path("", trail, name="trail"), path("<int:pk>/", event, name="event")]
