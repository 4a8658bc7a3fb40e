"""What the norms need from commission staff."""

from collections.abc import Iterator
from datetime import date

from django.urls import reverse
from django.utils.formats import date_format

from core import years
from core.accounts.models import User
from core.accounts.roles import Role
from core.waiting import Waiting
from core.years import FinancialYear, add_months
from tariffs.models import Regulation
from tariffs.selectors.tariffs import tariff_table

MONTHS_OF_NOTICE = 6


def needs_review(regulation: Regulation, today: date) -> bool:
    return today >= add_months(regulation.last_year.shifted(1).first_day, -MONTHS_OF_NOTICE)


def review_reminder(regulation: Regulation, today: date) -> Waiting:
    end = regulation.last_year.last_day
    detail = f"Its control period {'ends' if today <= end else 'ended'} on {date_format(end)}."
    if regulation.runs_on:
        detail += " Tariffs for later years are provisional."
    detail += " Copy it to draft new norms, or mark it retired."
    return Waiting(f"Review {regulation}", detail, regulation.get_absolute_url(), end)


def waiting_for(user: User) -> Iterator[Waiting]:
    if not user.has_role(Role.STAFF):
        return
    today = years.today()
    year = FinancialYear.of(today)
    published = Regulation.objects.filter(status=Regulation.Status.PUBLISHED)
    if not published:
        detail = "Publish one that came with Niyamak, or copy it and change its norms."
        yield Waiting("Set up the commission's tariff regulation", detail, reverse("tariffs:regulations"))
    for regulation in published:
        if needs_review(regulation, today):
            yield review_reminder(regulation, today)
        if year in regulation.years and (
            lacking := sum(bool(row.by_the_text.problems) for row in tariff_table(regulation, year))
        ):
            yield Waiting(
                f"Complete the norms for {year}",
                f"Under {regulation}, {lacking} of the generic tariffs cannot be computed yet.",
                reverse("tariffs:table", args=[regulation.slug, year]),
            )
