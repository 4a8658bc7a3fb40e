from django.conf import settings
from django.db import models

from core.years import now


class Notification(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="notifications")
    text = models.TextField()
    url = models.CharField(max_length=300)
    at = models.DateTimeField(default=now)
    is_read = models.BooleanField(default=False)
    awaits_email = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["id"], condition=models.Q(awaits_email=True), name="notification_outbox"),
            models.Index(fields=["user"], condition=models.Q(is_read=False), name="notification_unread"),
        ]

    def __str__(self) -> str:
        return self.text
