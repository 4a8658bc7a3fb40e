"""What the commands of the economic studies share."""

from argparse import ArgumentParser
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from core import commands, datafiles
from core.reports.model import Report
from tariffs.exports.studies.outcome import Outcome

_SENTENCE = 60  # characters


class StudyCommand(commands.Command):
    def work_out(self, data: dict[str, Any]) -> Outcome:
        raise NotImplementedError

    def read(self, path: Path) -> dict[str, Any]:
        return datafiles.read_path(path)

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="JSON or YAML")
        parser.add_argument("--json", action="store_true", help="print only JSON, unrounded")
        parser.add_argument("--xlsx", metavar="FILE", type=Path, help="also write the workbook")

    def write_table(self, rows: Iterable[Sequence[str]]) -> None:
        """Sentences are set to the left, unlike figures."""
        columns = [(column, max(map(len, column))) for column in zip(*rows, strict=True)]
        padded = ([cell.ljust(width * (width > _SENTENCE)) for cell in column] for column, width in columns)
        super().write_table(zip(*padded, strict=True))

    def handle(self, *args: Any, **options: Any) -> None:
        outcome = self.work_out(self.read(options["file"]))
        if options["xlsx"]:
            self.write_file(options["xlsx"], outcome.workbook())
        if options["json"]:
            self.stdout.write(datafiles.to_json(outcome.data))
        else:
            self.write_report(Report(outcome.title, outcome.tables, "\n".join(outcome.findings), outcome.notes))
        for warning in outcome.warnings:
            self.stderr.write(f"Warning: {warning}")
