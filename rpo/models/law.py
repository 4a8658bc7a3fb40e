"""The regimes that the commission holds, and the years for which it has adopted each."""

from functools import cached_property

from django.db import models
from django.urls import reverse

from core.fields import FinancialYearField
from core.schemas import parse
from rpo.engine.law import Span
from rpo.engine.regime import Regime


class StoredRegime(models.Model):
    """Once shipped or adopted it is never changed, since positions and orders rest on it. Staff edit a copy."""

    slug = models.SlugField(unique=True)
    title = models.CharField(max_length=200)
    document = models.JSONField()
    is_draft = models.BooleanField(default=True)
    version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("rpo:regime", args=[self.slug])

    @cached_property
    def rules(self) -> Regime:
        return parse(Regime, self.document)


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
