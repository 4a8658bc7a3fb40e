"""The zip of XML parts inside an .xlsx or .ods file, read without trusting what it says of itself."""

from collections.abc import Iterator
from io import BytesIO
from xml.etree.ElementTree import Element
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from defusedxml.ElementTree import fromstring  # type: ignore[import-untyped]

from core.errors import InputError
from core.sheets.reading.cells import MAX_UNPACKED_BYTES, check_size, damaged, locked, too_many_cells, too_much
from core.sheets.reading.formats.census import census
from core.sheets.reading.formats.streaming import CHUNK, Listener, parse

__all__ = ["Listener", "Package"]

_MAX_PARTS = 20_000
_MAX_TAGS = 20_000_000
_MAX_TREE_BYTES = 2 * 2**20


class Package:
    def __init__(self, content: bytes) -> None:
        if content.count(b"PK\x01\x02") > _MAX_PARTS:
            raise too_much(f"{_MAX_PARTS:,} parts")
        self._zip = ZipFile(BytesIO(content))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        self._tags = self._bytes = 0
        if sum(part.file_size for part in self._parts.values()) > MAX_UNPACKED_BYTES:
            raise _too_large()
        if any(part.flag_bits & 1 for part in self._parts.values()):
            raise locked()
        # Other methods unpack without a bound, and no spreadsheet program uses them.
        if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in self._parts.values()):
            raise damaged()

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def chunks(self, name: str) -> Iterator[bytes]:
        with self._zip.open(self._parts[name.lower()]) as part:
            while chunk := part.read(CHUNK):
                yield chunk

    def check_size(self, name: str, row_end: bytes, *value_ends: bytes) -> None:
        """Refuse a long sheet without parsing it."""
        found = census(self.chunks(name), row_end, *value_ends)
        check_size(found.filled_rows, found.cells)

    def tree(self, name: str) -> Element:
        """A small part, whole."""
        if self._parts[name.lower()].file_size > _MAX_TREE_BYTES:
            raise damaged()
        root: Element = fromstring(b"".join(self.chunks(name)), forbid_dtd=True)
        return root

    def stream(self, name: str, listener: Listener) -> None:
        """A part of any size."""
        parse(map(self.metered, self.chunks(name)), listener)

    def metered(self, chunk: bytes) -> bytes:
        """Counts what is parsed over the whole file, because many sheets can point to one part."""
        self._tags += chunk.count(b"<")
        self._bytes += len(chunk)
        if self._bytes > MAX_UNPACKED_BYTES:
            raise _too_large()
        if self._tags > _MAX_TAGS:
            raise too_many_cells()
        return chunk


def _too_large() -> InputError:
    return InputError.at("", "The file is larger than 200 MB when unpacked. Copy only the table to a new workbook.")
