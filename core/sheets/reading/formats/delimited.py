"""Reading CSV and TSV files. Rows are numbered as a spreadsheet shows them."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from io import BytesIO, StringIO
from itertools import islice

from core.errors import InputError
from core.sheets.reading.cells import (
    HEAD_ROWS,
    LAST_COLUMN,
    LAST_ROW,
    MAX_CELL_TEXT,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_FILLED_ROWS,
    Cells,
    Sheet,
    too_long_a_text,
    too_many_cells,
    too_many_rows,
)
from core.sheets.reading.formats.filling import Budget, Filling
from core.text import decode

_DELIMITERS = ",;\t|"
_RARITY = ",|;\t"  # the later a mark is here, the less often it is part of a value
_DECLARED = re.compile(rb'"?sep=([!#-/:-@\[-^`{-~\t])"?[,;\t ]*\n', re.IGNORECASE)
_LEFT_WHOLE = re.compile(r'\S\t\S|\d[;|]|[;|]\d|"[,;|\t]|[,;|\t]"')  # signs that a field is really several
_SAMPLE = 100_000


def read_delimited(content: bytes, score: Callable[[Cells], int]) -> Sheet:
    """The delimiter is the one under which some row looks most like the headings, as judged by `score`.

    Failing that, it is the one that gives the most regular table.
    """
    # Held as UTF-8, since one rare letter makes a string take four bytes for every letter.
    data = decode(content).lstrip("\ufeff").encode()
    data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if declared := _DECLARED.match(data):
        delimiter, data = declared[1].decode(), data[declared.end() :]
    else:
        sample = data[:_SAMPLE].decode(errors="ignore")
        delimiter = max(_DELIMITERS, key=lambda candidate: _merit(sample, candidate, score))
    last_line_end = data.find(b"\n", len(data.rstrip(f"{delimiter} \n\x1a".encode())))
    data = (data if last_line_end < 0 else data[:last_line_end]).rstrip(b"\x1a")

    filling = Filling(budget := Budget())
    sheet = filling.sheet
    sheet.delimiter = delimiter
    if _may_be_past_a_limit(data, delimiter):
        _size_up(data, delimiter, filling)
    for number, fields in _records(data, delimiter):
        filling.add(number, _cells(fields, budget, number))
        if number > LAST_ROW and not sheet.is_cut:
            sheet.cut(too_many_rows())
        if sheet.is_cut:
            break
        sheet.widths[number] = len(fields)
    return filling.finished()


def _records(data: bytes, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    padding, mark = re.compile(f'" +(?=[{re.escape(delimiter)}\n]|$)'), delimiter.encode()
    number = marks = 0

    def lines() -> Iterator[str]:
        nonlocal marks
        for line in BytesIO(data):
            # Checked first, because the parser would make a list of all the fields of one record.
            marks += line.count(mark)
            if marks > LAST_COLUMN + MAX_CELL_TEXT:
                raise too_many_cells()
            yield padding.sub('"', line.decode()) if b'" ' in line else line.decode()

    try:
        # Strict, because a stray quotation mark would otherwise swallow the rows below it.
        for number, fields in enumerate(
            csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True), 1
        ):
            if len(fields) > LAST_COLUMN:
                raise too_many_cells()
            marks = 0
            yield number, fields
    except csv.Error:
        raise InputError.at(
            f"row {number + 1}",
            'A quotation mark (") is out of place or never closed, or a cell holds more than 32,767 characters. '
            "Correct this row.",
        ) from None


def _may_be_past_a_limit(data: bytes, delimiter: str) -> bool:
    half = MAX_CELL_TEXT // 2
    return (
        data.count(b"\n") >= MAX_FILLED_ROWS
        or data.count(delimiter.encode()) > MAX_CELLS - MAX_FILLED_ROWS
        or any(data.find(b"\n", place, place + half) < 0 for place in range(0, len(data) - half, half))
    )


def _size_up(data: bytes, delimiter: str, filling: Filling) -> None:
    """Counting the cells is far quicker than reading them."""
    filled = cells = 0
    for number, fields in islice(_records(data, delimiter), LAST_ROW):
        count = len(fields) - fields.count("")
        filled, cells = filled + bool(count), cells + count
        if filled > MAX_FILLED_ROWS or cells > MAX_CELLS:
            break
        if len("".join(fields)) > MAX_CELL_TEXT < max(map(len, fields)):
            raise too_long_a_text(f"row {number}")
    filling.expect(filled, cells)


def _merit(sample: str, delimiter: str, score: Callable[[Cells], int]) -> tuple[int, int, int, int]:
    best, budget = 0, Budget()
    widths: Counter[int] = Counter()  # of the rows that it splits cleanly
    with suppress(csv.Error):
        lines = csv.reader(StringIO(sample), delimiter=delimiter, skipinitialspace=True)
        for fields in islice(filter(any, lines), HEAD_ROWS):
            best = max(best, score(_cells([text[:MAX_CELL_TEXT] for text in fields[:MAX_COLUMNS]], budget, 0)))
            if len(fields) > 1 and not any(map(_LEFT_WHOLE.search, fields)):
                widths[len(fields)] += 1
    if not widths:
        return best, 0, 0, sample.count(delimiter)
    return best, max(widths.values()), widths.total(), _RARITY.index(delimiter)


def _cells(fields: list[str], budget: Budget, row: int) -> Cells:
    cells: Cells = {}
    for column, text in enumerate(fields, 1):
        if text and (cell := budget.text_cell(unguarded(text) if text[0] == "=" else text, row, column)) is not None:
            cells[column] = cell
    return cells


def unguarded(text: str) -> str:
    """Exports write ="007" to stop Excel from dropping the zeros."""
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text
