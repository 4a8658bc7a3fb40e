"""Preparing a return: its lines and its evidence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

from django.core.files import File
from pydantic import Field

from core.audit.services import record
from core.errors import Conflict, InputError, Problem, refuse
from core.schemas import IsWhole, Key, Schema, parse
from core.schemas import Line as Text
from core.sheets.reading.cells import MAX_ROWS
from core.uploads.models import Upload
from core.uploads.services import keep, store
from rpo.intake.answers import Answer, merged
from rpo.intake.lines import Line, LineDetails, totals_of
from rpo.intake.return_file import Reading, study_return
from rpo.models import DraftReturn
from rpo.selectors.entities import require_acting_for
from rpo.selectors.returns import Filing, layout_of
from rpo.services.layouts import change_answers
from rpo.services.positions import changing_the_books

MOST_EVIDENCE = 50
UPLOADED = "The spreadsheet that was uploaded"

Version = Annotated[int, Field(ge=0, lt=2**31), IsWhole]


class LinesChange(Schema):
    """With `version`, the change is refused if the draft has changed since that version was read."""

    version: Version | None = None
    lines: Annotated[list[LineDetails], Field(max_length=MAX_ROWS)]


class EvidenceDetails(Schema):
    description: Text
    line: Key | None = None


def opened(filing: Filing) -> Filing:
    require_acting_for(filing.user, filing.entity)
    return filing.require_open()


def require_version(draft: DraftReturn, version: int | None) -> None:
    if version not in (None, draft.version):
        raise Conflict.at("", "The draft changed after you opened this page, so nothing has been saved.")


@contextmanager
def _changing(filing: Filing, version: int | None, what: str) -> Iterator[DraftReturn]:
    with changing_the_books(filing.entity):
        filing.forget()
        draft = opened(filing).draft
        require_version(draft, version)
        yield draft
        draft.version += 1
        draft.save()
        # The auditor reads what is filed, so the content of a draft stays out of the trail.
        record(
            filing.user,
            "return.drafted",
            f"{what} a draft return of {filing.entity} for {filing.period.label}",
            filing.entity,
        )
    filing.forget()


def _put(draft: DraftReturn, lines: Sequence[Line]) -> None:
    """A line that is unchanged keeps its cell."""
    if draft.source:
        cells: defaultdict[Line, list[str]] = defaultdict(list)
        for line, cell in reversed(list(zip(draft.lines, draft.cells, strict=False))):
            cells[line].append(cell)
        draft.source = draft.source | {"cells": [cells[line].pop() if cells[line] else "" for line in lines]}
    draft.rows, draft.totals = lines, totals_of(lines)


def line_faults(filing: Filing, lines: Sequence[Line]) -> Iterator[Problem]:
    for number, line in enumerate(lines, 1):
        yield from (Problem(f"lines.{number}.{each.field}", each.message) for each in filing.expected.faults(line))
    for index, each in filing.expected.faults_together(lines):
        yield Problem(f"lines.{index + 1}.{each.field}", each.message)


def save_lines(filing: Filing, data: Mapping[str, Any]) -> None:
    opened(filing)
    change = parse(LinesChange, data)
    lines = [filing.expected.completed(each.to_line()) for each in change.lines]
    refuse(line_faults(filing, lines))
    with _changing(filing, change.version, "Saved the lines of") as draft:
        _put(draft, lines)


def study(filing: Filing, content: bytes, answers: Iterable[Answer] = (), assumes: bool = False) -> Reading:
    """With the answers that the entity has given before, and then these. Its faults and questions are not raised."""
    expected = opened(filing).expected
    return study_return(content, expected, merged(layout_of(filing.entity).answers, answers), assumes)


def preview(filing: Filing, content: bytes, answers: Iterable[Answer] = ()) -> Reading:
    """What release 1 read without asking is still read, with a warning."""
    reading = study(filing, content, answers, assumes=True)
    refuse(reading.errors)
    return reading


def save_upload(
    filing: Filing, name: str, content: bytes, answers: Iterable[Answer] = (), acknowledged: bool = False
) -> Reading:
    return save_reading(filing, name, content, preview(filing, content, answers), acknowledged)


def save_reading(filing: Filing, name: str, content: bytes, reading: Reading, acknowledged: bool) -> Reading:
    """The file's lines replace the draft's, the file itself is kept as evidence, and the answers are remembered."""
    refuse(reading.errors)
    with _changing(filing, None, "Uploaded") as draft:
        draft.source = None
        _put(draft, reading.lines)
        draft.source = {
            "cells": reading.cells,
            "answers": [answer.to_data() for answer in reading.answers],
            "unused": reading.unused_data(),
            "acknowledged": acknowledged,
            "unanswered": list(map(str, reading.assumed)),
        }
        others = [each for each in draft.evidence if each["description"] != UPLOADED]
        draft.evidence = [_evidence(keep(filing.user, name, content), UPLOADED), *others]
        change_answers(filing.user, filing.entity, reading.answers)
    return reading


def _evidence(upload: Upload, description: str, line: str = "") -> dict[str, Any]:
    return {"upload": upload.pk, "name": upload.name, "sha256": upload.sha256, "description": description, "line": line}


def attach(filing: Filing, file: File, data: Mapping[str, Any]) -> None:
    """Evidence for a line names it in words, so that it stays right when other lines are added or removed."""
    details = parse(EvidenceDetails, data)
    with _changing(filing, None, "Attached evidence to") as draft:
        if details.line and details.line > len(draft.rows):
            raise InputError.at("line", f"The draft has {len(draft.rows)} lines. Give the number of one of them.")
        if len(draft.evidence) >= MOST_EVIDENCE:
            raise InputError.at("file", f"There are already {MOST_EVIDENCE} files. Join further ones into one PDF.")
        line = str(draft.lines[details.line - 1]) if details.line else ""
        added = _evidence(store(filing.user, file), details.description, line)
        if any((each["sha256"], each["line"]) == (added["sha256"], line) for each in draft.evidence):
            raise InputError.at("file", "This file is already attached.")
        draft.evidence = [*draft.evidence, added]


def detach(filing: Filing, upload: int) -> None:
    with _changing(filing, None, "Removed evidence from") as draft:
        draft.evidence = [each for each in draft.evidence if each["upload"] != upload]


def put_line(filing: Filing, data: Mapping[str, Any]) -> None:
    """It replaces any line that differs from it only in energy."""
    line = opened(filing).expected.completed(parse(LineDetails, data).to_line())
    refuse(filing.expected.faults(line))
    with _changing(filing, None, "Added a line to") as draft:
        _put(draft, [*(each for each in draft.lines if each._replace(energy_kwh=line.energy_kwh) != line), line])


def discard(filing: Filing) -> None:
    require_acting_for(filing.user, filing.entity)
    with changing_the_books(filing.entity):
        if DraftReturn.objects.filter(**filing.draft_key).delete()[0]:
            summary = f"Deleted a draft return of {filing.entity} for {filing.period.label}"
            record(filing.user, "return.discarded", summary, filing.entity)
