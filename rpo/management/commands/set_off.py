from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands, datafiles
from core.reports.workbook import to_workbook
from core.sheets.reading.cells import MAX_BYTES
from rpo.exports.calculators import set_off_report, settlement_of

_METERS = ("generation", "consumption")


class Command(commands.Command):
    help = "Set generation off against consumption within each 15-minute block."

    def add_arguments(self, parser: ArgumentParser) -> None:
        for meter in _METERS:
            parser.add_argument(meter, metavar=meter.upper(), type=Path, help="a meter's spreadsheet")
        parser.add_argument("--json", action="store_true", help="print only JSON")
        parser.add_argument("--xlsx", metavar="FILE", type=Path, help="also write the workbook, with every block")

    def handle(self, *args: Any, **options: Any) -> None:
        settlement = settlement_of(*(datafiles.content_of(options[meter], MAX_BYTES) for meter in _METERS))
        if options["xlsx"]:
            self.write_file(options["xlsx"], to_workbook(set_off_report(settlement, with_blocks=True)))
        report = set_off_report(settlement)
        if options["json"]:
            (*months, total), faults = (table.to_data() for table in report.tables)
            self.stdout.write(
                datafiles.to_json({"total": total, "months": months, "faults": faults, "notes": settlement.notes})
            )
        else:
            self.write_report(report)
