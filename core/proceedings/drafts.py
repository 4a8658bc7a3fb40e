"""What a subject gives towards an order: paragraphs, tables, findings and the record of its calculation."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any

from core.documents.model import Annexure, Heading, Table

_PLACEHOLDER = re.compile(r"\{([^{}\n]+)\}")


def digest(*parts: Any) -> str:
    return sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()


@dataclass(frozen=True)
class Passage:
    """Words that staff may change, around figures that they may not. A figure stands in the words as {its name}."""

    key: str
    label: str
    words: str = ""
    figures: Mapping[str, str] = field(default_factory=dict)

    def fault_in(self, words: str) -> str:
        used = set(_PLACEHOLDER.findall(words))
        if unknown := sorted(used - set(self.figures)):
            return f"{{{unknown[0]}}} is not a figure of this paragraph. Correct its spelling, or remove the braces."
        if dropped := sorted(set(_PLACEHOLDER.findall(self.words)) - used):
            return f"Keep {{{dropped[0]}}} in the text, so that the figure stays tied to the calculation."
        return ""

    def paragraphs(self, words: str | None = None) -> list[str]:
        """A blank line starts a new paragraph."""
        filled = (
            _PLACEHOLDER.sub(lambda found: self.figures.get(found[1], found[0]), part).strip()
            for part in re.split(r"\n\s*\n", self.words if words is None else words)
        )
        return [text for text in filled if text]


@dataclass(frozen=True)
class Effect:
    label: str
    unit: str
    value: float
    places: int


@dataclass(frozen=True)
class Price:
    """What a finding does to one tariff."""

    of: str
    effects: Sequence[Effect]


@dataclass(frozen=True)
class Finding:
    """A result of the checks before issue. It needs a recorded reason or, if it `blocks`, a correction."""

    title: str
    detail: str
    clause: str = ""
    prices: Sequence[Price] = ()
    hint: str = ""
    standing_reason: str = ""
    blocks: bool = False

    @property
    def key(self) -> str:
        """A reason belongs to the difference as it was seen, and lapses if the difference changes."""
        return digest(self.title, self.detail)[:12]


Matter = Passage | Heading | Table


@dataclass(frozen=True)
class Draft:
    """The history of the proceeding goes after `opening`, and the findings with their reasons after `analysis`."""

    opening: Sequence[Matter] = ()
    analysis: Sequence[Matter] = ()
    operative: Sequence[Matter] = ()
    annexures: Sequence[Annexure] = ()
    findings: Sequence[Finding] = ()
    record: Mapping[str, Any] = field(default_factory=dict)
