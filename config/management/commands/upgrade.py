from argparse import ArgumentParser
from typing import Any

from django.core.management import call_command

from core import commands
from core.backups.making import back_up_before
from core.backups.releases import is_behind, require_known_database
from core.commission.selectors import is_set_up, require_own_kind_of_data
from rpo.selectors.law import corrections
from rpo.services.law import load_shipped
from rpo.services.positions import open_years, reassess_all


class Command(commands.Command):
    help = "Back up the database and bring it up to date with this release. `serve` and `restore` do it by themselves."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--no-backup", action="store_true", help="for when you have just made one")

    def handle(self, *args: Any, **options: Any) -> None:
        require_known_database()
        is_new_release = is_set_up() and is_behind()
        if is_new_release and not options["no_backup"]:
            self.stdout.write(f"The data before this upgrade is kept in {back_up_before('upgrade')}.")
        call_command("migrate", verbosity=0)
        require_own_kind_of_data()
        if is_set_up():
            load_shipped()
            open_years()
        if is_new_release:
            reassess_all()  # it may have corrected the engine
        if options["verbosity"]:
            self.stdout.write("The database is up to date.")
            for each in corrections():
                self.stdout.write(f"An adopted regime has a correction, which staff may adopt: “{each}”.")
