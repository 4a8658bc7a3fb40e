"""Holding a long sheet in little memory. As dictionaries, five million cells would take 400 MB."""

import pickle
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence, Sized
from typing import TypeVar, overload

_Cells = TypeVar("_Cells", bound=Sized)
_BLOCK_CELLS = 1_024


class PackedRows(Sequence[tuple[int, _Cells]]):
    """Numbered rows. Treat them as read-only: each is unpacked on demand, so a change to its cells may not last."""

    def __init__(self, rows: Iterable[tuple[int, _Cells]] = ()) -> None:
        self.weight = 0  # in bytes
        self._blocks: list[bytes] = []
        self._starts = [0]  # of each block, and of the loose rows after them
        self._loose: list[tuple[int, _Cells]] = []
        self._loose_cells = 0
        self._latest: tuple[int, list[tuple[int, _Cells]]] = (-1, [])
        for row in rows:
            self.append(row)

    def append(self, row: tuple[int, _Cells]) -> None:
        self._loose.append(row)
        self._loose_cells += len(row[1])
        if self._loose_cells >= _BLOCK_CELLS:
            # Only bytes made here are ever unpickled.
            self._blocks.append(pickle.dumps(self._loose, pickle.HIGHEST_PROTOCOL))
            self.weight += len(self._blocks[-1])
            self._starts.append(len(self))
            self._loose, self._loose_cells = [], 0

    def __len__(self) -> int:
        return self._starts[-1] + len(self._loose)

    def __iter__(self) -> Iterator[tuple[int, _Cells]]:
        for block in self._blocks:
            yield from pickle.loads(block)
        yield from self._loose

    @overload
    def __getitem__(self, index: int) -> tuple[int, _Cells]: ...
    @overload
    def __getitem__(self, index: slice) -> list[tuple[int, _Cells]]: ...
    def __getitem__(self, index: int | slice) -> tuple[int, _Cells] | list[tuple[int, _Cells]]:
        """A slice is unpacked whole, so walk a long one with `islice`."""
        if isinstance(index, slice):
            return [self._row(each) for each in range(len(self))[index]]
        return self._row(range(len(self))[index])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"PackedRows({self[:20]}{'…' * (len(self) > 20)})"

    def _row(self, index: int) -> tuple[int, _Cells]:
        block = bisect_right(self._starts, index) - 1
        if block == len(self._blocks):
            return self._loose[index - self._starts[block]]
        if self._latest[0] != block:
            self._latest = block, pickle.loads(self._blocks[block])
        return self._latest[1][index - self._starts[block]]
