"""Minimum alternate tax and a tax holiday in words and a table."""

from collections.abc import Iterator

from core.reports.model import Column, Table
from core.units import round_half_up, trimmed
from tariffs.economics.cash_flows import LAKH, CashFlows
from tariffs.exports.studies.earnings import YEARLY_LABELS, lakh

LABELS = {
    "taxable_profit": "Taxable profit before losses",
    "loss_carried": YEARLY_LABELS["loss_carried"],
    "ordinary_tax": "Ordinary tax",
    "book_profit": "Book profit",
    "minimum_tax": "Minimum alternate tax",
    "credit_earned": "Credit earned",
    "credit_used": "Credit used",
    "credit_lapsed": "Credit lapsed",
    "credit_carried": "Credit carried",
    "tax": "Tax paid",
}
_WITHOUT_A_MINIMUM = ("taxable_profit", "loss_carried", "ordinary_tax")


def findings(flows: CashFlows) -> Iterator[str]:
    if holiday := flows.holiday:
        first, last = holiday.first_year, holiday.last_year
        span = f"year {first}" if first == last else f"years {first} to {last}"
        then = "" if flows.minimum_tax else " No minimum alternate tax is counted. Add it if it applies."
        yield f"A tax holiday exempts {span} from ordinary tax.{then}"
    if minimum := flows.minimum_tax:
        ledger, opening = flows.ledger(), f"Minimum alternate tax, at {trimmed(minimum.percent)}% of book profit,"
        if not (years := sum(year.credit_earned > 0 for year in ledger)):
            yield f"{opening} is never more than the ordinary tax."
            return
        earned, used = sum(year.credit_earned for year in ledger), sum(year.credit_used for year in ledger)
        back = "All" if round_half_up(used / LAKH) == round_half_up(earned / LAKH) else lakh(used) if used else "None"
        yield f"{opening} adds {lakh(earned)} over {years} of the years. {back} of that comes back as credit."


def notes(flows: CashFlows) -> Iterator[str]:
    if flows.holiday:
        yield "The tax holiday exempts the profit that is left after losses, so its years use up losses as others do."
    if flows.minimum_tax:
        yield (
            "Book profit is revenue less running costs, fuel, loan interest and the tariff's own depreciation. No "
            "earlier book loss is set against it. The oldest credit is used first, and only down to that year's "
            "minimum alternate tax. Credit left at the end of the life is worth nothing."
        )
    if flows.has_tax_options:
        yield "These terms of tax are as they were entered. Niyamak does not check them against the tax law."


def table(flows: CashFlows) -> Table:
    ledger = flows.ledger()

    def column(key: str) -> Column:
        return Column(key, LABELS[key], lambda year: getattr(ledger[year], key) / LAKH, "₹ lakh", 2)

    shown = LABELS if flows.minimum_tax else _WITHOUT_A_MINIMUM
    return Table("tax", "Tax by year", [Column("year", "Year", str), *map(column, shown)], range(1, len(ledger)))
