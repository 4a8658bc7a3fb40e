"""A program that prints the text cells of the .xls file on its standard input, as JSON.

It runs apart from the server because calamine aborts its whole process when a damaged file asks for too much memory.
"""

import json
import sys
from contextlib import suppress
from io import BytesIO

from python_calamine import CalamineWorkbook

_MAX_MEMORY = 2**30


def main() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MAX_MEMORY, _MAX_MEMORY))
    workbook = CalamineWorkbook.from_filelike(BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for index, name in enumerate(workbook.sheet_names):
        rows = workbook.get_sheet_by_index(index).to_python(skip_empty_area=False)
        strings = [
            (row, column, value)
            for row, values in enumerate(rows, 1)
            for column, value in enumerate(values, 1)
            if value and isinstance(value, str)
        ]
        sheets.append((name, strings))
    json.dump(sheets, sys.stdout)


if __name__ == "__main__":
    main()
