from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string

from core import commands


class Command(commands.Command):
    help = "Run each scheduled job once. With no Celery broker, call this from cron every few minutes."

    def handle(self, *args: Any, **options: Any) -> None:
        for name, entry in settings.CELERY_BEAT_SCHEDULE.items():
            self.stdout.write(f"{name}: {import_string(str(entry['task']))()}")
