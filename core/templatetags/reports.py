"""Drawing a report's table on a page."""

from typing import Any

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from core.reports.model import Column, Table, write
from core.web.pages import page_of

register = template.Library()

_LONG, _FEW = 30, 110  # in characters: a column that may wrap, and a table that need not fill the page


@register.inclusion_tag("reports/table.html", takes_context=True)
def table(context: template.Context, shown: Table, heading: bool = True) -> dict[str, Any]:
    request = context["request"]
    page = page_of(request, shown.records, shown.count) if shown.paged else None
    return {
        "request": request,
        "table": shown,
        "heading": heading,
        "page": page,
        "is_narrow": sum(column.width for column in shown.columns) < _FEW,
        "rows": [_row(shown, record) for record in (shown.records if page is None else page)],
    }


def _row(shown: Table, record: Any) -> SafeString:
    # In Python, since the template language is several times slower at a thousand cells.
    cells = "".join(_cell(column, record, is_heading=not index) for index, column in enumerate(shown.columns))
    return mark_safe(f'<tr class="total">{cells}</tr>' if shown.is_total(record) else f"<tr>{cells}</tr>")


def _cell(column: Column, record: Any, *, is_heading: bool) -> str:
    text = escape(write(column.cell(record)))
    if text and column.colour:
        text = format_html('<span class="tag {}">{}</span>', column.colour(record), text)
    if text and column.link and (url := column.link(record)):
        text = format_html('<a href="{}">{}</a>', url, text)
    kind = "figure" if column.places is not None else "long" if column.width >= _LONG else "whole"
    return f'<th scope="row" class="{kind}">{text}</th>' if is_heading else f'<td class="{kind}">{text}</td>'
