"""A document with every figure already written out, so that each way of drawing it shows the same.

Issued orders store this model as JSON. A key may be added with a default, but never renamed or removed.
"""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field


class Part(BaseModel):
    model_config = ConfigDict(frozen=True)


class Heading(Part):
    kind: Literal["heading"] = "heading"
    text: str


class Paragraph(Part):
    """One with no number is a note in smaller type. A line break in the text is kept."""

    kind: Literal["paragraph"] = "paragraph"
    text: str
    number: int | None = None


class Column(Part):
    label: str
    unit: str = ""
    is_figure: bool = False


class Row(Part):
    """A `section` row has one cell, which heads the rows below it."""

    cells: list[str]
    style: Literal["plain", "total", "section"] = "plain"


class Table(Part):
    """A `wide` table has a column for each year. On paper it is cut into parts that each repeat the first column."""

    kind: Literal["table"] = "table"
    caption: str = ""
    columns: list[Column]
    rows: list[Row]
    wide: bool = False


Block = Annotated[Heading | Paragraph | Table, Field(discriminator="kind")]


class Annexure(Part):
    title: str
    blocks: list[Block]

    @property
    def is_landscape(self) -> bool:
        return any(isinstance(block, Table) and block.wide for block in self.blocks)


class Party(Part):
    name: str
    role: str


class Document(Part):
    """A draft has no coram or date. `caution` stands on every page: that this is a draft, or not official."""

    commission: str
    local_name: str = ""
    address: str = ""
    place: str = ""
    number: str
    title: str
    matter: str
    parties: list[Party] = []
    coram: list[str] = []
    dated: date | None = None
    caution: str = ""
    blocks: list[Block]
    annexures: list[Annexure] = []

    def tables(self) -> Iterator[Table]:
        for blocks in (self.blocks, *(annexure.blocks for annexure in self.annexures)):
            yield from (block for block in blocks if isinstance(block, Table))


def text(label: str) -> Column:
    return Column(label=label)


def figure(label: str, unit: str = "") -> Column:
    return Column(label=label, unit=unit, is_figure=True)


def row(*cells: str, total: bool = False) -> Row:
    return Row(cells=list(cells), style="total" if total else "plain")


def facts(rows: list[tuple[str, str]], caption: str = "") -> Table:
    """Labels beside their values. A fact with no value is left out."""
    return Table(
        caption=caption,
        columns=[Column(label="Item"), Column(label="Particulars")],
        rows=[Row(cells=[label, value]) for label, value in rows if value],
    )
