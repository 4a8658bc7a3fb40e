import io
from collections.abc import Mapping
from typing import IO, Any

from rest_framework import parsers
from rest_framework.exceptions import ParseError

from core.datafiles import require_storable

MAX_BYTES = 5 * 2**20


class JSONParser(parsers.JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        content = stream.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise ParseError("The request is larger than 5 MB. Send a long return as a spreadsheet.")
        try:
            data = super().parse(io.BytesIO(content), media_type, parser_context)
            require_storable(data)
        except RecursionError:
            raise ParseError("The JSON is nested too deeply.") from None
        return data
