"""A page made of tables, and the same tables as a workbook or as JSON."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.api.views import Reply
from core.commission.selectors import commission_name
from core.reports.model import Report, Table
from core.reports.workbook import Progress, to_workbook
from core.web.charts import Chart
from core.web.pages import page_of


class Action(NamedTuple):
    label: str
    url: str
    style: str = ""


def main(label: str, url: str) -> Action:
    return Action(label, url, "button")


def other(label: str, url: str) -> Action:
    return Action(label, url, "button secondary")


@dataclass(frozen=True)
class View:
    """In the order that they stand on the page. `asks` labels the button of the page's GET form, if it has one."""

    title: str
    parts: Sequence[Table | Chart] = ()
    trail: Sequence[tuple[str, str]] = ()
    caption: str = ""
    tag: str = ""
    colour: str = ""
    lead: str = ""
    warnings: Sequence[str] = ()
    asks: str = ""
    figures: Sequence[tuple[str, str]] = ()
    actions: Sequence[Action] = ()
    facts: Sequence[tuple[str, Any]] = ()
    notes: Sequence[str] = ()

    @property
    def heads_tables(self) -> bool:
        return [part.caption for part in self.parts if isinstance(part, Table)] != [self.title]

    def render(self, request: HttpRequest, template: str = "reports/page.html", **context: Any) -> HttpResponse:
        return render(request, template, {"view": self, **context})


def workbook_of(report: Report, progress: Progress | None = None) -> bytes:
    caution = ["Demonstration. The entities and figures are fictional."] if settings.DEMONSTRATION else []
    return to_workbook(report, [commission_name(), *caution], progress)


class ColumnReply(Reply):
    key: str
    label: str
    unit: str


class TableReply(Reply):
    """A figure is a decimal string, as the page shows it but ungrouped. A long table comes 50 rows to a `page`, and
    has none past its end.
    """

    key: str
    caption: str
    columns: list[ColumnReply]
    count: int
    rows: list[dict[str, str | None]]

    @classmethod
    def of(cls, request: Any, table: Table) -> "TableReply":
        page = page_of(request, table.records, table.count) if table.paged else None
        records = list(table.records if page is None else page)
        asked = request.GET.get("page", "")
        if page is not None and asked.isdecimal() and asked.lstrip("0") != str(page.number):
            records = []  # a page would show the last rows again, and a program would never come to the end
        return cls(
            key=table.key,
            caption=table.caption,
            columns=[ColumnReply.model_validate(column) for column in table.columns],
            count=len(records) if page is None else page.paginator.count,
            rows=table.to_data(records),
        )


class ReportReply(Reply):
    title: str
    subtitle: str
    notes: list[str]
    tables: list[TableReply]

    @classmethod
    def of(cls, request: Any, report: Report) -> "ReportReply":
        tables = [TableReply.of(request, table) for table in report.tables]
        return cls(title=report.title, subtitle=report.subtitle, notes=list(report.notes), tables=tables)
