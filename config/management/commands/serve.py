from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError, call_command

from config.serving import serve
from core import commands
from core.commission.models import Commission
from rpo.services.law import load_shipped as load_regimes
from rpo.services.positions import open_years


class Command(commands.Command):
    help = "Bring the database up to date and serve this installation."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on; 127.0.0.1 by default")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        if not Commission.objects.exists():
            raise CommandError("this installation is not set up. Run `niyamak init` first.")
        load_regimes()
        open_years()
        serve(options["host"], options["port"], lambda address: self.announce(f"Niyamak is at {address}"))
