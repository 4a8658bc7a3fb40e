"""The tariff in force for a project, and the statements filed under project-specific tariffs."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from core.accounts.models import Organisation, User
from core.accounts.roles import COMMISSION, FILERS, Role
from core.schemas import Day, Schema, parse
from core.years import FinancialYear
from tariffs.models import ExchangeStatement, NotifiedTariff, RegisteredTariff, Regulation
from tariffs.norms.schema import Megawatts
from tariffs.norms.technologies import Technology

READERS = (*COMMISSION, *FILERS, Role.AUDITOR)


class LookUp(Schema):
    technology: Technology
    capacity_mw: Megawatts
    commissioning_date: Day


@dataclass(frozen=True)
class InForce:
    """`notified` are tariffs printed in orders from before this register, for classes that have no order in it."""

    year: FinancialYear
    generic: list[RegisteredTariff]
    project_specific: list[RegisteredTariff]
    notified: list[NotifiedTariff]
    commissioning_date: date | None = None


def in_force() -> QuerySet[RegisteredTariff]:
    return RegisteredTariff.objects.filter(order__amended_by=None)


def look_up(data: Mapping[str, Any]) -> InForce:
    asked = parse(LookUp, data)
    day = asked.commissioning_date
    year = FinancialYear.of(day)
    # The year before runs into this one if this one starts late.
    years = (year, year.shifted(-1))
    near = in_force().filter(year__in=years, technology=asked.technology).order_by("-year", "-id")
    found = [each for each in near if each.tariff_year.covers(day)]
    latest: dict[tuple[str, str], RegisteredTariff] = {}
    for each in found:
        if not each.project and each.band.admits(asked.capacity_mw):
            latest.setdefault((each.regulation, each.band.slug), each)
    printed = NotifiedTariff.objects.filter(year__in=years, tariff_class__technology=asked.technology).exclude(
        tariff_class__regulation__status=Regulation.Status.DRAFT
    )
    return InForce(
        year,
        list(latest.values()),
        [each for each in found if each.project and each.capacity_mw == asked.capacity_mw],
        [
            each
            for each in printed.select_related("tariff_class__regulation")
            if each.tariff_class.details.admits(asked.capacity_mw)
            and each.tariff_year.covers(day)
            and (each.tariff_class.regulation.slug, each.tariff_class.slug) not in latest
        ],
        day,
    )


def cases_of(tariff: RegisteredTariff) -> dict[str, dict[str, Any]]:
    """As its order froze them, by name. A hybrid has one for each part."""
    record = json.loads(bytes(tariff.order.files.get(kind="json").content))
    slug = tariff.band.slug
    return {each["name"]: each["case"] for each in record["tariffs"] if tariff.project or each["key"] == slug}


def projects_of(user: User) -> QuerySet[RegisteredTariff]:
    projects = in_force().exclude(project="").filter(order__proceeding__petitioner=user.organisation_id)
    return projects if user.has_role(Role.GENERATOR) else projects.none()


def beneficiaries() -> QuerySet[Organisation]:
    return Organisation.objects.filter(users__grants__role=Role.OBLIGATED_ENTITY).distinct()


def statements_for(user: User) -> QuerySet[ExchangeStatement]:
    every = ExchangeStatement.objects.select_related("tariff", "company", "beneficiary", "replaced_by")
    if user.has_role(*COMMISSION, Role.AUDITOR):
        return every
    return every.filter(Q(company=user.organisation_id) | Q(beneficiary=user.organisation_id))
