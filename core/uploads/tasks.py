from celery import shared_task

from core.uploads import previews


@shared_task
def clear_previews() -> int:
    return previews.clear_old()
