"""Tables of positions: an entity's years, and the State's entities."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import F, QuerySet
from django.urls import reverse

from core.reports.model import Column, Table, money, own_page
from core.units import grouped, in_rupees, trimmed
from core.web.charts import Chart, stacked_columns
from core.years import today, written
from rpo.engine.assessment import Assessment
from rpo.engine.calendar import Due, Stage
from rpo.engine.vocabulary import EntityKind, percent, to_mwh
from rpo.exports.columns import NO_RATE, YEAR, energy, entity
from rpo.models import CategoryPosition, Entity, Position, Publication, StoredRegime
from rpo.models.positions import Status
from rpo.selectors.deposits import window_closes_on
from rpo.selectors.positions import Summed

COLOURS = {
    Status.NOT_FILED: "red",
    Status.OPEN: "red",
    Status.PENALISED: "amber",
    Status.CARRIED: "amber",
    Status.COMPLIANT: "green",
}
KINDS = dict(EntityKind.choices())
MEANINGS = (
    "Due is the year's obligation with the shortfall brought forward. % of obligation met is met ÷ due.",
    "A year is provisional while a return is missing or unverified, or while it rests on such a year.",
)


def status(day: date, of: Callable[[Any], Position] = lambda each: each) -> Column:
    return Column(
        "status",
        "Status",
        lambda each: of(each).status_on(day).label,
        colour=lambda each: COLOURS.get(of(each).status_on(day), ""),
    )


OF_CONSUMPTION = Column(
    "percent_of_consumption",
    "% of consumption in the base",
    lambda each: percent(each.achieved_kwh, each.base_kwh),
    places=2,
)
MET = Column("percent_of_obligation_met", "% of obligation met", lambda each: each.percent_met, places=2)
SHORT_OUTSIDE = energy("undecided_outside", "Short outside the total")
AT_STAKE = money("at_stake", "Penalty at stake", missing=NO_RATE)


def headline(assessment: Assessment) -> list[tuple[str, str]]:
    whole, regime = assessment.whole, assessment.rules.regime
    names = {each.key: each.name for each in regime.certificates}
    apart = {f"{regime.names[key]} shortfall": assessment.categories[key].shortfall_kwh for key in regime.outside_keys}
    more = apart | {"Surplus": whole.surplus_kwh, "Banked for next year": whole.banked_kwh}
    needed = assessment.certificates_needed
    labels = {key: f"{names[key]} certificates needed" if len(needed) > 1 else "Certificates needed" for key in needed}
    if assessment.rules.is_total_only and len(needed) > 1:
        needed, labels = {"any": max(needed.values())}, {"any": "Certificates needed, of any type"}
    return [
        ("Obligation met", "—" if whole.percent_met is None else f"{grouped(whole.percent_met)}%"),
        ("Shortfall", f"{trimmed(to_mwh(whole.shortfall_kwh))} MWh"),
        *((label, f"{trimmed(to_mwh(kwh))} MWh") for label, kwh in more.items() if kwh),
        *((labels[key], grouped(count, 0)) for key, count in needed.items()),
        (
            "Penalty at stake",
            "No rate yet" if whole.at_stake_paise is None else in_rupees(whole.at_stake_paise),
        ),
    ]


def cautions(position: Position) -> list[str]:
    """Why the figures may not be final."""
    said = []
    if position.is_estimated:
        said.append("No return has been filed for this year, so its consumption is the licensee's estimate.")
    elif missing := ", ".join(due.period.label for due in position.calendar if due.is_missing):
        said.append(f"Still to be filed: {missing}. The figures cover only what has been filed.")
    elif position.awaits_verification:
        said.append("A return awaits verification.")
    elif position.outcome == Status.PROVISIONAL:
        said.append("It rests on an earlier year that is provisional.")
    if position.regime.corrected_by:
        said.append("This regime has a corrected edition, which the commission has not adopted for this year.")
    return said


def window_note(position: Position) -> list[str]:
    if (last_day := window_closes_on(position.entity_id, position.rules)) is None:
        return []
    return [f"Deposits for this year {'closed' if last_day < today() else 'close'} on {written(last_day)}."]


def years_table(found: Sequence[Position], day: date) -> Table:
    columns = [
        Column("year", "Year", link=own_page, width=10),
        status(day),
        energy("consumption", "Consumption"),
        energy("base", "Base"),
        energy("due", "Due"),
        energy("met", "Met"),
        energy("shortfall", "Shortfall"),
        energy("cumulative_shortfall", "Cumulative shortfall"),
        OF_CONSUMPTION,
        MET,
        energy("surplus", "Surplus"),
    ]
    return Table("years", "Year by year", columns, found, "The entity has no year of obligation.")


def met_chart(labels: Sequence[str], results: Sequence[Any], x: str) -> Chart:
    parts = {"Met": "met_kwh", "Carried forward": "carried_kwh", "Open": "open_kwh", "Penalised": "penalised_kwh"}
    series = {label: [max(getattr(each, name), 0) / 1000 for each in results] for label, name in parts.items()}
    return stacked_columns("How what was due has been met", labels, series, x, "MWh")


def calendar_table(of: Entity, calendar: Sequence[Due], day: date, *, may_file: bool) -> Table:
    def stage(due: Due) -> str:
        return f"{due.stage.label}, and overdue" if due.is_overdue(day) else due.stage.label

    def colour(due: Due) -> str:
        return "red" if due.is_overdue(day) else "green" if due.stage == Stage.VERIFIED else ""

    columns = [
        Column(
            "period",
            "Period",
            lambda due: due.period.label,
            link=lambda due: reverse("rpo:return", args=[due.latest]) if due.latest else "",
        ),
        Column("due_on", "Due by"),
        Column("stage", "Stage", stage, colour=colour, width=29),
    ]
    if may_file:
        columns.append(
            Column(
                "action",
                "Action",
                lambda due: f"{'File' if due.is_missing else 'Revise'} {due.period.label}",
                link=lambda due: reverse("rpo:draft", args=[of.pk, due.period]),
                width=24,
            )
        )
    return Table("calendar", "Returns", columns, calendar, "No return is due yet.")


def outside_columns(found: QuerySet[Position]) -> list[Column]:
    """For a list whose sums would otherwise hide a shortfall outside the total."""
    return [SHORT_OUTSIDE] if found.filter(undecided_outside_kwh__gt=0).exists() else []


def entities_table(
    found: QuerySet[Position], day: date, caption: str, *more: Column, empty: str = "There are none."
) -> Table:
    first = [entity(), Column("year", "Year", link=own_page, width=10), status(day)]
    return Table("entities", caption, [*first, *more], found, empty, paged=True)


def published_table(found: QuerySet[Publication]) -> Table:
    def of_position(column: Column) -> Column:
        return replace(column, read=lambda each: column.cell(each.position))

    figures = (energy("due", "Due"), energy("shortfall", "Shortfall"), OF_CONSUMPTION, MET)
    columns = [
        Column("entity", "Licensee", link=own_page, width=42),
        YEAR,
        Column("status", "Status", lambda each: each.status.label, colour=lambda each: COLOURS.get(each.status, "")),
        *map(of_position, figures),
        Column("at", "Published"),
    ]
    return Table(
        "published", "Published compliance", columns, found, "The commission has published nothing yet.", paged=True
    )


def sums_table(key: str, caption: str, label: str, rows: Sequence[Summed], name: Callable[[Any], str] = str) -> Table:
    def of_result(figure: str, heading: str) -> Column:
        return energy(figure, heading, f"result.{figure}_kwh")

    columns = [
        Column(key, label, lambda each: name(each.key), width=29),
        Column("entities", "Entities", lambda each: each.count, places=0, width=10),
        of_result("due", "Due"),
        of_result("met", "Met"),
        Column(MET.key, MET.label, lambda each: each.result.percent_met, places=2),
        of_result("shortfall", "Shortfall"),
        of_result("penalised", "Penalised"),
        of_result("carried", "Carried forward"),
        of_result("open", "Open"),
        of_result("surplus", "Surplus"),
    ]
    return Table(key, caption, columns, rows, "No entity was obligated.")


def category_rows(found: QuerySet[CategoryPosition], *further: str) -> Any:
    """Plain tuples, which a State's hundreds of thousands of rows need."""
    more = {
        "name": F("position__entity__organisation__name"),
        "entity": F("position__entity"),
        "regime": F("position__regime"),
        "outcome": F("position__outcome"),
        "next_due_on": F("position__next_due_on"),
        "consumption_kwh": F("position__consumption_kwh"),
        "base_kwh": F("position__consumption_kwh") - F("position__excluded_kwh"),
        "met_kwh": F("obligation_kwh") + F("brought_forward_kwh") - F("shortfall_kwh"),
    }
    figures = ("obligation", "brought_forward", "shortfall", "penalised", "consented", "carried", "open", *further)
    ordered = found.annotate(**more).order_by("year", "name", "id")
    return ordered.values_list("year", "category", *more, *(f"{name}_kwh" for name in figures), named=True)


def category_columns(day: date) -> list[Column]:
    """The first columns of a table of `category_rows`."""
    names = {each.pk: each.rules.names for each in StoredRegime.objects.filter(is_draft=False)}
    labels = dict(Status.choices)

    def status_of(row: Any) -> Any:
        return Status.NOT_FILED if row.next_due_on and row.next_due_on < day else row.outcome

    return [
        Column(
            "entity",
            "Entity",
            lambda row: row.name,
            link=lambda row: reverse("rpo:position", args=[row.entity, row.year]),
            width=42,
        ),
        YEAR,
        Column("category", "Category", lambda row: names[row.regime][row.category]),
        Column(
            "status", "Status", lambda row: labels[status_of(row)], colour=lambda row: COLOURS.get(status_of(row), "")
        ),
    ]
