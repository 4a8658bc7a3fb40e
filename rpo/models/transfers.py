"""Surplus that passes from one entity to another."""

from django.db import models
from django.urls import reverse

from core.fields import FinancialYearField
from core.uploads.models import Upload
from rpo.models.base import Recorded, frozen
from rpo.models.entities import Entity

STANDING = models.Q(reverses=None, reversed_by=None)


class Ground(models.TextChoices):
    HOLDING_COMPANY = "holding_company", "Within a holding company"
    SUCCESSOR = "successor", "To a successor"


class Transfer(Recorded):
    """One row holds both sides, of which one may be in another State. A mistake is reversed by another row."""

    number = models.CharField(max_length=30, unique=True)
    year = FinancialYearField()
    giver = models.ForeignKey(Entity, models.PROTECT, null=True, blank=True, related_name="transfers_out")
    taker = models.ForeignKey(Entity, models.PROTECT, null=True, blank=True, related_name="transfers_in")
    elsewhere = models.CharField(max_length=200, blank=True, help_text="The side in another State, with that State.")
    ground = models.CharField(max_length=20, choices=Ground.choices)
    category = models.CharField(max_length=30)
    kwh = models.BigIntegerField()
    evidence = models.ForeignKey(Upload, models.PROTECT, null=True, blank=True, related_name="+")
    remarks = models.TextField(blank=True)
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversed_by")

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("transfer")]

    def __str__(self) -> str:
        return f"Transfer {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("rpo:transfer", args=[self.reverses_id or self.pk])

    @property
    def entities(self) -> list[Entity]:
        return [each for each in (self.giver, self.taker) if each]

    @property
    def giver_name(self) -> str:
        return self.giver.name if self.giver else self.elsewhere

    @property
    def taker_name(self) -> str:
        return self.taker.name if self.taker else self.elsewhere
