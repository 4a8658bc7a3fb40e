"""Reading CSV and TSV files. Rows are numbered as a spreadsheet shows them."""

import csv
import re
from collections.abc import Callable
from contextlib import suppress
from io import StringIO
from itertools import islice

from core.errors import InputError
from core.sheets.reading.cells import (
    HEAD_ROWS,
    LAST_ROW,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_FILLED_ROWS,
    Cells,
    Sheet,
    check_size,
    not_a_table,
    text_cell,
    too_many_cells,
    too_many_rows,
)
from core.text import decode

_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^\w\s"]|\t)"?[,;\t ]*\n', re.IGNORECASE)
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|head|body|meta|style|div)", re.IGNORECASE)
_SAMPLE = 100_000
_MAX_FIELDS = 16_384  # Excel's last column, up to which it may pad a line


def read_delimited(content: bytes, score: Callable[[Cells], int]) -> Sheet:
    """The delimiter is the one under which some row looks most like the headings, as judged by `score`."""
    text = re.sub(r"\r\r\n|\r\n?", "\n", decode(content).lstrip("\ufeff"))
    if _MARKUP.match(text):
        raise not_a_table("a web page or an XML file. Open it in Excel or LibreOffice and save it again")
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _best_score(text[:_SAMPLE], candidate, score))
    text = text.rstrip(f"{delimiter} \n\x1a")
    if '"' in text:
        text = re.sub(f'" +(?=[{re.escape(delimiter)}\n])', '"', text)
    if text.count("\n") >= MAX_FILLED_ROWS or text.count(delimiter) > MAX_CELLS - MAX_FILLED_ROWS:
        _check_size(text, delimiter)

    sheet, number = Sheet(), 0
    # Strict, because a stray quotation mark would otherwise swallow the rows below it.
    lines = csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for number, fields in enumerate(lines, 1):
            if number > LAST_ROW:
                raise too_many_rows()
            if len(fields) > _MAX_FIELDS:
                raise too_many_cells()
            sheet.add(number, _cells(fields))
            sheet.widths[number] = len(fields)
    except csv.Error:
        raise InputError.at(
            f"row {number + 1}",
            'A quotation mark (") is out of place or never closed, or a cell is far too long. Correct this row.',
        ) from None
    return sheet


def _check_size(text: str, delimiter: str) -> None:
    """Counting the rows is far quicker than reading their cells."""
    filled = cells = 0
    with suppress(csv.Error):
        for fields in islice(csv.reader(StringIO(text), delimiter=delimiter, skipinitialspace=True), LAST_ROW):
            count = len(fields) - fields.count("")
            filled, cells = filled + bool(count), cells + count
            check_size(filled, cells)


def _best_score(sample: str, delimiter: str, score: Callable[[Cells], int]) -> tuple[int, int]:
    best = 0
    with suppress(csv.Error):
        lines = csv.reader(StringIO(sample), delimiter=delimiter, skipinitialspace=True)
        for fields in islice(filter(any, lines), HEAD_ROWS):
            best = max(best, score(_cells(fields[:MAX_COLUMNS])))
    return best, sample.count(delimiter)


def _cells(fields: list[str]) -> Cells:
    cells: Cells = {}
    for column, text in enumerate(fields, 1):
        if text:
            if text[0] == "=" and text.startswith('="') and text.endswith('"'):
                text = text[2:-1]  # how exports stop Excel from dropping leading zeros
            if (cell := text_cell(text)) is not None:
                cells[column] = cell
    return cells
