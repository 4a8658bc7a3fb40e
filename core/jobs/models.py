from django.db import models
from django.urls import reverse

from core.accounts.models import User
from core.years import now


class Job(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting", "Waiting its turn"
        RUNNING = "running", "Being made"
        DONE = "done", "Ready"
        FAILED = "failed", "Failed"

    maker = models.CharField(max_length=40)
    title = models.CharField(max_length=200)
    arguments = models.JSONField()
    by = models.ForeignKey(User, models.CASCADE, related_name="jobs")
    asked_at = models.DateTimeField(default=now)
    state = models.CharField(max_length=10, choices=State.choices, default=State.WAITING)
    percent = models.PositiveSmallIntegerField(default=0)
    heard_at = models.DateTimeField(default=now, help_text="When its worker last gave a sign of life.")
    tries = models.PositiveSmallIntegerField(default=0)
    failure = models.TextField(blank=True)
    filename = models.CharField(max_length=200, blank=True)
    file = models.FileField(max_length=200, blank=True)
    outcome = models.TextField(
        blank=True, help_text="What it has changed. A job that is started again goes on from there."
    )
    url = models.CharField(max_length=200, blank=True, help_text="Of the page that shows what it changed.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("jobs:job", args=[self.pk])

    @property
    def is_unfinished(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)

    @property
    def standing(self) -> str:
        plain = {"running": "Under way", "done": "Ready" if self.file else "Done"}
        return plain.get(self.state) or self.get_state_display()

    def content(self) -> bytes:
        with self.file.open("rb") as file:
            return bytes(file.read())
