from typing import Any

from django.core.management import call_command

from core import commands
from core.commission.models import Commission
from core.commission.selectors import require_own_kind_of_data
from rpo.services.law import load_shipped
from rpo.services.positions import open_years


class Command(commands.Command):
    help = "Bring the database up to date with this release. `serve` and `restore` do it by themselves."

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        require_own_kind_of_data()
        if Commission.objects.exists():
            load_shipped()
            open_years()
        if options["verbosity"]:
            self.stdout.write("The database is up to date.")
