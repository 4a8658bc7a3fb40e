from datetime import datetime

from django.conf import settings
from django.db import models

from core.years import now


class Notification(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="notifications")
    text = models.TextField()
    url = models.CharField(max_length=300)
    at = models.DateTimeField(default=now)
    is_read = models.BooleanField(default=False)
    awaits_email = models.BooleanField(default=False)  # set by the first release only: the outbox takes it over

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["id"], condition=models.Q(awaits_email=True), name="notification_outbox"),
            models.Index(fields=["user"], condition=models.Q(is_read=False), name="notification_unread"),
        ]

    def __str__(self) -> str:
        return self.text


class EmailQuerySet(models.QuerySet["Email"]):
    def unsent(self) -> "EmailQuerySet":
        return self.filter(state__in=UNSENT)

    def not_in_hand(self) -> "EmailQuerySet":
        return self.filter(models.Q(leased_until=None) | models.Q(leased_until__lte=now()))

    def due(self) -> "EmailQuerySet":
        return self.not_in_hand().filter(state=Email.State.WAITING, due_at__lte=now())

    def password_links_of(self, person: models.Model) -> "EmailQuerySet":
        return self.filter(user=person.pk, source=person._meta.label_lower)


class Email(models.Model):
    """One message in the outbox. It holds no words and no address: both are taken from its source as it leaves."""

    class State(models.TextChoices):
        WAITING = "waiting"
        SENT = "sent"
        FAILED = "failed"

    class Kind(models.TextChoices):
        NOTIFICATION = "notification", "Notification"
        NOTICE = "notice", "Legal notice"
        PASSWORD_LINK = "password_link", "Password link"

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    source = models.CharField(max_length=60, help_text="A notification or, for a password link, the person.")
    source_id = models.BigIntegerField()
    is_notice = models.BooleanField(default=False)
    message_id = models.CharField(max_length=300, help_text="The same at every try, so that a repeat can be known.")
    state = models.CharField(max_length=10, choices=State.choices, default=State.WAITING)
    queued_at = models.DateTimeField(default=now)
    due_at = models.DateTimeField(default=now)
    leased_until = models.DateTimeField(null=True, blank=True)
    tries = models.PositiveIntegerField(default=0)
    problem = models.TextField(blank=True, help_text="Why the last try did not succeed.")

    objects = EmailQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["state", "source", "due_at", "id"], name="email_due")]

    def __str__(self) -> str:
        return f"{self.kind.label} for {self.user}"

    @property
    def kind(self) -> "Email.Kind":
        if self.source == settings.AUTH_USER_MODEL.lower():
            return Email.Kind.PASSWORD_LINK
        return Email.Kind.NOTICE if self.is_notice else Email.Kind.NOTIFICATION

    @property
    def is_in_hand(self) -> bool:
        return self.leased_until is not None and self.leased_until > now()

    @property
    def next_try_at(self) -> datetime | None:
        return (self.leased_until or self.due_at) if self.state == Email.State.WAITING else None


UNSENT = (Email.State.WAITING, Email.State.FAILED)
