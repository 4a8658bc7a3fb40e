"""Putting an order together from its subject's draft, the history of the proceeding and the staff's wording."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property
from itertools import count
from typing import Any

from django.conf import settings

from core.accounts.roles import Role
from core.commission.selectors import the_commission
from core.documents.model import Block, Column, Document, Heading, Paragraph, Party, Row, Table, figure, row, text
from core.errors import InputError, Problem, refuse
from core.proceedings.drafts import Draft, Finding, Matter, Passage, digest
from core.proceedings.models import Proceeding
from core.proceedings.subjects import subject_of
from core.units import signed
from core.years import written

DRAFT_CAUTION = "Draft. This is not an order of the Commission."
DEMONSTRATION_CAUTION = "Demonstration, recomputed by Niyamak. This is not the official document."


def numbered(parts: Sequence[Matter], wording: Mapping[str, str]) -> list[Block]:
    blocks, numbers = list[Block](), count(1)
    for part in parts:
        if isinstance(part, Passage):
            blocks += [Paragraph(text=words, number=next(numbers)) for words in part.paragraphs(wording.get(part.key))]
        else:
            blocks.append(part)
    return blocks


class Composition:
    """The order as it would read now."""

    def __init__(self, proceeding: Proceeding) -> None:
        self.proceeding, self.subject = proceeding, subject_of(proceeding)

    @cached_property
    def draft(self) -> Draft:
        """What cannot be drafted yet has only findings, which say why."""
        if unfinished := self.subject.unfinished(working=False) or self.subject.unfinished(working=True):
            return Draft(findings=[Finding(each.label, "Fill this in first.", blocks=True) for each in unfinished])
        try:
            for section in self.subject.sections:
                if section.is_working and self.subject.has(section.key):
                    found = self.subject.problems_in(section.key)
                    refuse(Problem(section.label, problem.message) for problem in found)
            return self.subject.draft()
        except InputError as error:
            title = "The order cannot be drafted"
            return Draft(findings=[Finding(title, str(problem), blocks=True) for problem in error.problems])

    @cached_property
    def working(self) -> list[Block]:
        try:
            return self.subject.working()
        except InputError:
            return []  # the findings say what is wrong

    @cached_property
    def findings(self) -> list[Finding]:
        stale = (
            Finding(f"The wording of “{passage.label}”", fault, blocks=True)
            for passage in self.passages
            if passage.key in self.proceeding.wording
            and (fault := passage.fault_in(self.proceeding.wording[passage.key]))
        )
        return list({each.key: each for each in (*stale, *self.draft.findings, *self._amended_figures())}.values())

    def reason_for(self, finding: Finding) -> str:
        return "" if finding.blocks else self.proceeding.reasons.get(finding.key) or finding.standing_reason

    @property
    def unsettled(self) -> list[Finding]:
        return [finding for finding in self.findings if not self.reason_for(finding)]

    @cached_property
    def passages(self) -> list[Passage]:
        return [part for part in self._parts(()) if isinstance(part, Passage)]

    @cached_property
    def blocks(self) -> list[Block]:
        return numbered(self._parts(list(self._reasons())), self.proceeding.wording)

    @cached_property
    def record(self) -> dict[str, Any]:
        checks = [
            {"title": each.title, "detail": each.detail, "clause": each.clause, "reason": self.reason_for(each)}
            for each in self.findings
        ]
        return {**self.draft.record, "checks": checks}

    @property
    def fingerprint(self) -> str:
        return digest([part.model_dump() for part in (*self.blocks, *self.draft.annexures)], self.record)

    def document(self, coram: Sequence[str] = (), dated: date | None = None) -> Document:
        commission, proceeding = the_commission(), self.proceeding
        issued_caution = DEMONSTRATION_CAUTION if settings.DEMONSTRATION else ""
        return Document(
            commission=commission.name,
            local_name=commission.local_name,
            address=commission.address,
            place=commission.place,
            number=proceeding.title,
            title={"corrigendum": "Corrigendum", "review": "Order on review"}.get(proceeding.amendment, "Order"),
            matter=proceeding.matter,
            parties=list(self._parties()),
            coram=list(coram),
            dated=dated,
            caution=issued_caution if dated else DRAFT_CAUTION,
            blocks=self.blocks,
            annexures=list(self.draft.annexures),
        )

    def _parties(self) -> Iterator[Party]:
        if self.proceeding.petitioner:
            yield Party(name=self.proceeding.petitioner.name, role="Petitioner")
        elif self.proceeding.original.opened_as == Role.AGENCY:
            yield Party(name="The State Agency", role="Petitioner")
        yield from (Party(name=each.name, role="Respondent") for each in self.proceeding.respondents.all())

    def _parts(self, reasons: Sequence[Matter]) -> list[Matter]:
        if not self.draft.operative:
            return []
        return [
            *self._amendment(),
            *self.draft.opening,
            *self._history,
            *self.draft.analysis,
            *reasons,
            Heading(text="Decision"),
            *self.draft.operative,
            Passage("directions", "Further directions"),
            Passage("disposal", "Disposal", "The petition is disposed of accordingly."),
        ]

    def _amendment(self) -> Iterator[Passage]:
        if earlier := self.proceeding.amends:
            figures = {"earlier order": f"order of {written(earlier.issued_on)} in Petition No. {earlier.number}"}
            words = "This order amends the {earlier order}, and takes its place. The grounds are these: {grounds}"
            yield Passage("amendment", "The order amended", words, figures | {"grounds": self.proceeding.grounds})

    @cached_property
    def _history(self) -> list[Passage]:
        steps, told = list(self.proceeding.steps.defer("record")), list[str]()
        notice = "Public notice" if self.subject.is_public else "Notice to the parties"
        sentences = {
            "file": "The petition was filed on {}.",
            "open": "The Commission took up the matter on its own motion on {}.",
            "cure": "The defects raised in it were cured on {}.",
            "admit": "It was admitted on {}.",
            "give_notice": notice + " was given on {}.",
            "record_hearing": "A hearing was held on {}.",
        }
        told += [sentences[step.action].format(written(step.on)) for step in steps if step.action in sentences]
        if self.proceeding.last_date:
            received, kind = self.proceeding.comments.count(), "comments" if self.subject.is_public else "replies"
            told.append(f"The last date for {kind} was {written(self.proceeding.last_date)}, and the Commission")
            told.append(f"received {received or 'none'}.")
        heard = _record_of_hearing(self.proceeding)
        return [
            Passage("history", "Course of the proceeding", "{course}", {"course": " ".join(told)}),
            Passage("submissions", "Submissions, and the Commission's view", "", {"record of hearing": heard}),
        ]

    def _reasons(self) -> Iterator[Matter]:
        if explained := [each for each in self.findings if not each.blocks]:
            yield Heading(text="Points that call for reasons")
        for each in explained:
            title = f"{each.title} ({each.clause})" if each.clause else each.title
            reason = self.reason_for(each) or "[still to be recorded]"
            yield Passage(each.key, each.title, "{text}", {"text": f"{title}. {each.detail} Reason: {reason}"})
            if each.prices:
                columns = [text("Effect on"), *(figure(one.label, one.unit) for one in each.prices[0].effects)]
                rows = [
                    row(price.of, *(signed(one.value, one.places) for one in price.effects)) for price in each.prices
                ]
                yield Table(columns=columns, rows=rows)

    def _amended_figures(self) -> Iterator[Finding]:
        """A corrigendum is worked out afresh, so it must not change a figure unnoticed."""
        if not (self.proceeding.amends and self.draft.operative):
            return
        blocks = self.proceeding.amends.text.blocks
        before = _figures(blocks[blocks.index(Heading(text="Decision")) :])
        after = _figures(self.draft.operative)
        changes = [
            f"{place}: {before.get(place, 'not there')} becomes {after.get(place, 'left out')}."
            for place in before | after
            if before.get(place) != after.get(place)
        ]
        if changes:
            yield Finding("The decision differs from the order amended", " ".join(changes))


def _record_of_hearing(proceeding: Proceeding) -> str:
    """An amendment that has no hearing of its own keeps the earlier one, as it keeps the words that quote it."""
    heard = " ".join(proceeding.steps.filter(action="record_hearing").values_list("remarks", flat=True))
    return _record_of_hearing(proceeding.amends.proceeding) if proceeding.amends and not heard else heard


def _figures(parts: Sequence[object]) -> dict[str, str]:
    def place(columns: list[Column], line: Row, column: Column) -> str:
        names = (cell for each, cell in zip(columns, line.cells, strict=False) if not each.is_figure)
        return ", ".join([*names, column.label.lower()])

    return {
        place(table.columns, line, column): cell
        for table in parts
        if isinstance(table, Table)
        for line in table.rows
        for column, cell in zip(table.columns, line.cells, strict=False)
        if column.is_figure
    }
