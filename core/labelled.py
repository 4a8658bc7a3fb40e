"""Choices with labels, for code that imports no Django."""

from enum import StrEnum


class Labelled(StrEnum):
    """Members are declared as a key and a label."""

    label: str

    def __new__(cls, key: str, label: str = "") -> "Labelled":
        member = str.__new__(cls, key)
        member._value_, member.label = key, label
        return member

    @classmethod
    def choices(cls) -> list[tuple[str, str]]:
        return [(member.value, member.label) for member in cls]
