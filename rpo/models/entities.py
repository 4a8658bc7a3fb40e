"""The register of obligated entities, and their deadlines."""

from decimal import Decimal

from django.db import models
from django.urls import reverse

from core.accounts.models import Organisation
from core.fields import FinancialYearField
from rpo.engine.law import Standing
from rpo.engine.periods import Period
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import EntityKind
from rpo.models.base import Recorded, frozen


class Entity(models.Model):
    organisation = models.OneToOneField(Organisation, models.PROTECT, related_name="entity")
    kind = models.CharField(max_length=30, choices=EntityKind.choices())
    capacity_watts = models.BigIntegerField(null=True, blank=True, help_text="Of a conventional captive plant.")
    obligated_from = models.DateField()
    obligated_until = models.DateField(null=True, blank=True)
    opening_year = FinancialYearField(null=True, blank=True)
    opening_kwh = models.JSONField(default=dict, help_text="Shortfall brought into `opening_year` from older books.")
    opening_banked_kwh = models.JSONField(default=dict, help_text="Surplus of the year before `opening_year`.")
    group = models.CharField(max_length=200, blank=True, help_text="A regime may give a group targets of its own.")
    commissioning_date = models.DateField(null=True, blank=True, help_text="Of a conventional captive plant.")
    holding_company = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["organisation__name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("rpo:entity", args=[self.pk])

    @property
    def name(self) -> str:
        return self.organisation.name

    @property
    def is_licensee(self) -> bool:
        return self.kind == EntityKind.LICENSEE

    @property
    def capacity_mw(self) -> Decimal | None:
        return None if self.capacity_watts is None else Decimal(self.capacity_watts) / 10**6

    def is_exempt_under(self, regime: Regime) -> bool:
        return self.kind == EntityKind.CAPTIVE and regime.exempts(self.kind, self.capacity_mw or Decimal(0))

    @property
    def standing(self) -> Standing:
        """Without the capacity: a year in which the plant is too small is not assessed at all."""
        return Standing(self.group, str(self.commissioning_date or ""))

    def months_in(self, period: Period) -> list[str]:
        return [f"{month:%Y-%m}" for month in period.months(self.obligated_from, self.obligated_until)]


class ForPeriod(models.Model):
    year = FinancialYearField()
    quarter = models.PositiveSmallIntegerField(help_text="0 for the whole year.")

    class Meta:
        abstract = True

    @property
    def period(self) -> Period:
        return Period(self.year, self.quarter)


def of_period(period: Period) -> dict[str, object]:
    return {"year": period.year, "quarter": period.quarter}


class Extension(ForPeriod, Recorded):
    """With no entity, it is for all of them."""

    entity = models.ForeignKey(Entity, models.PROTECT, null=True, blank=True, related_name="extensions")
    due_on = models.DateField()
    reason = models.TextField()

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("extension")]

    def __str__(self) -> str:
        return f"Extension for {self.period.label}"


class WindowExtension(Recorded):
    """A later last day for depositing a year's certificates and buyout. With no entity, it is for all of them."""

    entity = models.ForeignKey(Entity, models.PROTECT, null=True, blank=True, related_name="+")
    year = FinancialYearField()
    closes_on = models.DateField()
    reason = models.TextField()

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("window_extension")]

    def __str__(self) -> str:
        return f"Extension of the window for {self.year}"


class Reminder(ForPeriod):
    """Kept so that none is sent twice."""

    entity = models.ForeignKey(Entity, models.CASCADE, related_name="+")
    due_on = models.DateField()
    days = models.SmallIntegerField(help_text="After the due date, or before it if negative.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["due_on", "entity", "year", "quarter", "days"], name="reminded_once")
        ]

    def __str__(self) -> str:
        return f"Reminder for {self.period.label}"
