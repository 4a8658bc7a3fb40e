"""What entities file. A submitted return is frozen, and a correction is a new version."""

from functools import cached_property
from hashlib import sha256
from json import dumps
from typing import Any

from django.db import models
from django.urls import reverse

from core.fields import FinancialYearField
from core.uploads.models import Upload
from core.workflow import Workflow, rows
from rpo.intake.lines import Line
from rpo.models.base import Recorded, frozen
from rpo.models.entities import Entity, ForPeriod


class ReturnState(models.TextChoices):
    SUBMITTED = "submitted", "Awaiting verification"
    VERIFIED = "verified", "Verified"
    RETURNED = "returned", "Returned with remarks"
    SUPERSEDED = "superseded", "Revised before verification"


RETURN_WORKFLOW = Workflow(
    [
        *rows(ReturnState.SUBMITTED, "verify", "agency", ReturnState.VERIFIED),
        *rows(ReturnState.SUBMITTED, "return", "agency", ReturnState.RETURNED),
    ]
)


class Content(ForPeriod):
    rows = models.JSONField(default=list, help_text="Each line, as a list in the order of `Line`.")
    totals = models.JSONField(default=list, help_text="By item and plant, which is all that an assessment reads.")
    evidence = models.JSONField(default=list, help_text="Each file's upload, description and, if any, its line.")
    source = models.JSONField(null=True, blank=True, help_text="How the lines were read from an uploaded sheet.")

    class Meta:
        abstract = True

    @cached_property
    def lines(self) -> list[Line]:
        return [Line(*row) for row in self.rows]

    @property
    def cells(self) -> list[str]:
        """Where each line stood in the uploaded sheet. A line that was typed has none."""
        return list((self.source or {}).get("cells", []))


class DraftReturn(Content):
    """The State Agency may enter a paper return. It and the entity then each have their own draft."""

    entity = models.ForeignKey(Entity, models.CASCADE, related_name="drafts")
    is_agencys = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["entity", "year", "quarter", "is_agencys"], name="one_draft_return")
        ]

    def __str__(self) -> str:
        return f"Draft return for {self.period.label}"

    def get_absolute_url(self) -> str:
        return reverse("rpo:draft", args=[self.entity_id, self.period])


class Return(Content, Recorded):
    entity = models.ForeignKey(Entity, models.PROTECT, related_name="returns", db_index=False)
    version = models.PositiveSmallIntegerField()
    receipt = models.CharField(max_length=30, unique=True)
    declaration = models.TextField()
    surplus_is_saleable = models.BooleanField(default=False)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="replaced_by")
    reason = models.TextField(blank=True, help_text="For a revision.")
    sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["year"], name="return_year")]
        constraints = [
            models.UniqueConstraint(fields=["entity", "year", "quarter", "version"], name="one_return_a_version"),
            frozen("return"),
        ]

    def __str__(self) -> str:
        return f"Return for {self.period.label}" + (f", version {self.version}" if self.version > 1 else "")

    def get_absolute_url(self) -> str:
        return reverse("rpo:return", args=[self.pk])

    @property
    def state(self) -> ReturnState:
        if verification := getattr(self, "verification", None):
            return ReturnState(verification.outcome)
        return ReturnState.SUPERSEDED if hasattr(self, "replaced_by") else ReturnState.SUBMITTED

    def fingerprint(self) -> str:
        said: list[Any] = [self.receipt, self.entity_id, str(self.period), self.rows, self.totals, self.evidence]
        said += [self.declaration, self.surplus_is_saleable, self.reason, *([self.source] if self.source else [])]
        return sha256(dumps(said, sort_keys=True).encode()).hexdigest()


class StoredLayout(Recorded):
    """An entity's answers about its own sheet. A change adds a row, and the latest is in force."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="layouts")
    answers = models.JSONField(default=list)

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("storedlayout")]

    def __str__(self) -> str:
        return f"Answers about the sheet of {self.entity}"


class WaitingReturn(models.Model):
    """The agency's queue. Without it, finding what waits would pass over every return ever filed."""

    filed = models.OneToOneField(Return, models.PROTECT, primary_key=True, related_name="waiting")

    def __str__(self) -> str:
        return str(self.filed)


class Verification(Recorded):
    filed = models.OneToOneField(Return, models.PROTECT, related_name="verification")
    outcome = models.CharField(max_length=10, choices=ReturnState.choices[1:3])
    remarks = models.TextField(blank=True)
    internal_remarks = models.TextField(blank=True, help_text="The filer never sees these.")

    class Meta:
        constraints = [frozen("verification")]

    def __str__(self) -> str:
        return self.get_outcome_display()


class Estimate(Recorded):
    """A licensee's estimate for a year. The latest stands until the year's first return is filed."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="estimates")
    year = FinancialYearField()
    consumption_kwh = models.BigIntegerField()
    renewable_kwh = models.BigIntegerField(help_text="What it plans to generate and buy.")
    proof = models.ForeignKey(Upload, models.PROTECT, related_name="+")
    receipt = models.CharField(max_length=30, unique=True)

    class Meta:
        ordering = ["-id"]
        constraints = [frozen("estimate")]

    def __str__(self) -> str:
        return f"Estimate for {self.year}"
