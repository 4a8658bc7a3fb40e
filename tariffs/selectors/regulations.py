from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from core.accounts.access import holds
from core.accounts.roles import COMMISSION
from core.errors import InputError
from core.schemas import Schema, Slug, Year, parse, parse_attributes
from tariffs.engine.inputs import position
from tariffs.models import Norm, Regulation, Series, TariffClass
from tariffs.norms.compare import Comparison, compare
from tariffs.norms.rules import series_read_by
from tariffs.norms.schema import ClassFile, NormFile, NotifiedFile, RegulationFile
from tariffs.norms.series import SeriesFile


def visible_to(user: object) -> QuerySet[Regulation]:
    """Regulations are public law, so anyone may read them. Drafts stay within the commission."""
    every = Regulation.objects.all()
    return every if holds(user, *COMMISSION) else every.exclude(status=Regulation.Status.DRAFT)


def regulation_for(user: object, slug: str) -> Regulation:
    return get_object_or_404(visible_to(user), slug=slug)


def class_for(user: object, slug: str, class_slug: str) -> TariffClass:
    return get_object_or_404(regulation_for(user, slug).classes, slug=class_slug)


def in_order(norms: Iterable[Norm]) -> list[Norm]:
    return sorted(norms, key=lambda norm: (position(norm.key), bool(norm.override_reason), norm.from_year))


def series_file(series: Series) -> SeriesFile:
    values = {observation.month: observation.value for observation in series.observations.all()}
    return parse_attributes(SeriesFile, series, values=values)


def regulation_file(regulation: Regulation) -> RegulationFile:
    """The regulation whole, with the series that it reads: what is computed from, compared and exported."""
    norms: dict[int | None, list[NormFile]] = defaultdict(list)
    for norm in in_order(regulation.norms.all()):
        norms[norm.tariff_class_id].append(norm.details)
    classes = [
        parse_attributes(
            ClassFile,
            each,
            norms=norms[each.pk],
            notified=[parse_attributes(NotifiedFile, notified) for notified in each.notified.all()],
        )
        for each in regulation.classes.prefetch_related("notified")
    ]
    read = {slug for some in norms.values() for norm in some for slug, _ in series_read_by(norm.rule).values()}
    series = [series_file(each) for each in Series.objects.filter(slug__in=read).prefetch_related("observations")]
    return parse_attributes(RegulationFile, regulation, norms=norms[None], classes=classes, series=series)


class ComparisonRequest(Schema):
    """Two regulations by short name, each in a year: its first, unless another is given."""

    before: Slug
    before_year: Year | None = None
    after: Slug
    after_year: Year | None = None


def comparison(user: object, data: Mapping[str, Any]) -> Comparison:
    asked, sides = parse(ComparisonRequest, data), []
    for side in ("before", "after"):
        file = regulation_file(regulation_for(user, getattr(asked, side)))
        year = getattr(asked, f"{side}_year") or file.first_year
        if not file.applies_in(year):
            raise InputError.at(f"{side}_year", f"{file.title} does not apply in {year}.")
        sides.append((file, year))
    return compare(*sides[0], *sides[1])
