from collections.abc import Iterator
from datetime import timedelta

from core.accounts.models import User
from core.waiting import Waiting
from core.years import now


def waiting_for(user: User) -> Iterator[Waiting]:
    for job in user.jobs.filter(asked_at__gt=now() - timedelta(days=1))[:3]:
        yield Waiting(job.title, f"{job.standing}.", job.get_absolute_url())
