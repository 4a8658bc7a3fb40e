from typing import Any

from core import commands
from core.backups.releases import require_up_to_date
from tariffs.models import Regulation
from tariffs.services.regulations import load_shipped


class Command(commands.Command):
    help = "Add, as drafts, the shipped regulations that this installation does not have."

    def handle(self, *args: Any, **options: Any) -> None:
        require_up_to_date()
        added = load_shipped(Regulation.Status.DRAFT)
        self.stdout.write("\n".join(f"Added {regulation} as a draft." for regulation in added) or "Nothing to add.")
