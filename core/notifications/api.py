from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import Role
from core.api.views import Endpoint, ListEndpoint, Reply
from core.notifications.models import Email, Notification
from core.notifications.selectors import EmailFilter
from core.notifications.services import EmailRetry, mark_read, retry_email, retry_emails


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


class EmailSerializer(serializers.ModelSerializer):
    kind = serializers.ChoiceField(Email.Kind.choices)
    to = serializers.CharField(source="user.email")
    next_try_at = serializers.DateTimeField(allow_null=True)

    class Meta:
        model = Email
        fields = ["id", "kind", "user", "to", "message_id", "state", "queued_at", "tries", "next_try_at", "problem"]


class RetriedEmails(Reply):
    count: int


class Emails(ListEndpoint):
    """The email that waits or has failed, newest first."""

    roles = (Role.ADMINISTRATOR,)
    queryset = Email.objects.unsent().select_related("user")
    serializer_class = EmailSerializer
    filterset_class = EmailFilter


class RetryEmail(Endpoint):
    roles = (Role.ADMINISTRATOR,)

    @extend_schema(request=None, responses={202: RetriedEmails})
    def post(self, request: Request, pk: int) -> Response:
        retry_email(self.actor, get_object_or_404(Email, pk=pk))
        return RetriedEmails(count=1).response(202)


class RetryEmails(Endpoint):
    roles = (Role.ADMINISTRATOR,)

    @extend_schema(request=EmailRetry, responses={202: RetriedEmails}, operation_id="emails_retry_all")
    def post(self, request: Request) -> Response:
        """Try now all that wait, or all that failed."""
        return RetriedEmails(count=retry_emails(self.actor, self.body)).response(202)


urlpatterns = [
    path("emails/", Emails.as_view(), name="emails"),
    path("emails/retry/", RetryEmails.as_view(), name="retry-emails"),
    path("emails/<int:pk>/retry/", RetryEmail.as_view(), name="retry-email"),
    path("me/notifications/", Notifications.as_view(), name="notifications"),
    path("me/notifications/read/", MarkRead.as_view(), name="read-notifications"),
]
