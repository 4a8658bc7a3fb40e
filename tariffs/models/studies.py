from django.db import models
from django.urls import reverse
from pydantic import TypeAdapter

from core.accounts.models import User
from core.constraints import AppendOnly
from core.documents.model import Block
from core.years import now

_BLOCKS = TypeAdapter(list[Block])


class SavedStudy(models.Model):
    """It keeps its results as they were, so that an order can annex it."""

    study = models.CharField(max_length=30)
    title = models.CharField(max_length=200)
    inputs = models.JSONField()
    results = models.JSONField()
    document = models.JSONField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=now)

    class Meta:
        ordering = ["-id"]
        constraints = [AppendOnly(name="saved_study_append_only")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("tariffs:saved-study", args=[self.pk])

    @property
    def blocks(self) -> list[Block]:
        return _BLOCKS.validate_python(self.document)
