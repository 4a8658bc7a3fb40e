"""`niyamak rpo_assess`: an entity's position from a file, with no database."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from core import commands, datafiles
from core.schemas import parse
from rpo.engine.case import EntityCase, assess_case, result_data
from rpo.exports.working import notes_on, working_table
from rpo.regimes import shipped_regimes


class Command(commands.Command):
    help = "Assess an obligated entity, year by year. Any entity's page gives such a file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="JSON or YAML")
        parser.add_argument("--json", action="store_true", help="print only JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        assessments = assess_case(parse(EntityCase, datafiles.read_path(options["file"])), shipped_regimes())
        if options["json"]:
            self.stdout.write(datafiles.to_json(result_data(assessments)))
            return
        for each in assessments:
            self.stdout.write("\n".join([f"{each.facts.year}, under {each.rules.regime.title}", *notes_on(each)]))
            self.write_table(line[:-1] for line in working_table(each).written())
