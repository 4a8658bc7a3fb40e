"""An entity's filing calendar: each return that a year calls for, and how far it has come."""

from datetime import date
from typing import Any, NamedTuple

from core.labelled import Labelled
from core.years import FinancialYear
from rpo.engine.periods import Period


class Stage(Labelled):
    TO_FILE = "to_file", "Not filed"
    RETURNED = "returned", "Returned with remarks"
    SUBMITTED = "submitted", "Awaiting verification"
    REVISED = "revised", "Revision awaiting verification"
    VERIFIED = "verified", "Verified"


_MISSING = (Stage.TO_FILE, Stage.RETURNED)


class Due(NamedTuple):
    """`latest` is the key of the last version filed."""

    period: Period
    due_on: date
    stage: Stage
    latest: int | None

    @property
    def is_missing(self) -> bool:
        return self.stage in _MISSING

    @property
    def awaits_verification(self) -> bool:
        return self.stage in (Stage.SUBMITTED, Stage.REVISED)

    def is_overdue(self, day: date) -> bool:
        return self.is_missing and self.due_on < day

    def to_data(self) -> list[Any]:
        return [self.period.quarter, self.due_on.isoformat(), str(self.stage), self.latest]

    @classmethod
    def from_data(cls, year: FinancialYear, data: list[Any]) -> "Due":
        quarter, due_on, stage, latest = data
        return cls(Period(year, quarter), date.fromisoformat(due_on), Stage(stage), latest)
