"""Parsing XML of any size in bounded memory."""

from collections.abc import Iterable
from xml.parsers import expat

from core.sheets.reading.cells import MAX_CELL_TEXT, damaged, too_long_a_text

CHUNK = 2**20
# Escapes such as _x000D_ make a text longer as stored. Its true length is checked once it is whole.
_MAX_STORED_TEXT = 7 * MAX_CELL_TEXT
_MAX_DEPTH = 1_000
_MAX_NAMES = 10_000
_MAX_TOKEN = 4 * CHUNK


class Enough(Exception):
    """Raised by a listener that needs no more of the document."""


class Listener:
    """Receives elements as they stream past, keeps count of their `depth`, and gathers text while `listening`."""

    def __init__(self) -> None:
        self.listening = False
        self.pieces: list[str] = []
        self.depth = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def text(self, text: str) -> None:
        if self.listening:
            self.pieces.append(text)

    def prepared(self, chunk: bytes) -> bytes:
        """A listener may wrap what it can read faster for itself in a processing `instruction`."""
        return chunk

    def instruction(self, target: str, text: str) -> None:
        pass


def parse(chunks: Iterable[bytes], listener: Listener, encoding: str | None = None) -> bool:
    """Whether the document was read to its end. Tags come as written, with their prefixes."""
    names: dict[str, str] = {}
    parser = expat.ParserCreate(encoding, intern=names)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = listener.start
    parser.EndElementHandler = listener.end
    parser.CharacterDataHandler = listener.text
    parser.ProcessingInstructionHandler = listener.instruction
    fed = 0
    try:
        for chunk in map(listener.prepared, chunks):
            parser.Parse(chunk, False)
            fed += len(chunk)
            if sum(map(len, listener.pieces)) > _MAX_STORED_TEXT:
                raise too_long_a_text()
            # The parser itself holds every open tag, every name and any unfinished token.
            if listener.depth > _MAX_DEPTH or len(names) > _MAX_NAMES or fed - parser.CurrentByteIndex > _MAX_TOKEN:
                raise damaged()
        parser.Parse(b"", True)
    except Enough:
        return False
    return True


def _refuse_doctype(*_: object) -> None:
    # Without a DTD there are no entities to expand or fetch.
    raise damaged()
