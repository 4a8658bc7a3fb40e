"""A year's statement of hedging cost and exchange variation on foreign debt. It stays outside the tariff."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from pydantic import BeforeValidator, Field

from core.errors import Problem
from core.schemas import Key, PastDay, Rupees, Schema, Year, exact
from core.units import round_half_up, rupees, to_decimal
from core.years import FinancialYear
from tariffs.projects.claim import Currency

Rate = Annotated[Decimal, Field(gt=0, le=10**5), BeforeValidator(exact(6))]


class DebtPayment(Schema):
    """Principal and interest, in the loan's currency."""

    paid_on: PastDay
    amount: Annotated[Decimal, Field(gt=0, le=10**11), BeforeValidator(exact(2))]
    rupees_per_unit: Rate


class ExchangeClaim(Schema):
    year: Year
    beneficiary: Key
    currency: Currency
    base_rupees_per_unit: Rate
    payments: Annotated[list[DebtPayment], Field(max_length=60)] = []
    hedged_percent: Annotated[Decimal, Field(ge=0, le=100), BeforeValidator(exact(4))] = Decimal(0)
    hedging_cost_rupees: Rupees = Decimal(0)
    hedged_on: PastDay | None = None
    beneficiary_told_on: PastDay | None = None
    self_caused_loss_rupees: Rupees = Decimal(0)

    @property
    def variation(self) -> Decimal:
        """A loss is positive."""
        changes = (each.amount * (each.rupees_per_unit - self.base_rupees_per_unit) for each in self.payments)
        return round_half_up(sum(changes, Decimal(0)))

    @property
    def on_hedged_part(self) -> Decimal:
        return round_half_up(self.variation * self.hedged_percent / 100)

    @property
    def unhedged_losses(self) -> Decimal:
        """Before any gains are set against them."""
        changes = (each.amount * (each.rupees_per_unit - self.base_rupees_per_unit) for each in self.payments)
        lost = round_half_up(sum((each for each in changes if each > 0), Decimal(0)))
        return lost - round_half_up(lost * self.hedged_percent / 100)

    def problems(self) -> Iterator[Problem]:
        for number, payment in enumerate(self.payments, 1):
            if FinancialYear.of(payment.paid_on) != self.year:
                yield Problem(f"payments.{number}.paid_on", f"This is outside {self.year}.")
        if not (self.payments or self.hedging_cost_rupees):
            yield Problem("payments", "Give at least one payment, or a hedging cost.")
        if self.hedging_cost_rupees and not self.hedged_percent:
            yield Problem("hedged_percent", "There is a hedging cost, so give the share that is hedged.")
        if self.hedged_percent and not self.hedged_on:
            yield Problem("hedged_on", "Give the date of the hedge.")
        if self.self_caused_loss_rupees > self.unhedged_losses:
            most = rupees(self.unhedged_losses)
            yield Problem("self_caused_loss_rupees", f"This is more than the {most} lost on the unhedged part.")

    def told_late(self, days_allowed: int | None) -> bool:
        if self.hedged_on is None or days_allowed is None:
            return False
        return self.beneficiary_told_on is None or (self.beneficiary_told_on - self.hedged_on).days > days_allowed


@dataclass(frozen=True)
class Line:
    label: str
    rupees: Decimal


def work_out(claim: ExchangeClaim, normative_loan_lakh: float, actual_debt_lakh: float) -> list[Line]:
    """The last line is recoverable from the beneficiary, or is refunded to it if negative. The others add up to it."""
    share = min(to_decimal(normative_loan_lakh) / to_decimal(actual_debt_lakh), Decimal(1)) if actual_debt_lakh else 0
    lines = [
        Line("Exchange variation on the year's payments", claim.variation),
        Line("Less variation on the hedged part", -claim.on_hedged_part),
        Line("Less loss caused by the company, its suppliers or contractors", -claim.self_caused_loss_rupees),
        Line("Cost of hedging", claim.hedging_cost_rupees),
    ]
    whole = sum((line.rupees for line in lines), Decimal(0))
    allowed = round_half_up(whole * share)
    return [
        *lines,
        Line("Less the part on debt above the normative loan", allowed - whole),
        Line("Recoverable", allowed),
    ]
