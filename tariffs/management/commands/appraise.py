"""`niyamak appraise`: plants from a file, with no database."""

from typing import Any

from tariffs.exports.studies.appraisal import STUDY
from tariffs.exports.studies.outcome import Outcome
from tariffs.management.studies import StudyCommand


class Command(StudyCommand):
    help = "Compare the after-tax returns of plants, and choose one."

    def work_out(self, data: dict[str, Any]) -> Outcome:
        return STUDY.run(data)
