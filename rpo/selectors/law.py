"""The regimes, and the law that the commission has adopted."""

from django.db.models import QuerySet

from core.accounts.access import holds
from core.accounts.roles import COMMISSION
from core.years import FinancialYear
from rpo.engine.law import Law
from rpo.engine.regime import Regime
from rpo.models import Adoption, StoredRegime


def regimes_for(user: object) -> QuerySet[StoredRegime]:
    return StoredRegime.objects.all() if holds(user, *COMMISSION) else StoredRegime.objects.filter(is_draft=False)


def adoptions() -> list[Adoption]:
    return list(Adoption.objects.select_related("regime"))


def adopted_law() -> Law:
    return Law([adoption.span for adoption in adoptions()])


def regime_of(year: FinancialYear) -> Regime | None:
    span = adopted_law().span_of(year)
    return span.regime if span else None


def years_of(law: Law, *, with_coming: bool = False) -> list[FinancialYear]:
    last = FinancialYear.current().shifted(with_coming)
    return [year for year in law.spans[0].first_year.through(last) if law.has_target(year)] if law.spans else []
