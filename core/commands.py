"""What the command-line tools share."""

from argparse import SUPPRESS, ArgumentParser
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from core.errors import InputError
from core.reports.model import Report


class Command(BaseCommand):
    """Bad input ends in its list of problems and a non-zero exit, with no traceback."""

    requires_system_checks: Any = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            return super().execute(*args, **options)
        except InputError as error:
            heading = "this cannot be done now." if error.status == 503 else "the input cannot be used."
            raise CommandError("\n".join([heading, *(f"  {each}" for each in error.problems)])) from None
        except DatabaseError as error:
            raise CommandError(f"the database cannot be used: {error}") from None

    def write_table(self, rows: Iterable[Sequence[str]]) -> None:
        """The first column to the left, and figures to the right."""
        rows = list(rows)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for first, *rest in rows:
            cells = (cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))
            self.stdout.write("  ".join([first.ljust(widths[0]), *cells]).rstrip())
        self.stdout.write()

    def write_report(self, report: Report) -> None:
        self.stdout.write("\n".join(filter(None, (report.title, report.subtitle))) + "\n\n")
        for table in report.tables:
            self.stdout.write(table.caption)
            if len(table):
                self.write_table(table.written())
            else:
                self.stdout.write(f"{table.empty}\n\n")
        self.stdout.write("\n".join(report.notes))

    def write_file(self, path: Path, content: bytes) -> None:
        try:
            path.write_bytes(content)
        except OSError as error:
            raise InputError.at(str(path), f"Cannot be written: {error.strerror}.") from None

    def announce(self, text: str) -> None:
        """For a command that goes on running, whose output may be a pipe."""
        self.stdout.write(text)
        self.stdout.flush()


class Withdrawn(Command):
    """Stands in for one of Django's commands that does not suit Niyamak. Its help says what to run instead."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("args", nargs="*", help=SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        raise CommandError(self.help)
