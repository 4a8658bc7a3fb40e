"""A zip as a stream of pieces, so that it can be encrypted without ever being whole in memory or on disk."""

from collections.abc import Generator, Iterable
from io import RawIOBase
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

Member = tuple[str, Iterable[bytes]]


class _Spout(RawIOBase):
    def __init__(self) -> None:
        self.pieces: list[bytes] = []

    def write(self, piece: Any) -> int:
        if piece:
            self.pieces.append(bytes(piece))
        return len(piece)

    def drained(self) -> list[bytes]:
        pieces, self.pieces = self.pieces, []
        return pieces


def zipped(members: Iterable[Member]) -> Generator[bytes, None, None]:
    spout = _Spout()
    with ZipFile(spout, "w", ZIP_DEFLATED) as archive:
        for name, pieces in members:
            with archive.open(name, "w", force_zip64=True) as member:
                for piece in pieces:
                    member.write(piece)
                    yield from spout.drained()
    yield from spout.drained()
