"""An entry in the list of work on a person's home page."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class Waiting:
    title: str
    detail: str
    url: str
    due: date | None = None
