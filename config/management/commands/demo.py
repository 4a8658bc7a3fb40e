import gc
import os
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.management import CommandError, call_command

from config import demonstration
from config.serving import serve
from config.settings.storage import kept_secret
from core import commands
from core.commission.selectors import is_set_up


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """At its usual pace, the garbage collector adds over half a second to making the data."""
    usual = gc.get_threshold()
    gc.set_threshold(50_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class Command(commands.Command):
    help = "Serve a demonstration commission on 127.0.0.1. Its data is kept apart from real data."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.DEMONSTRATION:
            raise CommandError("the demonstration cannot be loaded into a real installation. Run `niyamak demo`.")
        password = os.environ.get("NIYAMAK_DEMO_PASSWORD") or kept_secret(settings.HOME / "password", 9)
        if not is_set_up():
            self.stderr.write("Making the demonstration's data. This takes about 20 seconds, once.", str)
        with _collecting_seldom():
            call_command("migrate", verbosity=0)
            demonstration.load(password)

        def announce(address: str) -> None:
            self.announce(
                f"The Niyamak demonstration is at {address}\n"
                f"  Sign in as  {', '.join(demonstration.PEOPLE)}\n"
                f"  Password    {password}\n"
                f"  Data        {settings.HOME} (delete this folder to start afresh)\n"
                "Press Ctrl+C to stop."
            )

        serve("127.0.0.1", options["port"], announce)
