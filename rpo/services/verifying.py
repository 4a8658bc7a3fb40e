"""What `niyamak verify` checks in the RPO books, beyond the seals on their records."""

from collections import Counter
from collections.abc import Iterator

from core.units import in_rupees
from core.years import written
from rpo.fund.accounts import Account
from rpo.fund.balances import balances, lowest_bank_balance
from rpo.models import Certification, Penalty
from rpo.models.orders import IN_FORCE
from rpo.selectors.fund import movements
from rpo.services.fund import figures_of
from rpo.services.positions import stale_positions


def fund_faults() -> Iterator[str]:
    moved = movements()
    lowest, day = lowest_bank_balance(moved)
    if lowest < 0:
        yield f"The bank balance is {in_rupees(lowest)} on {written(day)}."
    ordered = sum(sum(paise.values()) for paise in Penalty.objects.filter(IN_FORCE).values_list("paise", flat=True))
    if ordered != -balances(moved)[Account.PENALTIES]:
        yield f"The orders in force come to {in_rupees(ordered)}, and the ledger's demands do not."
    for certified in Certification.objects.all():
        # A line that the statement has gained since then counts as zero.
        if Counter(certified.statement) != Counter(figures_of(certified.year)):
            yield f"The statement for {certified.year} is no longer what the auditor certified."


def position_faults() -> Iterator[str]:
    return (f"The position of {each} is not what its returns, deposits and orders give." for each in stale_positions())
