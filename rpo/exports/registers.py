"""Tables of what has been filed, deposited, demanded and spent."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.urls import reverse

from core.reports.model import Column, Table, money, own_page
from rpo.exports.columns import YEAR, energy, entity
from rpo.fund.accounts import Account
from rpo.fund.balances import StatementLine, age_of
from rpo.models import Demand, Entry
from rpo.models.deposits import DepositState

OVERPAID = "Paid in excess"
COLOURS = dict.fromkeys(("verified", "accepted", "bought", "accredited", "recommended", "paid"), "green")
COLOURS |= dict.fromkeys(("returned", "rejected", "cancelled", "refused", "revoked"), "red")


def state(label: Any) -> Column:
    return Column("state", "Stage", label, colour=lambda each: COLOURS.get(each.state, ""), width=24)


def returns_table(found: Any, *, named: bool) -> Table:
    columns = [
        Column("receipt", "Receipt", link=own_page),
        *([entity()] if named else []),
        Column("period", "Period", lambda each: each.period.label),
        Column("version", "Version", places=0),
        Column("at", "Submitted"),
        state(lambda each: each.state.label),
    ]
    return Table("returns", "Returns", columns, found, "No return matches.", paged=True)


def deposits_table(found: Any, *, named: bool = True, in_full: bool = False, paged: bool = True) -> Table:
    details = [
        Column("number", "Number", width=22),
        Column("seller", "Exchange or trader", width=30),
        Column("paid_on", "Paid on"),
        Column("serials", "Serials", width=34),
    ]
    columns = [
        Column("receipt", "Receipt", link=own_page),
        *([entity()] if named else []),
        YEAR,
        Column("label", "What", width=24),
        state(lambda each: DepositState(each.state).label),
        energy("quantity", "Quantity", "kwh"),
        money("paid", "Paid", "paise"),
        *(details if in_full else []),
    ]
    return Table("deposits", "Certificates and buyout", columns, found, "None has been deposited.", paged=paged)


def age(demand: Any, day: date) -> str:
    if not demand.outstanding and demand.fine_outstanding > 0:
        return "Fine unpaid"
    if demand.outstanding <= 0:
        return OVERPAID if demand.outstanding else "Paid" if demand.paid else "Nothing due"
    return age_of(demand.due_on, day)


def demands_table(found: Any, day: date, *, named: bool = True, paged: bool = True) -> Table:
    def colour(each: Any) -> str:
        if each.outstanding > 0 and each.due_on < day:
            return "red"
        return "amber" if each.outstanding or each.fine_outstanding > 0 else "green"

    columns = [
        Column("number", "Order in", link=own_page),
        *([entity()] if named else []),
        YEAR,
        Column("due_on", "Due by"),
        money("demanded", "Demanded", "demanded"),
        money("paid", "Paid", "paid"),
        money("outstanding", "Outstanding", "outstanding"),
        Column("age", "Overdue by", lambda each: age(each, day), colour=colour, width=18),
        money("fine_paid", "Fine paid", "fine_paid"),
        money("fine_outstanding", "Fine outstanding", "fine_outstanding"),
    ]
    return Table("demands", "Demands and dues", columns, found, "No penalty has been ordered.", paged=paged)


def account_table(demand: Demand) -> Table:
    columns = [
        Column("on", "Date"),
        Column("title", "Entry", width=30),
        Column("reference", "Reference"),
        money("amount", "Amount", "paise"),
    ]
    return Table("entries", "Account", columns, demand.account, "No money is due to the fund.")


def fine_payments_table(demand: Demand, *, may_reverse: bool) -> Table:
    action = Column(
        "action",
        "Action",
        lambda each: "" if each.reverses_id or hasattr(each, "reversed_by") else f"Reverse {each.reference}",
        link=lambda each: reverse("rpo:reverse-fine", args=[each.pk]),
    )
    columns = [
        Column("on", "Date"),
        Column("title", "Entry", lambda each: ". ".join(filter(None, (str(each), each.narration))), width=40),
        Column("reference", "Reference"),
        money("amount", "Amount", "paise"),
        *([action] if may_reverse else []),
    ]
    found = demand.fine_payments.select_related("reversed_by")
    return Table("fine_payments", "Payments of the fine", columns, found, "None is recorded.")


def particulars(entry: Entry) -> str:
    party = f"{entry.demand.entity}, {entry.demand.year}" if entry.demand else ""
    return ". ".join(filter(None, (entry.title, party, entry.narration)))


def ledger_table(found: Any, caption: str = "Ledger", *, may_reverse: bool = False, paged: bool = True) -> Table:
    def reversal(entry: Entry) -> str:
        if hasattr(entry, "reversed_by"):
            return "Reversed"
        return f"Reverse {entry.pk}" if entry.is_reversible else ""

    def url(entry: Entry) -> str:
        return "" if hasattr(entry, "reversed_by") else reverse("rpo:reverse", args=[entry.pk])

    columns = [
        Column("entry", "Entry", lambda each: str(each.pk), width=8),
        Column("on", "Date", width=12),
        Column("particulars", "Particulars", particulars, width=60),
        Column("reference", "Reference", width=20),
        Column("debit", "Debit", lambda each: Account(each.debit).label, width=26),
        Column("credit", "Credit", lambda each: Account(each.credit).label, width=26),
        money("amount", "Amount", "paise"),
        *([Column("action", "Action", reversal, link=url)] if may_reverse else [Column("at", "Entered", width=12)]),
    ]
    return Table("ledger", caption, columns, found, "There are no entries.", paged=paged)


def statement_table(lines: Sequence[StatementLine], caption: str) -> Table:
    columns = [Column("label", "Item", width=44), money("amount", "Amount", "paise")]
    return Table("statement", caption, columns, lines, is_total=lambda line: line.is_total)


def approvals_table(found: Any, spender: int | None = None) -> Table:
    def may_spend(each: Any) -> bool:
        return bool(each.officer_id == spender and each.left > 0)

    spend = Column(
        "action",
        "Action",
        lambda each: "Record spending" if may_spend(each) else "",
        link=lambda each: reverse("rpo:spend", args=[each.pk]),
    )
    columns = [
        Column("order", "Order in", lambda each: each.order.number, link=lambda each: each.order.get_absolute_url()),
        Column("purpose", "Purpose", lambda each: each.get_purpose_display(), width=28),
        Column("officer", "Officer empowered", width=30),
        Column("valid_until", "Valid until"),
        money("approved", "Approved", "paise"),
        money("spent", "Spent", "spent"),
        money("left", "Left", "left"),
        *([spend] if spender else []),
    ]
    return Table("approvals", "Approvals", columns, found, "The commission has approved no spending.")
