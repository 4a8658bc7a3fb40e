from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from core.documents.model import Row, Table

register = template.Library()


@register.filter
def row_html(row: Row, table: Table) -> SafeString:
    """An order has over ten thousand cells, and the template language would take a second to draw them."""
    first, *rest = (escape(cell).replace("\n", "<br>") for cell in row.cells)
    if row.style == "section":
        return mark_safe(f'<tr class="section"><th colspan="{len(table.columns)}" scope="rowgroup">{first}</th></tr>')
    starts = ('<td class="figure">' if column.is_figure and not table.wide else "<td>" for column in table.columns[1:])
    cells = "".join(f"{start}{cell}</td>" for start, cell in zip(starts, rest, strict=False))
    kind = ' class="figure"' if table.columns[0].is_figure else ""
    return mark_safe(f'<tr class="{row.style}"><th scope="row"{kind}>{first}</th>{cells}</tr>')
