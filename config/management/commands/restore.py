from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command

from core import commands
from core.audit.services import record
from core.backups.making import back_up
from core.backups.restoring import opened, restore
from core.commission.selectors import is_set_up
from core.years import now


class Command(commands.Command):
    help = "Load a backup into this installation's database, SQLite or PostgreSQL. Stop the servers first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--replace", action="store_true", help="replace what is here, after backing that up")

    def handle(self, *args: Any, **options: Any) -> None:
        with opened(options["file"]) as (archive, manifest):
            if is_set_up():
                if not (options["replace"] or settings.DEMONSTRATION):
                    raise CommandError("this installation holds data. Restore into an empty one, or add --replace.")
                kept = settings.HOME / f"before-restore-{now():%Y%m%d-%H%M%S-%f}.zip"
                back_up(kept)
                self.stdout.write(f"What was here is kept in {kept}.")
            restore(archive, manifest)
        call_command("upgrade", verbosity=0)
        record(None, "installation.restored", f"Restored the backup of {manifest.made_at}", version=manifest.version)
        self.stdout.write(f"Restored the backup of {manifest.made_at}. Check it with `niyamak verify`.")
