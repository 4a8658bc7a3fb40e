"""The zip of XML parts inside an .xlsx or .ods file, read without trusting what it says of itself."""

from collections.abc import Iterator
from io import BytesIO
from xml.etree.ElementTree import Element
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from defusedxml.ElementTree import fromstring  # type: ignore[import-untyped]

from core.errors import InputError
from core.sheets.reading.cells import MAX_UNPACKED_BYTES, check_size, damaged, locked, too_many_cells

_CHUNK = 2**20
_MAX_TAGS = 20_000_000
_MAX_TREE_TAGS = 1_000_000
_MAX_DEPTH = 100_000


class Listener:
    """Receives a part's elements as they stream past, and gathers the text met while `listening`."""

    def __init__(self) -> None:
        self.listening = False
        self.pieces: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        if self.listening:
            self.pieces.append(text)


class Package:
    def __init__(self, content: bytes) -> None:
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
            while chunk := part.read(_CHUNK):
                yield chunk

    def check_size(self, name: str, row_end: bytes, *value_ends: bytes) -> None:
        """Refuse a long sheet by counting its closing tags, which is far quicker than parsing it."""
        filled, cells, unfinished = 0, 0, b""
        for chunk in self.chunks(name):
            for end in value_ends:
                cells += chunk.count(end)
            text = unfinished + chunk
            for end in value_ends[1:]:
                text = text.replace(end, value_ends[0])
            *rows, unfinished = text.split(row_end)
            unfinished = unfinished[-_CHUNK:]
            filled += sum(value_ends[0] in row for row in rows)
            check_size(filled, cells)

    def tree(self, name: str) -> Element:
        """A small part, whole."""
        content = b"".join(self._metered(name))
        if content.count(b"<") > _MAX_TREE_TAGS:
            raise too_many_cells()
        root: Element = fromstring(content, forbid_dtd=True)
        return root

    def stream(self, name: str, listener: Listener) -> None:
        """A part of any size. Tags come as written, with their prefixes."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler = listener.start
        parser.EndElementHandler = listener.end
        parser.CharacterDataHandler = listener.text
        for chunk in self._metered(name):
            parser.Parse(chunk, False)
        parser.Parse(b"", True)

    def _metered(self, name: str) -> Iterator[bytes]:
        # Counted over the whole file, because many sheets can point to one part.
        depth = 0
        for chunk in self.chunks(name):
            tags = chunk.count(b"<")
            depth += tags - 2 * chunk.count(b"</") - chunk.count(b"/>")
            self._tags += tags
            self._bytes += len(chunk)
            if self._bytes > MAX_UNPACKED_BYTES:
                raise _too_large()
            if self._tags > _MAX_TAGS:
                raise too_many_cells()
            if depth > _MAX_DEPTH or (not tags and len(chunk) == _CHUNK):
                raise damaged()
            yield chunk


def _refuse_doctype(*_: object) -> None:
    # Without a DTD there are no entities to expand or fetch.
    raise damaged()


def _too_large() -> InputError:
    return InputError.at("", "The file is larger than 200 MB when unpacked. Copy only the table to a new workbook.")
