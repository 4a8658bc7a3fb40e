"""Reading .xlsx files.

The cells are streamed here because openpyxl gives either a formula or its value, so it would need two passes to
find a formula with no stored value.
"""

import posixpath
import re
from collections.abc import Iterator

from core.sheets.reading.cells import Sheet, damaged, not_a_table
from core.sheets.reading.formats.census import Census, census
from core.sheets.reading.formats.filling import Budget, Filling
from core.sheets.reading.formats.package import Package
from core.sheets.reading.formats.xlsx_parts import Book, SheetCells, Strings, Styles

_ROOT = re.compile(rb"<(\w+:|)(?:worksheet|sst)\b")


def read_xlsx(package: Package, with_hidden: bool = False) -> Iterator[Sheet]:
    main = next((path for kind, path in _links(package, "").values() if kind == "officeDocument"), "")
    if main.endswith(".bin"):
        raise not_a_table("a binary workbook (.xlsb), which is not read")
    if not main:
        raise not_a_table("a document, not a spreadsheet")
    budget = Budget()
    package.stream(main, book := Book(budget))
    links = _links(package, main)
    sheets = []
    for name, link, is_hidden in book.entries:
        kind, path = links.get(link, ("", ""))
        if kind == "worksheet" and path in package:
            if with_hidden or not is_hidden:
                sheets.append((Filling(budget, name, is_hidden), path))
        elif link and kind in ("", "worksheet") and not is_hidden:
            raise damaged()  # a macro module has no link, but a sheet that has lost its part may have held figures
    _size_up(package, sheets, budget)

    parts = dict(links.values())
    strings, styles = Strings(budget), Styles(budget)
    if (path := parts.get("sharedStrings", "")) in package:
        end = b"</%bsi>" % _prefix(package, path)
        budget.strings.check(sum(chunk.count(end) for chunk in package.chunks(path)))
        census(package.chunks(path), b"</sst>", end)
        package.stream(path, strings)
    if (path := parts.get("styles", "")) in package:
        package.stream(path, styles)
    while sheets:
        filling, path = sheets.pop(0)
        package.stream(path, SheetCells(filling, book, strings, styles))
        yield filling.finished()


def _links(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that `part` refers to, by id."""
    folder, name = posixpath.split(part)
    return {
        link.attrib["Id"]: (
            posixpath.basename(link.attrib["Type"]),
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/").lower(),
        )
        for link in package.tree(posixpath.join(folder, "_rels", f"{name}.rels"))
    }


def _size_up(package: Package, sheets: list[tuple[Filling, str]], budget: Budget) -> None:
    """A sheet's dimension record is no guide to its size, as it is often wrong."""
    counted: dict[str, Census] = {}
    cells = merges = 0
    for filling, path in sheets:
        if path not in counted:
            prefix = _prefix(package, path)
            ends = (b"</%b%b>" % (prefix, tag) for tag in (b"row", b"v", b"is"))
            counted[path] = census(package.chunks(path), *ends, merge=b"<%bmergeCell " % prefix)
        found = counted[path]
        if filling.expect(found.filled_rows, found.cells):
            budget.cells.check(cells := cells + found.cells)
            budget.merges.check(merges := merges + found.merges)


def _prefix(package: Package, path: str) -> bytes:
    root = _ROOT.search(next(package.chunks(path), b""), 0, 1_000)
    return root[1] if root else b""
