"""The headings among a table's rows, and what they say of the rows below them."""

from dataclasses import dataclass
from functools import cached_property

from rpo.intake.spans import Span
from rpo.intake.wording import Said, only_sorts

_LASTING = ("month", "unit")  # these hold until the next of their kind


@dataclass(frozen=True, eq=False)
class Section:
    """A heading, within its `parent`. The outermost is the sheet, with what its name and its titles say."""

    words: str = ""
    own: Said = Said()  # noqa: RUF009
    own_span: Span = ()
    parent: "Section | None" = None
    lettering: str = ""
    kind: str = "sheet"

    @cached_property
    def said(self) -> Said:
        """Nothing is taken from beyond a heading that is not understood."""
        if self.parent is None or self.own.unknown:
            return self.own._replace(unit=self.own.unit or (self.parent.said.unit if self.parent else None))
        inherited = self.parent.said._replace(technology=None) if self.kind == "technology" else self.parent.said
        return self.own.over(inherited.sure)._replace(unknown=inherited.unknown)

    @cached_property
    def span(self) -> Span:
        return self.own_span or (self.parent.span if self.parent else ())

    @cached_property
    def name(self) -> str:
        """It leaves out the months, so that an answer holds next quarter too."""
        outer = self.parent.name if self.parent and not self.own.unknown else ""
        return " › ".join(filter(None, (outer, self.words)))

    def opening(self, words: str, said: Said, span: Span, lettering: str, has_rows: bool) -> "Section":
        """A heading ends the last one of its kind, or else any that has had rows of its own."""
        kind = _kind(words, said, span)
        parent = (
            self._outside(kind, lettering) or (self.parent if has_rows and self.kind not in _LASTING else self) or self
        )
        if kind == "sorting":
            while parent.parent and parent.kind not in _LASTING:
                parent = parent.parent
        is_named = said._replace(unit=None) or (kind in ("sorting", "technology") and only_sorts(words))
        return Section(words if is_named else "", said, span, parent, lettering, kind)

    def unit_for(self, row: Said) -> int | None:
        """A heading's unit is not for a later row of another kind."""
        if self.parent is None or (self.own.unit and (self.kind in _LASTING or self.said.sure.may_hold(row))):
            return self.own.unit
        return self.parent.unit_for(row)

    def beside(self, lettering: str) -> "Section":
        """A row lettered like a heading stands beside it, and not under it."""
        return self._outside("", lettering) or self

    def _outside(self, kind: str, lettering: str) -> "Section | None":
        found, section = None, self
        while section.parent:
            if section.kind == kind or (lettering and section.lettering == lettering):
                found = section.parent
            section = section.parent
        return found


def _kind(words: str, said: Said, span: Span) -> str:
    if span or said.unknown:
        return "month" if span else "unknown"
    if said.item or said.technology or "solar" in words.lower():
        return "item" if said.item else "technology"
    return "unit" if said.unit else "sorting"


def lettering_of(serial: str) -> str:
    """Capitals mark a form's main parts. Numbers and small letters are used at any depth."""
    letters = serial.strip("().")
    return "capitals" if letters.isascii() and letters.isalpha() and letters.isupper() else ""
