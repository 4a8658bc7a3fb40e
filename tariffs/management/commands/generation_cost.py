"""`niyamak generation_cost`: a file with a section for each question, with no database."""

from argparse import ArgumentParser
from operator import itemgetter
from pathlib import Path
from typing import Any

from core import datafiles
from core.errors import InputError, Problem, refuse
from core.reports.model import Column, Report, Table
from core.reports.workbook import to_workbook
from core.schemas import parse_at, unknown_key
from core.sheets.reading.cells import MAX_BYTES
from tariffs.economics.generation.load_file import read_loads
from tariffs.exports.studies.generation_cost import STUDIES, plant_mix
from tariffs.exports.studies.outcome import Outcome
from tariffs.management.studies import StudyCommand

_TITLE = "Cost of generation"
_SECTIONS = {study.section: study for study in STUDIES}


class Command(StudyCommand):
    help = f"Cost a station and choose between supplies. FILE holds any of the sections {', '.join(_SECTIONS)}."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--loads", metavar="FILE", type=Path, help="a sheet of hourly loads, for base_and_peak")

    def handle(self, *args: Any, **options: Any) -> None:
        self.loads: Path | None = options["loads"]
        super().handle(*args, **options)

    def work_out(self, data: dict[str, Any]) -> Outcome:
        unread: list[Problem] = []
        outcomes = _outcomes(_with_loads(data, self.loads, unread) if self.loads else data)
        parts = list(outcomes.values())
        return Outcome(
            title=_TITLE,
            data={section: outcome.data for section, outcome in outcomes.items()},
            findings=[text for part in parts for text in part.findings],
            tables=[table for part in parts for table in part.tables],
            inputs=[table for part in parts for table in part.inputs],
            notes=[text for part in parts for text in part.notes],
            warnings=[*map(str, unread), *(text for part in parts for text in part.warnings)],
            live_workbook=lambda: _workbook(parts),
        )


def _workbook(parts: list[Outcome]) -> bytes:
    """The findings of several studies get a sheet of their own, since they would bury each table."""
    columns = [Column("study", "Study", itemgetter(0), width=28), Column("text", "Finding", itemgetter(1), width=100)]
    said = [(part.title, text) for part in parts for text in (*part.findings, *part.notes)]
    tables = [table for part in parts for table in (*part.tables, *part.inputs)]
    return to_workbook(Report(_TITLE, [Table("findings", "Findings", columns, said), *tables]))


def _with_loads(data: dict[str, Any], path: Path, unread: list[Problem]) -> dict[str, Any]:
    section = plant_mix.STUDY.section
    if not isinstance(data.get(section), dict):
        raise InputError.at("--loads", f"The loads are for a {section} section. Add one, with its plants.")
    loads = read_loads(datafiles.content_of(path, MAX_BYTES), unread.append)
    return data | {section: data[section] | {"points": [], "hourly_kw": loads}}


def _outcomes(data: dict[str, Any]) -> dict[str, Outcome]:
    """Raises InputError with the problems of every section."""
    problems = [Problem(key, unknown_key(key, _SECTIONS)) for key in data if key not in _SECTIONS]
    if data.keys().isdisjoint(_SECTIONS):
        problems.append(Problem("", f"Put the inputs under at least one of the sections {', '.join(_SECTIONS)}."))
    outcomes = {}
    for section in filter(_SECTIONS.__contains__, data):
        study = _SECTIONS[section]
        try:
            outcomes[section] = study.work_out(parse_at(section, study.schema, data[section]))
        except InputError as error:
            problems += error.problems
    refuse(problems)
    return outcomes
