"""What the fictional entities have done since 2018, told through the same services that people use."""

from collections.abc import Iterator, Mapping
from functools import partial

from core.accounts.models import User
from core.years import FinancialYear, as_if, now
from rpo.demonstration import filing, year_2018, year_2025
from rpo.demonstration.fiction import FIRST
from rpo.demonstration.present import leave_work_waiting
from rpo.demonstration.stage import Event, Stage
from rpo.models import StoredRegime
from rpo.services import fund, law, positions

Story = Stage  # its earlier name

# Each regime's first year, and where shortfall goes from the categories that it no longer has.
REGIMES: dict[str, tuple[FinancialYear, dict[str, str]]] = {
    "tripura-2015": (FIRST, {}),
    "national-2018": (FinancialYear(2020), {}),
    "national-2022": (FinancialYear(2022), {"solar": "other", "non_solar": "other"}),
    "rco-2025-hilly": (FinancialYear(2024), {"storage": "other"}),
}


def _events(stage: Stage) -> Iterator[Event]:
    for slug, (year, carry_into) in REGIMES.items():
        details = {"first_year": year, "carry_into": carry_into}
        yield year.first_day, partial(law.adopt, stage.staff, StoredRegime.objects.get(slug=slug), details)
    for part in (filing, year_2018, year_2025):
        yield from part.events(stage)
    current = FinancialYear.of(stage.today)
    interest = {"on": current.shifted(-1).last_day, "rupees": 52_300, "reference": "INTEREST"}
    yield current.first_day, partial(fund.record_receipt, stage.agency, interest)


def load(people: Mapping[str, User]) -> None:
    law.load_shipped()
    stage, year = Stage(people), FIRST
    for day, happen in sorted(_events(stage), key=lambda event: event[0]):
        if day <= stage.today:
            # A date alone means 11 in the morning, which today may be still to come.
            with as_if(day if day < stage.today else now()):
                if FinancialYear.of(day) != year:
                    year = FinancialYear.of(day)
                    positions.open_years()
                happen()
    positions.open_years()
    leave_work_waiting(stage)
