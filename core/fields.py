"""Model fields for the law's own kinds of value."""

from functools import cache
from typing import Any, TypeVar

import django_stubs_ext
from django.db import models

from core.years import FinancialYear

django_stubs_ext.monkeypatch()  # lets Django's classes take type arguments when the code runs

_starting_in = cache(FinancialYear)  # a State has a million rows, and a dozen years
_Set = TypeVar("_Set", contravariant=True)
_Get = TypeVar("_Get", covariant=True)


class FinancialYearField(models.Field[_Set, _Get]):
    """A FinancialYear, stored as the calendar year in which it starts."""

    # These tell django-stubs the field's type.
    _pyi_private_set_type: FinancialYear
    _pyi_private_get_type: FinancialYear
    _pyi_lookup_exact_type: FinancialYear

    def get_internal_type(self) -> str:
        return "SmallIntegerField"

    def from_db_value(self, value: int | None, *args: Any) -> FinancialYear | None:
        return None if value is None else _starting_in(value)

    def to_python(self, value: Any) -> FinancialYear | None:
        if isinstance(value, str):
            return FinancialYear.parse(value)
        return FinancialYear(value) if isinstance(value, int) else value

    def get_prep_value(self, value: Any) -> int | None:
        year = self.to_python(value)
        return None if year is None else year.start_year
