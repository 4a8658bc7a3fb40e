"""The one way that bad input is reported, to a page, an API client or a terminal."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Problem:
    """What is wrong and how to fix it. `field` is a key or a cell address, or empty for the input as a whole."""

    field: str
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class InputError(Exception):
    """Input that cannot be used, with every problem found in it."""

    status = 400

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)

    @classmethod
    def at(cls, field: str, message: str) -> Self:
        return cls([Problem(field, message)])


class Conflict(InputError):
    """The record has changed since the person last saw it."""

    status = 409


class TooOften(InputError):
    status = 429


def refuse(problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise InputError(found)
