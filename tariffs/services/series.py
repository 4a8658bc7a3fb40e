"""Entering bank rates and price indices."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.changes import audited, create
from core.audit.services import record
from core.errors import InputError
from core.schemas import Day, Schema, columns_of, parse, parse_attributes
from core.sheets.reading import Warn
from core.units import trimmed
from tariffs.models import Observation, Series
from tariffs.norms.series import Month, SeriesDetails, SeriesFile, period_in_words, period_key
from tariffs.norms.series_file import read_series
from tariffs.selectors.regulations import series_file


class ValuesRequest(Schema):
    """Values by month, like {"2018-04": 8.15}. Null removes a month's value."""

    values: dict[Month, Any]


class DailyValuesRequest(Schema):
    """Values by the day from which each holds, like {"2025-12-15": 8.7}. Null removes a day's value."""

    values: dict[Day, Any]


@audited()
def save_series(actor: User, data: Mapping[str, Any], old: Series | None = None) -> Series:
    actor.require(Role.STAFF)
    details = parse(SeriesDetails, data)
    if old and (details.slug, details.kind) != (old.slug, old.kind):
        raise InputError.at("slug", "Norms refer to a series by its short name and kind, so these cannot change.")
    if not old and Series.objects.filter(slug=details.slug).exists():
        raise InputError.at("slug", "A series already has this short name. Choose another.")
    series, _ = Series.objects.update_or_create(slug=details.slug, defaults=columns_of(details))
    before = old and columns_of(parse_attributes(SeriesDetails, old))
    record(actor, "series.saved", f"Saved the series {series}", series, before=before, after=columns_of(details))
    return series


def set_values(actor: User, series: Series, data: Mapping[str, Any]) -> int:
    """Enter, correct or remove values, and say how many changed."""
    actor.require(Role.STAFF)
    request = parse(DailyValuesRequest, data) if series.is_daily else parse(ValuesRequest, data)
    return _write(actor, series, request.values)


def upload_values(actor: User, series: Series, content: bytes, warn: Warn | None = None) -> int:
    actor.require(Role.STAFF)
    return _write(actor, series, read_series(content, percent=series.is_rate, warn=warn, daily=series.is_daily))


def merge_series(actor: User | None, file: SeriesFile) -> None:
    """Take in a series that came with a regulation. It may add values, but other regulations rely on the rest."""
    series, _ = Series.objects.get_or_create(slug=file.slug, defaults=columns_of(file, SeriesDetails))
    if series.kind != file.kind:
        raise InputError.at(
            "series", f"“{file.slug}” is a {series.get_kind_display().lower()} here. Rename it in the file."
        )
    here = series_file(series)
    for day in sorted(here.values | file.values):
        value, given = here.value_for(day), file.value_for(day)
        if value and given and value != given:
            period = period_in_words(day, daily=series.is_daily)
            found = f"{series} is {trimmed(value)} for {period} here, but {trimmed(given)} in the file."
            raise InputError.at("series", f"{found} Correct one of them.")
    _write(actor, series, file.values)


@audited()
def _write(actor: User | None, series: Series, values: Mapping[date, Any]) -> int:
    old = series_file(Series.objects.select_for_update().get(pk=series.pk)).values
    kept = {month: value for month, value in (old | dict(values)).items() if value is not None}
    new = parse_attributes(SeriesFile, series, values=kept).values
    changed = sorted(month for month in old | new if old.get(month) != new.get(month))
    if changed:
        series.observations.filter(month__in=changed).delete()
        create([Observation(series=series, month=month, value=new[month]) for month in changed if month in new])
        before, after = (
            {period_key(month, daily=series.is_daily): side.get(month) for month in changed} for side in (old, new)
        )
        record(
            actor,
            "series.values_changed",
            f"Changed {len(changed)} {'daily' if series.is_daily else 'monthly'} values of {series}",
            series,
            before=before,
            after=after,
        )
    return len(changed)
