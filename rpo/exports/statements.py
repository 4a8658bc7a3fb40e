"""Every entity's statement for a year, in one workbook. A file for each would take many times as long to make."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from typing import Any

from django.db.models import QuerySet

from core.reports.model import Column, Report, Table
from core.reports.workbook import Progress
from rpo.engine.regime import TOTAL
from rpo.exports import positions as tables
from rpo.exports import registers
from rpo.exports.asked import Asked
from rpo.exports.columns import entity
from rpo.exports.working import notes_on, working_table
from rpo.models import Position
from rpo.selectors import fund, positions
from rpo.selectors.deposits import deposits

_AT_ONCE = 500


def every_statement(asked: Asked, progress: Progress) -> Report:
    """Its rows are made as they are read, so it can be drawn only once."""
    day, as_of, found = asked.as_of.day, asked.as_of, positions.with_working(asked.positions)
    total_only = asked.categories.filter(category=TOTAL).values("position")
    done, steps = count(), 3 * found.count()

    def each_of(some: QuerySet[Position]) -> Iterator[Position]:
        for position in some.iterator(_AT_ONCE):
            if (step := next(done)) % _AT_ONCE == 0:
                progress(step / steps)
            yield position

    def joined(some: QuerySet[Position], table_of: Callable[[Position], Table]) -> list[Table]:
        if (first := some.first()) is None:
            return []
        shape = table_of(first)
        columns = [_reading(0, entity()), *(_reading(1, column) for column in shape.columns)]
        rows = ((each, record) for each in each_of(some) for record in table_of(each).records)
        return [replace(shape, columns=columns, records=rows, paged=True, is_total=lambda row: shape.is_total(row[1]))]

    def year(each: Position) -> Table:
        table = tables.years_table([each], day)
        notes = Column("notes", "Notes", lambda position: " ".join(notes_on(position.assessment)), width=90)
        return replace(table, columns=[*table.columns, notes])

    def calendar(each: Position) -> Table:
        return tables.calendar_table(each.entity, positions.calendar_of([each], day), day, may_file=False)

    parts = [
        *joined(found, year),
        *joined(found.exclude(pk__in=total_only), lambda each: working_table(each.assessment)),
        *joined(
            found.filter(pk__in=total_only),
            lambda each: replace(working_table(each.assessment), caption="Working for a total target"),
        ),
        *joined(positions.listed(asked.positions), calendar),
        registers.deposits_table(deposits(as_of).filter(asked.in_years()), in_full=True),
        registers.demands_table(fund.demands(as_of).filter(asked.in_years()), day),
    ]
    return asked.report("Entity statements", parts, "Filter each sheet by entity for its statement.", *tables.MEANINGS)


def _reading(index: int, column: Column) -> Column:
    def read(row: tuple[Position, Any]) -> Any:
        return column.cell(row[index])

    return replace(column, read=read, link=None, colour=None)
