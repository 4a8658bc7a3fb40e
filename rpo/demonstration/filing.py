"""The entities join the register, and file a return for every period that has ended."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from functools import partial

from core.years import FinancialYear
from rpo.demonstration import entities as cast
from rpo.demonstration.fiction import Fiction
from rpo.demonstration.stage import Event, Stage
from rpo.demonstration.year_2025 import HILLS_TARGETS, YEAR
from rpo.engine.periods import QUARTERS, WHOLE_YEAR, Period
from rpo.engine.vocabulary import EntityKind
from rpo.selectors.returns import Filing
from rpo.services import drafts, returns

# These are behind last year and this, whatever the date, so that there is always a default to take up.
_BEHIND = {cast.LICENSEE: 0.94, cast.CEMENT: 0.9}


def events(stage: Stage) -> Iterator[Event]:
    for each in cast.ALL:
        yield each.since, partial(stage.register, each)
        for period in _periods(stage, each) if each.effort else ():
            yield min(period.last_day + timedelta(18), stage.today), partial(_file, stage, each, period)


def _periods(stage: Stage, each: Fiction) -> Iterator[Period]:
    """The licensee's last quarter is left for the visitor to file."""
    first = FinancialYear(2024) if each is cast.BAKERY else FinancialYear.of(each.since)
    for year in first.through(FinancialYear.of(each.until or stage.today)):
        for quarter in QUARTERS if each.kind == EntityKind.LICENSEE else [WHOLE_YEAR]:
            period = Period(year, quarter)
            if period.last_day < stage.today and (each, period) != (cast.LICENSEE, Period.last_ended(stage.today)):
                yield period


def _file(stage: Stage, each: Fiction, period: Period) -> None:
    filing, year = Filing(stage.filer(each), stage.entities[each], period), period.year
    is_recent = year >= FinancialYear.of(stage.today).shifted(-1)
    effort = _BEHIND[each] if is_recent and each in _BEHIND else each.efforts.get(year.start_year, each.effort)
    rules = replace(filing.rules, revised=HILLS_TARGETS) if (each, year) == (cast.HILLS, YEAR) else filing.rules
    drafts.save_lines(filing, {"lines": list(each.lines(filing.entity.months_in(period), rules, effort))})
    filed = returns.submit(filing, {"declaration": True, "surplus_could_not_be_sold": True})
    if each is cast.HOTELS and is_recent:
        remarks = "Attach the licensee's bills for the supply that you leave out of the base."
        returns.verify(stage.agency, filed, {"action": "return", "remarks": remarks})
    elif (each, period) != (cast.HILLS, Period.last_ended(stage.today)):
        returns.verify(stage.agency, filed, {"action": "verify"})
