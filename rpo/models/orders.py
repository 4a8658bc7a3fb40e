"""What issued orders have decided. Each counts only while its order has not been amended."""

from typing import Any

from django.db import models
from django.urls import reverse

from core.accounts.models import User
from core.fields import FinancialYearField
from core.proceedings.models import Order
from rpo.fund.accounts import EntryKind, Purpose
from rpo.models.base import Recorded, frozen
from rpo.models.entities import Entity

IN_FORCE = models.Q(order__amended_by=None)


class Demand(models.Model):
    """The account of one entity under one order and its amendments, so that payments outlast a review."""

    first_order = models.ForeignKey(Order, models.PROTECT, related_name="+")
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="demands")
    year = FinancialYearField()

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["first_order", "entity"], name="one_demand"), frozen("demand")]

    def __str__(self) -> str:
        return f"Demand on {self.entity} for {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("rpo:demand", args=[self.pk])

    @property
    def orders(self) -> list[Order]:
        """The first and each amendment, since one that sets the penalty aside leaves no row here."""
        found = [self.first_order]
        while later := found[-1].replacement:
            found.append(later)
        return found

    @property
    def account(self) -> "models.QuerySet[Any]":
        """Its entries, without what the fund has spent against the shortfall."""
        return self.entries.exclude(kind=EntryKind.SPENDING)


class Penalty(models.Model):
    order = models.ForeignKey(Order, models.PROTECT, related_name="penalties")
    demand = models.ForeignKey(Demand, models.PROTECT, related_name="penalties")
    kwh = models.JSONField(help_text="By category.")
    paise = models.JSONField(help_text="By category.")
    fine_paise = models.BigIntegerField(default=0, help_text="Under section 142. It stays out of the fund.")
    due_on = models.DateField()

    class Meta:
        ordering = ["id"]
        constraints = [frozen("penalty")]

    def __str__(self) -> str:
        return f"Penalty by the {self.order}"


class FinePayment(Recorded):
    """Towards a fine under section 142. A mistake is cancelled by a row that reverses it."""

    demand = models.ForeignKey(Demand, models.PROTECT, related_name="fine_payments")
    on = models.DateField()
    paise = models.BigIntegerField()
    reference = models.CharField(max_length=200)
    narration = models.TextField(blank=True)
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversed_by")

    class Meta:
        ordering = ["on", "id"]
        constraints = [frozen("fine_payment")]

    def __str__(self) -> str:
        return "Payment of the fine reversed" if self.reverses_id else "Fine paid"


class Consent(models.Model):
    order = models.OneToOneField(Order, models.PROTECT, related_name="+")
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="consents")
    year = FinancialYearField()
    kwh = models.JSONField(help_text="By category.")

    class Meta:
        ordering = ["id"]
        constraints = [frozen("consent")]

    def __str__(self) -> str:
        return f"Consent by the {self.order}"


class Direction(models.Model):
    """What an order directs for one entity's year, apart from a demand or a consent. Figures are by category."""

    class Effect(models.TextChoices):
        TARGET = "target", "Target revised"
        CERTIFIED = "certified", "Surplus certified for certificates"
        REVENUE_CUT = "revenue_cut", "Revenue requirement cut"

    order = models.ForeignKey(Order, models.PROTECT, related_name="+")
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="directions")
    year = FinancialYearField()
    effect = models.CharField(max_length=12, choices=Effect.choices)
    percent = models.JSONField(default=dict, help_text="The revised targets.")
    kwh = models.JSONField(default=dict, help_text="The units certified, or penalised.")
    paise = models.JSONField(default=dict, help_text="The cut.")

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("direction")]

    def __str__(self) -> str:
        return f"{self.get_effect_display()} by the {self.order}"


class Approval(models.Model):
    """What was spent under an earlier version counts against this one."""

    order = models.OneToOneField(Order, models.PROTECT, related_name="+")
    first_order = models.ForeignKey(Order, models.PROTECT, related_name="+")
    purpose = models.CharField(max_length=20, choices=Purpose.choices())
    paise = models.BigIntegerField()
    officer = models.ForeignKey(User, models.PROTECT, related_name="+")
    valid_until = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("approval")]

    def __str__(self) -> str:
        return f"Approval in {self.order.number}"
