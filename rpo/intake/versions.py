"""Rows that differ only by a remark. “(revised)” changes nothing, until the same thing is given twice."""

import re
from collections import defaultdict
from collections.abc import Iterable

from core.sheets.reading import Row
from rpo.intake.meanings import Meaning

_VERSION = re.compile(
    r" ?\((?:gross|net|provisional|revised|final|actuals?|audited|metered|(?:as )?per [^)]*)\)", re.IGNORECASE
)


def rows_given_again(rows: Iterable[tuple[Row, Meaning]], month: int, party: int) -> set[int]:
    """The numbers of the rows. `month` and `party` are the places of those columns."""
    groups: defaultdict[object, dict[int, str]] = defaultdict(dict)
    for row, meaning in rows:
        if not (meaning.name or meaning.answer):
            when = row.cells.get(month), meaning.span, meaning.section.span
            groups[meaning.said[:3], meaning.section.name, row.cells.get(party), when][row.number] = meaning.wording
    return {number for group in groups.values() if _overlap(set(group.values())) for number in group}


def _overlap(wordings: set[str]) -> bool:
    """Two versions of one thing, or a whole beside its “(Unit 1)”."""
    plain = {_VERSION.sub("", each) for each in wordings}
    return len(plain) < len(wordings) or any(each.partition("(")[0].strip() in plain for each in plain if "(" in each)
