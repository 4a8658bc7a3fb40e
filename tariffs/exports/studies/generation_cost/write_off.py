"""The study of depreciation by three methods."""

from collections.abc import Iterator
from dataclasses import asdict

from core.reports.model import Column, Table
from core.units import rupees, trimmed, with_unit
from core.web.charts import Chart, lines
from tariffs.economics.generation.write_off import Asset, WriteOff, Year, write_off
from tariffs.economics.quantities import warnings_of
from tariffs.exports.studies.facts import facts_of, facts_table
from tariffs.exports.studies.outcome import Outcome, Study

_METHODS = {"straight_line": "Straight line", "diminishing_value": "Diminishing value", "sinking_fund": "Sinking fund"}


def work_out(asset: Asset) -> Outcome:
    result = write_off(asset)
    schedules: dict[str, list[Year]] = {key: getattr(result, key) for key in _METHODS}
    asked = asset.value_after_years
    values = {key: years[asked - 1].value for key, years in schedules.items()} if asked else None
    return Outcome(
        title="Depreciation",
        data={"value_after_years": asked, "values": values} | asdict(result),
        findings=list(_findings(asset, result, values)),
        tables=[_values(asset, schedules), _charges(asset, schedules)],
        inputs=[facts_table("inputs", "Inputs for depreciation", facts_of(asset))],
        notes=["Under the sinking fund, the value is the cost less the fund, which holds the deposits and interest."],
        warnings=warnings_of(asset),
        charts=lambda: {"values": _chart(asset, schedules)},
    )


def _findings(asset: Asset, result: WriteOff, values: dict[str, float] | None) -> Iterator[str]:
    yield f"By straight line, the charge is {rupees(result.straight_line[0].charge)} a year."
    first, left = result.diminishing_value[0], result.diminishing_value[-1].value - asset.scrap_value
    yield (
        f"By diminishing value, it is {trimmed(result.diminishing_percent, 3)}% of the value that is left, starting at "
        f"{rupees(first.charge)}." + (f" That rate never writes off the last {rupees(left)}." if left >= 1 else "")
    )
    yield (
        f"By sinking fund at {trimmed(asset.interest_percent)}% interest, the deposit is "
        f"{rupees(result.sinking_fund[0].charge)} a year."
    )
    if values:
        straight, diminishing, fund = map(rupees, values.values())
        yield (
            f"After {with_unit(str(asset.value_after_years), 'years')}, the plant is valued at {straight} by straight "
            f"line, {diminishing} by diminishing value and {fund} by sinking fund."
        )


def _column(label: str, years: list[Year], figure: str) -> Column:
    key = label.lower().replace(" ", "_")
    return Column(key, label, lambda year: getattr(years[year - 1], figure), "₹", 2, width=22)


def _values(asset: Asset, schedules: dict[str, list[Year]]) -> Table:
    columns = [_column(label, schedules[key], "value") for key, label in _METHODS.items()]
    return Table(
        "values",
        "Value at the end of each year",
        [Column("year", "Year", str), *columns],
        range(1, asset.life_years + 1),
        is_total=lambda year: year == asset.value_after_years,
    )


def _charges(asset: Asset, schedules: dict[str, list[Year]]) -> Table:
    columns = [
        Column("year", "Year", str),
        *(_column(label, schedules[key], "charge") for key, label in _METHODS.items()),
        _column("Interest on the fund", schedules["sinking_fund"], "interest"),
    ]
    return Table("charges", "Charge in each year", columns, range(1, asset.life_years + 1))


def _chart(asset: Asset, schedules: dict[str, list[Year]]) -> Chart:
    unit, size = ("₹ crore", 1e7) if asset.cost >= 1e8 else ("₹ lakh", 1e5) if asset.cost >= 1e6 else ("₹", 1)
    series = {
        label: [(0, asset.cost / size), *((each.year, each.value / size) for each in schedules[key])]
        for key, label in _METHODS.items()
    }
    return lines("Value of the plant under each method", series, "Years", f"Value, {unit}")


STUDY = Study(
    key="depreciation",
    section="depreciation",
    title="Depreciation",
    question="What must be set aside each year to replace a plant, and what is it worth meanwhile?",
    schema=Asset,
    work_out=work_out,
    examples={
        "Value after 20 of 25 years": {
            "cost": 1_560_000,
            "scrap_value": 60_000,
            "life_years": 25,
            "interest_percent": 5,
            "value_after_years": 20,
        },
        "Straight-line charge": {"cost": 90_000, "scrap_value": 10_000, "life_years": 20, "interest_percent": 8},
        "Sinking-fund deposit": {"cost": 200_000, "scrap_value": 10_000, "life_years": 20, "interest_percent": 8},
    },
)
