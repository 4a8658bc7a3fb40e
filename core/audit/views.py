from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import Role
from core.audit.exports import ask_for_export
from core.audit.models import Event
from core.audit.selectors import EventFilter, chain_head, changes_in
from core.web.pages import page_of


@allow(Role.AUDITOR)
def trail(request: HttpRequest) -> HttpResponse:
    events = EventFilter(request.GET, Event.objects.defer("details", "seals"))
    head = chain_head()
    page = page_of(request, events.qs, None if events.form.has_changed() else head.events)
    return render(request, "audit/trail.html", {"head": head, "form": events.form, "page": page})


@allow(Role.AUDITOR)
def event(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Event, pk=pk)
    return render(request, "audit/event.html", {"event": found, "changes": changes_in(found)})


@allow(Role.AUDITOR)
@require_POST
def export(request: SignedInRequest) -> HttpResponse:
    narrowed = {name: value for name in EventFilter.base_filters if (value := request.GET.get(name))}
    return redirect(ask_for_export(request.user, narrowed | {"kind": request.POST.get("kind")}))


app_name = "audit"
urlpatterns = [
    path("", trail, name="trail"),
    path("export/", export, name="export"),
    path("<int:pk>/", event, name="event"),
]
