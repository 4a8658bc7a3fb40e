"""The regimes, and the law that the commission has adopted."""

from django.db.models import Count, QuerySet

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
    return span.regime.in_year(year) if span else None


def years_of(law: Law, *, with_coming: bool = False) -> list[FinancialYear]:
    last = FinancialYear.current().shifted(with_coming)
    return [year for year in law.spans[0].first_year.through(last) if law.has_target(year)] if law.spans else []


def groups() -> list[str]:
    """Those to which some regime, or a draft of one, gives targets."""
    return sorted({group for each in StoredRegime.objects.all() for group in each.rules.groups})


def corrections() -> list[StoredRegime]:
    """Corrected editions that are not adopted, of regimes that are."""
    adopted = StoredRegime.objects.filter(adoptions__isnull=False)
    editions = StoredRegime.objects.exclude(shipped_as="").filter(shipped_as__in=adopted.values("shipped_as"))
    counted = editions.defer("document").annotate(adopted=Count("adoptions")).order_by("id")
    latest = {each.shipped_as: each for each in counted}
    return [each for each in latest.values() if not each.adopted]
