from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError

from core import commands
from core.audit.services import record
from core.backups.making import back_up_before
from core.backups.restoring import opened, restore
from core.commission.selectors import is_set_up


class Command(commands.Command):
    help = "Load a backup into this installation's database, SQLite or PostgreSQL. Stop the servers first."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--replace", action="store_true", help="replace what is here, after backing that up")
        parser.add_argument("--identity", metavar="FILE", type=Path, help="the secret key of an encrypted backup")

    def handle(self, *args: Any, **options: Any) -> None:
        with opened(options["file"], options["identity"]) as (archive, manifest):
            self.keep_what_is_here(may_replace=options["replace"] or settings.DEMONSTRATION)
            restore(archive, manifest)
        call_command("upgrade", verbosity=0, no_backup=True)
        record(None, "installation.restored", f"Restored the backup of {manifest.made_at}", version=manifest.version)
        self.stdout.write(f"Restored the backup of {manifest.made_at}. Check it with `niyamak verify`.")

    def keep_what_is_here(self, *, may_replace: bool) -> None:
        try:
            if not is_set_up():
                return
            if not may_replace:
                raise CommandError("this installation holds data. Restore into an empty one, or add --replace.")
            self.stdout.write(f"What was here is kept in {back_up_before('restore')}.")
        except DatabaseError as error:
            raise CommandError(
                f"the present database cannot be read: {error}\nIf it is damaged, move the niyamak.sqlite3 files out "
                f"of {settings.HOME}, or set DATABASE_URL to an empty database. Then restore again."
            ) from None
