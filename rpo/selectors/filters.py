from typing import Any

import django_filters

from core.web.forms import YearField


class _PlainYearField(YearField):
    """A hint would put it out of line with the other filters."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs | {"label": "Year, like 2018-19"})
        self.help_text = ""


class YearFilter(django_filters.Filter):
    field_class = _PlainYearField
