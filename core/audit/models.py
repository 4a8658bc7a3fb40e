from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models

from core.audit.hashing import content_of, digest_of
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
    seals = models.JSONField(default=dict, help_text="The hash of each frozen record that the event made.")
    digest = models.CharField(max_length=64, help_text="The hash of this event and of the digest before it.")

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["subject_type", "subject_id"], name="event_subject")]
        constraints = [AppendOnly(name="event_append_only")]

    def __str__(self) -> str:
        return self.summary

    @property
    def content(self) -> dict[str, Any]:
        return content_of(self)

    def digest_after(self, previous: str) -> str:
        return digest_of(self, previous)


class ChainHead(models.Model):
    """The end of the chain. Locking it puts events in one order, and it shows if the last ones are cut off."""

    events = models.BigIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_chain")]

    def __str__(self) -> str:
        return self.digest
