"""Entering bank rates and price indices."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db import transaction

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.services import record
from core.errors import InputError
from core.schemas import Schema, columns_of, parse, parse_attributes
from core.sheets.reading import Warn
from core.units import trimmed
from tariffs.models import Observation, Series
from tariffs.norms.series import Month, SeriesDetails, SeriesFile
from tariffs.norms.series_file import read_series
from tariffs.selectors.regulations import series_file


class ValuesRequest(Schema):
    """Values by month, like {"2018-04": 8.15}. Null removes a month's value."""

    values: dict[Month, Any]


@transaction.atomic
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
    """Enter, correct or remove months, and say how many changed."""
    actor.require(Role.STAFF)
    return _write(actor, series, parse(ValuesRequest, data).values)


def upload_values(actor: User, series: Series, content: bytes, warn: Warn | None = None) -> int:
    actor.require(Role.STAFF)
    return _write(actor, series, read_series(content, percent=series.kind == Series.Kind.BANK_RATE, warn=warn))


def merge_series(actor: User | None, file: SeriesFile) -> None:
    """Take in a series that came with a regulation. It may add months, but other regulations rely on the rest."""
    series, _ = Series.objects.get_or_create(slug=file.slug, defaults=columns_of(file, SeriesDetails))
    if series.kind != file.kind:
        raise InputError.at(
            "series", f"“{file.slug}” is a {series.get_kind_display().lower()} here. Rename it in the file."
        )
    for month, value in series_file(series).values.items():
        if file.values.get(month, value) != value:
            found = (
                f"{series} is {trimmed(value)} for {month:%B %Y} here, but {trimmed(file.values[month])} in the file."
            )
            raise InputError.at("series", f"{found} Correct one of them.")
    _write(actor, series, file.values)


@transaction.atomic
def _write(actor: User | None, series: Series, values: Mapping[date, Any]) -> int:
    old = series_file(Series.objects.select_for_update().get(pk=series.pk)).values
    kept = {month: value for month, value in (old | dict(values)).items() if value is not None}
    new = parse_attributes(SeriesFile, series, values=kept).values
    changed = sorted(month for month in old | new if old.get(month) != new.get(month))
    if changed:
        series.observations.filter(month__in=changed).delete()
        Observation.objects.bulk_create(
            Observation(series=series, month=month, value=new[month]) for month in changed if month in new
        )
        before, after = ({f"{month:%Y-%m}": side.get(month) for month in changed} for side in (old, new))
        record(
            actor,
            "series.values_changed",
            f"Changed {len(changed)} monthly values of {series}",
            series,
            before=before,
            after=after,
        )
    return len(changed)
