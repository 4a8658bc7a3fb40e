"""`niyamak investor`: the return that one tariff gives, with no database."""

from pathlib import Path
from typing import Any

from tariffs.exports.studies.investor import STUDY, shipped_inputs
from tariffs.exports.studies.outcome import Outcome
from tariffs.management.studies import StudyCommand
from tariffs.norms.shipped import shipped_cases


class Command(StudyCommand):
    help = (
        "Find the return that a tariff gives its investor, and its debt service cover. FILE holds a tariff case under "
        "the key case, or a hybrid's under parts, with the investor's terms beside it, such as minimum_alternate_tax "
        "and tax_holiday. A tariff's own case file will do, or a shipped name like tripura-2015-wind."
    )

    def read(self, path: Path) -> dict[str, Any]:
        if not path.exists() and str(path) in shipped_cases():
            return shipped_inputs(str(path))
        data = super().read(path)
        return {"case": data} if "useful_life_years" in data else data

    def work_out(self, data: dict[str, Any]) -> Outcome:
        return STUDY.run(data)
