from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from core.accounts.access import SignedInRequest
from core.notifications.services import mark_read
from core.web.pages import page_of


def notifications(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        mark_read(request.user)
        return redirect(request.path)
    return render(request, "notifications.html", {"page": page_of(request, request.user.notifications.all())})


app_name = "notifications"
urlpatterns = [path("", notifications, name="list")]
