"""Taking one stream out of a compound file, the container of .xls workbooks and of encrypted .xlsx ones."""

from collections.abc import Sequence
from struct import unpack, unpack_from

from core.sheets.cells import damaged

SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

_LAST_SECTOR = 0xFFFFFFFA  # higher numbers mark a free sector or the end of a chain
_ENTRY_SIZE, _SMALL_SECTOR, _SMALL_STREAM = 128, 64, 4096


class CompoundFile:
    def __init__(self, content: bytes) -> None:
        (shift,) = unpack_from("<H", content, 30)
        if shift not in (9, 12):
            raise damaged()
        self._size: int = 1 << shift
        self._body = content[self._size :]
        directory_start, self._small_table_start, more = unpack_from("<I8xI4xI", content, 48)
        self._table = self._allocation_table(list(_numbers(content[76:512])), more)
        directory = self._read(directory_start)
        self._small_start: int = unpack_from("<I", directory, 116)[0]
        self._streams: dict[str, tuple[int, int]] = {}
        for offset in range(0, len(directory) - _ENTRY_SIZE + 1, _ENTRY_SIZE):
            name = directory[offset : offset + 64].decode("utf-16-le", "replace").partition("\0")[0]
            self._streams.setdefault(name.lower(), unpack_from("<II", directory, offset + 116))

    def __contains__(self, name: str) -> bool:
        return name in self._streams

    def stream(self, name: str) -> bytes:
        start, length = self._streams[name]
        if length >= _SMALL_STREAM:
            found = self._read(start)
        else:
            table = _numbers(self._read(self._small_table_start))
            found = _chain(self._read(self._small_start), _SMALL_SECTOR, table, start)
        if len(found) < length:
            raise damaged()
        return found[:length]

    def _allocation_table(self, sectors: list[int], more: int) -> Sequence[int]:
        while more < _LAST_SECTOR:
            *listed, more = _numbers(self._sector(more))
            sectors += listed
            if len(sectors) > len(self._body) // self._size:
                raise damaged()
        return _numbers(b"".join(self._sector(number) for number in sectors if number < _LAST_SECTOR))

    def _sector(self, number: int) -> bytes:
        return self._body[number * self._size : (number + 1) * self._size]

    def _read(self, start: int) -> bytes:
        return _chain(self._body, self._size, self._table, start)


def _numbers(content: bytes) -> tuple[int, ...]:
    return unpack(f"<{len(content) // 4}I", content)


def _chain(body: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    pieces: list[bytes] = []
    while sector < _LAST_SECTOR:
        if len(pieces) * size > len(body):  # the chain loops
            raise damaged()
        pieces.append(body[sector * size : (sector + 1) * size])
        sector = table[sector]
    return b"".join(pieces)
