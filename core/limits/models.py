from django.db import models


class Tally(models.Model):
    """One visitor's requests of one kind, in a minute that starts at the first of them."""

    key = models.CharField(max_length=64, primary_key=True)  # a keyed hash, so that no address is kept
    used = models.PositiveIntegerField()
    until = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.used} until {self.until}"
