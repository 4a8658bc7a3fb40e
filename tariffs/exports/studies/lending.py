"""Debt service cover in words, a table and a chart."""

from collections.abc import Callable
from typing import Any

from core.reports.model import Column, Table
from core.units import grouped
from core.web import charts
from tariffs.economics.cash_flows import LAKH, CashFlows
from tariffs.economics.debt_cover import NO_COVER, DebtCover

TITLE, CASH, SERVICE = "Debt service cover", "Cash for debt service", "Debt service"
NOTE = (
    "Debt service cover is a year's revenue less running costs, fuel and tax, divided by its loan interest and "
    "repayment. Salvage is left out. The mean is that of the yearly covers, so a small last instalment can raise it. "
    "The cover over the whole loan is total cash divided by total debt service."
)


def finding(cover: DebtCover) -> str:
    if cover.least is None or cover.mean is None or cover.overall is None:
        return NO_COVER
    return (
        f"Debt service cover is least in year {cover.least_year}, at {grouped(cover.least)} times. Its mean is "
        f"{grouped(cover.mean)}, and over the whole loan it is {grouped(cover.overall)}."
    )


def summary_columns(read: Callable[[Any], CashFlows]) -> list[Column]:
    return [
        Column("least_cover", "Least debt cover", lambda record: DebtCover(read(record)).least, "times", 2),
        Column("mean_cover", "Mean debt cover", lambda record: DebtCover(read(record)).mean, "times", 2),
    ]


def table(cover: DebtCover) -> Table:
    money = {
        "cash": (CASH, cover.cash),
        "interest": ("Loan interest", cover.flows.interest),
        "principal": ("Loan repaid", cover.flows.principal),
        "service": (SERVICE, cover.service),
    }

    def column(key: str) -> Column:
        label, row = money[key]
        return Column(key, label, lambda year: row[year] / LAKH, "₹ lakh", 2)

    times = Column("cover", "Cover", cover.by_year.__getitem__, "times", 2)
    return Table("cover", TITLE, [Column("year", "Year", str), *map(column, money), times], list(cover.by_year))


def chart(cover: DebtCover) -> charts.Chart:
    ends = (min(cover.by_year), max(cover.by_year))
    series = {"Cover": list(cover.by_year.items()), "Just enough to pay the lender": [(year, 1.0) for year in ends]}
    return charts.lines(f"{TITLE} by year", series, "Year", "Cover, times")
