import io
from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from rest_framework import parsers
from rest_framework.exceptions import ParseError

from core.datafiles import require_storable
from core.errors import InputError

# Checking takes up to 2 kB for each faulty value, and 5 MB can spell out a million.
MOST_VALUES = 100_000


def _require_few_enough(data: Any) -> None:
    count, waiting = 0, [data]
    while waiting:
        if isinstance(value := waiting.pop(), dict | list):
            if (count := count + len(value)) > MOST_VALUES:
                raise InputError.at("", f"Send at most {MOST_VALUES:,} values. Upload a long table as a spreadsheet.")
            waiting += value.values() if isinstance(value, dict) else value


class JSONParser(parsers.JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        content = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(content) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise RequestDataTooBig  # newer releases of DRF do this themselves
        try:
            data = super().parse(io.BytesIO(content), media_type, parser_context)
            _require_few_enough(data)
            require_storable(data)
        except RecursionError:
            raise ParseError("The JSON is nested too deeply.") from None
        return data
