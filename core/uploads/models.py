from django.conf import settings
from django.db import models

from core.constraints import AppendOnly
from core.errors import Conflict
from core.years import now


class Upload(models.Model):
    name = models.CharField(max_length=200)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    file = models.FileField(max_length=200)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=now)

    class Meta:
        constraints = [AppendOnly(name="upload_append_only")]

    def __str__(self) -> str:
        return self.name

    def content(self) -> bytes:
        try:
            with self.file.open("rb") as file:
                return bytes(file.read())
        except FileNotFoundError:
            advice = "Ask the administrator to put it back from a backup."
            raise Conflict.at("", f"The file “{self.name}” ({self.file.name}) is missing. {advice}") from None
