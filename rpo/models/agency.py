"""The State Agency's own registers."""

from decimal import Decimal

from django.db import models
from django.urls import reverse

from core.accounts.models import Organisation
from core.workflow import Workflow, rows
from core.years import today
from rpo.engine.vocabulary import RENEWABLES
from rpo.models.base import Recorded, frozen
from rpo.models.entities import ForPeriod


class ProjectState(models.TextChoices):
    APPLIED = "applied", "Applied"
    ACCREDITED = "accredited", "Accredited"
    RECOMMENDED = "recommended", "Recommended for registration"
    REFUSED = "refused", "Refused"
    REVOKED = "revoked", "Revoked"
    WITHDRAWN = "withdrawn", "Withdrawn"


PROJECT_WORKFLOW = Workflow(
    [
        *rows(ProjectState.APPLIED, "accredit", "agency", ProjectState.ACCREDITED),
        *rows(ProjectState.APPLIED, "refuse", "agency", ProjectState.REFUSED),
        *rows(ProjectState.APPLIED, "withdraw", "company", ProjectState.WITHDRAWN),
        *rows(ProjectState.ACCREDITED, "recommend", "agency", ProjectState.RECOMMENDED),
        *rows((ProjectState.ACCREDITED, ProjectState.RECOMMENDED), "revoke", "agency", ProjectState.REVOKED),
    ]
)


class AccreditedProject(Recorded):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    site = models.CharField(max_length=200)
    technology = models.CharField(max_length=30, choices=RENEWABLES)
    capacity_watts = models.BigIntegerField()
    commissioning_date = models.DateField()
    state = models.CharField(max_length=12, choices=ProjectState.choices, default=ProjectState.APPLIED)
    number = models.CharField(max_length=30, blank=True)
    accredited_on = models.DateField(null=True, blank=True)
    recommended_on = models.DateField(null=True, blank=True)
    remarks = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("rpo:project", args=[self.pk])

    @property
    def capacity_mw(self) -> Decimal:
        return Decimal(self.capacity_watts) / 10**6


class ChargeState(models.TextChoices):
    DUE = "due", "Due"
    PAID = "paid", "Paid"
    CANCELLED = "cancelled", "Cancelled"


CHARGE_WORKFLOW = Workflow(
    [
        *rows(ChargeState.DUE, "pay", "agency", ChargeState.PAID),
        *rows((ChargeState.DUE, ChargeState.PAID), "cancel", "agency", ChargeState.CANCELLED),
    ]
)


class Charge(Recorded):
    """What an entity or a company owes the agency for its work. It is no part of the fund."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    description = models.CharField(max_length=200)
    paise = models.BigIntegerField()
    due_on = models.DateField()
    state = models.CharField(max_length=10, choices=ChargeState.choices, default=ChargeState.DUE)
    paid_on = models.DateField(null=True, blank=True)
    reference = models.CharField(max_length=200, blank=True)
    remarks = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.description

    def get_absolute_url(self) -> str:
        return reverse("rpo:charges")

    @property
    def is_overdue(self) -> bool:
        return self.state == ChargeState.DUE and self.due_on < today()


class QuarterlyStatus(ForPeriod, Recorded):
    """The agency's status for the commission. Its figures are those of the moment that it was filed."""

    number = models.CharField(max_length=30, unique=True)
    remarks = models.TextField()

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("quarterly_status")]

    def __str__(self) -> str:
        return f"Quarterly status {self.number}, for {self.period.label}"

    def get_absolute_url(self) -> str:
        return f"{reverse('rpo:report', args=['quarterly-status'])}?filing={self.pk}"
