from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands
from core.backups.making import back_up
from core.commission.selectors import require_set_up


class Command(commands.Command):
    help = (
        "Copy the database and the uploads into one file. People can go on working. Add --demo for the demonstration."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        require_set_up()
        for path in back_up(options["file"]):
            self.stderr.write(f"Warning: the upload {path} is missing, so it is not in the backup.")
        self.stdout.write(f"Backed up to {options['file']}. It holds password hashes, so keep it private.")
