"""A regulation in the database. Each model mirrors a part of `tariffs.norms.schema`, which checks what is saved."""

from django.db import models
from django.urls import reverse

from core.fields import FinancialYearField
from core.schemas import parse, parse_attributes
from core.years import FinancialYear
from tariffs.engine.inputs import Input, labelled
from tariffs.norms.project_rules import ProjectRules
from tariffs.norms.schema import ClassDetails, NormFile, NotifiedFile, RegulationDetails, TariffYear
from tariffs.norms.technologies import TECHNOLOGIES


class Regulation(models.Model):
    class Status(models.TextChoices):
        DRAFT = "draft", "Draft"
        PUBLISHED = "published", "Published"
        RETIRED = "retired", "Retired"

    slug = models.SlugField(unique=True)
    title = models.CharField(max_length=200)
    commission = models.CharField(max_length=200)
    source = models.TextField(blank=True)
    first_year = FinancialYearField()
    control_period_years = models.PositiveSmallIntegerField()
    control_period_clause = models.CharField(max_length=200)
    runs_on = models.BooleanField(default=False)
    year_starts = models.JSONField(default=dict, blank=True, help_text="By year, where it is not 1 April.")
    check_against_order = models.BooleanField(default=False)
    project_rules = models.JSONField(default=dict, blank=True)
    status = models.CharField(max_length=20, choices=Status.choices, default=Status.DRAFT)
    copied_from = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["first_year", "title"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("tariffs:regulation", args=[self.slug])

    @property
    def details(self) -> RegulationDetails:
        return parse_attributes(RegulationDetails, self)

    @property
    def rules(self) -> ProjectRules:
        return parse(ProjectRules, self.project_rules)

    @property
    def last_year(self) -> FinancialYear:
        return self.first_year.shifted(self.control_period_years - 1)

    @property
    def years(self) -> list[FinancialYear]:
        """The control period and, where the norms run on, every year since up to the coming one."""
        coming = FinancialYear.current().shifted(1)
        return list(self.first_year.through(max(self.last_year, coming) if self.runs_on else self.last_year))


class TariffClass(models.Model):
    class Route(models.TextChoices):
        GENERIC = "generic", "Generic tariff"
        PROJECT_SPECIFIC = "project_specific", "Project-specific tariff"

    regulation = models.ForeignKey(Regulation, models.CASCADE, related_name="classes")
    slug = models.SlugField()
    name = models.CharField(max_length=200)
    technology = models.CharField(max_length=30, choices=TECHNOLOGIES)
    route = models.CharField(max_length=20, choices=Route.choices, default=Route.GENERIC)
    from_mw = models.FloatField(null=True, blank=True)
    below_mw = models.FloatField(null=True, blank=True)
    up_to_mw = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["regulation", "slug"], name="class_slug_unique")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("tariffs:class", args=[self.regulation.slug, self.slug])

    @property
    def details(self) -> ClassDetails:
        return parse_attributes(ClassDetails, self)


class Norm(models.Model):
    regulation = models.ForeignKey(Regulation, models.CASCADE, related_name="norms")
    tariff_class = models.ForeignKey(
        TariffClass, models.CASCADE, null=True, blank=True, related_name="norms", help_text="Empty for every class."
    )
    key = models.CharField(max_length=100)
    value = models.JSONField(null=True, blank=True)
    unit = models.CharField(max_length=40, blank=True)
    rule = models.JSONField(null=True, blank=True)
    from_year = FinancialYearField()
    to_year = FinancialYearField(null=True, blank=True)
    clause = models.CharField(max_length=200)
    note = models.TextField(blank=True)
    override_reason = models.TextField(blank=True)
    recalled = models.BooleanField(default=False)
    name = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.input.label} for {self.tariff_class or 'every class'}"

    @property
    def input(self) -> Input:
        return labelled(self.key, self.name, self.unit)

    @property
    def details(self) -> NormFile:
        return parse_attributes(NormFile, self)


class NotifiedTariff(models.Model):
    """A tariff that an earlier order printed. Its departures belong to that year alone."""

    class Measure(models.TextChoices):
        LEVELLISED = "levellised", "Levellised"
        FIRST_YEAR = "first_year", "Payable in year 1"

    tariff_class = models.ForeignKey(TariffClass, models.CASCADE, related_name="notified")
    year = FinancialYearField()
    tariff = models.FloatField(help_text="₹/kWh, as printed.")
    source = models.CharField(max_length=200)
    departures = models.JSONField(default=list)
    measure = models.CharField(max_length=20, choices=Measure.choices, default=Measure.LEVELLISED)

    class Meta:
        ordering = ["year"]
        constraints = [models.UniqueConstraint(fields=["tariff_class", "year"], name="one_notified_tariff_a_year")]

    def __str__(self) -> str:
        return f"{self.tariff_class} as notified for {self.year}"

    @property
    def details(self) -> NotifiedFile:
        return parse_attributes(NotifiedFile, self)

    @property
    def tariff_year(self) -> TariffYear:
        return self.tariff_class.regulation.details.tariff_year(self.year)
