"""An order as a PDF. The template gets the document as data, so nobody's text is ever read as markup."""

import json
from pathlib import Path
from typing import Any

import typst
from pydantic import BaseModel

from core.documents import layout
from core.documents.model import Block, Document, Table
from core.sheets.writing.text import plain

_FOLDER = Path(__file__).parent


def to_pdf(document: Document) -> bytes:
    """The same document gives the same bytes on any machine: no clock and no system font is used."""
    data = dict(document) | {
        "dated": layout.written_date(document.dated),
        "coram": document.coram or [layout.BLANK],
        "place": document.place or layout.BLANK,
        "keeps_last_paragraph": layout.keeps_last_paragraph(document),
        "cell_padding": layout.CELL_PADDING,
        "longest_word": layout.LONGEST_WORD,
        **_pages(document.blocks, layout.PORTRAIT),
        "annexures": [
            {"title": each.title, **_pages(each.blocks, layout.LANDSCAPE if each.is_landscape else layout.PORTRAIT)}
            for each in document.annexures
        ],
    }
    return typst.compile(
        _FOLDER / "order.typ",
        font_paths=[_FOLDER / "fonts"],
        ignore_system_fonts=True,
        sys_inputs={"order": json.dumps(_as_data(data))},
    )


def _pages(blocks: list[Block], page: layout.Page) -> dict[str, Any]:
    drawn: list[Any] = []
    for block in blocks:
        if isinstance(block, Table):
            drawn += [{"kind": "table", **vars(part)} for part in layout.fitted(block, page)]
        else:
            drawn.append(block)
    return {"page": page._asdict(), "blocks": drawn}


def _as_data(value: Any) -> Any:
    """Plain lists and dictionaries, with no control character in any text."""
    if isinstance(value, str):
        return plain(value)
    if isinstance(value, list):
        return [_as_data(each) for each in value]
    if isinstance(value, dict | BaseModel):
        return {key: _as_data(each) for key, each in dict(value).items()}
    return value
