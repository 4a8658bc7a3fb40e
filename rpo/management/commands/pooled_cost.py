from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands, datafiles
from core.reports.workbook import to_workbook
from core.sheets.reading.cells import MAX_BYTES
from rpo.exports.calculators import pooled_cost_in


class Command(commands.Command):
    help = "Work out a licensee's pooled cost of purchase from a spreadsheet of its sources."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="with the columns Source, Kind, Energy and Cost")
        parser.add_argument("--json", action="store_true", help="print only JSON")
        parser.add_argument("--xlsx", metavar="FILE", type=Path, help="also write the workbook")

    def handle(self, *args: Any, **options: Any) -> None:
        report, warnings = pooled_cost_in(datafiles.content_of(options["file"], MAX_BYTES))
        if options["xlsx"]:
            self.write_file(options["xlsx"], to_workbook(report))
        if options["json"]:
            (*counted, pooled), left_out = (table.to_data() for table in report.tables)
            found = {"pooled": pooled, "counted": counted, "left_out": left_out, "notes": report.notes}
            told = [{"cell": each.field, "message": each.message} for each in warnings]
            self.stdout.write(datafiles.to_json(found | ({"warnings": told} if told else {})))
        else:
            self.write_report(report)
