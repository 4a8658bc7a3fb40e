"""Balances are sums of entries."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from core.years import FinancialYear
from rpo.fund.accounts import Account, EntryKind, Purpose

_AGES = ((0, "Not yet due"), (30, "Up to 30 days"), (90, "31 to 90 days"), (365, "91 days to a year"))
AGES = (*(label for _, label in _AGES), "Over a year")


class Movement(NamedTuple):
    on: date
    kind: str
    debit: str
    credit: str
    paise: int


def balances(movements: Iterable[Movement]) -> Counter[str]:
    """By account, with a debit balance positive."""
    found: Counter[str] = Counter()
    for each in movements:
        found[each.debit] += each.paise
        found[each.credit] -= each.paise
    return found


def lowest_bank_balance(movements: Iterable[Movement], since: date = date.min) -> tuple[int, date]:
    """The least that the bank holds at the close of any day from `since` on, and the first such day."""
    return _lowest(movements, Account.BANK, 1, since)


def least_overpaid(movements: Iterable[Movement], since: date) -> tuple[int, date]:
    """The same for what one demand's movements leave paid in excess."""
    paise, day = _lowest(movements, Account.DUES, -1, since)
    return max(paise, 0), day


def _lowest(movements: Iterable[Movement], account: Account, sign: int, since: date) -> tuple[int, date]:
    daily: Counter[date] = Counter({since: 0})
    for each in movements:
        daily[max(each.on, since)] += sign * each.paise * ((each.debit == account) - (each.credit == account))
    balance, closes = 0, []
    for day in sorted(daily):
        balance += daily[day]
        closes.append((balance, day))
    return min(closes)


def age_of(due_on: date, day: date) -> str:
    return next((label for days, label in _AGES if (day - due_on).days <= days), AGES[-1])


@dataclass(frozen=True)
class StatementLine:
    key: str
    label: str
    paise: int
    is_total: bool = False


def statement(movements: Iterable[Movement], year: FinancialYear) -> list[StatementLine]:
    """Receipts and payments, then the dues. Each is net of reversals."""
    known = list(movements)
    opening = balances(each for each in known if each.on < year.first_day)
    own = [each for each in known if FinancialYear.of(each.on) == year]
    moved = balances(own)
    raised = -moved[Account.PENALTIES]
    # A refund and a reversed payment touch the same two accounts, so only the kind tells them apart.
    refunded = balances(each for each in own if each.kind == EntryKind.REFUND)[Account.DUES]
    received = raised + refunded - moved[Account.DUES]
    return [
        StatementLine("opening", "Opening balance at the bank", opening[Account.BANK], True),
        StatementLine("brought_in", "Add: balance from older books", -moved[Account.BROUGHT_IN]),
        StatementLine("received", "Add: penalties received", received),
        StatementLine("interest", "Add: bank interest", -moved[Account.INTEREST]),
        StatementLine("refunded", "Less: penalties refunded", refunded),
        *(StatementLine(each.value, f"Less: {each.label.lower()}", moved[each]) for each in Purpose),
        StatementLine("closing", "Closing balance at the bank", opening[Account.BANK] + moved[Account.BANK], True),
        StatementLine("opening_dues", "Dues at the start of the year", opening[Account.DUES], True),
        StatementLine("raised", "Add: demands raised", raised),
        StatementLine("given_back", "Add: penalties refunded", refunded),
        StatementLine("collected", "Less: penalties received", received),
        StatementLine("closing_dues", "Dues at the end of the year", opening[Account.DUES] + moved[Account.DUES], True),
    ]
