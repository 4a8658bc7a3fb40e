"""Entering tariffs in the register, and filing statements under them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from django.core.exceptions import PermissionDenied

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.changes import audited
from core.audit.services import record
from core.errors import InputError
from core.notifications.services import notify
from core.proceedings.models import Order
from core.schemas import columns_of, parse
from core.units import round_half_up, to_paise
from core.years import FinancialYear
from tariffs.engine.hybrid import combined, combined_payable
from tariffs.engine.tariff import Tariff
from tariffs.models import ExchangeStatement, RegisteredTariff, Regulation
from tariffs.norms.schema import ClassDetails
from tariffs.projects.exchange import ExchangeClaim, work_out
from tariffs.selectors.register import beneficiaries, projects_of


def register_tariff(
    order: Order, regulation: str, of: ClassDetails, year: FinancialYear, parts: Sequence[Tariff], **columns: Any
) -> None:
    levellised = combined(parts)
    RegisteredTariff.objects.create(
        order=order,
        regulation=regulation,
        tariff_class=columns_of(of, ClassDetails),
        technology=of.technology,
        year=year,
        levellised=float(round_half_up(levellised.total)),
        accelerated_depreciation_benefit=float(round_half_up(levellised.accelerated_depreciation_benefit)),
        payable=[
            {key: float(round_half_up(value)) for key, value in asdict(row).items()} | {"year": row.year}
            for row in combined_payable(parts)
        ],
        **columns,
    )


@audited()
def file_exchange_statement(actor: User, tariff: RegisteredTariff, data: Mapping[str, Any]) -> ExchangeStatement:
    if not projects_of(actor).filter(pk=tariff.pk).exists():
        raise PermissionDenied("Only the project's own company files its statements.")
    RegisteredTariff.objects.select_for_update().get(pk=tariff.pk)
    claim = parse(ExchangeClaim, data)
    if not beneficiaries().filter(pk=claim.beneficiary).exists():
        raise InputError.at("beneficiary", "Choose the licensee or other entity that buys the electricity.")
    if claim.year < tariff.year:
        raise InputError.at("year", f"The project is commissioned in {tariff.year}. Give that year or a later one.")
    same = {"company": actor.organisation, "year": claim.year, "beneficiary_id": claim.beneficiary}
    earlier = ExchangeStatement.objects.filter(
        tariff__project=tariff.project, claim__currency=claim.currency, **same
    ).first()
    if earlier and earlier.claim == claim.to_data() and earlier.tariff == tariff:
        return earlier
    if earlier and earlier.ruling:
        settled = "An order has settled this year's statement. To reopen it, ask for a review of that order."
        raise InputError.at("year", settled)
    lines = work_out(claim, tariff.normative_loan_lakh, tariff.actual_debt_lakh)
    if abs(lines[0].rupees) > 10**13:
        raise InputError.at("payments", "The variation is too large to be right. Check the amounts and rates.")
    rules = Regulation.objects.get(slug=tariff.regulation).rules
    late = f"The beneficiary was not told of the hedge within {rules.days_to_tell_of_a_hedge} days."
    statement = ExchangeStatement.objects.create(
        tariff=tariff,
        claim=claim.to_data(),
        working=[[line.label, to_paise(line.rupees)] for line in lines],
        recoverable_paise=to_paise(lines[-1].rupees),
        caution=late if claim.told_late(rules.days_to_tell_of_a_hedge) else "",
        replaces=earlier,
        filed_by=actor,
        **same,
    )
    record(actor, "exchange_statement.filed", f"Filed: {statement}", statement, statement)
    told = User.objects.holding(Role.OBLIGATED_ENTITY).filter(organisation=claim.beneficiary)
    notify(told, f"Filed: {statement}. You may object to it.", statement.get_absolute_url())
    return statement
