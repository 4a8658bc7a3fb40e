from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.negotiation import DefaultContentNegotiation

from config import views
from core.web.middleware import with_own_scripts

handler404 = "config.views.not_found"
handler500 = "config.views.server_error"

api: list[URLPattern | URLResolver] = [
    path("", views.ApiRoot.as_view(), name="root"),
    path("", include("core.accounts.api")),
    path("", include("core.audit.api")),
    path("", include("core.commission.api")),
    path("", include("core.jobs.api")),
    path("", include("core.notifications.api")),
    path("", include("core.proceedings.api.urls")),
    path("", include("rpo.api.urls")),
    path("", include("tariffs.api.urls")),
    path("", include("tariffs.api.economics")),
]

urlpatterns = [
    path("", views.home, name="home"),
    path("healthz", views.health, name="health"),
    path("accounts/", include("core.accounts.urls")),
    path("audit/", include("core.audit.views")),
    path("commission/", include("core.commission.views")),
    path("jobs/", include("core.jobs.views")),
    path("notifications/", include("core.notifications.views")),
    path("orders/", include("core.proceedings.views.orders")),
    path("proceedings/", include("core.proceedings.urls")),
    path("rpo/", include("rpo.urls")),
    path("", include("tariffs.urls")),
    path("api/v1/", include((api, "api"))),
    path(
        "api/schema/",
        SpectacularAPIView.as_view(content_negotiation_class=DefaultContentNegotiation),
        name="api-schema",
    ),
    path("api/docs/", with_own_scripts(SpectacularSwaggerSplitView.as_view(url_name="api-schema")), name="api-docs"),
]
