from celery import shared_task

from rpo.services import positions, reminders


@shared_task
def open_years() -> int:
    return positions.open_years()


@shared_task
def remind_filers() -> int:
    return reminders.remind()
