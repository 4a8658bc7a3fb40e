from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands
from core.backups.making import back_up, standing_keys
from core.commission.selectors import require_set_up


class Command(commands.Command):
    help = (
        "Copy the database and the uploads into one file. People can go on working. Add --demo for the demonstration."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument(
            "--encrypt-to",
            metavar="KEY",
            action="append",
            default=[],
            help="an age public key, besides any in NIYAMAK_BACKUP_KEYS. Repeat it for more.",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        require_set_up()
        for path in back_up(options["file"], options["encrypt_to"]):
            self.stderr.write(f"Warning: the upload {path} is missing, so it is not in the backup.")
        if options["encrypt_to"] or standing_keys():
            self.stdout.write(f"Backed up to {options['file']}, encrypted. To restore it you need an identity file.")
            return
        if options["file"].suffix == ".age":
            self.stderr.write("Warning: it is not encrypted. Set NIYAMAK_BACKUP_KEYS, or add --encrypt-to KEY.")
        self.stdout.write(f"Backed up to {options['file']}. It holds password hashes, so keep it private.")
