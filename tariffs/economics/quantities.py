"""The limits and descriptions of inputs that the studies of incentives and of generation share."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from core.errors import Problem
from core.schemas import IsNumber, Schema
from tariffs.economics.described import doubts
from tariffs.engine.case import About

# The outer limits keep every result finite. They are far beyond any real plant.
Amount = Annotated[float, Field(ge=0, le=1e13), IsNumber]
Cost = Annotated[float, Field(ge=1, le=1e13), IsNumber]
Rate = Annotated[float, Field(ge=0, le=1e7), IsNumber]


@dataclass(frozen=True)
class Hinted(About):
    hint: str = ""


def about(label: str, unit: str = "", hint: str = "") -> Hinted:
    """In these studies, any percentage below 1 is more likely a fraction."""
    return Hinted(label, unit, 1 if unit.startswith("%") else 0, hint)


def warnings_of(inputs: Schema, owner: str = "") -> list[str]:
    return [f"{owner}: {each.message}" if owner else each.message for each in doubts(inputs)]


def repeated_names(key: str, names: Iterable[str]) -> Iterator[Problem]:
    seen = set()
    for number, name in enumerate(names, 1):
        if name.casefold() in seen:
            yield Problem(f"{key}.{number}.name", f"“{name}” is used twice. Give each its own name.")
        seen.add(name.casefold())
