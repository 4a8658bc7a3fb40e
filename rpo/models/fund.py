"""The fund's ledger, and its audit."""

from datetime import date

from django.db import models
from django.urls import reverse

from core.accounts.models import User
from core.fields import FinancialYearField
from core.uploads.models import Upload
from rpo.fund.accounts import Account, EntryKind
from rpo.models.base import Recorded, frozen
from rpo.models.orders import Approval, Demand


class Entry(Recorded):
    """One debit and one credit of the same sum, so the ledger cannot be out of balance. `on` is when it happened."""

    on = models.DateField(db_index=True)
    kind = models.CharField(max_length=20, choices=EntryKind.choices())
    debit = models.CharField(max_length=20, choices=Account.choices())
    credit = models.CharField(max_length=20, choices=Account.choices())
    paise = models.BigIntegerField()
    reference = models.CharField(max_length=200)
    narration = models.TextField(blank=True)
    demand = models.ForeignKey(Demand, models.PROTECT, null=True, blank=True, related_name="entries")
    approval = models.ForeignKey(Approval, models.PROTECT, null=True, blank=True, related_name="entries")
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversed_by")

    class Meta:
        ordering = ["on", "id"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(paise__gt=0) & ~models.Q(debit=models.F("credit")), name="entry_moves_money"
            ),
            frozen("entry"),
        ]

    def __str__(self) -> str:
        return f"Entry {self.pk}"

    @property
    def title(self) -> str:
        return f"Reversal of entry {self.reverses_id}" if self.reverses_id else self.get_kind_display()

    @property
    def is_reversible(self) -> bool:
        return self.kind != EntryKind.DEMAND and not self.reverses_id

    def reversal(self, by: User, on: date, reason: str) -> "Entry":
        same = {name: getattr(self, name) for name in ("kind", "paise", "reference", "demand_id", "approval_id")}
        return Entry(on=on, debit=self.credit, credit=self.debit, narration=reason, reverses=self, by=by, **same)


class Certification(Recorded):
    """It closes its year, and every earlier one, to further entries."""

    year = FinancialYearField(unique=True)
    statement = models.JSONField(help_text="The figures that were certified, in paise.")
    opinion = models.TextField()

    class Meta:
        ordering = ["-year"]
        constraints = [frozen("certification")]

    def __str__(self) -> str:
        return f"Auditor's certificate for {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("rpo:fund-year", args=[self.year])


class AuditReport(Recorded):
    year = FinancialYearField()
    summary = models.TextField()
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("audit_report")]

    def __str__(self) -> str:
        return f"Audit report for {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("rpo:fund-year", args=[self.year])
