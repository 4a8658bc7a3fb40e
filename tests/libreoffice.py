"""Recalculating workbooks in LibreOffice, to show that their formulas give what the engines give."""

import io
import re
import subprocess
import tempfile
import zipfile
from itertools import zip_longest
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
from openpyxl.utils import range_boundaries

from tests.programs import libreoffice


def opened(content):
    """The workbook with its formulas and styles."""
    return openpyxl.load_workbook(io.BytesIO(content))


def _place(names, name):
    """The sheet of a name, and the row and column of each of its cells, counted from one."""
    ((sheet, address),) = names[name].destinations
    left, top, right, bottom = range_boundaries(address)
    return sheet, [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]


class Values:
    """The values stored in a workbook. `sheets` holds rows by sheet name, with None for whatever looks empty."""

    def __init__(self, content):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        self.names = book.defined_names
        self.sheets = {
            sheet.title: [[None if value == "" else value for value in row] for row in sheet.values] for sheet in book
        }

    def __getitem__(self, name):
        """The value of a named cell, or the values of a named row."""
        sheet, cells = _place(self.names, name)
        values = [self.sheets[sheet][row - 1][column - 1] for row, column in cells]
        return values if len(values) > 1 else values[0]


def edited(content, changes):
    """The workbook with named cells set. A list sets a named row, and a dictionary some of its cells, from one."""
    book = opened(content)
    for name, value in changes.items():
        sheet, cells = _place(book.defined_names, name)
        if not isinstance(value, dict):
            value = dict(enumerate(value if isinstance(value, list) else [value], start=1))
        for number, each in value.items():
            book[sheet].cell(*cells[number - 1]).value = each
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def stripped(content):
    """The workbook without the values stored beside its formulas, which LibreOffice would otherwise keep."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(saved, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(rb'(?: t="str")?(><f>[^<]*</f>)<v>[^<]*</v>', rb"\1", source.read(name)))
    return saved.getvalue()


def converted(contents, target):
    """Each workbook in another format. One run takes them all, because starting LibreOffice is the slow part."""
    program = libreoffice()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        files = [folder / f"{number}.xlsx" for number in range(len(contents))]
        for file, content in zip(files, contents, strict=True):
            file.write_bytes(content)
        # With a profile of its own it does not hand the work to a LibreOffice that is already open.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--convert-to", target, "--outdir", folder / "out", *files]
        subprocess.run(command, check=True, capture_output=True, timeout=600)
        return [(folder / "out" / f"{file.stem}.{target}").read_bytes() for file in files]


def recalculated(jobs):
    """For {label: (content, changes)}, {label: its `Values` as LibreOffice computes them}."""
    contents = [stripped(edited(content, changes) if changes else content) for content, changes in jobs.values()]
    return dict(zip(jobs, map(Values, converted(contents, "xlsx")), strict=True))


def as_shown(*contents):
    """For each workbook, the text that LibreOffice displays in the cells that are not empty, row by row."""
    cells = ".//{*}table-cell/{*}p"
    return [[cell.text for cell in ElementTree.fromstring(xml).findall(cells)] for xml in converted(contents, "fods")]


def differences(ours, theirs):
    """The row, column and both values of each cell in which two lists of rows disagree."""

    def same(one, other):
        if isinstance(one, int | float) and isinstance(other, int | float):
            return abs(one - other) <= 1e-8 * max(1, abs(one))
        return one == other

    return [
        (row, column, *pair)
        for row, rows in enumerate(zip_longest(ours, theirs, fillvalue=()), start=1)
        for column, pair in enumerate(zip_longest(*rows), start=1)
        if not same(*pair)
    ]
