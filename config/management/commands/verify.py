from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from core import commands
from core.audit.services import accept_as_they_stand
from core.audit.verifying import verify
from core.backups.releases import require_up_to_date
from core.commission.selectors import require_set_up


class Command(commands.Command):
    help = "Find any altered event, record or file. Add --demo for the demonstration."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--through", metavar="HASH", default="", help="an earlier end of the chain, as you noted it"
        )
        parser.add_argument("--accept", metavar="RECORD", nargs="+", help="first seal these anew, like tariffs.norm:12")
        parser.add_argument("--reason", default="", help="for --accept; it stays in every later report")

    def handle(self, *args: Any, **options: Any) -> None:
        require_set_up()
        require_up_to_date()
        if options["accept"]:
            accept_as_they_stand(options["accept"], options["reason"])
        lines, is_sound = verify(options["through"].strip().lower())
        self.stdout.write("\n".join(lines))
        if not is_sound:
            raise CommandError("the records could not be shown to be as they were made. See each FAULTY line above.")
