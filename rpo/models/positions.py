"""Positions, as the engine last derived them. Earlier ones are kept, so that any past date can be reported."""

from datetime import date
from functools import cached_property

from django.db import models
from django.urls import reverse

from core.fields import FinancialYearField
from core.years import FinancialYear, legal_date, today
from rpo.engine.assessment import Assessment, Facts
from rpo.engine.bank import Banked
from rpo.engine.calendar import Due
from rpo.engine.figures import Derived, Result, figures_of
from rpo.engine.law import Law, Rules, Span
from rpo.engine.vocabulary import EntityKind
from rpo.models.base import Recorded
from rpo.models.entities import Entity
from rpo.models.law import StoredRegime


class Status(models.TextChoices):
    NOT_FILED = "not_filed", "Return overdue"
    PROVISIONAL = "provisional", "Provisional"
    OPEN = "open", "Shortfall open"
    PENALISED = "penalised", "Penalised"
    CARRIED = "carried", "Carried forward"
    COMPLIANT = "compliant", "Compliant"


class Figures(Derived, models.Model):
    """A category's row repeats its position's year and times, so that summing the State needs no join."""

    year = FinancialYearField()
    assessed_at = models.DateTimeField()
    replaced_at = models.DateTimeField(null=True)
    obligation_kwh = models.BigIntegerField()
    brought_forward_kwh = models.BigIntegerField()
    energy_kwh = models.BigIntegerField()
    sold_kwh = models.BigIntegerField()
    pooled_cost_kwh = models.BigIntegerField()
    offset_in_kwh = models.BigIntegerField()
    offset_out_kwh = models.BigIntegerField()
    certificates_kwh = models.BigIntegerField()
    buyout_kwh = models.BigIntegerField()
    shortfall_kwh = models.BigIntegerField()
    penalised_kwh = models.BigIntegerField()
    consented_kwh = models.BigIntegerField()
    carried_kwh = models.BigIntegerField()
    open_kwh = models.BigIntegerField()
    open_earlier_kwh = models.BigIntegerField()
    ordered_in_excess_kwh = models.BigIntegerField()
    penalty_paise = models.BigIntegerField(null=True)
    at_stake_paise = models.BigIntegerField(null=True)
    surplus_kwh = models.BigIntegerField(default=0)
    transferred_in_kwh = models.BigIntegerField(default=0)
    transferred_out_kwh = models.BigIntegerField(default=0)
    banked_used_kwh = models.BigIntegerField(default=0)
    banked_kwh = models.BigIntegerField(default=0)
    lapsed_kwh = models.BigIntegerField(default=0)
    overdrawn_kwh = models.BigIntegerField(default=0)
    self_retained_kwh = models.BigIntegerField(default=0)

    class Meta:
        abstract = True


CURRENT = models.Q(replaced_at=None)


class Position(Figures):
    """An entity's year, over its categories. Those outside the total add nothing to its sums of energy."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="positions")
    regime = models.ForeignKey(StoredRegime, models.PROTECT, related_name="+", db_index=False)
    kind = models.CharField(max_length=30, choices=EntityKind.choices())
    basis = models.JSONField(help_text="The facts, the span of the regime, and the filing calendar.")
    consumption_kwh = models.BigIntegerField()
    excluded_kwh = models.BigIntegerField(default=0, help_text="Consumption that is left out of the base.")
    undecided_outside_kwh = models.BigIntegerField(default=0, help_text="Short in categories outside the total.")
    outcome = models.CharField(max_length=12, choices=Status.choices)
    next_due_on = models.DateField(null=True, help_text="Of the earliest return that is still to be filed.")
    digest = models.CharField(max_length=32)

    class Meta:
        ordering = ["year"]
        indexes = [
            models.Index(fields=["year"], name="position_year"),
            models.Index(fields=["next_due_on"], condition=CURRENT, name="position_next_due"),
            models.Index(
                fields=["entity"], condition=CURRENT & models.Q(ordered_in_excess_kwh__gt=0), name="ordered_in_excess"
            ),
            models.Index(fields=["entity"], condition=CURRENT & models.Q(overdrawn_kwh__gt=0), name="overdrawn"),
        ]
        constraints = [models.UniqueConstraint(fields=["year", "entity"], condition=CURRENT, name="one_position")]

    def __str__(self) -> str:
        return f"{self.entity}, {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("rpo:position", args=[self.entity_id, self.year])

    def status_on(self, day: date) -> Status:
        """A non-filer is never shown as anything else."""
        return Status.NOT_FILED if self.next_due_on and self.next_due_on < day else Status(self.outcome)

    @property
    def status(self) -> Status:
        return self.status_on(today())

    @property
    def base_kwh(self) -> int:
        return self.consumption_kwh - self.excluded_kwh

    @property
    def calendar(self) -> list[Due]:
        return [Due.from_data(self.year, each) for each in self.basis["calendar"]]

    @property
    def awaits_verification(self) -> bool:
        return any(due.awaits_verification for due in self.calendar)

    @property
    def is_estimated(self) -> bool:
        return bool(self.basis.get("is_estimated"))

    @property
    def facts(self) -> Facts:
        return Facts(self.year, **self.basis["facts"])

    @property
    def bank(self) -> list[Banked]:
        return [Banked(*each) for each in self.basis.get("bank", ())]

    @property
    def span(self) -> Span:
        return Span(FinancialYear(self.basis["regime_from"]), self.regime.rules, self.basis.get("carry_into", {}))

    @cached_property
    def rules(self) -> Rules:
        return self.facts.rules_under(Law([self.span]), self.kind)

    @cached_property
    def assessment(self) -> Assessment:
        stored = {each.category: each for each in self.categories.all()}
        results = {key: Result(*figures_of(stored[key])) for key in self.rules.percents}
        return Assessment(self.rules, self.facts, results, self.bank)


class CategoryPosition(Figures):
    position = models.ForeignKey(Position, models.CASCADE, related_name="categories")
    category = models.CharField(max_length=30)

    class Meta:
        indexes = [models.Index(fields=["year", "replaced_at"], name="category_year")]

    def __str__(self) -> str:
        return self.category


class BookState(models.Model):
    """Whether an entity's positions follow the law as it now is. An entity with no row is current.

    `fingerprint` is of all that they were last worked out from, and of the result. It changes with any of them.
    """

    entity = models.OneToOneField(Entity, models.CASCADE, primary_key=True, related_name="book_state")
    is_current = models.BooleanField()
    fingerprint = models.CharField(max_length=32)

    class Meta:
        indexes = [models.Index(fields=["entity"], condition=models.Q(is_current=False), name="not_current")]

    def __str__(self) -> str:
        return str(self.entity)


class Publication(Recorded):
    """The public sees the position as it was when published, whatever has been filed since."""

    entity = models.ForeignKey(Entity, models.PROTECT, related_name="publications")
    year = FinancialYearField()
    position = models.OneToOneField(Position, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-year", "entity__organisation__name"]
        constraints = [models.UniqueConstraint(fields=["entity", "year"], name="published_once")]

    def __str__(self) -> str:
        return f"{self.entity}, {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("rpo:one-published", args=[self.entity_id, self.year])

    @property
    def day(self) -> date:
        return legal_date(self.at)

    @property
    def status(self) -> Status:
        return self.position.status_on(self.day)
