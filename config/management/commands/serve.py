from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command

from config.serving import serve
from core import commands
from core.commission.selectors import require_set_up

_THIS_MACHINE = {"127.0.0.1", "localhost", "[::1]"}


class Command(commands.Command):
    help = "Bring the database up to date and serve this installation."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on; 127.0.0.1 by default")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, **options: Any) -> None:
        call_command("upgrade", verbosity=0)
        require_set_up()
        if options["host"] not in _THIS_MACHINE and set(settings.ALLOWED_HOSTS) <= _THIS_MACHINE:
            self.stderr.write("Other machines will be refused. Set NIYAMAK_URL to the address that people type.")
        serve(options["host"], options["port"], lambda address: self.announce(f"Niyamak is at {address}"))
