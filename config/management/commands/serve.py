from argparse import ArgumentParser
from typing import Any

from django.core.management import call_command

from config.serving import serve
from core import commands
from core.commission.selectors import require_set_up


class Command(commands.Command):
    help = "Bring the database up to date and serve this installation."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on; 127.0.0.1 by default")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("upgrade", verbosity=0)
        require_set_up()
        serve(options["host"], options["port"], lambda address: self.announce(f"Niyamak is at {address}"))
