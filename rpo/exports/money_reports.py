"""The reports on deposits, dues and the fund."""

from collections import Counter
from dataclasses import replace

from django.db.models import Sum

from core.reports.model import Column, Report, Table, money
from core.years import legal_date, written
from rpo.exports import registers
from rpo.exports.asked import Asked, Question
from rpo.exports.columns import energy
from rpo.exports.surplus import CUTS, directions_table
from rpo.fund.accounts import Account
from rpo.fund.balances import AGES, age_of, balances, statement
from rpo.models import AuditReport, Certification, Direction
from rpo.models.deposits import DepositState
from rpo.selectors import fund
from rpo.selectors.deposits import deposits
from rpo.selectors.transfers import directions


def certificate_register(asked: Asked) -> Report:
    found = deposits(asked.as_of).filter(asked.in_years())
    sums = (
        found.order_by("label", "state").values("label", "state").annotate(all_kwh=Sum("kwh"), all_paise=Sum("paise"))
    )
    columns = [
        Column("label", "What", lambda each: each["label"], width=28),
        Column("state", "Stage", lambda each: DepositState(each["state"]).label, width=24),
        energy("quantity", "Quantity", lambda each: int(each["all_kwh"])),
        money("paid", "Paid", lambda each: int(each["all_paise"])),
    ]
    parts = [
        Table("totals", "Totals", columns, list(sums), "None has been deposited."),
        registers.deposits_table(found, in_full=True),
    ]
    note = "Only accepted deposits are counted. What the fund buys stands against a shortfall that was penalised."
    return asked.report("Certificate register", parts, "One certificate is 1 MWh.", note)


def demands_and_dues(asked: Asked) -> Report:
    found, day = fund.demands(asked.as_of).filter(asked.in_years()), asked.as_of.day
    aged = Counter(dict.fromkeys(AGES, 0))
    fines = Counter({"Imposed": 0, "Paid": 0, "Outstanding": 0})
    for demanded, paid, due_on, fine, fine_paid in found.values_list("demanded", "paid", "due_on", "fine", "fine_paid"):
        fines.update({"Imposed": fine, "Paid": fine_paid})
        if fine != fine_paid:
            fines["Outstanding" if fine > fine_paid else registers.OVERPAID] += abs(fine - fine_paid)
        if demanded != paid:
            aged[age_of(due_on, day) if demanded > paid else registers.OVERPAID] += demanded - paid
    columns = [
        Column("age", "Overdue by", lambda each: each[0], width=24),
        money("outstanding", "Outstanding", lambda each: each[1]),
    ]
    ageing = Table(
        "ageing",
        "Dues by age",
        columns,
        [*aged.items(), ("Total", aged.total())],
        is_total=lambda each: each[0] == "Total",
    )
    columns = [Column("item", "Fines", lambda each: each[0], width=24), money("amount", "Amount", lambda each: each[1])]
    parts = [
        ageing,
        Table("fines", "Fines under section 142", columns, list(fines.items())),
        registers.demands_table(found, day),
    ]
    if (cuts := directions(asked.as_of).filter(asked.in_years(), effect=Direction.Effect.REVENUE_CUT)).exists():
        parts.append(directions_table(cuts, CUTS))
    note = "A fine under section 142 of the Electricity Act is shown apart, and is no part of the fund."
    return asked.report("Demands and dues", parts, "Paid is net of refunds.", note)


def fund_statement(asked: Asked) -> Report:
    year, as_of = asked.one_year, asked.as_of
    movements = fund.movements(as_of)
    held = balances(each for each in movements if each.on <= year.last_day)
    sides = [(account.label, max(held[account], 0), max(-held[account], 0)) for account in Account if held[account]]
    columns = [
        Column("account", "Account", lambda each: each[0], width=34),
        money("debit", "Debit", lambda each: each[1]),
        money("credit", "Credit", lambda each: each[2]),
    ]
    whole = ("Total", sum(each[1] for each in sides), sum(each[2] for each in sides))
    parts = [
        registers.statement_table(statement(movements, year), f"Statement for {year}"),
        Table("trial_balance", "Trial balance", columns, [*sides, whole], is_total=lambda each: each is whole),
        registers.approvals_table(fund.approvals(as_of, year.last_day)),
        registers.ledger_table(fund.ledger(as_of).filter(on__range=(year.first_day, year.last_day))),
    ]
    certified = Certification.objects.filter(as_of.entered(), year=year).first()
    notes = [
        f"Certified by {certified.by} on {written(legal_date(certified.at))}: {certified.opinion}"
        if certified
        else "The auditor has not certified this year."
    ]
    notes += [f"Audit report: {each.summary}" for each in AuditReport.objects.filter(as_of.entered(), year=year)]
    return replace(asked, question=Question(year=year)).report("Fund ledger and statement", parts, *notes)
