from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from core import commands
from core.audit.verifying import verify
from core.commission.selectors import require_set_up


class Command(commands.Command):
    help = "Find any altered event, order, return, ledger entry or file. Add --demo for the demonstration."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--through", metavar="HASH", default="", help="an earlier end of the chain, as you noted it"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        require_set_up()
        lines, is_sound = verify(options["through"].strip().lower())
        self.stdout.write("\n".join(lines))
        if not is_sound:
            raise CommandError("the records are not as they were made. Compare them with a backup.")
