from celery import shared_task

from rpo.services import jobs, positions, reminders


@shared_task
def catch_up() -> int:
    return jobs.catch_up_unattended()


@shared_task
def open_years() -> int:
    return positions.open_years()


@shared_task
def remind_filers() -> int:
    return reminders.remind()
