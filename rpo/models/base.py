from django.db import models

from core.accounts.models import User
from core.constraints import AppendOnly
from core.years import now


class Recorded(models.Model):
    """Who entered a fact, and when. A report for an earlier date leaves out what was entered after it."""

    by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    at = models.DateTimeField(default=now)

    class Meta:
        abstract = True


def frozen(name: str) -> AppendOnly:
    return AppendOnly(name=f"rpo_{name}_append_only")
