from argparse import ArgumentParser
from importlib.metadata import version
from typing import Any

from django.core.management import call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from core import commands
from core.audit.changes import audited
from core.audit.hashing import hashed
from core.audit.models import Event
from core.audit.services import record
from core.backups.making import back_up_before
from core.backups.releases import is_behind, of_kept_apps, require_known_database
from core.commission.selectors import is_set_up, require_own_kind_of_data
from core.errors import InputError
from rpo.models import Entity
from rpo.selectors.law import corrections
from rpo.services.law import load_shipped
from rpo.services.locks import take_the_books
from rpo.services.positions import catch_up, mark_not_current, open_years


@audited()
def _note_the_release() -> None:
    """A release may have corrected the engine. By the trail, an upgrade that was cut off is taken up again."""
    applied = hashed(of_kept_apps(MigrationRecorder(connection).applied_migrations()))
    take_the_books()
    last = Event.objects.filter(action="installation.upgraded").values_list("details", flat=True).first()
    if (last or {}).get("migrations") != applied:
        mark_not_current(Entity.objects.all())
        record(None, "installation.upgraded", f"Started on release {version('niyamak')}", migrations=applied)


class Command(commands.Command):
    help = "Back up the database and bring it up to date with this release. `serve` and `restore` do it by themselves."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--no-backup", action="store_true", help="for when you have just made one")

    def handle(self, *args: Any, **options: Any) -> None:
        require_known_database()
        if is_set_up() and is_behind() and not options["no_backup"]:
            self.stdout.write(f"The data before this upgrade is kept in {back_up_before('upgrade')}.")
        call_command("migrate", verbosity=0)
        require_own_kind_of_data()
        if is_set_up():
            load_shipped()
            _note_the_release()
            try:
                catch_up()
                open_years()
            except InputError as error:
                self.stderr.write(f"Some positions are not current, and staff must put this right: {error}")
        if options["verbosity"]:
            self.stdout.write("The database is up to date.")
            for each in corrections():
                self.stdout.write(f"An adopted regime has a correction, which staff may adopt: “{each}”.")
