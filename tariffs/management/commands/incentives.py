"""`niyamak incentives`: one system, from a file, with no database."""

from typing import Any

from tariffs.exports.studies.incentives import STUDY
from tariffs.exports.studies.outcome import Outcome
from tariffs.management.studies import StudyCommand


class Command(StudyCommand):
    help = "Rank subsidies, soft loans and tax reliefs by what they leave the buyer to pay."

    def work_out(self, data: dict[str, Any]) -> Outcome:
        return STUDY.run(data)
