from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from core.constraints import AppendOnly
from core.years import now


class Event(models.Model):
    at = models.DateTimeField(default=now, db_index=True)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=400, blank=True, help_text="As it was at the time.")
    action = models.CharField(max_length=60, db_index=True)
    summary = models.TextField()
    subject_type = models.CharField(max_length=60, blank=True)
    subject_id = models.BigIntegerField(null=True)
    details = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["subject_type", "subject_id"], name="event_subject")]
        constraints = [AppendOnly(name="event_append_only")]

    def __str__(self) -> str:
        return self.summary
