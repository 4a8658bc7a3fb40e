"""`niyamak rpo_check`: read a return as the upload does, with no database."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands, datafiles
from core.errors import InputError, refuse
from core.sheets.reading.cells import MAX_BYTES
from rpo.engine.periods import Period
from rpo.exports.lines import totals_table
from rpo.intake.answers import read_layout
from rpo.intake.lines import Expected, totals_of
from rpo.intake.return_file import Reading, study_return
from rpo.regimes import shipped_regimes


class Command(commands.Command):
    help = "Check a return's spreadsheet, and name each faulty cell."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help=".xlsx, .xls, .ods, CSV or TSV")
        parser.add_argument("--period", help="like 2018-19:Q1, or 2018-19 for a year; other months are then refused")
        parser.add_argument("--regime", choices=list(shipped_regimes()), help="also check what this regime needs")
        parser.add_argument("--layout", metavar="FILE", type=Path, help="a filer's answers about its own sheet")
        parser.add_argument("--json", action="store_true", help="print only JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        regime, layout = shipped_regimes().get(options["regime"]), options.get("layout")
        try:
            months = _months(options["period"])
            regime = regime.in_year(Period.parse(options["period"]).year) if regime and months else regime
            answers = read_layout(datafiles.content_of(layout, MAX_BYTES), "--layout") if layout else []
            reading = study_return(datafiles.content_of(options["file"], MAX_BYTES), Expected(months, regime), answers)
        except InputError as error:
            reading = Reading([], [], errors=error.problems)
        if options["json"]:
            self._write_json(reading)
        refuse(reading.errors)
        if options["json"]:
            return
        self.stdout.write(f"Lines read: {len(reading.lines):,}")
        self.write_table(totals_table(totals_of(reading.lines), regime).written())
        for warning in reading.warnings:
            self.stdout.write(f"Warning: {warning}")
        for unused in reading.unused:
            if not unused.could_matter:
                self.stdout.write(str(unused.problem(with_sheet=True)))

    def _write_json(self, reading: Reading) -> None:
        told = {"errors": reading.errors, "warnings": reading.warnings}
        found = {"lines": [] if reading.errors else [line.to_data() for line in reading.lines]}
        found |= {name: [{"cell": each.field, "message": each.message} for each in told[name]] for name in told}
        more = {
            "unused": [] if reading.errors else reading.unused_data(),
            "questions": [each.to_data() for each in reading.questions if each.is_open],
        }
        self.stdout.write(datafiles.to_json(found | {name: each for name, each in more.items() if each}))


def _months(period: str | None) -> list[str]:
    try:
        return [f"{month:%Y-%m}" for month in Period.parse(period).months()] if period else []
    except ValueError as error:
        raise InputError.at("--period", str(error)) from None
