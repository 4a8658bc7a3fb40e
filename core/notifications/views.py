from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import Role
from core.notifications.models import Email
from core.notifications.selectors import EmailFilter, unsent_counts
from core.notifications.services import mark_read, retry_email, retry_emails
from core.web.pages import done, page_of


def notifications(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        mark_read(request.user)
        return redirect(request.path)
    return render(request, "notifications.html", {"page": page_of(request, request.user.notifications.all())})


@allow(Role.ADMINISTRATOR)
def outbox(request: SignedInRequest) -> HttpResponse:
    """It shows no message's words, since the administrator has no part in any proceeding."""
    found = EmailFilter(request.GET, Email.objects.unsent().select_related("user"))
    context = {"form": found.form, "page": page_of(request, found.qs), "counts": unsent_counts()}
    return render(request, "outbox.html", context | {"sends_email": settings.SENDS_EMAIL})


@allow(Role.ADMINISTRATOR)
@require_POST
def retry_one(request: SignedInRequest, pk: int) -> HttpResponse:
    retry_email(request.user, email := get_object_or_404(Email, pk=pk))
    return done(request, f"The email to {email.user} will be tried now.", reverse("notifications:outbox"))


@allow(Role.ADMINISTRATOR)
@require_POST
def retry_all(request: SignedInRequest) -> HttpResponse:
    count = retry_emails(request.user, {"state": request.POST.get("state")})
    return done(request, f"{count} will be tried now.", reverse("notifications:outbox"))


app_name = "notifications"
urlpatterns = [
    path("", notifications, name="list"),
    path("outbox/", outbox, name="outbox"),
    path("outbox/retry/", retry_all, name="retry-emails"),
    path("outbox/<int:pk>/retry/", retry_one, name="retry-email"),
]
