"""Checking Total rows against the rows that they could be the sum of."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from itertools import accumulate, count

from core.sheets.reading.body import is_total_label, mentions_total
from core.sheets.reading.cells import as_text, quoted
from core.sheets.reading.columns import Column
from core.sheets.reading.numbers import figure_in
from core.sheets.reading.table import Row, Table
from core.text import folded
from core.units import trimmed

MOST_CHECKED = 1000
_LONGEST_RUN = 200
_UNQUALIFIED = re.compile(r"((grand|sub)[ -]?)?totals?\W*", re.IGNORECASE)

Groups = Callable[[Row], Iterable[Hashable]]


def agree(figure: Decimal, meaning: Decimal) -> bool:
    """To the last place that the total shows."""
    margin = max(Decimal(1).scaleb(min(int(figure.as_tuple().exponent), 0)) / 2, abs(figure) / 10**9)
    return abs(meaning - figure) <= margin and bool(figure) == bool(meaning)


def run_summing_to(figures: Sequence[Decimal], rows: Iterable[Sequence[Decimal]]) -> int:
    """How many of the rows, from the first, add up to these figures in every column. 0 if no number of them does."""
    sums = [Decimal(0)] * len(figures)
    for length, row in zip(range(1, _LONGEST_RUN), rows, strict=False):
        sums = [one + other for one, other in zip(sums, row, strict=True)]
        if any(figures) and all(map(agree, figures, sums)):
            return length
        if sum(sums) > sum(figures) + len(figures):
            break
    return 0


def set_subtotals_apart(table: Table, label: Column, figures: Column) -> None:
    """“Total Gas” may be filled in like any other row. Its words or its arithmetic tell it from a company's name."""
    kept: list[Row] = []
    suspects = (row.number for row in table.rows if mentions_total(as_text(table.cell(row, label) or "")))
    if next(suspects, None) is None:
        return
    texts = {cell for row in table.rows for cell in row.cells.values() if isinstance(cell, str)}
    words, tries = {folded(text[:200]) for text in texts} - {""}, count()
    for row in table.rows:
        text = as_text(table.cell(row, label) or "")
        if mentions_total(text):
            rest = folded(" ".join(word for word in text.replace("-", " ").split() if not mentions_total(word)))
            above = ([_typed(table, each, figures)] for each in (reversed(kept) if next(tries) < MOST_CHECKED else ()))
            is_sum = run_summing_to([_typed(table, row, figures)], above)
            if is_sum > 1 or is_total_label(text) or rest.removeprefix("sub").removeprefix("grand") in words:
                table.totals.append(row)
                continue
            table.warn(row, label, f"{quoted(text)} is counted like any other row. If it is a total, call it Total.")
        kept.append(row)
    order = {header.sheet.name: index for index, header in enumerate(table.headers)}
    table.rows, table.totals = kept, sorted(table.totals, key=lambda row: (order.get(row.sheet, 0), row.number))


def warn_of_sums(table: Table, label: Column, figures: Sequence[Column]) -> None:
    """“Central sector” may be a subtotal with no such word in it, or a source that adds up by chance."""
    typed = [[_typed(table, row, column) for column in figures] for row in table.rows[:MOST_CHECKED]]
    for index, (row, own) in enumerate(zip(table.rows, typed, strict=False)):
        for where, rows in (("above", reversed(typed[:index])), ("below", typed[index + 1 :])):
            if (length := run_summing_to(own, rows)) > 1:
                advice = "It is counted like any other row. If it is a total, call it Total."
                table.warn(row, label, f"This row is the sum of the {length} rows {where} it. {advice}")


def is_unqualified(total: Row) -> bool:
    """“Total”, and not “Total solar”."""
    return any(isinstance(cell, str) and _UNQUALIFIED.fullmatch(cell) for cell in total.cells.values())


def check_totals(
    table: Table, column: Column, amount: Callable[[Row], Decimal | None], groups: Groups = lambda row: ()
) -> None:
    """A total is right if it is of its own block, of all above it or of the whole. “Total gas” may be of a group.

    It may add the figures as they are typed, or as `amount` gives them, in one unit.
    """
    del table.totals[MOST_CHECKED:]  # the rest are then listed as unused
    sheets = table.by_sheet(table.rows)
    for name, totals in table.by_sheet(table.totals).items():
        rows = sheets.get(name, [])
        numbers = [row.number for row in rows]
        ways = (lambda row: figure_in(table.cell(row, column)), amount)
        running = [[Decimal(0), *accumulate(way(row) or Decimal(0) for row in rows)] for way in ways]
        grouped = [_sums(rows, way, groups) for way in ways]
        start = 0
        for index, row in enumerate(totals):
            end = bisect(numbers, row.number)
            following = bisect(numbers, totals[index + 1].number) if index + 1 < len(totals) else len(rows)
            figures = [way(row) for way in ways]
            words = sum(isinstance(cell, str) and figure_in(cell) is None for cell in row.cells.values())
            parts = [[], []] if is_unqualified(row) and words == 1 else grouped
            if table.cell(row, column) is not None and figures == [None, None]:
                table.warn(row, column, "This total holds no number to read, so it was not checked.")
            elif table.cell(row, column) is not None and not any(
                figure is not None and agree(figure, meaning)
                for figure, sums, others in zip(figures, running, parts, strict=True)
                for meaning in (sums[end] - sums[start], sums[end], sums[-1], sums[following] - sums[end], *others)
            ):
                way = int(figures[0] is None)
                sums = running[way]
                found = sums[end] - sums[start] or sums[end] or sums[-1]
                sizes = f"This total is {trimmed(figures[way] or 0)}, but the rows add up to {trimmed(found)}"
                table.warn(row, column, f"{sizes}. Check that no row is missing.")
            start = end


def _typed(table: Table, row: Row, column: Column) -> Decimal:
    return figure_in(table.cell(row, column)) or Decimal(0)


def _sums(rows: Iterable[Row], way: Callable[[Row], Decimal | None], groups: Groups) -> list[Decimal]:
    sums: defaultdict[Hashable, Decimal] = defaultdict(Decimal)
    for row in rows:
        for group in groups(row):
            sums[group] += way(row) or 0
    return list(sums.values())[:MOST_CHECKED]
