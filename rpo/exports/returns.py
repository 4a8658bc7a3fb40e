"""A return as a whole, filed or in draft."""

from itertools import islice

from core.reports.model import Report, Table
from core.reports.web import workbook_of
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import Item
from rpo.exports.layouts import source_notes, source_tables
from rpo.exports.lines import changes_table, lines_table, totals_table
from rpo.intake.lines import changes
from rpo.models import Direction, DraftReturn, Return
from rpo.selectors.law import regime_of
from rpo.selectors.returns import Filing
from rpo.selectors.transfers import directions

MOST_WARNINGS = 20


def _tables(own: Return | DraftReturn, earlier: Return | None, regime: Regime | None, most_changes: int) -> list[Table]:
    tables = [
        totals_table(own.totals, regime),
        lines_table(own.lines, regime, own.cells),
        *source_tables(own.source, regime),
    ]
    if earlier:
        tables.insert(1, changes_table(changes(earlier.lines, own.lines)[:most_changes], f"version {earlier.version}"))
    return tables


def return_report(filed: Return) -> Report:
    tables = _tables(filed, filed.replaces, regime_of(filed.year), 2000)
    return Report(
        f"{filed.entity}: {filed}",
        tables,
        f"Receipt {filed.receipt}. {filed.state.label}.",
        list(source_notes(filed.source)),
    )


def return_workbook(filed: Return) -> tuple[bytes, str]:
    return workbook_of(return_report(filed)), f"return-{filed.period.slug}-version-{filed.version}.xlsx"


def draft_report(filing: Filing) -> Report:
    """Its notes are what deserves a second look."""
    doubts = islice(filing.expected.doubts(filing.draft.lines), MOST_WARNINGS)
    notes = [each.message if index is None else f"Line {index + 1}: {each.message}" for index, each in doubts]
    notes += source_notes(filing.draft.source)
    certified = directions().filter(entity=filing.entity, year=filing.period.year, effect=Direction.Effect.CERTIFIED)
    if any(total[0] == Item.SOLD for total in filing.draft.totals) and certified.exists():
        notes.append("The surplus that an order certified is taken off already. Do not give it as sold here too.")
    return Report(filing.title, _tables(filing.draft, filing.latest, filing.rules.regime, 200), "Draft", notes)
