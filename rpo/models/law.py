"""The regimes that the commission holds, and the years for which it has adopted each."""

from functools import cached_property

from django.db import models
from django.urls import reverse

from core.fields import FinancialYearField
from core.schemas import parse
from rpo.engine.law import Span
from rpo.engine.regime import Regime


class StoredRegime(models.Model):
    """Once adopted it is never changed, since positions and orders rest on it. Staff edit a copy."""

    slug = models.SlugField(unique=True)
    title = models.CharField(max_length=200)
    document = models.JSONField()
    is_draft = models.BooleanField(default=True)
    version = models.PositiveIntegerField(default=1)
    shipped_as = models.SlugField(blank=True, help_text="The name that all editions of a shipped regime share.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("rpo:regime", args=[self.slug])

    @cached_property
    def rules(self) -> Regime:
        return parse(Regime, self.document)

    def _editions(self) -> "models.QuerySet[StoredRegime]":
        return StoredRegime.objects.filter(shipped_as=self.shipped_as).exclude(shipped_as="")

    @cached_property
    def corrected_by(self) -> "StoredRegime | None":
        """The latest edition, if this is an earlier one."""
        return self._editions().filter(pk__gt=self.pk).last()

    @cached_property
    def corrects(self) -> "StoredRegime | None":
        return self._editions().filter(pk__lt=self.pk).last()


class Adoption(models.Model):
    """It runs until the next one."""

    first_year = FinancialYearField(unique=True)
    regime = models.ForeignKey(StoredRegime, models.PROTECT, related_name="adoptions")
    carry_into = models.JSONField(default=dict, help_text="The new category for each of the previous regime's.")

    class Meta:
        ordering = ["first_year"]

    def __str__(self) -> str:
        return f"{self.regime} from {self.first_year}"

    @property
    def span(self) -> Span:
        return Span(self.first_year, self.regime.rules, self.carry_into)
