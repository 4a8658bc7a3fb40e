"""The second format of seal, which follows a row through its changes and seals a batch at once.

For each row that a change touched, its event holds the row's hash before, exclusive-or its hash after. So all of a
row's seals together give the hash that it should have now, and a later lawful change cannot cover up an unlawful one.

An event's `seals` has a list of runs for each table. A run is its first key, its last key, and in hexadecimal either
one seal for each key or one for them all.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

Run = list[Any]
WIDTH = 16


def packed(seals: Mapping[int, int]) -> list[Run]:
    runs: list[tuple[int, list[int]]] = []
    for key in sorted(seals):
        if not (seal := seals[key]):
            continue
        if runs and key == runs[-1][0] + len(runs[-1][1]):
            runs[-1][1].append(seal)
        else:
            runs.append((key, [seal]))
    return [[first, first + len(run) - 1, _hex(run if len(set(run)) > 1 else run[:1])] for first, run in runs]


def _hex(seals: list[int]) -> str:
    return b"".join([seal.to_bytes(WIDTH) for seal in seals]).hex()


class Expected:
    """The hash that each row of one table should have. It takes 16 bytes a row, in pages of keys."""

    _PAGE = 1024

    def __init__(self) -> None:
        self._pages: dict[int, bytearray] = {}

    def add(self, runs: Iterable[Run]) -> None:
        for first, last, said in runs:
            seals = bytes.fromhex(said)
            self.fold(first, seals * (last - first + 1) if len(seals) == WIDTH else seals)

    def fold(self, key: int, seals: bytes) -> None:
        """The seals of this key and those that follow it."""
        while seals:
            number, at = divmod(key, self._PAGE)
            page = self._pages.get(number) or self._pages.setdefault(number, bytearray(self._PAGE * WIDTH))
            some, seals = seals[: (self._PAGE - at) * WIDTH], seals[(self._PAGE - at) * WIDTH :]
            span = slice(at * WIDTH, at * WIDTH + len(some))
            page[span] = (int.from_bytes(page[span]) ^ int.from_bytes(some)).to_bytes(len(some))
            key += len(some) // WIDTH

    def take(self, key: int) -> int:
        """Its hash, after which it is no longer expected."""
        number, at = divmod(key, self._PAGE)
        if (page := self._pages.get(number)) is None:
            return 0
        span = slice(at * WIDTH, (at + 1) * WIDTH)
        found, page[span] = int.from_bytes(page[span]), bytes(WIDTH)
        return found

    def left(self) -> Iterator[tuple[int, int]]:
        for number, page in sorted(self._pages.items()):
            if any(page):
                keys = range(number * self._PAGE, (number + 1) * self._PAGE)
                yield from ((key, found) for key in keys if (found := self.take(key)))
