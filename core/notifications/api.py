from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import Endpoint, ListEndpoint
from core.notifications.models import Notification
from core.notifications.services import mark_read


class NotificationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Notification
        fields = ["id", "at", "text", "url", "is_read"]


class Notifications(ListEndpoint):
    queryset = Notification.objects.none()
    serializer_class = NotificationSerializer

    def get_queryset(self) -> QuerySet[Notification]:
        return self.actor.notifications.all()


class MarkRead(Endpoint):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request) -> Response:
        mark_read(self.actor)
        return Response(status=204)


urlpatterns = [
    path("me/notifications/", Notifications.as_view(), name="notifications"),
    path("me/notifications/read/", MarkRead.as_view(), name="read-notifications"),
]
