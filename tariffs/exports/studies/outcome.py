"""What every study gives, so that one page, command, API and annexure serve them all."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic

from core.documents.model import Block, Paragraph
from core.reports.model import Report, Table
from core.reports.workbook import to_workbook
from core.schemas import S, parse
from core.web.charts import Chart


@dataclass(frozen=True)
class Outcome:
    """`data` is unrounded JSON. `findings` say it in plain words. A chart follows the table whose key it has.

    `workings` are long tables, which a page folds away.
    """

    title: str
    data: dict[str, Any]
    findings: Sequence[str]
    tables: Sequence[Table]
    inputs: Sequence[Table]
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    charts: Callable[[], Mapping[str, Chart]] = dict
    live_workbook: Callable[[], bytes] | None = None
    workings: Sequence[Table] = ()

    @property
    def report(self) -> Report:
        return Report(self.title, [*self.tables, *self.workings, *self.inputs], notes=[*self.findings, *self.notes])

    def workbook(self) -> bytes:
        return self.live_workbook() if self.live_workbook else to_workbook(self.report)

    def parts(self) -> list[Table | Chart]:
        charts = self.charts()
        return [part for table in self.tables for part in (table, charts.get(table.key)) if part is not None]

    def in_an_order(self) -> list[Block]:
        tables = (table.in_an_order() for table in (*self.inputs, *self.tables, *self.workings) if len(table))
        return [
            *(Paragraph(text=text) for text in (*self.findings, *self.warnings)),
            *tables,
            *(Paragraph(text=text) for text in self.notes),
        ]


@dataclass(frozen=True)
class Study(Generic[S]):
    """`examples` are by label. The form opens with the first."""

    key: str
    title: str
    question: str
    schema: type[S]
    work_out: Callable[[S], Outcome]
    examples: Mapping[str, Mapping[str, Any]]
    section: str = ""  # its key in a file that several studies share

    def as_file(self, data: dict[str, Any]) -> dict[str, Any]:
        return {self.section: data} if self.section else data

    def run(self, data: Mapping[str, Any]) -> Outcome:
        return self.work_out(parse(self.schema, data))
