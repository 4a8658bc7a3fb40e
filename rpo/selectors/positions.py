"""Positions, one by one and summed over the State."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Count, F, Q, QuerySet, Sum
from django.http import Http404

from core.years import FinancialYear
from rpo.engine.calendar import Due
from rpo.engine.case import in_mwh, year_data
from rpo.engine.figures import Result
from rpo.models import CategoryPosition, Entity, Position, Publication, StoredRegime
from rpo.models.positions import Status
from rpo.selectors.as_of import NOW, AsOf


def positions(as_of: AsOf = NOW) -> QuerySet[Position]:
    return Position.objects.filter(as_of.standing())


def listed(found: QuerySet[Position]) -> QuerySet[Position]:
    return found.select_related("entity__organisation").order_by("year", "entity__organisation__name")


def with_working(found: QuerySet[Position]) -> QuerySet[Position]:
    """Prefetching the regime makes all its positions share one parsed copy."""
    return listed(found).prefetch_related("categories", "regime")


def positions_of(entity: Entity, as_of: AsOf = NOW) -> list[Position]:
    """The coming year is left out until it has an estimate."""
    current = FinancialYear.of(as_of.day)
    found = with_working(positions(as_of).filter(entity=entity))
    return [each for each in found if each.year <= current or each.is_estimated]


def position_of(entity: Entity, year: FinancialYear, as_of: AsOf = NOW) -> Position:
    if found := with_working(positions(as_of).filter(entity=entity, year=year)).first():
        return found
    raise Http404("The entity has no obligation in this year.")


def calendar_of(found: Sequence[Position], day: date) -> list[Due]:
    """Every return whose period has begun, the latest first."""
    return [due for each in reversed(found) for due in reversed(each.calendar) if due.period.first_day <= day]


def has_status(status: str, day: date) -> Q:
    overdue = Q(next_due_on__lt=day)
    return overdue if status == Status.NOT_FILED else Q(outcome=status) & (Q(next_due_on=None) | ~overdue)


def in_default(day: date) -> Q:
    """Late with a return, or short at the year's end beyond what orders have dealt with."""
    undecided = Q(shortfall_kwh__gt=F("penalised_kwh") + F("consented_kwh")) | Q(undecided_outside_kwh__gt=0)
    return has_status(Status.NOT_FILED, day) | (undecided & Q(year__lt=FinancialYear.of(day)))


def status_counts(found: QuerySet[Position], day: date) -> dict[Status, int]:
    counts = found.aggregate(**{each.value: Count("id", filter=has_status(each, day)) for each in Status})
    return {each: counts[each.value] for each in Status}


@dataclass(frozen=True)
class Summed:
    """Its result holds only the figures of `_SUMMED`."""

    key: Any
    count: int
    result: Result


_SUMMED = [
    f"{name}_kwh" for name in ("obligation", "brought_forward", "shortfall", "penalised", "carried", "open", "surplus")
]


def summed_by(found: QuerySet[Any], field: str) -> list[Summed]:
    rows = found.order_by().values_list(field).annotate(Count("id"), *map(Sum, _SUMMED))
    return [
        Summed(key, count, Result(**dict(zip(_SUMMED, map(int, sums), strict=True))))
        for key, count, *sums in sorted(rows)
    ]


def summed_by_category(year: FinancialYear, as_of: AsOf = NOW) -> list[Summed]:
    return summed_by(CategoryPosition.objects.filter(as_of.standing(), year=year), "category")


def regime_assessed_in(year: FinancialYear, as_of: AsOf = NOW) -> StoredRegime | None:
    position = positions(as_of).filter(year=year).select_related("regime").order_by().first()
    return position.regime if position else None


def case_file(found: Sequence[Position]) -> dict[str, Any]:
    """All that `niyamak rpo_assess` needs to recompute one entity's positions, with no database."""
    first = found[0]
    spans = {each.span.first_year: each.span for each in found}
    return {
        "entity": first.entity.name,
        "entity_kind": first.kind,
        "regimes": [
            {"first_year": str(year), "regime": span.regime.to_data(), "carry_into": span.carry_into if index else {}}
            for index, (year, span) in enumerate(spans.items())
        ],
        "brought_forward_mwh": in_mwh(first.basis.get("opening_kwh", {})),
        **({"banked_mwh": in_mwh({each.category: each.kwh for each in bank})} if (bank := first.bank) else {}),
        "years": [year_data(each.facts) for each in found],
    }


def publications() -> QuerySet[Publication]:
    return Publication.objects.select_related("entity__organisation", "position").prefetch_related(
        "position__categories", "position__regime"
    )
