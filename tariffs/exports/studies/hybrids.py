"""What the investor's view adds for a hybrid that is shown as one project."""

from collections.abc import Iterator

from core.reports.model import Column, Table
from tariffs.economics.cash_flows import Flow
from tariffs.economics.investor import InvestorView
from tariffs.exports.studies import earnings, lending


def notes(view: InvestorView) -> Iterator[str]:
    if not view.parts:
        return
    yield (
        "The parts are one project, with one price, one tax return and their loans added together. As in an order, "
        "the price weights each part by its energy over its life, and the tariff period is the shortest of theirs. "
        "The project's discount rate weights theirs by capital."
    )
    for name, part in view.parts.items():
        if (life := part.project.life_years) < view.project.life_years:
            fuel = " Its fuel then leaves the price." if any(part.flows.fuel) else ""
            yield f"{name} closes after year {life}, gives its salvage then, and is not replaced.{fuel}"


def table(view: InvestorView) -> Table:
    def of_return(flow: Flow) -> Column:
        return earnings.return_column(f"{flow}_irr", flow.label, lambda part: part.flows.returns(flow))

    columns = [
        Column("name", "Part", lambda part: part.asked.name, width=28),
        Column("capital", "Capital cost", lambda part: part.project.capital_lakh, "₹ lakh", 2),
        Column("life", "Useful life", lambda part: part.project.life_years, "years", 0),
        Column("tariff", "Levellised tariff", lambda part: part.tariff_per_kwh, "₹/kWh", 2),
        *map(of_return, (Flow.EQUITY, Flow.PROJECT)),
        *lending.summary_columns(lambda part: part.flows),
    ]
    return Table("parts", "Each part alone, at its tariff", columns, list(view.parts.values()))
