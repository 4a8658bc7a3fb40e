from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string

from core import commands
from core.backups.releases import require_up_to_date


class Command(commands.Command):
    help = "Run each scheduled job once. A server with no broker does this by itself."

    def handle(self, *args: Any, **options: Any) -> None:
        require_up_to_date()
        for name, entry in settings.CELERY_BEAT_SCHEDULE.items():
            self.stdout.write(f"{name}: {import_string(str(entry['task']))()}")
