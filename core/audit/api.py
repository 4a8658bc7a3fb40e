from django.urls import path
from rest_framework import serializers

from core.accounts.roles import Role
from core.api.views import ListEndpoint
from core.audit.models import Event
from core.audit.selectors import EventFilter


class EventSerializer(serializers.ModelSerializer):
    class Meta:
        model = Event
        fields = ["id", "at", "actor", "actor_name", "action", "summary", "subject_type", "subject_id", "details"]


class Events(ListEndpoint):
    """The audit trail, newest first."""

    roles = (Role.AUDITOR,)
    queryset = Event.objects.all()
    serializer_class = EventSerializer
    filterset_class = EventFilter


urlpatterns = [path("audit-events/", Events.as_view(), name="audit-events")]
