from django.db import models
from django.urls import reverse

from tariffs.norms.series import period_in_words


class Series(models.Model):
    """A bank rate or price index. Any regulation's norms may read it."""

    class Kind(models.TextChoices):
        BANK_RATE = "bank_rate", "Bank rate"
        DAILY_BANK_RATE = "daily_bank_rate", "Bank rate that changes on any day"
        PRICE_INDEX = "price_index", "Price index"

    slug = models.SlugField(unique=True)
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=20, choices=Kind.choices)
    source = models.TextField(blank=True)

    class Meta:
        ordering = ["kind", "name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("tariffs:series", args=[self.slug])

    @property
    def is_daily(self) -> bool:
        return self.kind == self.Kind.DAILY_BANK_RATE

    @property
    def is_rate(self) -> bool:
        return self.kind != self.Kind.PRICE_INDEX


class Observation(models.Model):
    series = models.ForeignKey(Series, models.CASCADE, related_name="observations")
    month = models.DateField(help_text="Its first day or, in a daily series, the day from which the value holds.")
    value = models.FloatField()

    class Meta:
        ordering = ["month"]
        constraints = [models.UniqueConstraint(fields=["series", "month"], name="one_value_a_month")]

    def __str__(self) -> str:
        return f"{self.series}, {period_in_words(self.month, daily=self.series.is_daily)}"
