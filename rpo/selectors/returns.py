"""Returns, drafts, and what a new return must satisfy."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.http import Http404

from core.accounts.models import User
from core.accounts.roles import Role
from core.errors import InputError
from core.uploads.models import Upload
from core.years import today, written
from rpo.engine.assessment import Assessment
from rpo.engine.law import Law, Rules
from rpo.engine.periods import Period
from rpo.intake.answers import Layout
from rpo.intake.lines import Expected
from rpo.models import DraftReturn, Entity, Return
from rpo.models.entities import of_period
from rpo.models.returns import ReturnState
from rpo.selectors.books import Books, YearBook
from rpo.selectors.entities import seen_by
from rpo.selectors.filters import YearFilter
from rpo.selectors.law import adopted_law
from rpo.selectors.positions import positions

EARLIER_RETURNS = 4
_HEAVY = ("rows", "totals", "evidence", "source")


def returns_for(user: User) -> QuerySet[Return]:
    found = seen_by(user, Return.objects.select_related("entity__organisation", "verification", "replaced_by", "by"))
    return found.defer("rows", "source", *(f"replaced_by__{name}" for name in _HEAVY))


def is_counted(filed: Return) -> bool:
    verified = Return.objects.filter(
        entity=filed.entity_id, verification__outcome=ReturnState.VERIFIED, **of_period(filed.period)
    )
    last = verified.values_list("pk", flat=True).first()
    return filed.pk == last if last else filed.state == ReturnState.SUBMITTED


def evidence_in(filed: Return | DraftReturn, upload: int) -> Upload:
    if upload not in (each["upload"] for each in filed.evidence):
        raise Http404("The return has no such evidence.")
    return Upload.objects.get(pk=upload)


def layout_of(entity: Entity) -> Layout:
    stored = entity.layouts.first()
    return Layout.model_validate({"answers": stored.answers if stored else []})


class ReturnFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label="Entity or receipt", method="_search")
    year = YearFilter()
    state = django_filters.ChoiceFilter(choices=ReturnState.choices[:3], empty_label="All", method="_state")

    def _search(self, found: QuerySet[Return], name: str, words: str) -> QuerySet[Return]:
        if words.upper().startswith("RET-"):
            return found.filter(receipt=f"RET{words[3:]}")
        return found.filter(entity__in=Entity.objects.filter(organisation__name__icontains=words))

    def _state(self, found: QuerySet[Return], name: str, state: str) -> QuerySet[Return]:
        return found.filter(
            Q(waiting__isnull=False) if state == ReturnState.SUBMITTED else Q(verification__outcome=state)
        )


@dataclass
class Filing:
    """One person's work on one entity's return for a period."""

    user: User
    entity: Entity
    period: Period

    @cached_property
    def law(self) -> Law:
        return adopted_law()

    @cached_property
    def rules(self) -> Rules:
        return self.law.rules(self.period.year, self.entity.kind, self.entity.standing)

    @property
    def title(self) -> str:
        return f"RPO return of {self.entity} for {self.period.label}"

    @property
    def draft_key(self) -> dict[str, Any]:
        return {"entity": self.entity, "is_agencys": self.user.has_role(Role.AGENCY), **of_period(self.period)}

    @cached_property
    def draft(self) -> DraftReturn:
        """Unsaved if there is none. A revision starts from the last version filed."""
        if found := DraftReturn.objects.filter(**self.draft_key).first():
            return found
        carried = {name: getattr(self.latest, name) for name in _HEAVY} if self.latest else {}
        return DraftReturn(**self.draft_key, **carried)

    @cached_property
    def latest(self) -> Return | None:
        return self.entity.returns.filter(**of_period(self.period)).first()

    def forget(self) -> None:
        """Read afresh, once the books are held."""
        for name in ("law", "rules", "draft", "latest", "expected"):
            self.__dict__.pop(name, None)
        self.entity.refresh_from_db()

    def require_open(self) -> "Filing":
        entity, period = self.entity, self.period
        position = positions().filter(entity=entity, year=period.year).first()
        if position is None or not entity.months_in(period):
            raise InputError.at("", f"{entity} has no obligation for {period.label}, so there is no return to file.")
        if today() < period.first_day:
            raise InputError.at("", f"This period starts on {written(period.first_day)}. Come back then.")
        other = [due for due in position.calendar if bool(due.period.quarter) != bool(period.quarter)]
        if not self.latest and not period.quarter and self.rules.files_quarterly:
            raise InputError.at("", "This entity files each quarter. Choose a quarter.")
        if any(not due.is_missing for due in other):
            way = "one return for the whole year" if period.quarter else "quarterly returns"
            raise InputError.at("", f"{period.year} is being filed as {way}. Carry on in that way.")
        return self

    @property
    def is_open(self) -> bool:
        try:
            self.require_open()
        except InputError:
            return False
        return True

    @cached_property
    def expected(self) -> Expected:
        earlier = self.entity.returns.filter(replaced_by=None).exclude(verification__outcome=ReturnState.RETURNED)
        sums, months = Counter[tuple[str, str | None]](), Counter[tuple[str, str | None]]()
        for each in earlier.only("entity", "year", "quarter", "totals")[:EARLIER_RETURNS]:
            for item, technology, *_, kwh in each.totals:
                sums[item, technology] += kwh
            months.update(
                dict.fromkeys((tuple(total[:2]) for total in each.totals), len(self.entity.months_in(each.period)))
            )
        usual = {key: kwh // months[key] for key, kwh in sums.items() if kwh and months[key]}
        excluded = [key for key, each in self.rules.exclusions.items() if each.percent]
        return Expected(self.entity.months_in(self.period), self.rules.regime, usual, excluded)

    def supposing(self, totals: Sequence[Any]) -> tuple[YearBook, Assessment]:
        """The year as it would stand with these totals verified."""
        [book] = Books(self.law, [self.entity]).suppose(self.entity, self.period, totals)
        return next(
            each for each in zip(book.years, book.assessments, strict=True) if each[0].facts.year == self.period.year
        )

    @property
    def asks_about_surplus(self) -> bool:
        return self.rules.needs_declaration
