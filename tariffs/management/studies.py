"""What the commands of the economic studies share."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands, datafiles
from core.reports.model import Report
from tariffs.exports.studies.outcome import Outcome


class StudyCommand(commands.Command):
    def work_out(self, data: dict[str, Any]) -> Outcome:
        raise NotImplementedError

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="JSON or YAML")
        parser.add_argument("--json", action="store_true", help="print only JSON, unrounded")
        parser.add_argument("--xlsx", metavar="FILE", type=Path, help="also write the workbook")

    def handle(self, *args: Any, **options: Any) -> None:
        outcome = self.work_out(datafiles.read_path(options["file"]))
        if options["xlsx"]:
            self.write_file(options["xlsx"], outcome.workbook())
        if options["json"]:
            self.stdout.write(datafiles.to_json(outcome.data))
        else:
            self.write_report(Report(outcome.title, outcome.tables, "\n".join(outcome.findings), outcome.notes))
        for warning in outcome.warnings:
            self.stderr.write(f"Warning: {warning}")
