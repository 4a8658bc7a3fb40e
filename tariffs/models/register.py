"""What issued orders have determined."""

from decimal import Decimal

from django.conf import settings
from django.db import models
from django.urls import reverse

from core.accounts.models import Organisation
from core.constraints import AppendOnly
from core.fields import FinancialYearField
from core.proceedings.models import Order
from core.schemas import parse
from core.units import from_paise
from core.years import now
from tariffs.norms.schema import ClassDetails, TariffYear
from tariffs.norms.technologies import TECHNOLOGIES
from tariffs.projects.exchange import ExchangeClaim


class RegisteredTariff(models.Model):
    """A copy of what the order says, rounded as published, that no later change to a regulation can touch."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="tariffs")
    regulation = models.SlugField()
    tariff_class = models.JSONField(help_text="Its name and band of capacity.")
    technology = models.CharField(max_length=30, choices=TECHNOLOGIES)
    year = FinancialYearField(help_text="Of commissioning.")
    levellised = models.FloatField(help_text="₹/kWh.")
    accelerated_depreciation_benefit = models.FloatField(help_text="₹/kWh.")
    payable = models.JSONField(help_text="For each year of the tariff period, ₹/kWh.")
    project = models.CharField(max_length=200, blank=True, help_text="Empty for a generic tariff.")
    capacity_mw = models.FloatField(null=True, blank=True)
    normative_loan_lakh = models.FloatField(default=0)
    actual_debt_lakh = models.FloatField(default=0)
    commissioned_from = models.DateField(null=True, blank=True, help_text="Empty if its year starts on 1 April.")
    commissioned_until = models.DateField(null=True, blank=True, help_text="Empty if its year ends on 31 March.")

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["technology", "year"], name="tariff_look_up")]
        constraints = [AppendOnly(name="registered_tariff_append_only")]

    def __str__(self) -> str:
        return self.project or self.band.name

    @property
    def band(self) -> ClassDetails:
        return parse(ClassDetails, self.tariff_class)

    @property
    def variable_parts(self) -> list[tuple[str, list[float]]]:
        """Each part that is paid year by year, if the tariff has it."""
        labels = {"fuel": "Fuel cost", "added_variable": "Added variable costs"}
        parts = ((label, [row.get(key, 0) for row in self.payable]) for key, label in labels.items())
        return [(label, figures) for label, figures in parts if any(figures)]

    @property
    def tariff_year(self) -> TariffYear:
        first, last = self.commissioned_from or self.year.first_day, self.commissioned_until or self.year.last_day
        return TariffYear(self.year, first, last)


class ExchangeStatement(models.Model):
    """As filed, with its working. A later one for the same project, year and currency replaces it."""

    tariff = models.ForeignKey(RegisteredTariff, models.PROTECT, related_name="exchange_statements")
    company = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    beneficiary = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    year = FinancialYearField()
    claim = models.JSONField()
    working = models.JSONField(help_text="Each line's label and paise.")
    recoverable_paise = models.BigIntegerField()
    caution = models.TextField(blank=True)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="replaced_by")
    filed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    filed_at = models.DateTimeField(default=now)

    class Meta:
        ordering = ["-id"]
        constraints = [AppendOnly(name="exchange_statement_append_only")]

    def __str__(self) -> str:
        return f"Exchange-rate statement of {self.tariff} for {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("tariffs:exchange-statement", args=[self.pk])

    @property
    def details(self) -> ExchangeClaim:
        return parse(ExchangeClaim, self.claim)

    @property
    def recoverable_rupees(self) -> Decimal:
        return from_paise(self.recoverable_paise)

    @property
    def ruling(self) -> "ExchangeRuling | None":
        return self.rulings.filter(order__amended_by=None).last()


class ExchangeRuling(models.Model):
    statement = models.ForeignKey(ExchangeStatement, models.PROTECT, related_name="rulings")
    order = models.OneToOneField(Order, models.PROTECT, related_name="+")
    allowed_paise = models.BigIntegerField()

    class Meta:
        ordering = ["id"]
        constraints = [AppendOnly(name="exchange_ruling_append_only")]

    def __str__(self) -> str:
        return str(self.order)
