from celery import shared_task

from core.limits.models import Tally
from core.years import now


@shared_task
def clear_tallies() -> int:
    return Tally.objects.filter(until__lte=now()).delete()[0]
