"""How a filer's own sheet was read: the answers that it needed, and the figures that were not used."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.reports.model import Column, Table
from rpo.engine.regime import Regime
from rpo.intake.answers import Answer, described


def answers_table(answers: Sequence[Answer], regime: Regime | None = None, paged: bool = False) -> Table:
    columns = [
        Column("about", "About", lambda each: each.about.capitalize(), width=10),
        *([Column("section", "Under", width=30)] if any(each.section for each in answers) else []),
        Column("wording", "The sheet says", width=44),
        Column("means", "Taken as", lambda each: described(each, regime), width=50),
    ]
    return Table("answers", "The filer's answers about its sheet", columns, answers, "There are none.", paged=paged)


def unused_table(unused: Sequence[Mapping[str, Any]]) -> Table:
    has_sheets = any(each["sheet"] for each in unused)
    columns = [
        *([Column("sheet", "Sheet", lambda each: each["sheet"], width=20)] if has_sheets else []),
        Column("cells", "Cells", lambda each: each["cells"]),
        Column("count", "Figures", lambda each: each["count"] or None, places=0, width=10),
        Column("reason", "Why", lambda each: each["reason"][0].upper() + each["reason"][1:], width=60),
        Column("could_be_energy", "Needs a look", lambda each: "Yes" if each["could_be_energy"] else "No"),
    ]
    return Table("unused", "Figures in the file that were not used", columns, unused)


def source_tables(source: Mapping[str, Any] | None, regime: Regime | None) -> Iterator[Table]:
    if source and source["answers"]:
        yield answers_table(list(map(Answer.model_validate, source["answers"])), regime)
    if source and source["unused"]:
        yield unused_table(source["unused"])


def source_notes(source: Mapping[str, Any] | None) -> Iterator[str]:
    """A program may upload a file without the answers that a page insists on."""
    if source and not source["acknowledged"] and any(each["could_be_energy"] for each in source["unused"]):
        yield "The file has unused figures that could be energy, and the filer did not acknowledge them."
    yield from source["unanswered"] if source else ()
