"""Lots of certificates, and buyout payments, that are deposited with the State Agency."""

from django.db import models
from django.urls import reverse

from core.fields import FinancialYearField
from core.uploads.models import Upload
from core.workflow import Workflow, rows
from rpo.engine.vocabulary import KWH_A_MWH
from rpo.models.base import Recorded, frozen
from rpo.models.entities import Entity


class DepositState(models.TextChoices):
    DEPOSITED = "deposited", "Awaiting the agency"
    ACCEPTED = "accepted", "Accepted"
    REJECTED = "rejected", "Rejected"
    WITHDRAWN = "withdrawn", "Withdrawn"
    CANCELLED = "cancelled", "Cancelled"
    BOUGHT = "bought", "Bought by the fund"


DEPOSIT_WORKFLOW = Workflow(
    [
        *rows(DepositState.DEPOSITED, "accept", "verifier", DepositState.ACCEPTED),
        *rows(DepositState.DEPOSITED, "reject", "verifier", DepositState.REJECTED),
        *rows(DepositState.DEPOSITED, "withdraw", "depositor", DepositState.WITHDRAWN),
        *rows(DepositState.ACCEPTED, "cancel", "agency", DepositState.CANCELLED),
    ]
)


class Deposit(Recorded):
    """A lot that the fund buys stands against a penalised shortfall, and is not counted for the entity."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="deposits")
    year = FinancialYearField()
    receipt = models.CharField(max_length=30, unique=True)
    certificate_type = models.CharField(max_length=30, blank=True, help_text="Empty for a buyout.")
    label = models.CharField(max_length=220, help_text="The type's name, as it was in the regime.")
    kwh = models.BigIntegerField()
    paise = models.BigIntegerField(help_text="Paid in all.")
    number = models.CharField(max_length=200, help_text="Of the purchase certificate, or the bank's reference.")
    seller = models.CharField(max_length=200, blank=True, help_text="The exchange or trader.")
    paid_on = models.DateField()
    first_serial = models.CharField(max_length=200, blank=True)
    last_serial = models.CharField(max_length=200, blank=True)
    evidence = models.ForeignKey(Upload, models.PROTECT, null=True, blank=True, related_name="+")
    spending = models.OneToOneField("Entry", models.PROTECT, null=True, blank=True, related_name="lot")
    is_self_retained = models.BooleanField(default=False, help_text="Issued for the entity's own generation.")

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(condition=models.Q(kwh__gt=0), name="deposit_positive"),
            frozen("deposit"),
        ]

    def __str__(self) -> str:
        return f"Deposit {self.receipt}"

    def get_absolute_url(self) -> str:
        return reverse("rpo:deposit", args=[self.pk])

    @property
    def certificates(self) -> int | None:
        return self.kwh // KWH_A_MWH if self.certificate_type else None

    @property
    def serials(self) -> str:
        return f"{self.first_serial} to {self.last_serial}" if self.first_serial else ""


class DepositDecision(Recorded):
    deposit = models.ForeignKey(Deposit, models.PROTECT, related_name="decisions")
    outcome = models.CharField(max_length=10, choices=DepositState.choices)
    remarks = models.TextField(blank=True)
    internal_remarks = models.TextField(blank=True, help_text="The filer never sees these.")

    class Meta:
        ordering = ["id"]
        constraints = [frozen("deposit_decision")]

    def __str__(self) -> str:
        return self.get_outcome_display()


class LiveDeposit(models.Model):
    """A deposit's claim on its number and serials. It is deleted when the deposit falls, which frees them."""

    deposit = models.OneToOneField(Deposit, models.PROTECT, primary_key=True, related_name="live")
    state = models.CharField(max_length=10, choices=DepositState.choices, db_index=True)
    number = models.CharField(max_length=300, unique=True)
    series = models.CharField(max_length=300, blank=True)
    first = models.BigIntegerField(null=True, blank=True)
    last = models.BigIntegerField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["series", "first"], name="live_serials")]

    def __str__(self) -> str:
        return self.number
